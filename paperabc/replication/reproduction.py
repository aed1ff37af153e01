"""One reproduction of one paper: what its notebook is written with."""

import functools
import importlib.metadata
import json
import math
import platform
import uuid
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from paperabc import checks
from paperabc.algorithms import cma_es
from paperabc.algorithms.registry import as_method
from paperabc.experiments import cost, runner
from paperabc.files import write_atomically
from paperabc.replication import figure_panels, parameters, scorecard
from paperabc.replication.figure_choice import Choice, default_panels
from paperabc.replication.outcome import LABELS, Outcome
from paperabc.replication.planning import Plan
from paperabc.replication.protocol import DESCRIBED, Experiment, Panels, Paper, ResultTable, against
from paperabc.replication.results import Results
from paperabc.replication.tables import numbering
from paperabc.replication.tables.claims import claims_table
from paperabc.replication.tables.layouts import TableMaker
from paperabc.reports import text
from paperabc.reports.figures import adaptive_state, box_plots, progress_curves
from paperabc.reports.figures.plot import Plot
from paperabc.reports.stats.claims import Claim
from paperabc.reports.tables.table import Table

Output = TypeVar("Output", Table, Plot)
LIBRARIES = ("paperabc", "numba", "llvmlite", "numpy", "scipy", "pandas", "matplotlib")


def _as_json(options: Mapping[str, Any]) -> dict[str, Any]:
    return {name: "inf" if value == math.inf else value for name, value in options.items()}


class BaseReproduction:
    """A reproduction of any `Paper`. `paperabc.Reproduction` adds what is looked up by the paper's name."""

    def __init__(self, paper: Paper, **typed: Any) -> None:
        self.paper = paper
        self.parameters = parameters.parse(self.paper, typed)
        self.plan = Plan(self.paper, self.parameters)
        self.folder = self.parameters.output_dir / self.parameters.scale / self.paper.name

    def forecast(self) -> str:
        """Say what the missing runs will cost, without making them.

        Returns
        -------
        str
            How many evaluations are still needed, and about how long they will take on this machine.
        """
        tasks = runner.missing(*self.plan.resolve(self.plan.experiments))
        return cost.forecast(tasks, self.parameters.execution.thread_count(tasks))

    def compute(
        self, experiments: Sequence[Experiment], histories: bool = False, progress: bool = True
    ) -> Results:
        """Get the runs of some experiments: shipped, stored, or else computed now.

        Parameters
        ----------
        experiments : sequence of Experiment
            Some of `plan.experiments`, or changed copies of them.
        histories : bool
            Get the history of every run, even if that means computing it again.
        progress : bool, default True
            Whether to show a progress bar while runs are computed.

        Returns
        -------
        Results
            Those runs, with the paper's printed numbers beside them.
        """
        requests, found = self.plan.resolve(experiments, histories)
        if not cma_es.is_installed():  # its shipped runs show all the same
            requests = [
                request._replace(runs=0)
                if request.cell.method is cma_es.CMA_ES and runner.missing([request], found)
                else request
                for request in requests
            ]
        execution = replace(self.parameters.execution, progress=progress)
        found = runner.compute(requests, execution, found, self.paper.name)
        outcomes = [
            Outcome(experiment, cell, [found[cell.key, number] for number in range(runs)])
            for experiment, (cell, runs, _) in zip(experiments, requests, strict=True)
        ]
        return Results(self.paper, outcomes)

    @functools.cached_property
    def results(self) -> Results:
        """All the runs with the printed numbers beside them, from which tables and figures are made."""
        return self.compute(self.plan.experiments)

    @property
    def runs(self) -> pd.DataFrame:
        """A DataFrame with a row for each run.

        `best` is the least value found, and `result` is that value as the paper reports it, which may be an
        error from the optimum. `nfev` counts every evaluation.
        """
        return self.results.runs

    @functools.cached_property
    def history(self) -> pd.DataFrame:
        """A DataFrame of the progress and adaptive state of the runs that the paper's figures draw.

        It has a row for each checkpoint. `evals` counts evaluations as the paper does, and `nfev` counts all.
        """
        outcomes = dict.fromkeys(outcome for panels in self.paper.panels for outcome in self.drawn(panels))
        if not outcomes:
            return pd.DataFrame(columns=[*LABELS, "run", "evals", "nfev", "best", "result"])
        return pd.concat([outcome.tidy_history() for outcome in outcomes], ignore_index=True)

    @property
    def scores(self) -> pd.DataFrame:
        """A DataFrame with a row for each printed mean and reading, with our mean and the verdict.

        `disjoint` says that none of our runs ends within the printed range from best to worst.
        """
        return self.results.scores

    @property
    def other_scores(self) -> pd.DataFrame:
        """A DataFrame like `scores`, for the printed success rates and numbers of evaluations."""
        return self.results.other_scores

    @functools.cached_property
    def claim_scores(self) -> pd.DataFrame:
        """A DataFrame with a row for each claim and reading, judged on our runs and on the paper's own."""
        frame = pd.DataFrame(self._claims(), columns=Claim._fields)
        ours = ["claim", "reading", "printed", "ours", "verdict", "rule"]
        return frame[[*ours, "paper_numbers", "paper_verdict", "figure"]].astype({"figure": "Int64"})

    def _claims(self) -> Iterable[Claim]:
        return []

    def run(self) -> Table:
        """Get every run, and write `runs.csv` and `provenance.json` to `folder`.

        Returns
        -------
        Table
            How many functions, algorithms, runs and evaluations each part of the paper took.
        """
        probe = self.folder / f".probe-{uuid.uuid4().hex}"
        write_atomically(probe, "")  # an unwritable folder fails before the work
        probe.unlink()
        runs, provenance = self.runs, self.provenance()
        write_atomically(self.folder / "runs.csv", text.csv(runs))
        write_atomically(self.folder / "provenance.json", json.dumps(provenance, indent=2) + "\n")
        parts = runs.groupby("part", sort=False).agg(
            functions=("function", "nunique"),
            algorithms=("algorithm", "nunique"),
            D=("dim", lambda dims: ", ".join(map(str, sorted(set(dims))))),
            runs=("run", "size"),
            evaluations=("nfev", "sum"),
        )
        versions = ", ".join(f"{name} {version}" for name, version in provenance["versions"].items())
        caption = f"Runs at the scale '{self.parameters.scale}', with seed {self.parameters.seed}"
        for label in filter(self.results.changes, self.parameters.options):
            caption += f"; {label} has {self.results.changes(label)}, and so gets no verdict"
        stand_ins = " Some data are stand-ins; their results get no verdict." if runs.stand_in.any() else ""
        return Table.of(caption, parts.reset_index(), note=f"{versions}.{stand_ins}")

    def provenance(self) -> dict[str, Any]:
        """Record how these runs were made, so that someone else can repeat them.

        Returns
        -------
        dict
            The parameters, where the benchmark data came from, and the versions of the libraries.
        """
        given, execution = self.parameters, self.parameters.execution
        problems = {outcome.cell.problem for outcome in self.results.outcomes}
        return {
            "paper": self.paper.name,
            "seed": given.seed,
            "parameters": {"scale": given.scale, "functions": self.plan.functions, "dims": self.plan.levels}
            | {name: getattr(given, name) for name in ("algorithms", "runs", "max_evals", "seed")}
            | {"options": {label: _as_json(options) for label, options in given.options.items()}}
            | {"workers": execution.workers, "scheduler": execution.scheduler, "fresh": execution.fresh},
            "data_source": {p.name: p.source for p in sorted(problems, key=lambda p: (p.name, p.source))},
            "versions": {"python": platform.python_version()}
            | {name: importlib.metadata.version(name) for name in LIBRARIES},
        }

    def drawn(self, panels: str) -> list[Outcome]:
        """Get the runs behind one of the paper's figures.

        Parameters
        ----------
        panels : str
            A key of `paper.panels`, such as "convergence".

        Returns
        -------
        list of Outcome
            One for each algorithm on each function, in the order of the panels.
        """
        by_experiment = {outcome.experiment: outcome for outcome in self.results.outcomes}
        return [by_experiment[e] for e in self.plan.drawn(self.paper.panels[panels]) if e in by_experiment]

    def _results_of(self, experiments: Sequence[Experiment], histories: bool) -> Results:
        """From the runs that are loaded already if they will do, and else found or computed."""
        loaded = self.results if "results" in vars(self) else Results(self.paper, [])
        found = ((e, loaded.at(e.case, e.algorithm.version)) for e in experiments)
        outcomes = [outcome for e, outcome in found if outcome and len(outcome.runs) == e.runs]
        is_enough = not histories or all(run.history for outcome in outcomes for run in outcome.runs)
        if is_enough and len(outcomes) == len(experiments):
            return Results(self.paper, outcomes)
        return self.compute(experiments, histories)

    def with_histories(self, panels: Panels, choice: Choice, adaptive: bool = False) -> Results:
        """Get the runs that a figure draws, with their histories.

        Parameters
        ----------
        panels : Panels
            What the figure shows by default.
        choice : Choice
            What the user asked for instead.
        adaptive : bool
            Leave out the algorithms that record no adaptive state.

        Returns
        -------
        Results
            Those runs, panel by panel.
        """
        experiments = choice.experiments(self.plan, panels, own_first=True)  # which gets the solid line
        if adaptive:
            experiments = [e for e in experiments if as_method(e.algorithm.method).state]
        return self._results_of(experiments, histories=True)

    def convergence(
        self,
        functions: Any = None,
        algorithms: Any = None,
        dim: Any = None,
        *,
        reading: Any = DESCRIBED,
        statistic: str = "median",
    ) -> Plot:
        """Draw how each algorithm's best result improves with the evaluations, in a panel for each function.

        Runs whose histories are not shipped are computed again, and stored. Without arguments the figure is
        exported as `figure_convergence`.

        Parameters
        ----------
        functions : str or list, optional
            The paper's labels or the functions' names, such as "f9" or "f1-f4, rastrigin".
        algorithms : str or list, optional
            The paper's labels or the methods' names, or "all".
        dim : int or list, optional
            The dimension, which need not be one of the paper's.
        reading : str or list
            "described", "chosen", a reading's name, or "all" to set the readings side by side.
        statistic : {"median", "mean"}
            What a line shows of the runs. The median comes with its quartiles, the mean with the printed one.

        Returns
        -------
        Plot
            The figure, which shows itself in a notebook and has `save`.
        """
        statistic = checks.one_of("statistic", statistic, progress_curves.STATISTICS)
        choice = Choice(functions, algorithms, dim, reading)
        results = self.with_histories(default_panels(self.paper, "convergence"), choice)
        plot = figure_panels.convergence(results, "Convergence", statistic)
        return self.save("convergence", plot) if choice.is_default and statistic == "median" else plot

    def strategies(
        self, functions: Any = None, algorithms: Any = None, dim: Any = None, *, reading: Any = DESCRIBED
    ) -> Plot:
        """Draw what the paper's algorithm adapts in a run: the shares of its strategies, or a parameter.

        Without arguments the figure is exported as `figure_strategies`.

        Parameters
        ----------
        functions : str or list, optional
            The paper's labels or the functions' names, such as "f9" or "f1-f4, rastrigin".
        algorithms : str or list, optional
            The paper's labels or the methods' names, or "all".
        dim : int or list, optional
            The dimension, which need not be one of the paper's.
        reading : str or list
            "described", "chosen", a reading's name, or "all" to set the readings side by side.

        Returns
        -------
        Plot
            The figure, which shows itself in a notebook and has `save`.
        """
        choice = Choice(functions, algorithms, dim, reading)
        results = self.with_histories(default_panels(self.paper, "strategies"), choice, adaptive=True)
        if not results.outcomes and not checks.is_blank(algorithms):
            raise ValueError(f"no adaptive state is recorded for {algorithms!r}; leave `algorithms` out")
        plot = adaptive_state.strategies(figure_panels.for_each_function(results.outcomes))
        return self.save("strategies", plot) if choice.is_default else plot

    def boxes(
        self, functions: Any = None, algorithms: Any = None, dim: Any = None, *, reading: Any = DESCRIBED
    ) -> Plot:
        """Draw box plots of the final results, in a panel for each function.

        Without arguments the figure is exported as `figure_boxes`.

        Parameters
        ----------
        functions : str or list, optional
            The paper's labels or the functions' names, such as "f9" or "f1-f4, rastrigin".
        algorithms : str or list, optional
            The paper's labels or the methods' names, or "all".
        dim : int or list, optional
            The dimension, which need not be one of the paper's.
        reading : str or list
            "described", "chosen", a reading's name, or "all" to set the readings side by side.

        Returns
        -------
        Plot
            The figure, which shows itself in a notebook and has `save`.
        """
        choice = Choice(functions, algorithms, dim, reading)
        experiments = choice.experiments(self.plan, default_panels(self.paper, "boxes"))
        outcomes = self._results_of(experiments, histories=False).outcomes
        plot = box_plots.boxes(figure_panels.for_each_function(outcomes))
        return self.save("boxes", plot) if choice.is_default else plot

    def save(self, name: str | int, output: Output) -> Output:
        """Export a table or a figure to `folder`.

        Parameters
        ----------
        name : int or str
            Its number in the paper, or a word. The files are named like `table_03` or `figure_mine`.
        output : Table or Plot
            What to export.

        Returns
        -------
        Table or Plot
            The same output, so that a notebook shows it.
        """
        if isinstance(output, Table):
            output.save(self._path("table", name), label=f"tab:{self.paper.name}-{name}")
        else:
            output.save(self._path("figure", name))
        return output

    def _path(self, kind: str, name: str | int) -> Path:
        return self.folder / (f"{kind}_{name:02}" if isinstance(name, int) else f"{kind}_{name}")

    def _other_tables(self) -> numbering.Recipes:
        return {}

    @property
    def table_numbers(self) -> list[int]:
        """The numbers of the paper's tables, each of which `table` can make."""
        return sorted({*self.paper.tables, *self._other_tables()})

    def table(self, number: int | str, reading: str = DESCRIBED) -> Table:
        """Make one of the paper's own tables from our runs, and export it as `table_03` or the like.

        Parameters
        ----------
        number : int or str
            Its number in the paper.
        reading : str
            "described" for the algorithms as the paper describes them, "chosen" for each under the reading
            that fits the paper's numbers best, or a reading's name. Any but the first is added to the name
            of the files.

        Returns
        -------
        Table
            It shows our numbers above the paper's. `table_03.tex` has ours alone, and
            `table_03_compared.tex` has both.
        """
        number = numbering.table_number(number, self.table_numbers)
        reading = numbering.reading_name(reading, self.results)
        if number in self.paper.tables:
            made = TableMaker(self.plan, self.results, number, self.paper.tables[number], reading).make()
        else:
            made = self._other_tables()[number](self, number, reading)
        return self.save(numbering.file_stem(number, reading), made)

    def main_table(self, dim: int | None = None, reading: str = DESCRIBED) -> Table:
        """Set all algorithms that were run side by side, with ranks, and export that as `table_main`.

        Parameters
        ----------
        dim : int, optional
            One of the dimensions that were run, which the paper need not have. The default is the lowest.
        reading : str
            As for `table`.

        Returns
        -------
        Table
            A row for each of the paper's main functions, with its numbers beneath ours where it has any.
        """
        levels = self.results.levels() or self.plan.levels
        level = min(levels) if dim is None else checks.whole_number("dim", dim)
        if level not in levels:
            raise ValueError(f"nothing was run at D = {level}; choose from {', '.join(map(str, levels))}")
        reading = numbering.reading_name(reading, self.results)
        labels = list(dict.fromkeys(o.experiment.algorithm.label for o in self.results.select(level)))
        controls = against(self.paper.label, labels) if self.paper.label in labels else {}
        spec = ResultTable(f"Results at D = {level}", labels, [level], controls=controls, ranks=True)
        made = TableMaker(self.plan, self.results, None, spec, reading, level in self.paper.levels).make()
        return self.save(numbering.file_stem("main" if dim is None else f"main_{level}", reading), made)

    def other_dimensions(self) -> Table | None:
        """Make and export a table of the dimensions in `dims` that the paper does not have.

        Returns
        -------
        Table or None
            Our results there, or None if no such dimension was asked for.
        """
        levels = [level for level in self.plan.levels if level not in self.paper.levels]
        if not levels:
            return None
        labels = list(dict.fromkeys(e.algorithm.label for e in self.plan.experiments if e.part == "main"))
        spec = ResultTable(
            "Dimensions outside the paper", labels, levels, controls=against(self.paper.label, labels)
        )
        return self.save("other_dimensions", TableMaker(self.plan, self.results, None, spec).make())

    def claims(self) -> Table:
        """Check what the paper claims, and write `claims.csv`.

        Returns
        -------
        Table
            Each claim, and whether it holds on our runs and on the paper's own numbers.
        """
        write_atomically(self.folder / "claims.csv", text.csv(self.claim_scores))
        return claims_table(self.results, self.claim_scores)

    def scorecard(self) -> Table:
        """Count the printed means that reproduce, and write every verdict to `scorecard.csv`.

        For a paper that prints success rates or evaluations, it also writes `other_results.csv`.

        Returns
        -------
        Table
            The number of each verdict, by algorithm and reading.
        """
        write_atomically(self.folder / "scorecard.csv", text.csv(self.results.scorecard))
        if len(self.other_scores):
            write_atomically(self.folder / "other_results.csv", text.csv(self.other_scores))
        return scorecard.by_algorithm(self.results)

    def shares(self) -> Table:
        """Show how well each algorithm reproduces at each dimension, and export that table.

        Returns
        -------
        Table
            The share of printed means that our runs match or come close to.
        """
        return self.save("shares", scorecard.by_dimension(self.results))

    def other_results(self) -> Table:
        """Count the printed success rates and numbers of evaluations that reproduce.

        Returns
        -------
        Table
            The number of each verdict, by algorithm and reading.
        """
        return scorecard.other_results(self.results)

    def misses(self, *algorithms: str) -> Table:
        """List the printed means that our runs do not reproduce.

        Parameters
        ----------
        *algorithms : str
            The paper's labels or the methods' names. Without any, the misses of all are listed.

        Returns
        -------
        Table
            Our mean beside the printed one for each miss.
        """
        typed = [name for item in algorithms for name in checks.items(item)]
        return scorecard.misses(self.results, parameters.algorithm_labels(self.paper, typed or "all"))

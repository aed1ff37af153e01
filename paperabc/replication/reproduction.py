"""One reproduction of one paper: what its notebook is written with."""

import functools
import importlib.metadata
import json
import math
import platform
import uuid
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from paperabc import checks
from paperabc.algorithms import cma_es
from paperabc.experiments import cost, runner
from paperabc.files import write_atomically
from paperabc.replication import parameters, scorecard
from paperabc.replication.outcome import LABELS, Outcome
from paperabc.replication.planning import Plan
from paperabc.replication.protocol import Experiment, Paper, ResultTable, against
from paperabc.replication.results import Results
from paperabc.replication.tables.claims import claims_table
from paperabc.replication.tables.layouts import TableMaker
from paperabc.reports import text
from paperabc.reports.figures.plot import Plot
from paperabc.reports.stats.claims import Claim
from paperabc.reports.tables.table import Table

Output = TypeVar("Output", Table, Plot)
LIBRARIES = ("paperabc", "numba", "llvmlite", "numpy", "scipy", "pandas", "matplotlib")


def _as_json(options: Mapping[str, Any]) -> dict[str, Any]:
    return {name: "inf" if value == math.inf else value for name, value in options.items()}


class Reproduction:
    """`paperabc.Reproduction` is this class, with the paper and its claims looked up by name."""

    def __init__(self, paper: Paper, **typed: Any) -> None:
        self.paper = paper
        self.parameters = parameters.parse(self.paper, typed)
        self.plan = Plan(self.paper, self.parameters)
        self.folder = self.parameters.output_dir / self.parameters.scale / self.paper.name

    def forecast(self) -> str:
        """How many evaluations are still needed, and about how long they will take."""
        tasks = runner.missing(*self.plan.resolve(self.plan.experiments))
        return cost.forecast(tasks, self.parameters.execution.thread_count(tasks))

    def compute(self, experiments: Sequence[Experiment]) -> Results:
        requests, found = self.plan.resolve(experiments)
        if not cma_es.is_installed():  # its shipped runs show all the same
            requests = [
                request._replace(runs=0)
                if request.cell.method is cma_es.CMA_ES and runner.missing([request], found)
                else request
                for request in requests
            ]
        found = runner.compute(requests, self.parameters.execution, found, self.paper.name)
        outcomes = [
            Outcome(experiment, cell, [found[cell.key, number] for number in range(runs)])
            for experiment, (cell, runs, _) in zip(experiments, requests, strict=True)
        ]
        return Results(self.paper, outcomes)

    @functools.cached_property
    def results(self) -> Results:
        return self.compute(self.plan.experiments)

    @property
    def runs(self) -> pd.DataFrame:
        """One row per run. `result` is `best` as the paper reports it; `nfev` counts every evaluation."""
        return self.results.runs

    @functools.cached_property
    def history(self) -> pd.DataFrame:
        """One row per checkpoint of each run that a figure draws, with the algorithm's adaptive state.

        `evals` is on the paper's clock, and `nfev` counts every evaluation.
        """
        outcomes = dict.fromkeys(outcome for panels in self.paper.panels for outcome in self.drawn(panels))
        if not outcomes:
            return pd.DataFrame(columns=[*LABELS, "run", "evals", "nfev", "best", "result"])
        return pd.concat([outcome.tidy_history() for outcome in outcomes], ignore_index=True)

    @property
    def scores(self) -> pd.DataFrame:
        """One row per printed mean and reading, with ours and the verdict.

        `disjoint` says that none of our runs ends within the printed range from best to worst.
        """
        return self.results.scores

    @property
    def other_scores(self) -> pd.DataFrame:
        """Like `scores`, for the printed success rates and numbers of evaluations."""
        return self.results.other_scores

    @functools.cached_property
    def claim_scores(self) -> pd.DataFrame:
        """One row per claim and reading, judged on our runs and on the paper's own numbers."""
        frame = pd.DataFrame(self._claims(), columns=Claim._fields)
        ours = ["claim", "reading", "printed", "ours", "verdict", "rule"]
        return frame[[*ours, "paper_numbers", "paper_verdict", "figure"]].astype({"figure": "Int64"})

    def _claims(self) -> Iterable[Claim]:
        return []

    def run(self) -> Table:
        """Get every run, write `runs.csv` and `provenance.json`, and say what was run."""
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
        """The outcomes behind one of the protocol's figures."""
        by_experiment = {outcome.experiment: outcome for outcome in self.results.outcomes}
        return [by_experiment[e] for e in self.plan.drawn(self.paper.panels[panels]) if e in by_experiment]

    def save(self, name: str | int, output: Output) -> Output:
        """Export a table or a figure, and hand it back to be shown. A number is the paper's own."""
        if isinstance(output, Table):
            output.save(self._path("table", name), label=f"tab:{self.paper.name}-{name}")
        else:
            output.save(self._path("figure", name))
        return output

    def _path(self, kind: str, name: str | int) -> Path:
        return self.folder / (f"{kind}_{name:02}" if isinstance(name, int) else f"{kind}_{name}")

    def table(self, number: int) -> Table:
        """One of the paper's tables of results, exported."""
        if number not in self.paper.tables:
            raise ValueError(
                f"the tables of results are {', '.join(map(str, self.paper.tables))}, not {number!r}"
            )
        return self.save(
            number, TableMaker(self.plan, self.results, number, self.paper.tables[number]).make()
        )

    def other_dimensions(self) -> Table | None:
        """The results at any dimension that was asked for, and that the paper does not have."""
        levels = [level for level in self.plan.levels if level not in self.paper.levels]
        if not levels:
            return None
        labels = list(dict.fromkeys(e.algorithm.label for e in self.plan.experiments if e.part == "main"))
        spec = ResultTable(
            "Dimensions outside the paper", labels, levels, controls=against(self.paper.label, labels)
        )
        return self.save("other_dimensions", TableMaker(self.plan, self.results, None, spec).make())

    def claims(self) -> Table:
        write_atomically(self.folder / "claims.csv", text.csv(self.claim_scores))
        return claims_table(self.results, self.claim_scores)

    def scorecard(self) -> Table:
        """Writes `scorecard.csv`, and `other_results.csv` for a paper that prints any."""
        write_atomically(self.folder / "scorecard.csv", text.csv(self.results.scorecard))
        if len(self.other_scores):
            write_atomically(self.folder / "other_results.csv", text.csv(self.other_scores))
        return scorecard.by_algorithm(self.results)

    def shares(self) -> Table:
        return self.save("shares", scorecard.by_dimension(self.results))

    def other_results(self) -> Table:
        return scorecard.other_results(self.results)

    def misses(self, *algorithms: str) -> Table:
        typed = [name for item in algorithms for name in checks.items(item)]
        return scorecard.misses(self.results, parameters.algorithm_labels(self.paper, typed or "all"))

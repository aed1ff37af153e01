"""The runs of one experiment, as its paper would report them."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from paperabc.experiments.plan import Cell, Run
from paperabc.experiments.run_set import RunSet
from paperabc.replication.protocol import Experiment
from paperabc.reports.stats.significance import Sample
from paperabc.reports.stats.verdicts import FEWEST_RUNS

LABELS = ["part", "function", "dim", "algorithm", "variant", "reading"]


@dataclass(frozen=True, eq=False)
class Outcome:
    experiment: Experiment
    cell: Cell
    runs: Sequence[Run]

    @property
    def follows_protocol(self) -> bool:
        is_papers_setup = self.experiment.comparable and not self.experiment.algorithm.changed
        return is_papers_setup and not self.cell.problem.stand_in and len(self.runs) >= FEWEST_RUNS

    @functools.cached_property
    def is_comparable(self) -> bool:
        return self.follows_protocol and not self.experiment.assumed

    @property
    def labels(self) -> tuple[str, str, int, str, str, str]:
        e = self.experiment
        return e.part, e.function.label, e.dim, e.algorithm.label, e.variant, e.algorithm.reading

    @functools.cached_property
    def run_set(self) -> RunSet:
        """With the paper's labels, its way of counting evaluations, and errors only where it reports them."""
        function, algorithm = self.experiment.function, self.experiment.algorithm
        plain = RunSet.from_cell(algorithm.label, function.label, self.cell, self.runs)
        optimum = function.baseline or math.nan
        histories = [
            {"evals": algorithm.counted_evals(history["evals"]), "nfev": history["evals"]}
            | {name: column for name, column in history.items() if name != "evals"}
            for history in plain.histories
        ]
        return replace(
            plain,
            label=f"{algorithm.label} ({algorithm.changes})" if algorithm.changed else "",
            reading=algorithm.reading,
            optimum=optimum,
            error=plain.best - optimum,
            zero_below=-math.inf if function.zero_below is None else function.zero_below,
            budget=self.experiment.max_evals,
            budget_factor=algorithm.clock,
            histories=histories,
        )

    @property
    def floor(self) -> float:
        return self.run_set.floor

    @functools.cached_property
    def values(self) -> np.ndarray:
        return self.run_set.results

    @functools.cached_property
    def sample(self) -> Sample:
        return Sample.of(self.values, self.floor)

    def evaluations(self, statistic: str) -> np.ndarray:
        """On the paper's clock: for `aven` those that each success took, for `mean_fes` those of each run."""
        counts = [run.reached_at if statistic == "aven" else run.nfev for run in self.runs]
        return np.array([self.experiment.algorithm.counted_evals(count) for count in counts if count])

    @functools.cached_property
    def statistics(self) -> dict[str, float]:
        """Under the names that the published data use."""
        values, successes = self.values, self.evaluations("aven")
        return {
            "mean": self.sample.mean,
            "sd": self.sample.sd,
            "best": float(values.min()),
            "worst": float(values.max()),
            "median": float(np.median(values)),
            "success_rate": math.nan if self.cell.target is None else 100 * len(successes) / len(values),
            "aven": float(successes.mean()) if len(successes) else math.nan,
            "mean_fes": float(self.evaluations("mean_fes").mean()),
        }

    def history(self, column: str) -> tuple[np.ndarray, np.ndarray]:
        """The checkpoints on the paper's clock, and one row of a history's column per run."""
        run_set, evals = self.run_set, self.run_set.checkpoints()
        return evals, run_set.results_at(evals) if column == "best" else run_set.state_at(evals, column)

    def tidy_history(self) -> pd.DataFrame:
        columns = self.run_set.history_columns()
        progress = {name: columns[name] for name in ("run", "evals", "nfev", "best", "result")}
        state = {name: columns[name] for name in self.run_set.histories[0]}
        return pd.DataFrame(dict(zip(LABELS, self.labels, strict=True)) | progress | state)

"""The runs of one experiment, as its paper would report them."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from paperabc.experiments.plan import Cell, Run, stack_histories
from paperabc.problems.floors import rounding_floor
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
        return self.experiment.comparable and not self.cell.problem.stand_in and len(self.runs) >= FEWEST_RUNS

    @property
    def is_comparable(self) -> bool:
        return self.follows_protocol and not self.experiment.assumed

    @property
    def labels(self) -> tuple[str, str, int, str, str, str]:
        e = self.experiment
        return e.part, e.function.label, e.dim, e.algorithm.label, e.variant, e.algorithm.reading

    @functools.cached_property
    def floor(self) -> float:
        problem = self.cell.problem
        return rounding_floor(problem.name, problem.dim, problem.optimum)

    def as_reported(self, best: np.ndarray) -> np.ndarray:
        """Best values as the paper reports them: as errors where it does, with its threshold for 0."""
        function = self.experiment.function
        values = best - function.baseline
        return values if function.zero_below is None else np.where(values < function.zero_below, 0.0, values)

    @functools.cached_property
    def values(self) -> np.ndarray:
        return self.as_reported(np.array([run.best for run in self.runs]))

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
        evals, rows = stack_histories(self.runs, column)
        counted = self.experiment.algorithm.counted_evals(evals)
        return counted, self.as_reported(rows) if column == "best" else rows

    def tidy_history(self) -> pd.DataFrame:
        kept = {number: run.history for number, run in enumerate(self.runs) if run.history}
        histories = list(kept.values())
        columns = {name: np.concatenate([history[name] for history in histories]) for name in histories[0]}
        nfev, best = columns.pop("evals"), columns.pop("best")
        numbers = np.repeat(list(kept), [len(history["evals"]) for history in histories])
        progress = {"run": numbers, "evals": self.experiment.algorithm.counted_evals(nfev), "nfev": nfev}
        results = {"best": best, "result": self.as_reported(best)}
        return pd.DataFrame(dict(zip(LABELS, self.labels, strict=True)) | progress | results | columns)

"""Several methods on several problems: who is ranked where, and who beats whom."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from paperabc.experiments.run_set import ProblemKey, RunSet, by_problem
from paperabc.reports.stats.significance import Sample, sample_sd
from paperabc.reports.stats.standings import Standings


def _at_equal_precision(group: Sequence[RunSet]) -> dict[str, np.ndarray]:
    """Each method's losses on one problem. One that rounds to another method's rounded result equals it.

    A file's digits must not decide a test: its 315.244 is no better than our 315.2441021.
    """
    losses = {run_set.method: run_set.losses for run_set in group}
    rounded = [(run_set, run_set.half_units) for run_set in group if run_set.half_units is not None]
    for coarse, half_units in sorted(rounded, key=lambda pair: pair[1].max()):
        for method in losses.keys() - {coarse.method}:
            with np.errstate(invalid="ignore"):  # results may be infinite
                gaps = np.abs(losses[method][:, None] - coarse.losses)
            fits = (gaps > 0) & (gaps <= half_units)
            losses[method] = np.where(fits.any(axis=1), coarse.losses[fits.argmax(axis=1)], losses[method])
    return losses


@dataclass(frozen=True, eq=False)
class Comparison:
    """A line for each problem, and a column for each method. The marks are those of `control`."""

    run_sets: Sequence[RunSet]
    control: str | None = None

    @functools.cached_property
    def methods(self) -> list[str]:
        return list(dict.fromkeys(run_set.method for run_set in self.run_sets))

    @functools.cached_property
    def lines(self) -> dict[ProblemKey, dict[str, RunSet]]:
        lines = {}
        for key, group in by_problem(self.run_sets).items():
            lines[key] = {run_set.method: run_set for run_set in group}
            if len(lines[key]) < len(group):
                raise ValueError(f"two sets of runs on {group[0].case} have the same method's name")
            if len({run_set.maximize for run_set in group}) > 1:
                raise ValueError(f"some methods maximise {group[0].case} and some minimise it")
        return lines

    @functools.cached_property
    def standings(self) -> Standings:
        """Its samples are for tests and ranks alone: lower is better in them, and they are equally fine."""
        samples = []
        for line in self.lines.values():
            floor = max(run_set.floor for run_set in line.values())
            losses = _at_equal_precision(list(line.values()))
            samples.append({method: Sample.of(values, floor) for method, values in losses.items()})
        rivals = [method for method in self.methods if method != self.control]
        controls = {} if self.control is None else dict.fromkeys(rivals, self.control)
        return Standings(self.methods, samples, controls)

    @property
    def ties_by_digits(self) -> bool:
        """Whether any result was made equal to one that a file has rounded."""
        return any(
            not np.array_equal(run_set.losses, np.asarray(samples[method].values), equal_nan=True)
            for line, samples in zip(self.lines.values(), self.standings.lines, strict=True)
            for method, run_set in line.items()
        )

    def summary(self) -> pd.DataFrame:
        """A row for each problem and method, in the order of `lines`."""
        return pd.DataFrame(_summary(run_set) for line in self.lines.values() for run_set in line.values())


def _summary(run_set: RunSet) -> dict[str, object]:
    results, losses = run_set.results, run_set.losses
    return {
        "problem": run_set.problem_key.label,
        "dim": run_set.dim or math.nan,
        "method": run_set.method,
        "runs": len(results),
        "mean": float(np.mean(results)),
        "sd": sample_sd(results),
        "median": float(np.median(results)),
        "best": results[losses.argmin()],
        "worst": results[losses.argmax()],
    }

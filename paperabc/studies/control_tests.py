"""What the tests show of one method, the control, against the others."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from paperabc.experiments.run_set import RunSet, by_problem
from paperabc.reports.stats import ranking, significance
from paperabc.reports.stats.comparison import Comparison
from paperabc.reports.stats.significance import Sample

TEST_COLUMNS = ["line", "problem", "dim", "rival", "p", "effect", "least_p"]


def effect(control: np.ndarray, rival: np.ndarray, floor: float = 0.0) -> float:
    """Vargha and Delaney's A: the chance that a run of the control beats the rival's. A tie counts half."""
    ranks = stats.rankdata(significance.merge_ties(np.concatenate([rival, control]), floor))
    return float((ranks[: len(rival)].mean() - (len(rival) + 1) / 2) / len(control))


def effect_size(chance: float) -> str:
    """Vargha and Delaney's words."""
    sizes = {"large": 0.71, "medium": 0.64, "small": 0.56}
    return next((size for size, least in sizes.items() if max(chance, 1 - chance) >= least), "negligible")


def _test(control: Sample, rival: Sample) -> tuple[float, float, float]:
    """The p-value, the effect, and the p-value that runs without overlap would give."""
    ours, theirs = np.asarray(control.values), np.asarray(rival.values)
    least_p = 2 / math.comb(control.runs + rival.runs, control.runs)
    return significance.rank_sum_p(ours, theirs, control.floor), effect(ours, theirs, control.floor), least_p


@dataclass(frozen=True, eq=False)
class ControlTests(Comparison):
    """On problems that are ranked together."""

    control: str

    @property
    def dim(self) -> int | None:
        """The dimension, if the problems have one in common."""
        first, *others = {key.dim for key in self.lines}
        return None if others else first

    @property
    def where(self) -> str:
        return f"D = {self.dim}" if self.dim else ""

    @functools.cached_property
    def means(self) -> pd.DataFrame:
        """On the problems that every method has. Lower is better."""
        return self.standings.means.dropna()

    @functools.cached_property
    def ranks(self) -> pd.Series:
        return ranking.mean_ranks(self.means).dropna().sort_values(kind="stable")

    @property
    def can_test_ranks(self) -> bool:
        count = len(self.means)
        return len(self.ranks) > 1 and significance.can_be_significant(count, count, paired=True)

    @functools.cached_property
    def tests(self) -> pd.DataFrame:
        """A rank-sum test for each problem and rival."""
        rows = []
        for line, (key, samples) in enumerate(zip(self.lines, self.standings.lines, strict=True)):
            for rival in samples if self.control in samples else ():
                if rival != self.control:
                    figures = _test(samples[self.control], samples[rival])
                    rows.append((line, key.label, key.dim or math.nan, rival, *figures))
        tests = pd.DataFrame(rows, columns=TEST_COLUMNS).astype({"p": float, "effect": float})
        made = tests.p.dropna()
        tests["p_holm"] = pd.Series(ranking.holm(made.to_numpy()), made.index)
        is_shown = tests.p_holm < significance.ALPHA
        return tests.assign(wins=is_shown & (tests.effect > 0.5), loses=is_shown & (tests.effect < 0.5))

    @functools.cached_property
    def rivals(self) -> pd.DataFrame:
        """A row per method, best rank first: how the control fares against it."""
        rivals = self.tests.groupby("rival", sort=False).agg(
            tests=("p", "count"), wins=("wins", "sum"), losses=("loses", "sum"), effect=("effect", "mean")
        )
        rivals = rivals.reindex(self.methods).assign(rank=self.ranks, p_holm=math.nan)
        if self.can_test_ranks and self.control in self.ranks:
            rivals["p_holm"] = ranking.post_hoc(self.ranks, len(self.means), self.control).p_holm
        return rivals.sort_values("rank", kind="stable")


def gather(run_sets: Sequence[RunSet], control: str) -> list[ControlTests]:
    """A dimension at a time, if any problem has several: its results at each are not independent."""
    keys = list(by_problem(run_sets))
    if len({key.problem for key in keys}) == len(keys):
        return [ControlTests(run_sets, control)]
    dims = sorted({key.dim for key in keys}, key=lambda dim: dim or math.inf)
    return [ControlTests([s for s in run_sets if s.dim == dim], control) for dim in dims]

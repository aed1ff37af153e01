"""What the tests show of one method, the control, against the others."""

import functools
import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from paperabc.reports.stats import ranking, significance
from paperabc.reports.tables import comparison

TEST_COLUMNS = ["problem", "dim", "rival", "p", "effect", "least_p"]


def effect(control: np.ndarray, rival: np.ndarray, floor: float = 0.0) -> float:
    """Vargha and Delaney's A: the chance that a run of the control beats the rival's. A tie counts half."""
    ranks = stats.rankdata(significance.merge_ties(np.concatenate([rival, control]), floor))
    return float((ranks[: len(rival)].mean() - (len(rival) + 1) / 2) / len(control))


def effect_size(chance: float) -> str:
    """Vargha and Delaney's words."""
    sizes = {"large": 0.71, "medium": 0.64, "small": 0.56}
    return next((size for size, least in sizes.items() if max(chance, 1 - chance) >= least), "negligible")


@dataclass(frozen=True, eq=False)
class ControlTests:
    """On problems that are ranked together."""

    runs: pd.DataFrame
    control: str

    @property
    def where(self) -> str:
        """The dimension, if the problems have one in common."""
        dims = self.runs.dim.unique()
        return f"D = {int(dims[0])}" if len(dims) == 1 and pd.notna(dims[0]) else ""

    @functools.cached_property
    def means(self) -> pd.DataFrame:
        """On the problems that every method has."""
        return comparison.tied_means(self.runs).dropna()

    @functools.cached_property
    def ranks(self) -> pd.Series:
        return ranking.mean_ranks(self.means).dropna().sort_values(kind="stable")

    @property
    def can_test_ranks(self) -> bool:
        count = len(self.means)
        return len(self.ranks) > 1 and significance.can_be_significant(count, count, paired=True)

    @functools.cached_property
    def tests(self) -> pd.DataFrame:
        """A rank-sum test for each problem and rival. `least_p` is what runs without overlap would give."""
        from statsmodels.stats.multitest import multipletests  # slow to import

        rows = []
        for (problem, dim), runs in self.runs.groupby(comparison.CASE, sort=False, dropna=False):
            by_method = comparison.results_column(runs).groupby(runs.method, sort=False)
            results, floor = (
                {name: values.to_numpy() for name, values in by_method},
                comparison.floor_of(runs),
            )
            if (ours := results.pop(self.control, None)) is None:
                continue
            for rival, theirs in results.items():
                p, least = (
                    significance.rank_sum_p(ours, theirs, floor),
                    2 / math.comb(len(ours) + len(theirs), len(ours)),
                )
                rows.append((problem, dim, rival, p, effect(ours, theirs, floor), least))
        tests = pd.DataFrame(rows, columns=TEST_COLUMNS).astype({"p": float, "effect": float})
        made = tests.p.dropna()
        corrected = multipletests(made, method="holm")[1] if len(made) else []
        tests["p_holm"] = pd.Series(corrected, made.index, dtype=float)
        is_shown = tests.p_holm < significance.ALPHA
        return tests.assign(wins=is_shown & (tests.effect > 0.5), loses=is_shown & (tests.effect < 0.5))

    @functools.cached_property
    def rivals(self) -> pd.DataFrame:
        """A row per method, best rank first: how the control fares against it."""
        rivals = self.tests.groupby("rival", sort=False).agg(
            tests=("p", "count"), wins=("wins", "sum"), losses=("loses", "sum"), effect=("effect", "mean")
        )
        rivals = rivals.reindex(self.runs.method.unique()).assign(rank=self.ranks, p_holm=math.nan)
        if self.can_test_ranks and self.control in self.ranks:
            rivals["p_holm"] = ranking.post_hoc(self.ranks, len(self.means), self.control).p_holm
        return rivals.sort_values("rank", kind="stable")


def gather(runs: pd.DataFrame, control: str) -> list[ControlTests]:
    """A dimension at a time, if any problem has several: its results at each are not independent."""
    if not runs.drop_duplicates(comparison.CASE).problem.duplicated().any():
        return [ControlTests(runs, control)]
    return [ControlTests(part, control) for _, part in runs.groupby("dim", dropna=False)]

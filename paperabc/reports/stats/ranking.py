"""Ranking several algorithms over a suite (Derrac, García, Molina & Herrera 2011)."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

PROCEDURES = {
    "bonferroni": "bonferroni",
    "holm": "holm",
    "holland": "holm-sidak",
    "hochberg": "simes-hochberg",
}


def mean_ranks(means: pd.DataFrame) -> pd.Series:
    """Friedman's ranks, from one row per function and one column per algorithm. Ties share their ranks."""
    return means.dropna().rank(axis=1).mean()


class Friedman(NamedTuple):
    statistic: float
    p: float


def friedman(ranks: pd.Series, functions: int) -> Friedman:
    """From mean ranks, without a correction for ties, as the papers do it; SciPy's needs three raw columns.

    With two algorithms this is the sign test. With fewer, or with one function, there is no test: NaN.
    """
    k = len(ranks)
    if k < 2 or functions < 2:
        return Friedman(math.nan, math.nan)
    statistic = max(12 * functions / (k * (k + 1)) * (float((ranks**2).sum()) - k * (k + 1) ** 2 / 4), 0.0)
    return Friedman(statistic, float(stats.chi2.sf(statistic, k - 1)))


def rank_error(algorithms: int, functions: int) -> float:
    """The standard error of the difference between two mean ranks."""
    return math.sqrt(algorithms * (algorithms + 1) / (6 * functions))


def holm(p: np.ndarray) -> np.ndarray:
    """Holm's adjusted p-values. Those of statsmodels cost a whole garbage collection at each call."""
    order, adjusted = np.argsort(p), np.empty(len(p))
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return adjusted.clip(max=1)


def post_hoc(ranks: pd.Series, functions: int, control: str) -> pd.DataFrame:
    """Each other algorithm against the control: z, and p unadjusted and by five procedures, capped at 1."""
    from statsmodels.stats.multitest import multipletests  # slow to import

    z = (ranks.drop(control) - ranks[control]) / rank_error(len(ranks), functions)
    table = pd.DataFrame({"z": z, "p_unadjusted": 2 * stats.norm.sf(z.abs())}).sort_values("p_unadjusted")
    p = table.p_unadjusted.to_numpy()
    with np.errstate(divide="ignore"):  # at p = 1
        for name, method in PROCEDURES.items():
            table[f"p_{name}"] = holm(p) if name == "holm" else multipletests(p, method=method)[1]
        table["p_finner"] = np.maximum.accumulate(-np.expm1(np.log1p(-p) * len(p) / np.arange(1, len(p) + 1)))
    return table


def critical_difference(algorithms: int, functions: int, alpha: float = 0.05) -> float:
    """Nemenyi's: two mean ranks that differ by less are not told apart."""
    q = stats.studentized_range.ppf(1 - alpha, algorithms, np.inf)
    return float(q / math.sqrt(2) * rank_error(algorithms, functions))

"""Statistics of runs, and tests between two algorithms."""

import math
from typing import NamedTuple

import numpy as np
from scipy import stats

ALPHA = 0.05


def sample_sd(values: np.ndarray) -> float:
    """Scaled first, since the squares of errors near 1e-200 underflow."""
    scale = float(np.max(np.abs(values), initial=0))
    if len(values) < 2 or not math.isfinite(scale):
        return math.nan
    return 0.0 if np.ptp(values) == 0 else scale * float(np.std(np.asarray(values) / scale, ddof=1))


def mark(control: np.ndarray, rival: np.ndarray, paired: bool = False) -> str:
    """+ if the control's results are significantly lower, - if they are higher, else =.

    By Wilcoxon's rank-sum test, or by his signed-rank test on runs paired by their number.
    """
    if paired:
        count = min(len(control), len(rival))
        with np.errstate(invalid="ignore"):
            gains = np.where(rival[:count] == control[:count], 0.0, rival[:count] - control[:count])
        gains = gains[gains != 0]
        if not len(gains):
            return "="
        signed_ranks = np.sign(gains) * stats.rankdata(np.abs(gains))
        is_untied = len(set(np.abs(signed_ranks))) == len(gains)
        p = stats.wilcoxon(
            signed_ranks, method="exact" if is_untied and len(gains) <= 25 else "asymptotic"
        ).pvalue
        lead = signed_ranks.sum()
    else:
        u, p = stats.mannwhitneyu(rival, control)
        lead = u - len(rival) * len(control) / 2
    return "=" if not p < ALPHA else "+" if lead > 0 else "-"


def mark_from_summary(control: np.ndarray, mean: float, sd: float, runs: int) -> str:
    """`mark` against a quoted mean and SD, by Welch's t-test."""
    m, s = float(np.mean(control)), sample_sd(control)
    if math.isnan(mean + sd + s):
        return ""
    scale = max(s, sd)
    if scale == 0:
        p = float(math.isclose(m, mean, rel_tol=5e-3))  # equal to three printed digits
    else:
        p = stats.ttest_ind_from_stats(
            m / scale, s / scale, len(control), mean / scale, sd / scale, runs, False
        )[1]
    return "=" if not p < ALPHA else "+" if m < mean else "-"


class SuiteTest(NamedTuple):
    r_plus: float  # favours the control
    r_minus: float
    p_unadjusted: float


def suite_wilcoxon(control: np.ndarray, rival: np.ndarray) -> SuiteTest:
    """The signed-rank test over the means of a suite. Ties are split evenly; an odd one is dropped."""
    gains = np.asarray(rival, dtype=float) - np.asarray(control, dtype=float)
    ties = np.flatnonzero(gains == 0)
    gains = np.delete(gains, ties[: len(ties) % 2])
    ranks = stats.rankdata(np.abs(gains))
    r_plus = float(ranks[gains > 0].sum() + ranks[gains == 0].sum() / 2)
    p = stats.wilcoxon(gains, zero_method="zsplit", method="asymptotic").pvalue if gains.any() else 1.0
    return SuiteTest(r_plus, float(ranks.sum()) - r_plus, float(p))

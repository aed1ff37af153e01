"""The verdict on one printed result. The rules are the same for every cell."""

import functools
import math

import numpy as np
from scipy import stats

from paperabc.reports.stats.significance import sample_sd

VERDICTS = ("match", "close", "inconclusive", "better", "worse", "none")
SYMBOLS = {"match": "✓", "close": "≈", "inconclusive": "○", "better": "▽", "worse": "▲", "none": ""}
MEANINGS = {
    "match": "within sampling error, and within a factor of 10",
    "close": "outside sampling error, but similar",
    "inconclusive": "within sampling error only because a few runs set a mean",
    "better": "ours is better than printed",
    "worse": "ours is worse than printed",
    "none": "not compared",
}
FEWEST_RUNS = 5
ANY_RANGE = (-math.inf, math.inf)


def _is_near(ours: float, printed: float, half_unit: float) -> bool:
    if np.sign(ours) * np.sign(printed) <= 0:
        return abs(ours - printed) <= half_unit + 1e-11
    return (abs(printed) - half_unit) / 10 <= abs(ours) <= (abs(printed) + half_unit) * 10


def _is_similar(ours: float, printed: float) -> bool:
    if 0 < ours <= 1e-8 and 0 < printed <= 1e-8:
        return abs(math.log10(ours) - math.log10(printed)) <= 0.1 * abs(math.log10(printed))
    return abs(ours - printed) <= (1e-12 if 0 in (ours, printed) else 0.1 * abs(printed))


def _decide(is_compatible: bool, is_near: bool, is_similar: bool, is_lower: bool) -> str:
    if is_compatible and is_near:
        return "match"
    if is_similar:
        return "close"
    if is_compatible:
        return "inconclusive"
    return "better" if is_lower else "worse"


def overlaps(ours: np.ndarray, span: tuple[float, float]) -> bool:
    return bool(np.min(ours) <= span[1] and np.max(ours) >= span[0])


def verdict(
    ours: np.ndarray,
    mean: float,
    sd: float,
    runs: int,
    half_unit: float,
    span: tuple[float, float] = ANY_RANGE,
) -> str:
    """Our results against a printed mean and SD of so many runs. `sd` is NaN where it is lost.

    `span` is the printed best and worst, widened by their last digits and the function's rounding floor.
    """
    if len(ours) < FEWEST_RUNS or math.isnan(mean):
        return "none"
    m, s = float(np.mean(ours)), sample_sd(ours)
    standard_error = math.hypot(s / math.sqrt(len(ours)), (s if math.isnan(sd) else sd) / math.sqrt(runs))
    is_typical = mean < 0 or bool(
        np.median(ours) <= 10 * (mean + half_unit)
    )  # else a few runs widen the error
    is_compatible = abs(m - mean) <= half_unit + 3 * standard_error and is_typical and overlaps(ours, span)
    return _decide(is_compatible, _is_near(m, mean, half_unit), _is_similar(m, mean), m < mean)


@functools.cache  # most cells are all successes on both sides
def success_verdict(successes: int, runs: int, percent: float, printed_runs: int) -> str:
    """Our successes against a printed success rate, by Fisher's exact test."""
    if runs < FEWEST_RUNS or math.isnan(percent):
        return "none"
    theirs = round(percent * printed_runs / 100)
    if stats.fisher_exact([[successes, runs - successes], [theirs, printed_runs - theirs]]).pvalue >= 0.003:
        return "match"
    return "better" if successes / runs > theirs / printed_runs else "worse"


def evaluations_verdict(ours: np.ndarray, mean: float, runs: int) -> str:
    """Our counts of evaluations against a printed mean of so many runs, for which no SD is printed."""
    if len(ours) < FEWEST_RUNS or math.isnan(mean):
        return "none"
    m = float(np.mean(ours))
    is_compatible = abs(m - mean) <= 3 * sample_sd(ours) * math.sqrt(1 / len(ours) + 1 / max(runs, 1))
    return _decide(is_compatible, _is_near(m, mean, 0), abs(m - mean) <= 0.25 * mean, m < mean)


def no_better_than(first: str, limit: str) -> str:
    """The weaker of two verdicts; the first where both are misses."""
    return first if first in ("better", "worse") else max(first, limit, key=VERDICTS.index)

"""Statistics of runs, and tests between two algorithms."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy import stats

ALPHA = 0.05
LAST_DIGITS = 1e-14  # numbers that differ by no more than this share are equal but for rounding


def sample_sd(values: np.ndarray) -> float:
    """Scaled first, since the squares of errors near 1e-200 underflow."""
    scale = float(np.max(np.abs(values), initial=0))
    if len(values) < 2 or not math.isfinite(scale):
        return math.nan
    return 0.0 if np.ptp(values) == 0 else scale * float(np.std(np.asarray(values) / scale, ddof=1))


@dataclass(frozen=True, eq=False)
class Sample:
    """One algorithm's results on one problem: our runs, or only what a paper prints of its own."""

    mean: float
    sd: float = math.nan
    runs: int = 0
    floor: float = 0.0  # the problem's rounding floor
    half_unit: float = 0.0  # of a printed mean's last digit
    values: np.ndarray | None = None

    @classmethod
    def of(cls, values: np.ndarray, floor: float = 0.0) -> Self:
        return cls(float(np.mean(values)), sample_sd(values), len(values), floor, values=values)


def merge_ties(values: np.ndarray, floor: float = 0.0) -> np.ndarray:
    """Values that only rounding keeps apart all become the least of them."""
    order = np.argsort(values)
    rising = np.asarray(values, dtype=float)[order]
    with np.errstate(invalid="ignore"):
        slack = floor + LAST_DIGITS * np.minimum(np.abs(rising[1:]), np.abs(rising[:-1]))
        is_first = np.concatenate([[True], ~(np.diff(rising) <= slack)])[: len(rising)]
    merged = np.empty(len(rising))
    merged[order] = rising[is_first][np.cumsum(is_first) - 1]
    return merged


def tied_means(samples: Sequence[Sample]) -> np.ndarray:
    """The means at equal precision: one that rounds to a printed mean, or is within the floor, equals it."""
    means = np.array([sample.mean for sample in samples])
    for printed in sorted((s for s in samples if s.half_unit), key=lambda s: s.half_unit):
        means[np.abs(means - printed.mean) <= printed.half_unit] = printed.mean
    return merge_ties(means, max((sample.floor for sample in samples), default=0.0))


def can_be_significant(first: int, second: int, paired: bool = False) -> bool:
    """Whether samples of these sizes could differ significantly, even if they did not overlap at all."""
    orderings = 2 ** min(first, second) if paired else math.comb(first + second, first)
    return orderings > 2 / ALPHA


def _merged(control: np.ndarray, rival: np.ndarray, floor: float) -> list[np.ndarray]:
    return np.split(merge_ties(np.concatenate([control, rival]), floor), [len(control)])


def _sign(p: float, lead: float) -> str:
    if not p < ALPHA:
        return "="
    return "+" if lead > 0 else "-"


def _rank_sum(first: np.ndarray, second: np.ndarray) -> tuple[float, float]:
    """U of the first sample, and p. Where all results tie, p is 1: some versions of SciPy give NaN."""
    if (first == first[0]).all() and (second == first[0]).all():
        return len(first) * len(second) / 2, 1.0
    return _mann_whitney(tuple(first.tolist()), tuple(second.tolist()))


@functools.lru_cache(maxsize=4096)
def _mann_whitney(first: tuple[float, ...], second: tuple[float, ...]) -> tuple[float, float]:
    u, p = stats.mannwhitneyu(first, second)
    if math.isnan(p):  # left out of Holm's correction, it would make the other tests look stronger
        raise ValueError("the rank-sum test gave no p-value; is one of the results NaN?")
    return float(u), float(p)


@functools.lru_cache(maxsize=4096)
def _exact_signed_rank_p(signed_ranks: tuple[float, ...]) -> float:
    return float(stats.wilcoxon(signed_ranks, method="exact").pvalue)


def _signed_rank_mark(gains: np.ndarray) -> str:
    ranks = stats.rankdata(np.abs(gains))
    signed_ranks = np.sign(gains) * ranks
    if len(set(ranks)) == len(gains) <= 25 or len(gains) < 6:
        p = _exact_signed_rank_p(tuple(sorted(signed_ranks.tolist())))
    else:  # the normal approximation, as SciPy has it, at a tenth of the cost of calling that
        p = math.erfc(abs(signed_ranks.sum()) / math.sqrt(2 * (ranks**2).sum()))
    return _sign(p, signed_ranks.sum())


def rank_sum_p(control: np.ndarray, rival: np.ndarray, floor: float = 0.0) -> float:
    """The p-value behind an unpaired `mark`; NaN with too few runs."""
    if not can_be_significant(len(control), len(rival)):
        return math.nan
    return _rank_sum(*_merged(control, rival, floor))[1]


def mark(control: np.ndarray, rival: np.ndarray, paired: bool = False, floor: float = 0.0) -> str:
    """+ if the control's results are significantly lower, - if higher, else =; empty with too few runs.

    By Wilcoxon's rank-sum test, or by his signed-rank test on runs paired by their number.
    """
    if not can_be_significant(len(control), len(rival), paired):
        return ""
    control, rival = _merged(control, rival, floor)
    if not paired:
        u, p = _rank_sum(rival, control)
        return _sign(p, u - len(rival) * len(control) / 2)
    gains = [r - c for c, r in zip(control.tolist(), rival.tolist(), strict=False) if r != c]
    return _signed_rank_mark(np.array(gains)) if gains else "="


def mark_from_summary(control: np.ndarray, mean: float, sd: float, runs: int) -> str:
    return mark_between(Sample.of(control), Sample(mean, sd, runs))


@functools.lru_cache(maxsize=4096)  # a paper's tables, totals and claims all ask for the same marks
def mark_between(control: Sample, rival: Sample, paired: bool = False) -> str:
    """`mark` where both have runs. Otherwise Welch's test, on the gap that rounding cannot explain."""
    floor = max(control.floor, rival.floor)
    if control.values is not None and rival.values is not None:
        return mark(control.values, rival.values, paired, floor)
    if math.isnan(control.mean + rival.mean + control.sd + rival.sd):
        return ""
    lead = rival.mean - control.mean
    gap = abs(lead) - control.half_unit - rival.half_unit - floor - LAST_DIGITS * abs(rival.mean)
    scale = max(control.sd, rival.sd)  # the squares of tiny errors would underflow
    if gap <= 0 or scale == 0:
        return _sign(float(gap <= 0), lead)
    first, second = (gap / scale, control.sd / scale, control.runs), (0, rival.sd / scale, rival.runs)
    return _sign(stats.ttest_ind_from_stats(*first, *second, equal_var=False).pvalue, lead)


def mark_by_means(control: Sample, rival: Sample) -> str:
    """Without a test, as some papers compare: + if the control's mean is lower beyond rounding."""
    ours, theirs = control.mean, rival.mean
    slack = control.half_unit + rival.half_unit + control.floor + rival.floor + LAST_DIGITS * abs(ours)
    if not abs(ours - theirs) > 2 * slack:  # only then can rounding matter
        ours, theirs = tied_means([control, rival])
    return _sign(float(ours == theirs), 1 if ours < theirs else -1)


class SuiteTest(NamedTuple):
    r_plus: float  # favours the control
    r_minus: float
    p_unadjusted: float


def suite_wilcoxon(control: np.ndarray, rival: np.ndarray) -> SuiteTest:
    """The signed-rank test over the means of a suite. Ties are split evenly; an odd one is dropped.

    p is NaN where there are too few functions for it to be significant.
    """
    gains = np.asarray(rival, dtype=float) - np.asarray(control, dtype=float)
    is_testable = can_be_significant(len(gains), len(gains), paired=True)
    ties = np.flatnonzero(gains == 0)
    gains = np.delete(gains, ties[: len(ties) % 2])
    ranks = stats.rankdata(np.abs(gains))
    r_plus = float(ranks[gains > 0].sum() + ranks[gains == 0].sum() / 2)
    p = stats.wilcoxon(gains, zero_method="zsplit", method="asymptotic").pvalue if gains.any() else 1.0
    return SuiteTest(r_plus, float(ranks.sum()) - r_plus, float(p) if is_testable else math.nan)

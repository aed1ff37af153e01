"""The verdict on one printed mean. The rule is the same for every cell."""

import math

import numpy as np

from paperabc.reports.statistics import sample_sd

VERDICTS = ("match", "close", "better", "worse", "none")
SYMBOLS = {"match": "✓", "close": "≈", "better": "▽", "worse": "▲", "none": ""}
FEWEST_RUNS = 5


def verdict(ours: np.ndarray, mean: float, sd: float, runs: int, half_unit: float) -> str:
    """Our results against a printed mean and SD of so many runs. `sd` is NaN where it is lost."""
    if len(ours) < FEWEST_RUNS or math.isnan(mean):
        return "none"
    m, s = float(np.mean(ours)), sample_sd(ours)
    standard_error = math.hypot(s / math.sqrt(len(ours)), (s if math.isnan(sd) else sd) / math.sqrt(runs))
    is_typical = mean < 0 or np.median(ours) <= 10 * (mean + half_unit)  # else a few runs widen the error
    if abs(m - mean) <= half_unit + 3 * standard_error and is_typical:
        return "match"
    are_tiny = 0 < m <= 1e-8 and 0 < mean <= 1e-8
    if (
        abs(m - mean) <= 0.1 * abs(mean)
        or (are_tiny and abs(math.log10(m) - math.log10(mean)) <= 0.1 * abs(math.log10(mean)))
        or (0 in (m, mean) and abs(m - mean) <= 1e-12)
    ):
        return "close"
    return "better" if m < mean else "worse"

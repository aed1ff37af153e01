"""What the CEC competitions fix for their result files, also in suites whose functions the package lacks."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from paperabc import checks
from paperabc.problems.catalog import built_in, entries
from paperabc.problems.cec_suites import CEC2014_SHARES, CEC2022_OPTIMA, cec2022_shares
from paperabc.problems.data import loader

ZERO_BELOW = 1e-8  # the competitions count smaller errors as 0

_TENTHS = tuple(k / 10 for k in range(1, 11))
CEC2015_SHARES = (0.0001, 0.001, 0.01, 0.02, 0.03, 0.04, 0.05, *_TENTHS)


@dataclass(frozen=True)
class Suite:
    optima: Sequence[float]  # of F1, F2, ...
    shares: Sequence[float] = ()  # of the budget, at each checkpoint; empty: D^(k/5 − 3) for k = 0 to 15
    budgets: Mapping[int, int] = field(default_factory=dict)  # by dimension; empty: 10,000·D

    @property
    def checkpoint_count(self) -> int:
        return len(self.shares) or 16

    def budget(self, dim: int | None) -> int | None:
        if dim is None:
            return None
        return self.budgets.get(dim) if self.budgets else 10_000 * dim

    def checkpoints(self, dim: int, budget: int) -> np.ndarray:
        shares = np.array(self.shares or cec2022_shares(dim))
        return np.maximum(np.floor(shares * budget + 1e-6), 1).astype(np.int64)


SUITES = {
    "cec2013": Suite([*range(-1400, 0, 100), *range(100, 1500, 100)], (0.01, *_TENTHS)),
    "cec2014": Suite(range(100, 3100, 100), CEC2014_SHARES),
    "cec2015": Suite(range(100, 1600, 100), CEC2015_SHARES),
    "cec2015-mex": Suite(range(100, 1600, 100), CEC2015_SHARES),
    "cec2017": Suite(range(100, 3100, 100), CEC2014_SHARES),
    "cec2020": Suite(
        (100, 1100, 700, 1900, 1700, 1600, 2100, 2200, 2400, 2500),
        budgets={5: 50_000, 10: 1_000_000, 15: 3_000_000, 20: 10_000_000},
    ),
    "cec2022": Suite(CEC2022_OPTIMA, budgets={10: 200_000, 20: 1_000_000}),
}


def suite_name(typed: object) -> str:
    """`cec2014` from "CEC 2014", "CEC'14" or 2014. Any other name stands for a suite of the user's."""
    text = str(typed).strip()
    if year := re.fullmatch(r"(?:cec['’]?(?:20)?|20)(\d\d)(mex)?", checks.plain(text)):
        return f"cec20{year[1]}-mex" if year[2] else f"cec20{year[1]}"
    if not text or "/" in text:
        raise ValueError(f"suite must be a name such as 'cec2014', not {typed!r}")
    return text


def split(problem: str) -> tuple[str, int | None]:
    """The suite and the number in a name such as cec2014/9, or "" and None."""
    parts = re.fullmatch(r"([^/]+)/(\d{1,4})", problem)
    return (parts[1], int(parts[2])) if parts else ("", None)


def optimum(problem: str, dim: int | None) -> float:
    """The least value of a named problem, or NaN."""
    suite, number = split(problem)
    if suite in SUITES and number:
        optima = SUITES[suite].optima
        if number > len(optima):
            raise ValueError(f"{suite} has {len(optima)} functions, so no F{number}; check suite=")
        return float(optima[number - 1])
    if problem not in entries():
        return math.nan
    allowed = entries()[problem].dims
    if allowed or dim:
        return built_in(problem, allowed[0] if allowed else dim, {}, loader.promised).optimum
    low, high = (optimum(problem, any_dim) for any_dim in (10, 30))
    return low if low == high else math.nan

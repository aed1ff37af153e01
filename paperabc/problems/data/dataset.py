"""A set of benchmark data, and the arrays that it must hold."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from paperabc.fingerprints import digest
from paperabc.problems.cec_suites import DIMS, RECIPES

Arrays = Mapping[str, np.ndarray]


class DataError(ValueError):
    """Benchmark data are damaged, or are not the official ones."""


@dataclass(frozen=True)
class Dataset:
    arrays: Arrays
    digest: str  # of the numbers, whatever file they came from
    source: str
    stand_in: bool = False


def shapes(suite: str) -> dict[str, tuple[int, ...]]:
    """The arrays of a CEC suite. The first axis runs over a function's components."""
    wanted: dict[str, tuple[int, ...]] = {}
    for k, recipe in RECIPES[suite].items():
        count = len(recipe.parts)
        wanted[f"shift_f{k}"] = (count, 50 if suite == "cec2005" else 100)
        if suite == "cec2015" and count > 1:
            wanted[f"bias_f{k}"] = (count,)
        for dim in DIMS[suite]:
            if recipe.is_rotated:
                wanted[f"rot_f{k}_d{dim}"] = (count, dim, dim)
            if recipe.is_shuffled:
                wanted[f"perm_f{k}_d{dim}"] = (count, dim)
    return wanted


def digest_of(arrays: Arrays) -> str:
    return digest(*(part for key in sorted(arrays) for part in (key, arrays[key] + 0.0)))  # −0.0 + 0.0 is 0.0

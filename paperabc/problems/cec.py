"""Building a CEC function from its recipe and its data."""

import functools
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from paperabc import checks
from paperabc.fingerprints import digest
from paperabc.problems import cec_suites
from paperabc.problems.catalog import CatalogEntry
from paperabc.problems.cec_suites import BASES, HYBRIDS, Recipe
from paperabc.problems.classic import REVISION
from paperabc.problems.data.dataset import Dataset
from paperabc.problems.formulas.cec2017_basics import Lunacek, Ripples
from paperabc.problems.problem import Objective, Problem
from paperabc.problems.rotations import Wrap, rotation
from paperabc.problems.wrappers import Composition, Hybrid, Shifted


@dataclass(frozen=True)
class Component:
    """One shifted function, with all that can be worked out before a run."""

    formulas: list[Callable[[int], Objective]]  # its base functions
    sizes: list[int]  # how many coordinates each of them gets
    wrap: Wrap

    def objective(self, bias: float = 0.0) -> Shifted:
        parts = [formula(size) for formula, size in zip(self.formulas, self.sizes, strict=True)]
        return self.wrap(parts[0] if len(parts) == 1 else Hybrid(parts, self.sizes), bias=bias)


def _signs(shift: np.ndarray) -> np.ndarray:
    return np.where(shift < 0, -1.0, 1.0)


def _lunacek(shift: np.ndarray, turn: Wrap | None, n: int) -> Objective:
    """Its sides follow the first n entries of the shift, wherever its group lies in a hybrid."""
    return Lunacek(n, _signs(shift[:n]), turn(Ripples(n)) if turn else Ripples(n))


def _hybrid_order(permutation: np.ndarray, sizes: Mapping[str, int]) -> np.ndarray:
    """The rotated coordinates in the order in which a hybrid's groups read them.

    By a slip in the organisers' programs, Schaffer's F7 reads the first coordinates in place of its own.
    """
    groups, start = [], 0
    for name, size in sizes.items():
        groups.append(permutation[:size] if name == "schaffer-f7" else permutation[start : start + size])
        start += size
    return np.concatenate(groups)


@dataclass(frozen=True)
class Instance:
    """A function at one dimension. It holds only its own arrays, so that it travels light to a cluster."""

    recipe: Recipe
    dim: int
    arrays: Mapping[str, np.ndarray]
    bias: float
    is_2005: bool  # that suite has no shrink rates, and multiplies from the other side

    def __call__(self, rng: np.random.Generator) -> Objective:
        if len(self.components) == 1:
            return self.components[0].objective(self.bias)
        heights = self.recipe.heights or self.arrays.get("bias", 100.0 * np.arange(len(self.components)))
        settings = np.column_stack([self.recipe.sigmas, self.recipe.scales, heights]).astype(float)
        return Composition([component.objective() for component in self.components], settings, self.bias)

    @functools.cached_property
    def components(self) -> list[Component]:
        return [self._component(c, part) for c, part in enumerate(self.recipe.parts)]

    def _component(self, c: int, part: str) -> Component:
        tenths = HYBRIDS.get(part, {part.rstrip("*"): 10})
        groups = {name: share * self.dim // 10 for name, share in tenths.items()}
        sizes = list(groups.values())
        rates = np.repeat([1.0 if self.is_2005 else BASES[name].rate for name in groups], sizes)
        offset = np.repeat([float(BASES[name].offset) for name in groups], sizes)
        shift = self.arrays["shift"][c, : self.dim]
        formulas: list[Callable[[int], Objective]] = [
            functools.partial(_lunacek, shift, None) if name == "lunacek" else BASES[name].formula
            for name in groups
        ]
        unrotated = functools.partial(Shifted, shift=shift, rate=rates[0], offset=offset)
        if part.endswith("*"):
            return Component(formulas, sizes, unrotated)
        matrix = self.arrays["rot"][c].T if self.is_2005 else self.arrays["rot"][c]
        if part == "lunacek":  # only its ripples are rotated, and not its bowls
            turn = rotation(matrix * _signs(shift), np.zeros(self.dim), offset)
            return Component([functools.partial(_lunacek, shift, turn)], sizes, unrotated)
        if part in HYBRIDS:
            matrix = matrix[_hybrid_order(self.arrays["perm"][c], groups)]
        return Component(formulas, sizes, rotation(rates[:, None] * matrix, shift, offset))


def _range_and_optimum(suite: str, k: int) -> tuple[tuple[float, float], float]:
    if suite == "cec2005":
        return cec_suites.CEC2005_DETAILS[k][1:]
    return (-100, 100), cec_suites.CEC2022_OPTIMA[k - 1] if suite == "cec2022" else 100.0 * k


def _build(suite: str, k: int, recipe: Recipe, dim: int, data: Dataset, *, bias: Any = True) -> Problem:
    """`bias=False` leaves out the constant F*, whose rounding hides errors below 1e-14."""
    span, optimum = _range_and_optimum(suite, k)
    optimum = float(optimum) if checks.flag("bias", bias) else 0.0
    keys = {
        "shift": f"shift_f{k}",
        "bias": f"bias_f{k}",
        "rot": f"rot_f{k}_d{dim}",
        "perm": f"perm_f{k}_d{dim}",
    }
    arrays = {role: data.arrays[key] for role, key in keys.items() if key in data.arrays}
    instance = Instance(recipe, dim, arrays, optimum, suite == "cec2005")
    fingerprint = digest(REVISION, data.digest, optimum)
    box = checks.box(span, dim)
    shares = {"cec2017": cec_suites.CEC2014_SHARES, "cec2022": cec_suites.cec2022_shares(dim)}.get(suite, ())
    return Problem(
        f"{suite}/{k}", box, instance, optimum, fingerprint, data.source, data.stand_in, checkpoints=shares
    )


_CEC2015_REPORT = "Liang, Qu, Suganthan & Chen 2014, Technical Report 201411A"
_SUITES = {
    "cec2005": (cec_suites.CEC2005, "Suganthan et al. 2005, KanGAL Report 2005005"),
    "cec2014": (cec_suites.CEC2014, "Liang, Qu & Suganthan 2013, Technical Report 201311"),
    "cec2015": (cec_suites.CEC2015, _CEC2015_REPORT),
    "cec2015-mex": (cec_suites.CEC2015_MEX, f"{_CEC2015_REPORT}; the scales of the official MATLAB binary"),
    "cec2017": (cec_suites.CEC2017, "Awad, Ali, Suganthan, Liang & Qu 2016, Technical Report"),
    "cec2022": (cec_suites.CEC2022, "Kumar, Price, Mohamed, Hadi & Suganthan 2021, Technical Report"),
}

PROBLEMS = [
    CatalogEntry(
        f"{suite}/{k}",
        recipe.title,
        functools.partial(_build, suite, k, recipe),
        "[{:g}, {:g}]".format(*_range_and_optimum(suite, k)[0]),
        citation,
        "the organisers' C program, to 1e-10",
        cec_suites.DIMS[suite.removesuffix("-mex")],
        dataset=suite.removesuffix("-mex"),
    )
    for suite, (recipes, citation) in _SUITES.items()
    for k, recipe in recipes.items()
]

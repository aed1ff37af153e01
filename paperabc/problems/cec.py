"""Building a CEC function from its recipe and its data."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from paperabc import checks
from paperabc.fingerprints import digest
from paperabc.problems import cec_suites
from paperabc.problems.catalog import Entry
from paperabc.problems.cec_suites import BASES, HYBRIDS, Recipe
from paperabc.problems.classic import REVISION
from paperabc.problems.data.dataset import Dataset
from paperabc.problems.problem import Objective, Problem
from paperabc.problems.rotations import Wrap, rotation
from paperabc.problems.wrappers import Composition, Hybrid, Shifted


@dataclass(frozen=True)
class Component:
    """One shifted function, with all that can be worked out before a run."""

    sizes: dict[str, int]  # its base functions, and how many coordinates each gets
    wrap: Wrap

    def objective(self, bias: float = 0.0) -> Shifted:
        parts: list[Objective] = [BASES[name].formula(size) for name, size in self.sizes.items()]
        return self.wrap(parts[0] if len(parts) == 1 else Hybrid(parts, list(self.sizes.values())), bias=bias)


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
        heights = self.arrays.get("bias", 100.0 * np.arange(len(self.components)))
        settings = np.column_stack([self.recipe.sigmas, self.recipe.scales, heights])
        return Composition([component.objective() for component in self.components], settings, self.bias)

    @functools.cached_property
    def components(self) -> list[Component]:
        return [self._component(c, part) for c, part in enumerate(self.recipe.parts)]

    def _component(self, c: int, part: str) -> Component:
        tenths = HYBRIDS.get(part, {part.rstrip("*"): 10})
        sizes = {name: share * self.dim // 10 for name, share in tenths.items()}
        rates = np.repeat([1.0 if self.is_2005 else BASES[name].rate for name in sizes], [*sizes.values()])
        offset = np.repeat([BASES[name].offset for name in sizes], [*sizes.values()])
        shift = self.arrays["shift"][c, : self.dim]
        if part.endswith("*"):
            return Component(sizes, functools.partial(Shifted, shift=shift, rate=rates[0], offset=offset))
        matrix = self.arrays["rot"][c].T if self.is_2005 else self.arrays["rot"][c]
        shuffled = matrix[self.arrays["perm"][c]] if part in HYBRIDS else matrix
        return Component(sizes, rotation(rates[:, None] * shuffled, shift, offset.astype(float)))


def _range_and_optimum(suite: str, k: int) -> tuple[tuple[float, float], float]:
    return cec_suites.CEC2005_DETAILS[k][1:] if suite == "cec2005" else ((-100, 100), 100.0 * k)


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
    return Problem(f"{suite}/{k}", box, instance, optimum, fingerprint, data.source, data.stand_in)


_CEC2015_REPORT = "Liang, Qu, Suganthan & Chen 2014, Technical Report 201411A"
_SUITES = {
    "cec2005": (cec_suites.CEC2005, "Suganthan et al. 2005, KanGAL Report 2005005"),
    "cec2014": (cec_suites.CEC2014, "Liang, Qu & Suganthan 2013, Technical Report 201311"),
    "cec2015": (cec_suites.CEC2015, _CEC2015_REPORT),
    "cec2015-mex": (cec_suites.CEC2015_MEX, f"{_CEC2015_REPORT}; the scales of the official MATLAB binary"),
}

PROBLEMS = [
    Entry(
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

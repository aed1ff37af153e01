"""The classic test functions: their names, usual ranges and least values, and a seeded shift."""

import functools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from paperabc import checks
from paperabc.fingerprints import digest
from paperabc.problems.catalog import CatalogEntry
from paperabc.problems.formulas import cec_basics, low_dimensional, multimodal, unimodal
from paperabc.problems.formulas.base import ClosedForm
from paperabc.problems.problem import Objective, Problem
from paperabc.problems.wrappers import Noisy, Shifted

REVISION = 1  # raise it whenever a function's values change, even in the last bit
_YAO = "Yao, Liu & Lin 1999, IEEE TEVC 3:82"
_ABC = "as in Table 1 of the ABCMSE and ABCPW papers"
_CEC = "Liang, Qu & Suganthan 2013, Technical Report 201311, without shift or rotation"


@dataclass(frozen=True)
class Classic:
    name: str
    title: str
    formula: type[ClosedForm]
    span: float | tuple[float, float]  # h stands for [−h, h]
    citation: str
    least: float = 0.0
    at: float | None = 0.0  # each coordinate of the minimiser; None where the range decides the minimum
    dims: tuple[int, ...] = ()
    noisy: bool = False
    offset: float = 0.0  # added to x, where that brings the minimiser to the origin

    @property
    def range(self) -> tuple[float, float]:
        return self.span if isinstance(self.span, tuple) else (-self.span, self.span)

    def build(self, dim: int, *, bounds: Any = None, shift: Any = None) -> Problem:
        """`bounds` is one (low, high) pair, or one per variable. `shift` is a seed, or a vector."""
        return self._problem(dim, bounds, shift)

    def build_schwefel(
        self, dim: int, *, bounds: Any = None, shift: Any = None, peak: float = multimodal.SCHWEFEL_PEAK
    ) -> Problem:
        """`peak` is the constant of the formula, which some papers round to 418.9829."""
        return self._problem(dim, bounds, shift, checks.real_number("peak", peak, 0, 1e6))

    def _problem(self, dim: int, bounds: Any, shift: Any, *peak: float) -> Problem:
        box = checks.box(self.range if bounds is None else bounds, dim)
        moved = self._shift(shift, box)
        least = self.least + sum(dim * (value - multimodal.SCHWEFEL_PEAK) for value in peak)
        if self.at is None:
            is_known = bool((box == self.range).all())
        else:
            minimiser = self.at + (0 if moved is None else moved)
            is_known = bool(((box[:, 0] <= minimiser) & (minimiser <= box[:, 1])).all())
        objective = functools.partial(self._objective, dim, moved, peak)
        name = self.name if moved is None else f"shifted {self.name}"
        fingerprint = digest(REVISION, moved, peak)
        return Problem(name, box, objective, least if is_known else math.nan, fingerprint)

    def _shift(self, shift: Any, box: np.ndarray) -> np.ndarray | None:
        if shift is None or shift is False:
            return None
        if self.at is None:
            raise ValueError(f"{self.name} cannot take a shift: its range decides its minimum")
        if np.ndim(shift) == 0:
            seed = checks.whole_number("shift (a seed)", 1 if shift is True else shift)
            share = 0.1 + 0.8 * np.random.default_rng(seed).random(len(box))
            return box[:, 0] + share * (box[:, 1] - box[:, 0]) - self.at  # into the middle 80% of the box
        return checks.numbers_array("shift", shift, len(box))

    def _objective(
        self, dim: int, shift: np.ndarray | None, peak: tuple[float, ...], rng: np.random.Generator
    ) -> Objective:
        objective: Objective = self.formula(dim, *peak)
        if shift is not None or self.offset:
            objective = Shifted(objective, np.zeros(dim) if shift is None else shift, offset=self.offset)
        return Noisy(objective, rng) if self.noisy else objective


CLASSICS = [
    Classic("sphere", "Sphere", unimodal.Sphere, 100, _YAO),
    Classic("elliptic", "Elliptic", unimodal.Elliptic, 100, _ABC),
    Classic("cigar", "Bent cigar", unimodal.Cigar, 100, _CEC),
    Classic("discus", "Discus", unimodal.Discus, 100, _CEC),
    Classic("sum-squares", "Sum of squares", unimodal.SumSquares, 10, _ABC),
    Classic("sum-power", "Sum of powers", unimodal.SumPower, 10, _ABC),
    Classic("schwefel-2.22", "Schwefel 2.22", unimodal.Schwefel222, 10, _YAO),
    Classic("schwefel-2.21", "Schwefel 2.21", unimodal.Schwefel221, 100, _YAO),
    Classic("schwefel-1.2", "Schwefel 1.2", unimodal.Schwefel12, 100, _YAO),
    Classic("step", "Step", unimodal.Step, 100, _YAO),
    Classic("exponential", "Exponential", unimodal.Exponential, 1.28, "ABCPW's f8, read with Σx²"),
    Classic("quartic", "Quartic", unimodal.Quartic, 1.28, _ABC),
    Classic("quartic-noise", "Quartic with noise", unimodal.Quartic, 1.28, _YAO, noisy=True),
    Classic("rosenbrock", "Rosenbrock", unimodal.Rosenbrock, 30, _YAO, at=1),
    Classic("rastrigin", "Rastrigin", multimodal.Rastrigin, 5.12, _YAO),
    Classic(
        "noncontinuous-rastrigin", "Non-continuous Rastrigin", multimodal.NoncontinuousRastrigin, 5.12, _ABC
    ),
    Classic("griewank", "Griewank", multimodal.Griewank, 600, _YAO),
    Classic("schwefel-2.26", "Schwefel 2.26", multimodal.Schwefel226, 500, _ABC, at=None),
    Classic("ackley", "Ackley", multimodal.Ackley, 32, _YAO),
    Classic("penalized-1", "Penalized 1", multimodal.Penalized1, 50, _YAO, at=-1),
    Classic("penalized-2", "Penalized 2", multimodal.Penalized2, 50, _YAO, at=1),
    Classic("alpine", "Alpine", multimodal.Alpine, 10, _ABC),
    Classic("levy", "Levy", multimodal.Levy, 10, _ABC, at=1),
    Classic("weierstrass", "Weierstrass", multimodal.Weierstrass, 0.5, _ABC),
    Classic("schaffer", "Schaffer", multimodal.Schaffer, 100, _ABC),
    Classic("himmelblau", "Himmelblau", multimodal.Himmelblau, 5, _ABC, -78.33233140754282, -2.903534027771),
    Classic("michalewicz", "Michalewicz", multimodal.Michalewicz, (0, math.pi), _ABC, math.nan, None),
    Classic("modified-schwefel", "Modified Schwefel", cec_basics.ModifiedSchwefel, 100, _CEC),
    Classic("katsuura", "Katsuura", cec_basics.Katsuura, 100, _CEC),
    Classic("happycat", "HappyCat", cec_basics.HappyCat, 100, _CEC, at=-1),
    Classic("hgbat", "HGBat", cec_basics.HgBat, 100, _CEC, at=-1),
    Classic(
        "griewank-rosenbrock", "Griewank of Rosenbrock", cec_basics.GriewankRosenbrock, 100, _CEC, offset=1
    ),
    Classic("expanded-scaffer", "Expanded Scaffer F6", cec_basics.ExpandedScaffer, 100, _CEC),
    Classic("foxholes", "Foxholes", low_dimensional.Foxholes, 65.536, _YAO, 0.99800383779445, None, (2,)),
    Classic("goldstein-price", "Goldstein-Price", low_dimensional.GoldsteinPrice, 2, _YAO, 3.0, None, (2,)),
    Classic("shekel-10", "Shekel 10", low_dimensional.Shekel10, (0, 10), _YAO, -10.536409816692, None, (4,)),
    Classic("fm", "FM sound", low_dimensional.FmSound, (-6.4, 6.35), "ABCPW, Eqs. 11-13", 0.0, None, (6,)),
]

PROBLEMS = [
    CatalogEntry(
        classic.name,
        classic.title,
        classic.build_schwefel if issubclass(classic.formula, multimodal.Schwefel226) else classic.build,
        "[{:g}, {:g}]".format(*classic.range),
        classic.citation,
        "a plain NumPy formula",
        classic.dims,
    )
    for classic in CLASSICS
]

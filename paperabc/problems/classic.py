"""The classic test functions."""

import numpy as np

from paperabc import checks
from paperabc.compiled import Vector, virtual
from paperabc.problems.catalog import Entry
from paperabc.problems.problem import Objective, Problem


class Sphere(Objective):
    @virtual
    def value(self, x: Vector) -> float:
        total = 0.0
        for j in range(len(x)):
            total += x[j] * x[j]
        return total


def _objective(rng: np.random.Generator) -> Objective:
    return Sphere()


def _sphere(dim: int) -> Problem:
    return Problem("sphere", checks.box([(-100, 100)] * dim), _objective, 0.0, "1")


PROBLEMS = [Entry("sphere", "Sphere", _sphere, "[-100, 100]", "De Jong 1975", "its formula")]

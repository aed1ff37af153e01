"""The base functions that CEC2017 adds, and CEC2022 takes over (Awad, Ali, Suganthan, Liang & Qu 2016)."""

import math

import numpy as np

from paperabc.compiled import Vector, elementary, packs, virtual
from paperabc.compiled.arrays import dot
from paperabc.compiled.matrices import aligned
from paperabc.compiled.packmath import lane_sum, live, sqrt, square
from paperabc.compiled.roots import fifth_root
from paperabc.compiled.trig import sin2_pi
from paperabc.problems.formulas.base import ClosedForm
from paperabc.problems.formulas.unimodal import SumPower
from paperabc.problems.problem import Objective


class DifferentPowers(SumPower):
    """Σ |x_i|^i, whose exponents are one less than those of the classic function."""

    @staticmethod
    def constants(i: np.ndarray) -> np.ndarray:
        return i - 1.0


class Zakharov(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        s = 0.5 * dot(x, self.w)
        return dot(x, x) + s * s + (s * s) * (s * s)


class CecLevy(ClosedForm):
    """Levy's function of what the reports call w. Its optimum is at 1."""

    @virtual
    def value(self, x: Vector) -> float:
        partial = 0.0
        for j in packs(len(x) - 1):
            partial += live(j, square(x[j] - 1.0) * (1.0 + 10.0 * sin2_pi(x[j] + 1.0 / math.pi)))
        first = elementary.sin(math.pi * x[0]) ** 2
        last = (x[-1] - 1.0) ** 2 * (1.0 + elementary.sin(2.0 * math.pi * x[-1]) ** 2)
        return first + lane_sum(partial) + last


class SchafferF7(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        partial, following = 0.0, x[1:]
        for j in packs(len(following)):
            s = sqrt(square(x[j]) + square(following[j]))
            partial += sqrt(s) * (1.0 + sin2_pi(50.0 / math.pi * fifth_root(s)))
        return (lane_sum(partial) / len(following)) ** 2


class Ripples(ClosedForm):
    """Rastrigin's function without its bowl: 10·Σ (1 − cos 2πx_i)."""

    @virtual
    def value(self, x: Vector) -> float:
        partial = 0.0
        for j in packs(len(x)):
            partial += sin2_pi(x[j])
        return 20.0 * lane_sum(partial)


class Lunacek(ClosedForm):
    """Lunacek's bi-Rastrigin: the lower of two bowls, plus ripples.

    The deeper bowl is at the origin. `signs` says on which side of it each coordinate has the wider one.
    """

    signs: Vector
    ripples: Objective
    steepness: float  # s, of the wider bowl
    gap: float  # between the two bowls, in each coordinate

    def __init__(self, n: int, signs: np.ndarray, ripples: Objective) -> None:
        super().__init__(n)
        self.signs, self.ripples = aligned(signs), ripples
        self.steepness = 1.0 - 1.0 / (2.0 * math.sqrt(n + 20.0) - 8.2)
        self.gap = 2.5 + math.sqrt(5.25 / self.steepness)

    @virtual
    def value(self, x: Vector) -> float:
        partial = 0.0
        for j in packs(len(x)):
            partial += square(x[j] + self.gap * self.signs[j])
        return min(dot(x, x), len(x) + self.steepness * lane_sum(partial)) + self.ripples.value(x)

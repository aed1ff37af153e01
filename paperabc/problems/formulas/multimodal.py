"""The classic functions with many local minima.

Each keeps the order of operations that decides its floating-point floor, which the papers print.
"""

import math

import numpy as np

from paperabc.compiled import Pack, Vector, elementary, inlined, packs, virtual
from paperabc.compiled.arrays import dot
from paperabc.compiled.elementary import exp
from paperabc.compiled.packmath import (
    add_in_order,
    at_least,
    floor,
    lane_product,
    lane_sum,
    live,
    sqrt,
    square,
    where,
)
from paperabc.compiled.trig import cos_2pi, sin, sin2_pi, sin_at_peaks
from paperabc.problems.formulas.base import ClosedForm

SCHWEFEL_PEAK = 418.98288727243369  # the largest value of x·sin(√x) on [0, 500]


@inlined
def _rastrigin(x: Pack) -> Pack:
    return x * x - 10.0 * cos_2pi(x) + 10.0


class Rastrigin(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        total = 0.0
        for j in packs(len(x)):
            total += _rastrigin(x[j])
        return lane_sum(total)


class NoncontinuousRastrigin(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        total = 0.0
        for j in packs(len(x)):
            size = abs(x[j])  # the function is even; halves round away from 0, as in MATLAB
            total += _rastrigin(where(size < 0.5, size, 0.5 * floor(2.0 * size + 0.5)))
        return lane_sum(total)


class Griewank(ClosedForm):
    @staticmethod
    def constants(i: np.ndarray) -> np.ndarray:
        return 1.0 / (2.0 * np.pi * np.sqrt(i))

    @virtual
    def value(self, x: Vector) -> float:
        product = 1.0
        for j in packs(len(x)):
            product *= cos_2pi(x[j] * self.w[j])
        return dot(x, x) / 4000.0 - lane_product(product) + 1.0


class Schwefel226(ClosedForm):
    peak: float

    def __init__(self, n: int, peak: float = SCHWEFEL_PEAK) -> None:
        super().__init__(n)
        self.peak = peak

    @virtual
    def value(self, x: Vector) -> float:
        total = 0.0
        for j in packs(len(x)):
            total = add_in_order(total, x[j] * sin_at_peaks(sqrt(abs(x[j]))))
        return self.peak * len(x) - total


class Ackley(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        cosines, n = 0.0, len(x)
        for j in packs(n):
            cosines += live(j, cos_2pi(x[j]))
        radius = math.sqrt(dot(x, x) / n)
        return -20.0 * exp(-0.2 * radius) - exp(lane_sum(cosines) / n) + 20.0 + math.e


@inlined
def _penalty(x: Vector, edge: float) -> float:
    """Σ u(x_i, edge, 100, 4)."""
    total = 0.0
    for j in packs(len(x)):
        total += square(square(at_least(abs(x[j]) - edge, 0.0)))
    return 100.0 * lane_sum(total)


class Penalized1(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        total, following = 0.0, x[1:]
        for j in packs(len(following)):
            y, next_y = 1.0 + 0.25 * (x[j] + 1.0), 1.0 + 0.25 * (following[j] + 1.0)
            total += live(j, square(y - 1.0) * (1.0 + 10.0 * sin2_pi(next_y)))
        first, last = 1.0 + 0.25 * (x[0] + 1.0), 1.0 + 0.25 * (x[-1] + 1.0)
        ends = 10.0 * elementary.sin(math.pi * first) ** 2 + (last - 1.0) ** 2
        return math.pi / len(x) * (ends + lane_sum(total)) + _penalty(x, 10.0)


@inlined
def _levy_chain(x: Vector) -> float:
    """sin²(3πx_1) + Σ (x_i − 1)²·(1 + sin²(3πx_{i+1}))."""
    total, following = 0.0, x[1:]
    for j in packs(len(following)):
        total += live(j, square(x[j] - 1.0) * (1.0 + sin2_pi(3.0 * following[j])))
    return elementary.sin(3.0 * math.pi * x[0]) ** 2 + lane_sum(total)


class Penalized2(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        last = (x[-1] - 1.0) ** 2 * (1.0 + elementary.sin(2.0 * math.pi * x[-1]) ** 2)
        return 0.1 * (_levy_chain(x) + last) + _penalty(x, 5.0)


class Levy(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        return _levy_chain(x) + abs(x[-1] - 1.0) * (1.0 + elementary.sin(3.0 * math.pi * x[-1]) ** 2)


class Alpine(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        total = 0.0
        for j in packs(len(x)):
            total += abs(x[j] * (sin(x[j]) + 0.1))
        return lane_sum(total)


@inlined
def _waves(t: Pack) -> Pack:
    """Σ_{k<21} 0.5^k·sin²(3^k·πt), in three runs of seven; longer ones would lose precision.

    With u = 4·sin² a, the triple angle has u·(3 − u)².
    """
    a, b, c = 4.0 * sin2_pi(t), 4.0 * sin2_pi(3.0**7 * t), 4.0 * sin2_pi(3.0**14 * t)
    total, weight = 0.0, 0.25
    for _ in range(7):
        total += weight * (a + 0.5**7 * b + 0.5**14 * c)
        a, b, c = a * square(3.0 - a), b * square(3.0 - b), c * square(3.0 - c)
        weight *= 0.5
    return total


class Weierstrass(ClosedForm):
    """With a = 0.5, b = 3 and k = 0..20, where cos(2π·3^k·(t + 0.5)) = 2·sin²(3^k·πt) − 1."""

    @virtual
    def value(self, x: Vector) -> float:
        total, at_zero = 0.0, 0.5**20 - 2.0
        for j in packs(len(x)):
            t = (x[j] + 0.5) - 0.5  # rounds as the plain formula does
            total = add_in_order(total, live(j, at_zero + 2.0 * _waves(t)))
        return total - len(x) * at_zero


class Schaffer(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        q = dot(x, x)
        return 0.5 + (elementary.sin(math.sqrt(q)) ** 2 - 0.5) / (1.0 + 0.001 * q) ** 2


class Himmelblau(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        total = 0.0
        for j in packs(len(x)):
            total += square(square(x[j])) - 16.0 * square(x[j]) + 5.0 * x[j]
        return lane_sum(total) / len(x)


class Michalewicz(ClosedForm):
    @staticmethod
    def constants(i: np.ndarray) -> np.ndarray:
        return i / (np.pi * np.pi)

    @virtual
    def value(self, x: Vector) -> float:
        total = 0.0
        for j in packs(len(x)):
            fourth = square(sin2_pi(self.w[j] * square(x[j])))
            total -= sin(x[j]) * fourth * square(square(fourth))
        return lane_sum(total)

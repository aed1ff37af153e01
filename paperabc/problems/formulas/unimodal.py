"""Functions with one basin."""

import numpy as np

from paperabc.compiled import Pack, Vector, inlined, packs, virtual
from paperabc.compiled.arrays import dot
from paperabc.compiled.elementary import exp, power
from paperabc.compiled.packmath import (
    at_least,
    floor,
    lane_max,
    lane_product,
    lane_sum,
    live,
    square,
    where,
)
from paperabc.problems.formulas.base import ClosedForm


class Sphere(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        return dot(x, x)


class SumSquares(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        total = 0.0
        for j in packs(len(x)):
            total += self.w[j] * square(x[j])
        return lane_sum(total)


class Elliptic(SumSquares):
    @staticmethod
    def constants(i: np.ndarray) -> np.ndarray:
        return np.array([power(1e6, (k - 1) / max(len(i) - 1, 1)) for k in i.tolist()])


class Cigar(SumSquares):
    @staticmethod
    def constants(i: np.ndarray) -> np.ndarray:
        return np.where(i == 1, 1.0, 1e6)


class Discus(SumSquares):
    @staticmethod
    def constants(i: np.ndarray) -> np.ndarray:
        return np.where(i == 1, 1e6, 1.0)


class SumPower(ClosedForm):
    """Σ |x_i|^(i+1), by repeated squaring."""

    @virtual
    def value(self, x: Vector) -> float:
        total = 0.0
        for j in packs(len(x)):
            base, exponent, power, largest = abs(x[j]), self.w[j] + 1.0, 1.0, len(x) + 1
            while largest:
                half = floor(0.5 * exponent)
                power *= where(exponent > 2.0 * half, base, 1.0)
                base, exponent, largest = base * base, half, largest // 2
            total += power
        return lane_sum(total)


class Schwefel222(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        total, product = 0.0, 1.0
        for j in packs(len(x)):
            total += abs(x[j])
            product *= where(self.w[j] > 0.0, abs(x[j]), 1.0)
        return lane_sum(total) + lane_product(product)


class Schwefel221(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        largest = 0.0
        for j in packs(len(x)):
            largest = at_least(abs(x[j]), largest)
        return lane_max(largest)


class Schwefel12(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        total = running = 0.0
        for coordinate in x:
            running += coordinate
            total += running * running
        return total


class Step(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        total = 0.0
        for j in packs(len(x)):
            total += square(floor(x[j] + 0.5))
        return lane_sum(total)


class Exponential(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        return exp(0.5 * dot(x, x)) - 1.0


class Quartic(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        total = 0.0
        for j in packs(len(x)):
            total += self.w[j] * square(square(x[j]))
        return lane_sum(total)


@inlined
def valley(a: Pack, b: Pack) -> Pack:
    """Rosenbrock's term for two neighbouring coordinates."""
    return 100.0 * square(a * a - b) + square(a - 1.0)


class Rosenbrock(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        total, following = 0.0, x[1:]
        for j in packs(len(following)):
            total += live(j, valley(x[j], following[j]))
        return lane_sum(total)

"""The base functions that only the CEC suites define (Liang, Qu & Suganthan 2013)."""

import math

from paperabc.compiled import Vector, method, packs, virtual
from paperabc.compiled.arrays import copy, dot, total
from paperabc.compiled.packmath import (
    add_in_order,
    at_least,
    floor,
    lane_product,
    lane_sum,
    live,
    rint,
    sqrt,
    square,
    where,
)
from paperabc.compiled.trig import cos, sin2_pi, sin_at_peaks
from paperabc.problems.formulas.base import Formula
from paperabc.problems.formulas.multimodal import Schwefel226
from paperabc.problems.formulas.unimodal import valley


class ModifiedSchwefel(Schwefel226):
    """Schwefel 2.26 with its optimum moved to the origin, and folded back beyond ±500."""

    @virtual
    def value(self, x: Vector) -> float:
        heights, penalty, n = 0.0, 0.0, len(x)
        for j in packs(n):
            v = live(j, x[j] + 420.9687462275036)
            size = abs(v)
            folded = where(size <= 500.0, size, abs(500.0 - (size - 500.0 * floor(size / 500.0))))
            heights = add_in_order(heights, where(v < 0.0, -folded, folded) * sin_at_peaks(sqrt(folded)))
            penalty += square(at_least(size - 500.0, 0.0))
        return self.peak * n - heights + lane_sum(penalty) / (10000.0 * n)


class Katsuura(Formula):
    @virtual
    def value(self, x: Vector) -> float:
        n, product, logarithm = len(x), 1.0, 0.0
        for j in packs(n):
            roughness, scaled, weight = 0.0, x[j], 1.0
            for _ in range(32):
                scaled, weight = 2.0 * scaled, 0.5 * weight
                roughness += weight * abs(scaled - rint(scaled))
            product *= lane_product(1.0 + self.w[j] * roughness)
            if product > 1e250:  # would overflow in high dimensions
                product, logarithm = 1.0, logarithm + math.log(product)
        return 10.0 / n**2 * (math.exp((logarithm + math.log(product)) * 10.0 / n**1.2) - 1.0)


class HappyCat(Formula):
    @virtual
    def value(self, x: Vector) -> float:
        q, n = dot(x, x), len(x)
        return math.sqrt(math.sqrt(abs(q - n))) + (0.5 * q + total(x)) / n + 0.5


class HgBat(Formula):
    @virtual
    def value(self, x: Vector) -> float:
        q, s = dot(x, x), total(x)
        return math.sqrt(abs(q * q - s * s)) + (0.5 * q + s) / len(x) + 0.5


class Expanded(Formula):
    """A sum over neighbouring pairs, the last coordinate being paired with the first."""

    @method
    def following(self, x: Vector) -> Vector:
        copy(x[1:], self.w)
        self.w[-1] = x[0]
        return self.w


class GriewankRosenbrock(Expanded):
    @virtual
    def value(self, x: Vector) -> float:
        partial, following = 0.0, self.following(x)
        for j in packs(len(x)):
            t = valley(x[j], following[j])
            partial += live(j, t * t * (1.0 / 4000.0) - cos(t) + 1.0)
        return lane_sum(partial)


class ExpandedScaffer(Expanded):
    @virtual
    def value(self, x: Vector) -> float:
        partial, following = 0.0, self.following(x)
        for j in packs(len(x)):
            q = square(x[j]) + square(following[j])
            partial += 0.5 + (sin2_pi(sqrt(q) * (1.0 / math.pi)) - 0.5) / square(1.0 + 0.001 * q)
        return lane_sum(partial)

"""The base functions that only the CEC suites define (Liang, Qu & Suganthan 2013)."""

import math

from paperabc.compiled import Pack, Vector, inlined, method, packs, virtual
from paperabc.compiled.arrays import copy, dot, total
from paperabc.compiled.elementary import exp, log, power
from paperabc.compiled.packmath import (
    add_in_order,
    at_least,
    at_most,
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
from paperabc.problems.formulas.base import ClosedForm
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
            folded = where(size <= 500.0, size, abs(500.0 - (size - 500.0 * floor(size * 0.002))))
            heights = add_in_order(heights, where(v < 0.0, -folded, folded) * sin_at_peaks(sqrt(folded)))
            penalty += square(at_least(size - 500.0, 0.0))
        return self.peak * n - heights + lane_sum(penalty) / (10000.0 * n)


@inlined
def _gap(x: Pack, grid: float) -> Pack:
    """The distance from x to the nearest multiple of `grid`, a power of two."""
    return abs(x - grid * rint(x * (1.0 / grid)))


@inlined
def _finer(gap: Pack, grid: float) -> Pack:
    """`_gap`, from that of a grid twice as wide."""
    return at_most(gap, grid - gap)


@inlined
def _roughness(x: Pack) -> Pack:
    """Σ |2^k·x − round(2^k·x)| / 2^k for k = 1..32, in four runs of eight that do not wait for each other."""
    a, b, c, d = _gap(x, 0.5), _gap(x, 0.5**9), _gap(x, 0.5**17), _gap(x, 0.5**25)
    result, grid = (a + b) + (c + d), 0.5
    for _ in range(7):
        grid *= 0.5
        a, b = _finer(a, grid), _finer(b, grid * 0.5**8)
        c, d = _finer(c, grid * 0.5**16), _finer(d, grid * 0.5**24)
        result += (a + b) + (c + d)
    return result


class Katsuura(ClosedForm):
    exponent: float

    def __init__(self, n: int) -> None:
        super().__init__(n)
        self.exponent = 10.0 / power(float(n), 1.2)

    @virtual
    def value(self, x: Vector) -> float:
        n, product, logarithm = len(x), 1.0, 0.0
        for j in packs(n):
            product *= lane_product(1.0 + self.w[j] * _roughness(x[j]))
            if product > 1e250:  # would overflow in high dimensions
                product, logarithm = 1.0, logarithm + log(product)
        return 10.0 / n**2 * (exp((logarithm + log(product)) * self.exponent) - 1.0)


class HappyCat(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        q, n = dot(x, x), len(x)
        return math.sqrt(math.sqrt(abs(q - n))) + (0.5 * q + total(x)) / n + 0.5


class HgBat(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        q, s = dot(x, x), total(x)
        return math.sqrt(abs(q * q - s * s)) + (0.5 * q + s) / len(x) + 0.5


class Expanded(ClosedForm):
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

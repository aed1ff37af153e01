"""The parts of differential evolution: mutants, crossover, repairs, and JADE's archive and adaptation."""

import numpy as np

from paperabc.algorithms.optimizer import Optimizer
from paperabc.compiled import Matrix, Struct, Vector, method, packs
from paperabc.compiled.arrays import copy
from paperabc.compiled.elementary import standard_cauchy, standard_normal
from paperabc.compiled.packmath import where


class Differential(Struct):
    """Each move works on the population of `host`, and writes to `v`."""

    host: Optimizer
    archive: Matrix  # parents that were beaten
    archived: int

    def __init__(self, host: Optimizer) -> None:
        self.host, self.archive = host, np.zeros_like(host.x)

    @method
    def rand_1(self, i: int, f: float, v: Vector) -> None:
        x = self.host.x
        r1, r2, r3 = self.host.partners(i, 3)
        for j in packs(len(v)):
            v[j] = x[r1, j] + f * (x[r2, j] - x[r3, j])

    @method
    def rand_2(self, i: int, f1: float, f2: float, v: Vector) -> None:
        x = self.host.x
        r1, r2, r3, r4, r5 = self.host.partners(i, 5)
        for j in packs(len(v)):
            v[j] = x[r1, j] + f1 * (x[r2, j] - x[r3, j]) + f2 * (x[r4, j] - x[r5, j])

    @method
    def current_to_best_2(self, i: int, best: Vector, f: float, v: Vector) -> None:
        x = self.host.x
        r1, r2, r3, r4 = self.host.partners(i, 4)
        for j in packs(len(v)):
            v[j] = x[i, j] + f * (best[j] - x[i, j] + x[r1, j] - x[r2, j] + x[r3, j] - x[r4, j])

    @method
    def current_to_rand_1(self, i: int, f: float, v: Vector) -> None:
        r1, r2, r3 = self.host.partners(i, 3)
        self.current_to(i, r1, r2, r3, f, v)

    @method
    def current_to(self, i: int, r1: int, r2: int, r3: int, f: float, v: Vector) -> None:
        x, u = self.host.x, self.host.rng.random()
        for j in packs(len(v)):
            v[j] = x[i, j] + u * (x[r1, j] - x[i, j]) + f * (x[r2, j] - x[r3, j])

    @method
    def current_to_pbest_1(self, i: int, p: float, f: float, v: Vector) -> None:
        """JADE's mutant. The host must have ranked its members."""
        host, x = self.host, self.host.x
        pbest = host.order[host.pick(min(max(2, int(p * host.size + 0.5)), host.size))]
        r1 = r2 = host.partner(i)
        while r2 == r1 or r2 == i:  # noqa: SIM109 (a tuple would be slower)
            r2 = host.pick(host.size + self.archived)
        y = x[r2] if r2 < host.size else self.archive[r2 - host.size]
        for j in packs(len(v)):
            v[j] = x[i, j] + f * (x[pbest, j] - x[i, j] + (x[r1, j] - y[j]))

    @method
    def remember(self, parent: Vector) -> None:
        """Add to the archive. When it is full, a random one of its points, the new one included, goes."""
        slot = self.archived if self.archived < len(self.archive) else self.host.pick(self.archived + 1)
        self.archived = min(self.archived + 1, len(self.archive))
        if slot < len(self.archive):
            copy(parent, self.archive[slot])

    @method
    def crossover(self, i: int, cr: float, v: Vector) -> None:
        """Binomial: keep each coordinate of the mutant with probability CR, and one in any case."""
        host, x = self.host, self.host.x
        forced = host.pick(len(v))
        kept = v[forced]
        for j in packs(len(v)):
            v[j] = where(host.u() < cr, v[j], x[i, j])
        v[forced] = kept

    @method
    def halfway_back(self, i: int, v: Vector) -> None:
        """JADE's repair: halfway between the violated bound and the parent."""
        x, low, high = self.host.x, self.host.low, self.host.high
        if not self.host.is_inside(v):
            for j in packs(len(v)):
                inner = where(v[j] > high[j], 0.5 * high[j] + 0.5 * x[i, j], v[j])
                v[j] = where(v[j] < low[j], 0.5 * low[j] + 0.5 * x[i, j], inner)
            self.host.clip(v)


class Adaptation(Struct):
    """JADE's draws of F and CR, whose centres follow the successful ones (sdABC, Eqs. 14-18)."""

    rng: np.random.Generator
    c: float  # the learning rate
    mu_f: float
    mu_cr: float
    crossovers: int  # that succeeded
    sum_cr: float
    sum_f: float
    sum_f2: float

    def __init__(self, rng: np.random.Generator, c: float) -> None:
        self.rng, self.c, self.mu_f, self.mu_cr = rng, c, 0.5, 0.5

    @method
    def draw_cr(self) -> float:
        return min(max(self.mu_cr + 0.1 * standard_normal(self.rng), 0.0), 1.0)  # Eq. 14

    @method
    def draw_f(self) -> float:
        f = 0.0
        while f <= 0.0:
            f = self.mu_f + 0.1 * standard_cauchy(self.rng)  # Eq. 16
        return min(f, 1.0)

    @method
    def succeeded(self, f: float, cr: float) -> None:
        self.crossovers += 1
        self.sum_cr += cr
        self.f_succeeded(f)

    @method
    def f_succeeded(self, f: float) -> None:
        self.sum_f += f
        self.sum_f2 += f * f

    @method
    def update(self) -> None:
        if self.crossovers:
            self.mu_cr += self.c * (self.sum_cr / self.crossovers - self.mu_cr)  # Eq. 15
        if self.sum_f:
            self.mu_f += self.c * (self.sum_f2 / self.sum_f - self.mu_f)  # Eqs. 17 and 18
        self.crossovers, self.sum_cr, self.sum_f, self.sum_f2 = 0, 0.0, 0.0, 0.0

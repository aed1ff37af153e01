"""ABC-PS: bees that move like particles, a good-point start, and a chaotic search around the best."""

import itertools
import math

import numpy as np

from paperabc.algorithms.colony import Colony, colony_options
from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import Options, integer, real, switch
from paperabc.algorithms.swarm import PULLS
from paperabc.compiled import Matrix, Vector, elementary, method, packs, virtual
from paperabc.compiled.arrays import copy


def good_points(count: int, dim: int) -> np.ndarray:
    """A good point set in the unit cube."""
    q = next(n for n in itertools.count(2 * dim + 3) if all(n % d for d in range(2, math.isqrt(n) + 1)))
    steps = [2 * elementary.sin(math.pi * (0.5 - 2 * d / q)) for d in range(1, dim + 1)]
    return np.outer(np.arange(1, count + 1), steps) % 1


class AbcPs(Colony):
    c1: float
    c2: float
    pulls_per_move: bool  # all coordinates share one r1 and one r2
    chaotic_steps: int
    shared_chaos: bool  # one chaotic number for all coordinates
    velocity: Matrix
    pbest: Matrix
    pbest_f: Vector
    chaos: Vector

    def __init__(self, run: Evaluator, options: Options) -> None:
        super().__init__(run, options)
        self.x[:] = self.low + (self.high - self.low) * good_points(self.size, self.dim)
        self.velocity, self.pbest = np.zeros_like(self.x), self.x.copy()
        self.pbest_f, self.chaos = np.full(self.size, np.inf), np.zeros(self.dim)
        self.pulls_per_move = options["pulls"] == "per-move"

    def start_from(self, points: np.ndarray, values: np.ndarray) -> None:
        super().start_from(points, values)
        self.pbest[: len(self.given)] = self.given

    @virtual
    def start(self) -> None:
        for i in range(self.size):
            self.clip(self.x[i])
            self.f[i] = self.pbest_f[i] = self.first_value(i)

    @virtual
    def move(self, i: int) -> None:
        x, velocity, own, w = self.x[i], self.velocity[i], self.pbest[i], 0.9 - 0.5 * self.run.progress()
        as_one = self.pulls_per_move
        r1, r2 = (self.rng.random(), self.rng.random()) if as_one else (0.0, 0.0)
        for j in packs(self.dim):
            pulls = self.c1 * (r1 if as_one else self.u()) * (own[j] - x[j])
            pulls += self.c2 * (r2 if as_one else self.u()) * (self.b[j] - x[j])
            velocity[j] = w * velocity[j] + pulls
            self.v[j] = x[j] + velocity[j]

    @virtual
    def learn(self, i: int, accepted: bool) -> None:
        if self.f[i] < self.pbest_f[i]:
            copy(self.x[i], self.pbest[i])
            self.pbest_f[i] = self.f[i]

    @virtual
    def scout(self, i: int) -> None:
        self.move(i)
        self.repair(self.v)
        self.replace(i, self.v, self.run.evaluate(self.v))
        self.learn(i, True)

    @virtual
    def cycle(self) -> None:
        self.employed_phase()
        self.onlooker_phase()
        self.scout_phase()
        self.chaotic_search()

    @method
    def chaotic_search(self) -> None:
        """The evaluator keeps any point that beats the best."""
        c, v, first = self.chaos, self.v, self.rng.random()
        for j in packs(self.dim):
            c[j] = first if self.shared_chaos else self.u()
        for _ in range(self.chaotic_steps):
            reach = 1.0 - self.run.progress()
            for j in packs(self.dim):
                c[j] = 4.0 * c[j] * (1.0 - c[j])
                v[j] = (1.0 - reach) * self.b[j] + reach * (self.low[j] + c[j] * (self.high[j] - self.low[j]))
            self.clip(v)
            self.run.evaluate(v)


METHODS = [
    Method(
        "abc-ps",
        "ABC-PS",
        AbcPs,
        colony_options(onlooker="roulette")
        | PULLS
        | {"c1": real(1.3), "c2": real(1.3), "chaotic_steps": integer(10, 0), "shared_chaos": switch(True)},
        citation="Wang, Liu & Shen 2014, Math. Probl. Eng., article 832949",
        evidence="is weakly recalled from the paper; only c1, c2 and w are the PS-ABC paper's",
        reconstruction=True,
    )
]

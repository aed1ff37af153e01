"""A particle swarm: velocities and personal bests, for PSO and its hybrids."""

import numpy as np

from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.optimizer import Optimizer
from paperabc.algorithms.options import Options, added_choice, colony_size, real
from paperabc.compiled import Matrix, Vector, method, packs, virtual
from paperabc.compiled.arrays import copy
from paperabc.compiled.matrices import aligned
from paperabc.compiled.packmath import at_least, at_most, where

PULLS = {"pulls": added_choice("per-coordinate", "per-move")}  # how often r1 and r2 are drawn
# By what a velocity is multiplied in a coordinate that has left the box.
REBOUNDS = {"keep": 1.0, "stop": 0.0, "bounce": -1.0}


class Swarm(Optimizer):
    """Particles at `x`. As it stands, this is the global-best PSO."""

    velocity: Matrix
    v_max: Vector
    pbest: Matrix
    pbest_f: Vector
    w: float  # inertia
    c1: float  # the pull of a particle's own best
    c2: float  # the pull of the swarm's
    pulls_per_move: bool  # all coordinates share one r1 and one r2
    rebound: float

    def __init__(self, run: Evaluator, options: Options) -> None:
        super().__init__(run, options)
        self.velocity, self.pbest = aligned(self.x), aligned(self.x)
        self.pbest_f = np.full(self.size, np.inf)
        self.v_max = aligned(options["clamp"] * (self.high - self.low))
        self.pulls_per_move = options.get("pulls") == "per-move"
        self.rebound = REBOUNDS[options.get("edge", "keep")]

    @method
    def launch(self) -> None:
        self.uniform_start()
        for i in range(self.size):
            copy(self.x[i], self.pbest[i])
            self.pbest_f[i] = self.f[i]
            for j in packs(self.dim):
                self.velocity[i, j] = (2.0 * self.u() - 1.0) * self.v_max[j]

    @method
    def steer(self, i: int, w: float, c1: float, own: Vector, c2: float, guide: Vector) -> None:
        x, v = self.x[i], self.velocity[i]
        for j in packs(len(x)):
            v[j] = w * v[j] + c1 * self.u() * (own[j] - x[j]) + c2 * self.u() * (guide[j] - x[j])

    @method
    def steer_as_one(self, i: int, w: float, guide: Vector) -> None:
        """`steer`, with one r1 and one r2 for the whole move."""
        x, v, own = self.x[i], self.velocity[i], self.pbest[i]
        own_pull, guide_pull = self.c1 * self.rng.random(), self.c2 * self.rng.random()
        for j in packs(len(x)):
            v[j] = w * v[j] + own_pull * (own[j] - x[j]) + guide_pull * (guide[j] - x[j])

    @method
    def advance(self, i: int) -> None:
        """Clamp the velocity, and add it to the position."""
        x, v, v_max = self.x[i], self.velocity[i], self.v_max
        for j in packs(len(x)):
            step = at_most(at_least(v[j], -v_max[j]), v_max[j])
            v[j], x[j] = step, x[j] + step

    @method
    def meet_edge(self, i: int) -> None:
        """Set a particle that has left the box on its edge."""
        x, v, low, high = self.x[i], self.velocity[i], self.low, self.high
        if self.rebound != 1.0:
            for j in packs(len(x)):
                v[j] = where((low[j] <= x[j]) & (x[j] <= high[j]), v[j], self.rebound * v[j])
        self.clip(x)

    @method
    def fly(self, i: int, w: float, guide: Vector) -> None:
        """One PSO step, clipped to the box and evaluated."""
        if self.pulls_per_move:
            self.steer_as_one(i, w, guide)
        else:
            self.steer(i, w, self.c1, self.pbest[i], self.c2, guide)
        self.advance(i)
        self.meet_edge(i)
        self.f[i] = self.run.evaluate(self.x[i])

    @method
    def update_pbest(self, i: int) -> bool:
        is_better = self.f[i] < self.pbest_f[i]
        if is_better:
            copy(self.x[i], self.pbest[i])
            self.pbest_f[i] = self.f[i]
        return is_better

    @virtual
    def search(self) -> None:
        self.launch()
        while True:
            for i in range(self.size):
                self.fly(i, self.w, self.b)
                self.update_pbest(i)


def swarm_options(c: float, clamp: float) -> Options:
    """`clamp` is the largest speed, as a share of each variable's range."""
    return {
        "c1": real(c),
        "c2": real(c),
        "clamp": real(clamp, 0, 1),
        "edge": added_choice(*REBOUNDS),
        **PULLS,
    }


METHODS = [
    Method(
        "pso",
        "PSO",
        Swarm,
        {"colony_size": colony_size(100, 1), "w": real(0.729), **swarm_options(1.4945, 0.5)},
        citation="Kennedy & Eberhart 1995, Proc. IEEE ICNN; Eberhart & Shi 2001, Proc. IEEE CEC",
        evidence="has the PS-ABC paper's settings; the clamp and the clipping are assumed",
    )
]

"""HPA: a swarm and a colony side by side, both guided by a blend of their best points."""

import numpy as np

from paperabc.algorithms.colony import Colony, colony_options, fitness
from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import Formula, Options, colony_size
from paperabc.algorithms.swarm import Swarm, swarm_options
from paperabc.compiled import Vector, packs, virtual
from paperabc.compiled.arrays import argmin, copy
from paperabc.compiled.packmath import where


class Hpa(Colony):
    swarm: Swarm
    own_best: Vector  # of the colony alone
    own_best_f: float
    blend: Vector

    def __init__(self, run: Evaluator, options: Options) -> None:
        super().__init__(run, options)
        self.swarm = Swarm(run, {**options, "colony_size": options["particles"]})
        self.own_best, self.blend = self.low.copy(), np.zeros(self.dim)
        self.own_best_f = np.inf

    @virtual
    def start(self) -> None:
        self.swarm.launch()
        self.uniform_start()

    @virtual
    def equation(self, i: int, j: int) -> float:
        if self.onlooking:
            return self.x[i, j] + self.phi() * (self.x[i, j] - self.blend[j])
        return self.reference_equation(i, j)

    @virtual
    def cycle(self) -> None:
        swarm, a, g = self.swarm, argmin(self.f), argmin(self.swarm.pbest_f)
        if self.f[a] < self.own_best_f:
            copy(self.x[a], self.own_best)
            self.own_best_f = self.f[a]
        p_colony = fitness(self.own_best_f) / (fitness(self.own_best_f) + fitness(swarm.pbest_f[g]))
        for j in packs(self.dim):
            self.blend[j] = where(self.u() < p_colony, self.own_best[j], swarm.pbest[g, j])
        for i in range(swarm.size):
            swarm.fly(i, 1.0 - self.run.progress(), self.blend)
            swarm.update_pbest(i)
        self.employed_phase()
        self.onlooker_phase()
        self.scout_phase()


METHODS = [
    Method(
        "hpa",
        "HPA",
        Hpa,
        {
            **colony_options(25, onlooker="roulette"),
            "particles": colony_size(Formula("2·SN", lambda options, dim: 2 * options["colony_size"]), 1),
            **swarm_options(2.0, 0.1),
        },
        citation="Kıran & Gündüz 2013, Appl. Soft Comput. 13:2188",
        evidence="is recalled from the paper; the sizes, c1 and c2 are the PS-ABC paper's",
        reconstruction=True,
    )
]

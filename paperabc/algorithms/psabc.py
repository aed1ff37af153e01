"""PS-ABC: a particle whose personal best has aged turns onlooker, and then scout.

Our copy of the paper has lost the ends of Eqs. 7 and 8, and the formula of the two limits.
The evaluations that its Tables 10-12 print imply Limit = l·N·D/2, which is l times ABC's limit (Eq. 11).
"""

import math

import numpy as np

from paperabc.algorithms.colony import fitness
from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method, shares
from paperabc.algorithms.options import Formula, Options, choice, colony_size, real
from paperabc.algorithms.swarm import Swarm, swarm_options
from paperabc.compiled import Indices, Vector, method, packs, virtual
from paperabc.compiled.arrays import copy, sort_indices

PHASES = ("pso", "onlooker", "scout")
PSO, ONLOOKER, SCOUT = range(3)
PSI_DRAWS = ("per-coordinate", "per-move", "one-coordinate")
ABC_LIMIT = Formula("N·D/2", lambda options, dim: options["colony_size"] * dim / 2)


class Psabc(Swarm):
    limit1: float
    limit2: float
    psi_draw: int  # an index into PSI_DRAWS
    origin_scout: bool
    age: Indices  # pbestMeasure: iterations since a particle's best improved
    wheel: Vector  # running sums of fitness over the better half of the pbests
    z: Vector

    def __init__(self, run: Evaluator, options: Options) -> None:
        super().__init__(run, options)
        self.limit1, self.limit2 = (options[name] * options["limit_scale"] for name in ("l1", "l2"))
        self.psi_draw = PSI_DRAWS.index(options["psi"])
        self.origin_scout = options["reading"] == "origin-scout"
        self.age = np.zeros(self.size, np.int64)
        self.wheel, self.z = np.zeros(self.size // 2), np.zeros(self.dim)

    @virtual
    def search(self) -> None:
        self.launch()
        while True:
            self.weigh_better_half()
            for i in range(self.size):
                if self.age[i] < self.limit1:
                    self.run.state[PSO] += 1
                    self.fly(i, 1.0 - self.run.progress(), self.b)  # Eq. 12
                elif self.age[i] < self.limit2:
                    self.run.state[ONLOOKER] += 1
                    self.onlooker(i)
                else:
                    self.run.state[SCOUT] += 1
                    self.scout(i)
                self.age[i] = 0 if self.update_pbest(i) else self.age[i] + 1

    @method
    def weigh_better_half(self) -> None:
        sort_indices(self.pbest_f, self.order)
        total = 0.0
        for place in range(len(self.wheel)):
            total += fitness(self.pbest_f[self.order[place]])  # Eq. 5
            self.wheel[place] = total

    @method
    def onlooker(self, i: int) -> None:
        k = self.order[self.spin(self.wheel)]
        self.step(i, 1.0, self.x[i], self.pbest[k])  # Eq. 7: x + ψ·(x − pbest_k)

    @method
    def scout(self, i: int) -> None:
        k1 = self.pick(self.size)
        k2 = self.partner(k1)
        keep = 0.0 if self.origin_scout else 1.0  # that reading drops x, and so jumps towards the origin
        self.step(i, keep, self.pbest[k1], self.pbest[k2])  # Eq. 8: x + ψ·(pbest_k1 − pbest_k2)

    @method
    def step(self, i: int, keep: float, a: Vector, b: Vector) -> None:
        """Try z = keep·x_i + ψ·(a − b), with ψ uniform in [−1, 1)."""
        x, z, psi = self.x[i], self.z, self.phi()
        if self.psi_draw == 2:
            copy(x, z)
            d = self.pick(self.dim)
            z[d] = keep * x[d] + psi * (a[d] - b[d])
        else:
            for j in packs(len(z)):
                z[j] = keep * x[j] + (psi if self.psi_draw == 1 else 2.0 * self.u() - 1.0) * (a[j] - b[j])
        self.try_point(i, z)


METHODS = [
    Method(
        "psabc",
        "PS-ABC",
        Psabc,
        {
            "colony_size": colony_size(100, 2),
            **swarm_options(1.4945, 0.5),
            "l1": real(0.01, 0, math.inf),
            "l2": real(0.05, 0, math.inf),
            "limit_scale": real(ABC_LIMIT, 1e-9, 1e12),
            "psi": choice(*PSI_DRAWS),
            "reading": choice("described", "origin-scout"),
        },
        citation="Li, Wang, Yan & Li 2015, Expert Syst. Appl. 42(22)",
        evidence="follows the surviving text; the ends of Eqs. 7 and 8 and the limits are inferred",
        reconstruction=True,
        revision=2,
        state=PHASES,
        summarise=lambda history: history | shares({phase: history[phase] for phase in PHASES}, [1, 0, 0]),
    )
]

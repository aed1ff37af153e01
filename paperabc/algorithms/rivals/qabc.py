"""qABC: an onlooker works on the best source near the one that it chose."""

import numpy as np

from paperabc.algorithms.colony import Colony, colony_options
from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import Options, real
from paperabc.compiled import Vector, packs, virtual
from paperabc.compiled.arrays import squared_distance, total
from paperabc.compiled.packmath import sqrt


class Qabc(Colony):
    r: float  # the neighbourhood's radius, in mean distances
    distances: Vector

    def __init__(self, run: Evaluator, options: Options) -> None:
        super().__init__(run, options)
        self.distances = np.zeros(self.size)

    @virtual
    def onlooker(self, i: int) -> None:
        x, f, distances, best = self.x, self.f, self.distances, i
        for k in range(self.size):
            distances[k] = squared_distance(x[k], x[i])
        for lanes in packs(self.size):
            distances[lanes] = sqrt(distances[lanes])
        radius, least = self.r * total(distances) / (self.size - 1), f[i]
        for k in range(self.size):
            if (distances[k] <= radius) & (f[k] < least):
                best, least = k, f[k]
        self.visit(best)


METHODS = [
    Method(
        "qabc",
        "qABC",
        Qabc,
        colony_options() | {"r": real(1.0)},
        citation="Karaboga & Gorkemli 2014, Appl. Soft Comput. 23:227",
        evidence="agrees with third-party code (swarm-seek)",
    )
]

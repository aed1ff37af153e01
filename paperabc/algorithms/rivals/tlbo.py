"""TLBO: each learner moves towards the teacher, then towards or away from a classmate."""

import numpy as np

from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.optimizer import Optimizer
from paperabc.algorithms.options import Options, added_choice, colony_size
from paperabc.compiled import Vector, method, packs, virtual
from paperabc.compiled.arrays import mean_of_rows


class Tlbo(Optimizer):
    v: Vector
    mean: Vector
    reflecting: bool

    def __init__(self, run: Evaluator, options: Options) -> None:
        super().__init__(run, options)
        self.v, self.mean = np.zeros((2, self.dim))
        self.reflecting = options["repair"] == "reflect"

    @method
    def offer(self, i: int) -> None:
        if self.reflecting:
            self.reflect(self.v)
        self.try_point(i, self.v)

    @virtual
    def search(self) -> None:
        x, v, mean = self.x, self.v, self.mean
        self.uniform_start()
        while True:
            for i in range(self.size):
                mean_of_rows(x, self.order, mean)
                teaching_factor = 1.0 + self.pick(2)
                for j in packs(self.dim):
                    v[j] = x[i, j] + self.u() * (self.b[j] - teaching_factor * mean[j])
                self.offer(i)
                k = self.partner(i)
                away = 1.0 if self.f[i] < self.f[k] else -1.0
                for j in packs(self.dim):
                    v[j] = x[i, j] + self.u() * away * (x[i, j] - x[k, j])
                self.offer(i)


METHODS = [
    Method(
        "tlbo",
        "TLBO",
        Tlbo,
        {"colony_size": colony_size(40, 2), "repair": added_choice("clip", "reflect")},
        citation="Rao, Savsani & Vakharia 2011, Comput.-Aided Des. 43:303",
        evidence="agrees with third-party code (mealpy); duplicates are not removed",
    )
]

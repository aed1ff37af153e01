"""ABCVSS: five search equations, each drawn in proportion to its successes so far."""

import numpy as np

from paperabc.algorithms.colony import Colony, colony_options
from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import Options, integer, switch
from paperabc.compiled import Vector, virtual


class Abcvss(Colony):
    wheel: Vector  # running sums of the five counters
    rule: int
    random_bases: bool  # the other form of equations 2 and 3, which the printed tables fit as well

    def __init__(self, run: Evaluator, options: Options) -> None:
        super().__init__(run, options)
        self.wheel = options["first_count"] * np.arange(1.0, 6.0)

    @virtual
    def equation(self, i: int, j: int) -> float:
        x, phi, rule = self.x, self.phi(), self.spin(self.wheel)
        k, r = self.partners(i, 2)
        self.rule = rule
        if rule == 0:
            return x[i, j] + phi * (x[i, j] - x[k, j])
        if rule < 3 and self.random_bases:
            return x[r, j] + phi * (x[i if rule == 1 else r, j] - x[k, j])
        if rule == 1:
            return x[i, j] + phi * (x[k, j] - x[r, j])
        if rule == 2:
            return x[r, j] + phi * (x[k, j] - x[i, j])
        if rule == 3:
            return self.b[j] + phi * (x[k, j] - x[r, j])
        total = 0.0
        for member in range(self.size):
            total += x[member, j]
        return x[i, j] + phi * (x[i, j] - total / self.size)

    @virtual
    def learn(self, i: int, accepted: bool) -> None:
        if accepted:
            for rule in range(self.rule, 5):
                self.wheel[rule] += 1.0


METHODS = [
    Method(
        "abcvss",
        "ABCVSS",
        Abcvss,
        colony_options(smallest=3) | {"first_count": integer(10), "random_bases": switch(False)},
        citation="Kiran, Hakli, Gunduz & Uguz 2015, Inf. Sci. 300:140",
        evidence="matches one third-party port; equations 2 and 3 are uncertain",
        reconstruction=True,
    )
]

"""DFSABC_elite: moves guided by the best few sources, by bees that stay on a source while it improves."""

import math

from paperabc.algorithms.colony import Colony, colony_options
from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import Formula, Options, real
from paperabc.compiled import virtual


class DfsabcElite(Colony):
    elite_size: int  # T
    onlookers: int  # r·T

    def __init__(self, run: Evaluator, options: Options) -> None:
        super().__init__(run, options)
        self.elite_size = math.ceil(round(options["elite"] * self.size, 9))
        self.onlookers = round(options["r"] * self.elite_size)

    @virtual
    def equation(self, i: int, j: int) -> float:
        x, b, k = self.x, self.b, self.partner(i)
        if self.onlooking:
            return 0.5 * (x[i, j] + b[j]) + self.phi() * (b[j] - x[k, j])
        e = self.order[self.pick(self.elite_size)]
        while e == i and self.elite_size > 1:
            e = self.order[self.pick(self.elite_size)]
        while k == e:
            k = self.partner(i)
        return x[e, j] + self.phi() * (x[e, j] - x[k, j])

    @virtual
    def cycle(self) -> None:
        self.rank()
        self.onlooking, improved, i = False, False, 0
        for _ in range(self.size):
            i = i if improved else self.pick(self.size)
            improved = self.visit(i)
        self.onlooking, improved = True, False
        for _ in range(self.onlookers):
            i = i if improved else self.order[self.pick(self.elite_size)]
            improved = self.visit(i)
        self.scout_phase()


METHODS = [
    Method(
        "dfsabc-elite",
        "DFSABC_elite",
        DfsabcElite,
        colony_options(smallest=3, without=("onlooker",))
        | {"elite": real(0.1, 1e-4, 1), "r": real(Formula("1/elite", lambda given, dim: 1 / given["elite"]))},
        citation="Cui et al. 2016, Inf. Sci. 367-368:1012",
        evidence="agrees with third-party code of a derived algorithm; the number of onlookers is recalled",
    )
]

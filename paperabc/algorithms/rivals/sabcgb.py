"""SABC-GB: three equations that use the best point, drawn by their success in the last period."""

from paperabc.algorithms.colony import colony_options
from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import Options, integer, real
from paperabc.algorithms.rivals.abcbest import CHAOTIC_START, AbcBest1
from paperabc.algorithms.rivals.pool import Pool
from paperabc.compiled import virtual


class Sabcgb(AbcBest1):
    c: float
    learning_period: int
    pool: Pool
    rule: int
    cycles: int

    def __init__(self, run: Evaluator, options: Options) -> None:
        super().__init__(run, options)
        self.pool = Pool(3)

    @virtual
    def equation(self, i: int, j: int) -> float:
        self.rule = self.spin(self.pool.wheel)
        if self.rule == 0:
            return self.best_1(i, j)
        if self.rule == 1:
            return self.best_2(i, j)
        return self.reference_equation(i, j) + self.c * self.rng.random() * (self.b[j] - self.x[i, j])

    @virtual
    def learn(self, i: int, accepted: bool) -> None:
        self.pool.count(self.rule, accepted)

    @virtual
    def cycle(self) -> None:
        self.employed_phase()
        self.onlooker_phase()
        self.scout_phase()
        self.cycles += 1
        if self.cycles % self.learning_period == 0:
            self.pool.reweigh()
            self.pool.clear()


METHODS = [
    Method(
        "sabcgb",
        "SABC-GB",
        Sabcgb,
        colony_options(smallest=5) | CHAOTIC_START | {"learning_period": integer(50), "c": real(1.5)},
        citation="Xue, Jiang, Zhao & Ma 2018, Soft Comput. 22:2935",
        evidence="is built from the sdABC paper's one-line description; its equations are our choice",
        reconstruction=True,
    )
]

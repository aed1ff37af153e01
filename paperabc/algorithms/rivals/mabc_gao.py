"""Gao and Liu's MABC: the best/1 move, and after a failure perhaps the reference move. No scouts."""

from paperabc.algorithms.colony import colony_options
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import probability
from paperabc.algorithms.rivals.abcbest import CHAOTIC_START, AbcBest1
from paperabc.compiled import virtual


class MabcGao(AbcBest1):
    p_retry: float  # P

    @virtual
    def equation(self, i: int, j: int) -> float:
        return self.reference_equation(i, j) if self.onlooking else self.best_1(i, j)

    @virtual
    def cycle(self) -> None:
        for i in range(self.size):
            self.onlooking = False
            if not self.visit(i) and self.rng.random() < self.p_retry:
                self.onlooking = True
                self.visit(i)


METHODS = [
    Method(
        "mabc-gao",
        "MABC-Gao",
        MabcGao,
        colony_options(75, 3, without=("limit", "onlooker", "scout"))
        | CHAOTIC_START
        | {"p_retry": probability(0.7)},
        citation="Gao & Liu 2012, Comput. Oper. Res. 39:687",
        evidence="is recalled from the paper",
        reconstruction=True,
    )
]

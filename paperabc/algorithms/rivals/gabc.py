"""GABC: the reference move, with a pull towards the best point."""

from paperabc.algorithms.colony import Colony, colony_options
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import real
from paperabc.compiled import virtual


class Gabc(Colony):
    c: float  # ψ is uniform in [0, C)

    @virtual
    def equation(self, i: int, j: int) -> float:
        return self.reference_equation(i, j) + self.c * self.rng.random() * (self.b[j] - self.x[i, j])


METHODS = [
    Method(
        "gabc",
        "GABC",
        Gabc,
        colony_options(selection="fitness") | {"c": real(1.5)},
        citation="Zhu & Kwong 2010, Appl. Math. Comput. 217:3166",
        evidence="agrees with third-party code (swarm-seek)",
    )
]

"""CABC: a move from one random source, away from or towards another."""

from paperabc.algorithms.colony import Colony, colony_options
from paperabc.algorithms.method import Method
from paperabc.compiled import virtual


class Cabc(Colony):
    @virtual
    def equation(self, i: int, j: int) -> float:
        r1, r2 = self.partners(i, 2)
        return self.x[r1, j] + self.phi() * (self.x[r1, j] - self.x[r2, j])


METHODS = [
    Method(
        "cabc",
        "CABC",
        Cabc,
        colony_options(smallest=3, limit=200),
        citation="Gao, Liu & Huang 2013, IEEE Trans. Cybern. 43:1011, without the orthogonal learning",
        evidence="follows Eq. 5 of the ABCPW paper",
    )
]

"""OPIABC: an employed bee also inherits one coordinate from another source."""

from paperabc.algorithms.colony import Colony, colony_options
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import switch
from paperabc.compiled import virtual


class Opiabc(Colony):
    same_partner: bool  # the inherited coordinate comes from the move's own partner

    @virtual
    def move(self, i: int) -> None:
        j, k = self.pick(self.dim), self.partner(i)
        self.v[j] += self.phi() * (self.x[i, j] - self.x[k, j])
        if not self.onlooking and self.dim > 1:
            inherited = (j + 1 + self.pick(self.dim - 1)) % self.dim
            self.v[inherited] = self.x[k if self.same_partner else self.partner(i), inherited]


METHODS = [
    Method(
        "opiabc",
        "OPIABC",
        Opiabc,
        colony_options(limit=200) | {"same_partner": switch(True)},
        citation="Zhang & Yuen 2013, Memetic Comput. 5:187",
        evidence="is recalled from the paper, and agrees with a public summary",
        reconstruction=True,
    )
]

"""Akay and Karaboga's MABC: the reference move on a share of all coordinates."""

from paperabc.algorithms.colony import Colony, colony_options
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import probability, real, switch
from paperabc.compiled import packs, virtual
from paperabc.compiled.packmath import lane_sum, live, where


class MabcAkay(Colony):
    mr: float  # the modification rate
    sf: float  # the scaling factor
    shared_phi: bool

    @virtual
    def move(self, i: int) -> None:
        x, k, phi, changed = self.x, self.partner(i), self.phi(), 0.0
        for j in packs(self.dim):
            picked = where(self.u() < self.mr, 1.0, 0.0)
            step = self.sf * (phi if self.shared_phi else 2.0 * self.u() - 1.0)
            self.v[j] += picked * step * (x[i, j] - x[k, j])
            changed += live(j, picked)
        if lane_sum(changed) == 0.0:
            d = self.pick(self.dim)
            self.v[d] += self.sf * phi * (x[i, d] - x[k, d])


METHODS = [
    Method(
        "mabc-akay",
        "MABC-Akay",
        MabcAkay,
        colony_options(selection="fitness")
        | {"mr": probability(0.4), "sf": real(1.0), "shared_phi": switch(True)},
        citation="Akay & Karaboga 2012, Inf. Sci. 192:120",
        evidence="agrees with third-party code (swarm-seek); one φ per move is inferred from sdABC's table",
    )
]

"""ABCPW with a change that its options do not offer, for the ablation."""

from dataclasses import replace

from paperabc.algorithms import abcpw
from paperabc.compiled import virtual
from paperabc.compiled.arrays import argmin


class WithoutCopies(abcpw.Abcpw):
    """With r1 = best, Eq. 4 copies a coordinate exactly. Once all sources share it, no move can change it."""

    @virtual
    def first_partner(self, i: int, s: int, by_fitness: bool) -> int:
        return self.neighbour(i, argmin(self.f) if s == 1 else i, by_fitness)


NO_COPIES = replace(abcpw.METHODS[0], name="abcpw-no-copies", build=WithoutCopies)

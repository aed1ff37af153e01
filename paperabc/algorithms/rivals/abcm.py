"""ABCM: each coordinate of each source remembers the (k, φ) of a few moves that succeeded."""

import numpy as np

from paperabc.algorithms.colony import Colony, colony_options
from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import Options, integer, switch
from paperabc.compiled import IndexMatrix, Indices, Matrix, virtual


class Abcm(Colony):
    memory_size: int  # M
    scouts_forget: bool
    filled: Indices  # one memory per source and coordinate
    known_k: IndexMatrix
    known_phi: Matrix
    memory: int  # the one behind the current move, and its slot
    slot: int

    def __init__(self, run: Evaluator, options: Options) -> None:
        super().__init__(run, options)
        self.filled = np.zeros(self.x.size, np.int64)
        self.known_k = np.zeros((self.x.size, self.memory_size), np.int64)
        self.known_phi = np.zeros((self.x.size, self.memory_size))

    @virtual
    def equation(self, i: int, j: int) -> float:
        m = self.memory = i * self.dim + j
        if self.filled[m] < self.memory_size:
            self.slot = self.filled[m]  # the next free one; it counts only if the move succeeds
            self.known_k[m, self.slot], self.known_phi[m, self.slot] = self.partner(i), self.phi()
        else:
            self.slot = self.pick(self.memory_size)
        k, phi = self.known_k[m, self.slot], self.known_phi[m, self.slot]
        return self.x[i, j] + phi * (self.x[i, j] - self.x[k, j])

    @virtual
    def learn(self, i: int, accepted: bool) -> None:
        m, last = self.memory, self.memory_size - 1
        if self.filled[m] < self.memory_size:
            self.filled[m] += accepted
        elif not accepted:
            self.known_k[m, self.slot] = self.known_k[m, last]
            self.known_phi[m, self.slot] = self.known_phi[m, last]
            self.filled[m] = last

    @virtual
    def scout(self, i: int) -> None:
        if self.scouts_forget:
            self.filled[i * self.dim : (i + 1) * self.dim] = 0
        self.restart(i)


METHODS = [
    Method(
        "abcm",
        "ABCM",
        Abcm,
        colony_options() | {"memory_size": integer(2, 1, 100), "scouts_forget": switch(True)},
        citation="Li & Yang 2016, Appl. Soft Comput. 41:362",
        evidence="is recalled from the paper",
        reconstruction=True,
    )
]

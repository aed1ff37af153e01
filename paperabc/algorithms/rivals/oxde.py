"""OXDE: DE/rand/1/bin, in which one member per generation gets an orthogonal crossover."""

import numpy as np

from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import Formula, Options, colony_size, probability, real
from paperabc.algorithms.rivals.evolution import Evolution
from paperabc.compiled import Indices, Vector, method, virtual

# The orthogonal array L9(3⁴), as shares of the way from the lower level to the upper one.
_L9 = np.array(
    [
        [int(level) / 2 for level in row]
        for row in ["0000", "0111", "0222", "1012", "1120", "1201", "2021", "2102", "2210"]
    ]
)


class Oxde(Evolution):
    scale: float  # F
    cr: float
    chosen: int
    mutant: Vector
    cuts: Indices  # a shuffle of the places between coordinates; the first three are used

    def __init__(self, run: Evaluator, options: Options) -> None:
        super().__init__(run, options)
        self.accepts_ties = True
        self.mutant, self.cuts = np.zeros(self.dim), np.arange(1, max(self.dim, 4), dtype=np.int64)

    @virtual
    def generation(self) -> None:
        self.chosen = self.pick(self.size)
        self.breed_and_select()

    @virtual
    def breed(self, i: int) -> None:
        if i == self.chosen:
            self.orthogonal_crossover(i)
        else:
            self.de.rand_1(i, self.scale, self.v)
            self.reflect(self.v)
            self.de.crossover(i, self.cr, self.v)
            self.submit(i)

    @method
    def orthogonal_crossover(self, i: int) -> None:
        x, mutant, v = self.x[i], self.mutant, self.v
        self.de.rand_1(i, self.rng.random(), mutant)
        self.reflect(mutant)
        self.shuffle(self.cuts)
        a, b, c = self.cuts[:3]
        for row in range(9):
            for j in range(self.dim):
                level = _L9[row, (j >= a) + (j >= b) + (j >= c)]
                v[j] = (1.0 - level) * min(x[j], mutant[j]) + level * max(x[j], mutant[j])
            self.clip(v)
            self.submit(i)


METHODS = [
    Method(
        "oxde",
        "OXDE",
        Oxde,
        {
            "colony_size": colony_size(Formula("max(D, 30)", lambda options, dim: max(dim, 30)), 4),
            "scale": real(0.9),
            "cr": probability(0.9),
        },
        citation="Wang, Cai & Zhang 2012, Inf. Sci. 185:153",
        evidence="is recalled from the paper",
        reconstruction=True,
    )
]

"""MPEDE: three strategies on random groups, the largest of which goes to the one that gained most."""

import numpy as np

from paperabc.algorithms.differential import Adaptation
from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import Options, colony_size, integer, probability, real
from paperabc.algorithms.rivals.evolution import Evolution
from paperabc.compiled import Indices, Matrix, Vector, method, virtual
from paperabc.compiled.arrays import argmax, argmin, copy, fill


class Mpede(Evolution):
    """`x`, `f` and `size` describe the group at work; `everyone` holds the population."""

    everyone: Matrix
    everyone_f: Vector
    members: Indices  # a shuffle of the population, which is cut into the groups
    small_group: int  # λ·NP
    ng: int
    p_best: float
    adaptations: list[Adaptation]
    gains: Vector
    spent: Vector
    scale: Vector  # F and CR of each member of the group
    cr: Vector
    strategy: int
    favoured: int
    generations: int

    def __init__(self, run: Evaluator, options: Options) -> None:
        super().__init__(run, options)
        self.everyone, self.everyone_f = np.zeros_like(self.x), np.zeros(self.size)
        self.members = self.order.copy()
        self.small_group = max(int(options["share"] * self.size), 4)
        self.adaptations = [Adaptation(self.rng, options["c"]) for _ in range(3)]
        self.gains, self.spent = np.zeros((2, 3))
        self.scale, self.cr = np.zeros((2, self.size))

    @virtual
    def generation(self) -> None:
        if self.generations == 0:
            for i in range(self.size):
                copy(self.x[i], self.everyone[i])
            copy(self.f, self.everyone_f)
        self.shuffle(self.members)
        start = 0
        for strategy in range(3):
            large = len(self.members) - 2 * self.small_group
            self.strategy, self.size = strategy, large if strategy == self.favoured else self.small_group
            self.evolve(self.members[start : start + self.size])
            start += self.size
        self.generations += 1
        if self.generations % self.ng == 0:
            self.favour_the_best()

    @method
    def evolve(self, group: Indices) -> None:
        for i in range(self.size):
            self.replace(i, self.everyone[group[i]], self.everyone_f[group[i]])
        worst, best = argmax(self.f[: self.size]), argmin(self.everyone_f)
        best_f = self.everyone_f[best]
        self.replace(worst, self.everyone[best], best_f)  # the overall best stands in for the group's worst
        if self.strategy == 0:
            self.rank_the_best()
        self.breed_and_select()
        self.adaptations[self.strategy].update()
        for i in range(self.size):
            if self.f[i] < (best_f if i == worst else self.everyone_f[group[i]]):
                copy(self.x[i], self.everyone[group[i]])
                self.everyone_f[group[i]] = self.f[i]

    @method
    def rank_the_best(self) -> None:
        """Order only as many members as pbest is drawn from."""
        f, order = self.f, self.order
        for i in range(self.size):
            order[i] = i
        for place in range(min(int(self.p_best * self.size) + 2, self.size)):
            for later in range(place + 1, self.size):
                if f[order[later]] < f[order[place]]:
                    order[place], order[later] = order[later], order[place]

    @method
    def favour_the_best(self) -> None:
        rates = self.gains
        for k in range(3):
            rates[k] /= self.spent[k]
        self.favoured = self.pick(3) if rates[0] == rates[1] == rates[2] else argmax(rates)
        fill(self.gains, 0.0)
        fill(self.spent, 0.0)

    @virtual
    def breed(self, i: int) -> None:
        de, v, adaptation = self.de, self.v, self.adaptations[self.strategy]
        self.scale[i], self.cr[i] = adaptation.draw_f(), adaptation.draw_cr()
        if self.strategy == 0:
            de.current_to_pbest_1(i, self.p_best, self.scale[i], v)
        elif self.strategy == 1:
            de.current_to_rand_1(i, self.scale[i], v)
        else:
            de.rand_1(i, self.scale[i], v)
        if self.strategy != 1:
            de.crossover(i, self.cr[i], v)
        de.halfway_back(i, v)
        self.submit(i)

    @virtual
    def learn(self, i: int, accepted: bool) -> None:
        self.spent[self.strategy] += 1.0
        if accepted:
            self.gains[self.strategy] += self.f[i] - self.trial_f[i]
            self.adaptations[self.strategy].succeeded(self.scale[i], self.cr[i])
            if self.strategy == 0:
                self.de.remember(self.x[i])


METHODS = [
    Method(
        "mpede",
        "MPEDE",
        Mpede,
        {
            "colony_size": colony_size(250, 12),
            "share": real(0.2, 0, 1 / 3),
            "ng": integer(20),
            "p_best": probability(0.04),
            "c": probability(0.1),
        },
        citation="Wu, Mallipeddi, Suganthan, Wang & Chen 2016, Inf. Sci. 329:329",
        evidence="follows the authors' MATLAB code",
    )
]

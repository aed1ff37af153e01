"""The generational loop of differential evolution."""

import numpy as np

from paperabc.algorithms.differential import Differential
from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.optimizer import Optimizer
from paperabc.algorithms.options import Options
from paperabc.compiled import Matrix, Vector, method, virtual
from paperabc.compiled.arrays import copy


class Evolution(Optimizer):
    """Builds all trial vectors from the old population, then selects one to one."""

    de: Differential
    trial: Matrix
    trial_f: Vector
    v: Vector
    accepts_ties: bool

    def __init__(self, run: Evaluator, options: Options) -> None:
        super().__init__(run, options)
        self.de, self.v = Differential(self), np.zeros(self.dim)
        self.trial, self.trial_f = np.zeros_like(self.x), np.zeros(self.size)

    @virtual
    def breed(self, i: int) -> None:
        """Make one or more trial vectors for member i in `v`, and `submit` each."""
        raise NotImplementedError

    @virtual
    def learn(self, i: int, accepted: bool) -> None:
        """Hear the outcome for member i, which has not been replaced yet."""

    @virtual
    def generation(self) -> None:
        self.breed_and_select()

    @virtual
    def search(self) -> None:
        self.uniform_start()
        while True:
            self.generation()

    @method
    def submit(self, i: int) -> None:
        """Evaluate `v`, and keep it as the trial vector of member i unless that has a better one."""
        value = self.run.evaluate(self.v)
        if not value >= self.trial_f[i]:
            copy(self.v, self.trial[i])
            self.trial_f[i] = value

    @method
    def breed_and_select(self) -> None:
        for i in range(self.size):
            self.trial_f[i] = np.nan
            self.breed(i)
        for i in range(self.size):
            accepted = self.trial_f[i] < self.f[i] or (self.accepts_ties and self.trial_f[i] == self.f[i])
            self.learn(i, accepted)
            if accepted:
                self.replace(i, self.trial[i], self.trial_f[i])

"""A pool of strategies whose probabilities follow their success rates, as SaDE introduced it."""

import numpy as np

from paperabc.compiled import Struct, Vector, method
from paperabc.compiled.arrays import fill


class Pool(Struct):
    wheel: Vector  # running sums of the weights, for `Optimizer.spin`
    uses: Vector
    successes: Vector

    def __init__(self, strategies: int) -> None:
        self.wheel = np.arange(1.0, strategies + 1)
        self.uses, self.successes = np.zeros((2, strategies))

    @method
    def count(self, strategy: int, succeeded: bool) -> None:
        self.uses[strategy] += 1.0
        self.successes[strategy] += succeeded

    @method
    def reweigh(self) -> None:
        total = 0.0
        for k in range(len(self.wheel)):
            total += self.successes[k] / max(self.uses[k], 1.0) + 0.01
            self.wheel[k] = total

    @method
    def clear(self) -> None:
        fill(self.uses, 0.0)
        fill(self.successes, 0.0)

"""LoTFWA: fireworks with guiding sparks; one that cannot catch up with the best starts anew."""

import numpy as np

from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.optimizer import Optimizer
from paperabc.algorithms.options import Options, colony_size, integer, real
from paperabc.compiled import Indices, Matrix, Vector, method, packs, virtual
from paperabc.compiled.arrays import argmin, mean_of_rows, sort_indices


class Lotfwa(Optimizer):
    ca: float  # amplitudes grow by this after a gain ...
    cr: float  # ... and shrink by this otherwise
    amplitude: Vector  # of each firework, as a share of the box
    gain: Vector
    spark_x: Matrix  # of one firework; the last one is its guiding spark
    spark_f: Vector
    spark_order: Indices
    extremes: int  # how many of the best and of the worst sparks give the guide
    worst_mean: Vector
    last_generation: float

    def __init__(self, run: Evaluator, options: Options) -> None:
        super().__init__(run, options)
        each = max(options["sparks"] // self.size, 2)
        self.amplitude, self.gain = np.ones((2, self.size))
        self.spark_x, self.spark_f = np.zeros((each + 1, self.dim)), np.zeros(each + 1)
        self.spark_order, self.worst_mean = np.arange(each, dtype=np.int64), np.zeros(self.dim)
        self.extremes = max(round(options["sigma"] * each), 1)
        self.last_generation = run.max_evals / ((each + 1) * self.size)

    @virtual
    def search(self) -> None:
        self.uniform_start()
        generation = 0
        while True:
            generation += 1
            for i in range(self.size):
                self.explode(i)
            least, left = self.f[argmin(self.f)], max(self.last_generation - generation, 0.0)
            for i in range(self.size):
                if self.gain[i] > 0.0 and self.gain[i] * left < self.f[i] - least:
                    self.restart(i)
                    self.amplitude[i] = 1.0

    @method
    def explode(self, i: int) -> None:
        x, sparks, order, guide = self.x[i], self.spark_x, self.spark_order, self.spark_x[-1]
        low, high, amplitude = self.low, self.high, self.amplitude[i]
        for s in range(len(order)):
            for j in packs(self.dim):
                sparks[s, j] = x[j] + amplitude * (high[j] - low[j]) * (2.0 * self.u() - 1.0)
            self.evaluate_spark(s)
        sort_indices(self.spark_f, order)
        mean_of_rows(sparks, order[: self.extremes], guide)
        mean_of_rows(sparks, order[len(order) - self.extremes :], self.worst_mean)
        for j in packs(self.dim):
            guide[j] = x[j] + (guide[j] - self.worst_mean[j])
        self.evaluate_spark(len(order))
        best = argmin(self.spark_f)
        self.gain[i] = self.f[i] - self.spark_f[best]
        if self.gain[i] > 0.0:
            self.replace(i, sparks[best], self.spark_f[best])
        self.amplitude[i] *= self.ca if self.gain[i] > 0.0 else self.cr

    @method
    def evaluate_spark(self, s: int) -> None:
        self.redraw_outside(self.spark_x[s])
        self.spark_f[s] = self.run.evaluate(self.spark_x[s])


METHODS = [
    Method(
        "lotfwa",
        "LoTFWA",
        Lotfwa,
        {
            "colony_size": colony_size(5, 1),
            "sparks": integer(300, 2, 10_000),
            "ca": real(1.2),
            "cr": real(0.9),
            "sigma": real(0.2, 0, 0.5),
        },
        citation="Li & Tan 2018, IEEE TEVC 22:679",
        evidence="follows the code of the authors' lab, with the paper's sign of the guiding spark",
    )
]

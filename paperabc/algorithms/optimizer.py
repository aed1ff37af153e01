"""What every method has: a population in a box, random draws, and a search that the evaluator ends."""

import contextlib

import numpy as np

from paperabc.algorithms.evaluator import Evaluator, Finished
from paperabc.algorithms.options import Options
from paperabc.compiled import Indices, Matrix, Struct, Vector, method, virtual
from paperabc.compiled.structs import without_gil


class Optimizer(Struct):
    """A subclass writes `search`. An option that is a number or a switch fills the field of its name."""

    run: Evaluator
    rng: np.random.Generator
    size: int  # SN, or NP
    dim: int  # D
    low: Vector
    high: Vector
    x: Matrix  # the population, one row each
    f: Vector  # their objective values
    b: Vector  # the best point so far; the evaluator keeps it
    drawn: Indices

    def __init__(self, run: Evaluator, options: Options) -> None:
        self.run, self.rng = run, run.rng
        self.low, self.high, self.b = run.low, run.high, run.best_x
        self.size, self.dim = options["colony_size"], len(run.low)
        self.x = np.zeros((self.size, self.dim))
        self.f = np.full(self.size, np.inf)
        self.drawn = np.zeros(self.size, np.int64)
        for name, value in options.items():
            if name in self.layout() and not isinstance(value, str):
                setattr(self, name, value)

    def execute(self) -> None:
        """Search until the evaluator ends the run."""
        with contextlib.suppress(Finished):
            if self.run.problem.interpreted:
                self.search_with_gil()  # handing the GIL over at every call would cost more than the call
            else:
                self.search_without_gil()

    @virtual
    def search(self) -> None:
        """Loop for ever: `run.evaluate` raises when the run is over."""
        raise NotImplementedError

    @method
    def search_with_gil(self) -> None:
        self.search()

    @without_gil
    def search_without_gil(self) -> None:
        self.search()

    @method
    def pick(self, count: int) -> int:
        """A uniform index below `count`."""
        return int(self.rng.random() * count)

    @method
    def phi(self) -> float:
        """φ, uniform in [−1, 1)."""
        return 2.0 * self.rng.random() - 1.0

    @method
    def partner(self, i: int) -> int:
        """A random member other than i."""
        k = self.pick(self.size - 1)
        return k + (k >= i)

    @method
    def partners(self, i: int, count: int) -> Indices:
        """`count` distinct random members other than i. Unpack them: the next call overwrites them."""
        if not 0 <= count < self.size:
            raise ValueError("colony_size is too small for that many distinct partners")
        drawn, found = self.drawn, 0
        while found < count:
            k = self.partner(i)
            is_new = True
            for earlier in range(found):
                is_new &= drawn[earlier] != k
            drawn[found] = k
            found += is_new
        return drawn[:count]

    @method
    def spin(self, cumulative: Vector) -> int:
        """A roulette draw, from the running sums of the weights."""
        mark = self.rng.random() * cumulative[len(cumulative) - 1]
        passed = 0
        for k in range(len(cumulative) - 1):
            passed += cumulative[k] <= mark
        return passed

    @method
    def uniform_coordinate(self, j: int) -> float:
        return min(self.low[j] + self.rng.random() * (self.high[j] - self.low[j]), self.high[j])

    @method
    def scatter(self, point: Vector) -> None:
        """Make `point` uniform in the box."""
        for j in range(self.dim):
            point[j] = self.uniform_coordinate(j)

    @method
    def uniform_start(self) -> None:
        for i in range(self.size):
            self.scatter(self.x[i])
            self.f[i] = self.run.evaluate(self.x[i])

    @method
    def clip(self, point: Vector) -> None:
        """Move coordinates outside the box onto its edge; NaN goes to the lower one."""
        low, high = self.low, self.high
        for j in range(len(point)):
            value = point[j] if point[j] > low[j] else low[j]
            point[j] = value if value < high[j] else high[j]

    @method
    def redraw_outside(self, point: Vector) -> None:
        """Draw coordinates outside the box, or NaN, anew."""
        low, high = self.low, self.high
        for j in range(len(point)):
            if not low[j] <= point[j] <= high[j]:
                point[j] = self.uniform_coordinate(j)

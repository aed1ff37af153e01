"""What every method has: a population in a box, random draws, and a search that the evaluator ends."""

import contextlib

import numpy as np

from paperabc.algorithms.evaluator import Evaluator, Finished
from paperabc.algorithms.options import Options
from paperabc.compiled import Indices, Matrix, Pack, Struct, Vector, method, packs, virtual
from paperabc.compiled.arrays import copy, sort_indices
from paperabc.compiled.matrices import aligned
from paperabc.compiled.packmath import all_lanes, at_least, at_most, lane_sum, live, uniforms, where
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
    order: Indices  # the members from best to worst, as of the last `rank`
    streams: Indices  # the state behind `u`, seeded from `rng`
    given: Matrix  # the user's starting points, which become the first members
    given_f: Vector

    def __init__(self, run: Evaluator, options: Options) -> None:
        self.run, self.rng = run, run.rng
        self.low, self.high, self.b = run.low, run.high, run.best_x
        self.size, self.dim = options["colony_size"], len(run.low)
        self.x = aligned(np.zeros((self.size, self.dim)))
        self.f = np.full(self.size, np.inf)
        self.drawn = np.zeros(self.size, np.int64)
        self.order = np.arange(self.size, dtype=np.int64)
        self.streams = aligned(self.rng.integers(1, 2**63, 32, dtype=np.int64))
        self.given, self.given_f = np.zeros((0, self.dim)), np.zeros(0)
        for name, value in options.items():
            if name in self.layout() and not isinstance(value, str):
                setattr(self, name, value)

    def start_from(self, points: np.ndarray, values: np.ndarray) -> None:
        """Take in points that are evaluated already, best first, as far as there is room."""
        self.given, self.given_f = points[: self.size], values[: self.size]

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
    def progress(self) -> float:
        """The share of the budget that is spent."""
        return self.run.progress()

    @method
    def u(self) -> Pack:
        """A fresh uniform number in [0, 1) for each coordinate of a pack."""
        return uniforms(self.streams)

    @method
    def rank(self) -> None:
        sort_indices(self.f, self.order)

    @method
    def shuffle(self, items: Indices) -> None:
        for last in range(len(items) - 1, 0, -1):
            k = self.pick(last + 1)
            items[k], items[last] = items[last], items[k]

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
        passed = 0.0
        for k in packs(len(cumulative) - 1):
            passed += live(k, where(cumulative[k] <= mark, 1.0, 0.0))
        return int(lane_sum(passed))

    @method
    def uniform_coordinate(self, j: int) -> float:
        return min(self.low[j] + self.rng.random() * (self.high[j] - self.low[j]), self.high[j])

    @method
    def scatter(self, point: Vector) -> None:
        """Make `point` uniform in the box."""
        for j in range(self.dim):
            point[j] = self.uniform_coordinate(j)

    @method
    def restart(self, i: int) -> None:
        """Put member i at a uniform point, better or not."""
        self.scatter(self.x[i])
        self.f[i] = self.run.evaluate(self.x[i])

    @method
    def first_value(self, i: int) -> float:
        """Evaluate member i at the start, unless a given point takes its place."""
        if i < len(self.given_f):
            copy(self.given[i], self.x[i])
            return self.given_f[i]
        return self.run.evaluate(self.x[i])

    @method
    def uniform_start(self) -> None:
        for i in range(self.size):
            self.scatter(self.x[i])
            self.f[i] = self.first_value(i)

    @method
    def replace(self, i: int, point: Vector, value: float) -> None:
        copy(point, self.x[i])
        self.f[i] = value

    @method
    def clip(self, point: Vector) -> None:
        """Move coordinates outside the box onto its edge; NaN goes to the lower one."""
        low, high = self.low, self.high
        for j in packs(len(point)):
            point[j] = at_most(at_least(point[j], low[j]), high[j])

    @method
    def is_inside(self, point: Vector) -> bool:
        low, high, inside = self.low, self.high, True
        for j in packs(len(point)):
            inside &= all_lanes((low[j] <= point[j]) & (point[j] <= high[j]))
        return inside

    @method
    def redraw_outside(self, point: Vector) -> None:
        """Draw coordinates outside the box, or NaN, anew."""
        if not self.is_inside(point):
            low, high = self.low, self.high
            for j in packs(len(point)):
                fresh = at_most(low[j] + self.u() * (high[j] - low[j]), high[j])
                point[j] = where((low[j] <= point[j]) & (point[j] <= high[j]), point[j], fresh)

    @method
    def reflect(self, point: Vector) -> None:
        """Mirror each coordinate at the bound that it passed, and clip it if it is still outside."""
        low, high = self.low, self.high
        for j in packs(len(point)):
            inner = where(point[j] > high[j], 2.0 * high[j] - point[j], point[j])
            point[j] = where(point[j] < low[j], 2.0 * low[j] - point[j], inner)
        self.clip(point)

    @method
    def try_point(self, i: int, point: Vector) -> bool:
        """Clip and evaluate a point, which replaces member i if it is better."""
        self.clip(point)
        value = self.run.evaluate(point)
        is_better = value < self.f[i]
        if is_better:
            self.replace(i, point, value)
        return is_better

"""The one evaluator: it counts calls, keeps the best point and the history, and ends the run."""

import contextlib
import functools
import math

import numpy as np

from paperabc.compiled import Indices, Matrix, Struct, Vector, method
from paperabc.compiled.arrays import copy
from paperabc.compiled.matrices import aligned
from paperabc.problems.problem import Objective, Problem


class Finished(Exception):
    """Unwinds a search once its budget is spent, its target is reached or it is cancelled."""


@functools.lru_cache(maxsize=64)
def checkpoints(max_evals: int, shares: tuple[float, ...] = ()) -> np.ndarray:
    """The evaluation counts at which the history is recorded: 100 even steps, and a log scale before them.

    The log scale has eight steps a decade, and leads up to the first even step, so no two nearly collide.
    A problem may ask for further `shares` of the budget, which are rounded down, as the CEC competitions do.
    """
    step = max_evals / 100
    early = step * 10.0 ** (-np.arange(1, 8 * math.log10(max_evals)) / 8)
    asked_for = np.floor(np.array(shares) * max_evals + 1e-6)
    counts = np.concatenate([[1], early, asked_for, step * np.arange(1, 100), [max_evals]])
    return np.unique(np.clip(np.rint(counts), 1, max_evals)).astype(np.int64)


class Evaluator(Struct):
    """One run of one method on one problem."""

    objective: Objective
    rng: np.random.Generator
    low: Vector
    high: Vector
    max_evals: int
    target: float
    stop_at_target: bool
    cancelled: bool  # another thread may set it

    evals: int
    best: float
    best_x: Vector
    reached_at: int  # the evaluation that first reached the target; 0 until then
    state: Vector  # the method's adaptive state, which it keeps up to date for the history

    checkpoints: Indices
    next_checkpoint: int
    records: Matrix  # one row per checkpoint: evals, best, state
    recorded: int

    def __init__(
        self,
        problem: Problem,
        max_evals: int,
        rng: np.random.Generator,
        target: float | None = None,
        stop_at_target: bool = True,
        state_size: int = 0,
    ) -> None:
        self.problem = problem
        self.objective = problem.objective(rng)
        self.rng = rng
        self.low, self.high = map(aligned, problem.bounds.T)
        self.max_evals = max_evals
        self.target = -math.inf if target is None else target
        self.stop_at_target = stop_at_target
        self.best = math.inf
        self.best_x = aligned(self.low)
        self.state = np.zeros(state_size)
        self.checkpoints = checkpoints(max_evals, problem.checkpoints)
        self.next_checkpoint = 1
        self.records = np.zeros((len(self.checkpoints), 2 + state_size))

    def close(self) -> None:
        """End the history of a run that stopped between two checkpoints."""
        if self.records[self.recorded - 1, 0] < self.evals:
            with contextlib.suppress(Finished):
                self.record(True)

    @method
    def evaluate(self, x: Vector) -> float:
        """f(x), with NaN as +inf. Raises `Finished` after the last evaluation, so no search need check."""
        value = self.objective.value(x)
        if math.isnan(value):
            value = math.inf
        self.evals += 1
        if value < self.best or self.evals == 1:
            self.best = value
            copy(x, self.best_x)
            if value <= self.target and self.reached_at == 0:
                self.reached_at = self.evals
            if (self.reached_at > 0 and self.stop_at_target) or value == -math.inf:
                self.record(True)
        if self.evals == self.next_checkpoint or self.cancelled:
            self.record(self.evals == self.max_evals or self.cancelled)
        return value

    @method
    def record(self, last: bool) -> None:
        row = self.records[self.recorded]
        row[0], row[1] = self.evals, self.best
        for k in range(len(self.state)):
            row[2 + k] = self.state[k]
        self.recorded += 1
        if last:
            raise Finished
        self.next_checkpoint = self.checkpoints[self.recorded]

    @method
    def progress(self) -> float:
        """The share of the budget that is spent, FE / MaxFE."""
        return self.evals / self.max_evals

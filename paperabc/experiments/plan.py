"""A cell of an experiment, and one run of it."""

import functools
import json
import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from paperabc.algorithms.method import History, Method, Search
from paperabc.fingerprints import digest
from paperabc.problems.problem import Problem
from paperabc.usercode import twins

CORE_REVISION = 2  # raise it when the shared loops or the arithmetic give other runs for the same seed


class Run(NamedTuple):
    best: float
    nfev: int
    reached_at: int  # the evaluation that first reached the target, or 0
    x: np.ndarray | None = None  # the details, which are loaded only where they are needed
    history: History | None = None


def thinned(history: History, shares: Sequence[float], max_evals: int) -> History:
    """A history with only its end and the checkpoints at these shares of the budget."""
    is_kept = np.isin(history["evals"], np.floor(np.array(shares) * max_evals + 1e-6))
    is_kept[-1] = True
    return {name: column[is_kept] for name, column in history.items()}


@dataclass(frozen=True, eq=False)
class Cell:
    """One method on one problem: all that decides its runs but their number."""

    method: Method
    options: Mapping[str, Any]
    problem: Problem
    max_evals: int
    seed: int
    target: float | None = None
    stop_at_target: bool = True

    @property
    def origins(self) -> list[Any]:
        """The user's own functions, if its method or its problem is one."""
        return [origin for origin in (self.method.origin, self.problem.origin) if origin is not None]

    @property
    def is_storable(self) -> bool:
        return self.problem.fingerprint is not None and self.method.revision is not None

    @property
    def interpreted(self) -> bool:
        return self.method.interpreted or self.problem.interpreted

    @property
    def is_thread_safe(self) -> bool:
        """The user's Python may keep global state."""
        return not (self.problem.interpreted or (self.method.interpreted and self.method.origin is not None))

    def identity(self) -> dict[str, Any]:
        return {
            "method": self.method.name,
            "revision": f"{CORE_REVISION}.{self.method.revision}",
            "options": self.method.identifying(self.options, self.problem.dim),
            "problem": self.problem.name,
            "dim": self.problem.dim,
            "box": digest(self.problem.bounds),
            "function": self.problem.fingerprint if self.is_storable else uuid.uuid4().hex,
            "max_evals": self.max_evals,
            "seed": self.seed,
            "target": self.target,
            "stops": self.stop_at_target and self.target is not None,
        }

    @functools.cached_property
    def key(self) -> str:
        """Two cells with one key give the same runs.

        It is a built-in cell's name in a store too. The user's functions count as the same only if they are
        the same object; `reuse.py` names their cells in a store.
        """
        objects = {"objects": [id(origin) for origin in self.origins]} if self.origins else {}
        return json.dumps(self.identity() | objects, sort_keys=True)

    def prepare(self, run: int) -> Search:
        """Each run's generator comes from the seed and the run's identity, not from the order of work."""
        identity = int(digest(self.method.name, self.problem.name, self.problem.dim), 16)
        rng = np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=(run, identity)))
        arguments = self.problem, self.options, self.max_evals, rng, self.target, self.stop_at_target
        return self.method.prepare(*arguments)

    def finish(self, search: Search) -> Run:
        run = search.run
        with twins.running(run, *self.origins):
            search.execute()
        return Run(run.best, run.evals, run.reached_at, run.best_x, self.method.history(run))


class Request(NamedTuple):
    cell: Cell
    runs: int
    details: bool = False  # the best point and the history are wanted too


Task = tuple[Cell, int]
Found = dict[tuple[str, int], Run]  # by the cell's key and the run's number

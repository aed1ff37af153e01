"""A method: a named optimiser with its options, its source and the evidence for our version of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from paperabc import checks
from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.options import Formula, Option, Options
from paperabc.problems.problem import Problem

History = dict[str, np.ndarray]


class Search(Protocol):
    """One run, ready to go."""

    run: Evaluator

    def start_from(self, points: np.ndarray, values: np.ndarray) -> None: ...

    def execute(self) -> None: ...


def shares(counts: History, first: Sequence[float], out_of: History | None = None) -> History:
    """Running counts as shares of what happened since the checkpoint before.

    Where nothing happened, a share stays as it was; before anything has, it is the one in `first`.
    """
    steps = np.diff(list(counts.values()), prepend=0)
    wholes = steps.sum(axis=0) if out_of is None else np.diff(list(out_of.values()), prepend=0)
    known = np.column_stack([first, steps / np.maximum(wholes, 1)])
    latest = np.maximum.accumulate((wholes > 0) * np.arange(1, known.shape[1]), axis=-1)
    return dict(zip(counts, np.take_along_axis(known, np.atleast_2d(latest), 1), strict=True))


@dataclass(frozen=True, eq=False)
class Method:
    name: str
    label: str  # as the literature prints it
    build: Callable[[Evaluator, Options], Search] = field(repr=False)
    options: Mapping[str, Option] = field(repr=False)
    citation: str = field(default="", repr=False)
    evidence: str = field(default="", repr=False)
    reconstruction: bool = False  # built from a description that could not be confirmed
    # Raise it whenever the same seed would give another run. None: unknown, so its runs are never stored.
    revision: int | str | None = field(default=1, repr=False)
    state: tuple[str, ...] = field(default=(), repr=False)  # the names of the entries of `run.state`
    # Turns the recorded columns into those that users see, such as running counts into shares.
    summarise: Callable[[History], History] | None = field(default=None, repr=False)
    interpreted: bool = field(default=False, repr=False)  # its search runs in Python
    origin: Any = field(default=None, repr=False)  # the user's own function, which may change at any time

    def chosen(self, given: Options | None) -> dict[str, Any]:
        """The given options under their proper names."""
        if not isinstance(given, Mapping | None):
            raise ValueError(f"options must be a dict such as {{'colony_size': 30}}, not {given!r}")
        kind = f"option of {self.name}"
        return {checks.one_of(kind, name, self.options): value for name, value in (given or {}).items()}

    def resolve(self, given: Options | None, dim: int) -> dict[str, Any]:
        """Every option's value at this dimension: the given ones checked, the others at their defaults."""
        chosen = self.chosen(given)
        resolved: dict[str, Any] = {}
        for name, option in self.options.items():
            value = chosen.get(name, option.default)
            value = value.compute(resolved, dim) if isinstance(value, Formula) else value
            resolved[name] = option.check(name, value)
        members = max(resolved.get(name, 0) for name in ("colony_size", "particles", "sparks"))
        checks.whole_number("colony_size × dim", members * dim, 0, checks.MAX_COORDINATES)
        return resolved

    def identifying(self, given: Options | None, dim: int) -> dict[str, Any]:
        """The options that name a run in a store: all but the added ones that are left as they were."""
        resolved = self.resolve(given, dim)
        implied = {name: option.implied for name, option in self.options.items() if option.implied}
        return {name: value for name, value in resolved.items() if (name, value) not in implied.items()}

    def prepare(
        self,
        problem: Problem,
        options: Options | None,
        max_evals: int,
        rng: np.random.Generator,
        target: float | None = None,
        stop_at_target: bool = True,
    ) -> Search:
        """Set up one run, compiling what it needs."""
        resolved = self.resolve(options, problem.dim)
        return self.build(
            Evaluator(problem, max_evals, rng, target, stop_at_target, len(self.state)), resolved
        )

    def history(self, run: Evaluator) -> History:
        """The columns `evals` and `best`, and the method's adaptive state, at each checkpoint."""
        evals, *others = run.records[: run.recorded].T.copy()
        columns = {"evals": evals.astype(np.int64)} | dict(zip(("best", *self.state), others, strict=True))
        return self.summarise(columns) if self.summarise else columns

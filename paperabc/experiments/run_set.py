"""One method's runs on one problem: the record from which every table, test and curve is made."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from paperabc.algorithms.method import History
from paperabc.experiments.plan import Cell, Run
from paperabc.problems.catalog import entries
from paperabc.problems.floors import rounding_floor

DESCRIBED = "described"
SOLVED_BELOW = 1e-8  # the error at which the CEC competitions let a run stop
_OVERSHOOT = 1.01  # a last generation may run past the budget
_USUAL_DIM = 30  # for the rounding floor, where a file does not give the dimension


class ProblemKey(NamedTuple):
    """Runs are compared with each other where this is the same."""

    problem: str
    dim: int | None
    stand_in: bool

    @property
    def label(self) -> str:
        return f"{self.problem} (stand-in)" if self.stand_in else self.problem


@dataclass(frozen=True, eq=False)
class RunSet:
    """The runs behind a cell of a table, whether a paper's, a user's own or read from a file.

    `method` and `problem` are names, which may be any text: they say only which runs belong together.
    All that a number depends on has a field of its own. Each array has an entry per run, which is NaN
    where the source does not say.
    """

    method: str
    problem: str
    dim: int | None
    best: np.ndarray
    error: np.ndarray
    nfev: np.ndarray
    optimum: float = math.nan
    budget: int | None = None
    histories: Sequence[History] = ()  # of the first runs; each has `evals`, and `best` or `error`
    points: Sequence[np.ndarray] = ()  # likewise
    numbers: Sequence[int] = ()  # of the runs, where they are not 0, 1, 2, ...
    label: str = ""  # the method's name in figures, where that is another
    reconstruction: bool = False
    half_units: np.ndarray | None = None  # of the last digits, where a file has rounded its results
    zero_below: float = -math.inf  # smaller results count as 0
    reading: str = DESCRIBED
    floor: float = 0.0  # results that differ by no more than this are equal but for rounding
    stand_in: bool = False  # the problem's official data were not to be had
    maximize: bool = False  # higher results are better
    built_in_method: str = ""  # its name in `list_methods`, if it is one of those
    built_in_problem: str = ""  # likewise in `list_problems`
    budget_factor: int = 1  # the real evaluations behind each one that the histories count

    @classmethod
    def from_runs(
        cls, method: str, problem: str, dim: int, runs: Sequence[Run], optimum: float, budget: int
    ) -> "RunSet":
        best = np.array([run.best for run in runs], dtype=float)
        detailed = list(itertools.takewhile(lambda run: run.history is not None, runs))
        return cls(
            method,
            problem,
            dim,
            best=best,
            error=best - optimum,
            nfev=np.array([run.nfev for run in runs]),
            optimum=optimum,
            budget=budget,
            histories=[run.history for run in detailed if run.history is not None],
            points=[np.array(run.x) for run in detailed if run.x is not None],
        )

    @classmethod
    def from_cell(cls, method: str, problem: str, cell: Cell, runs: Sequence[Run]) -> "RunSet":
        """A cell's runs under these names. A user's function is never taken for the built-in of its name."""
        solved = cell.problem
        built_in_problem = solved.name if solved.origin is None else ""
        return replace(
            cls.from_runs(method, problem, solved.dim, runs, solved.optimum, cell.max_evals),
            label=cell.method.label if method == cell.method.name else "",
            reconstruction=cell.method.reconstruction,
            floor=rounding_floor(built_in_problem, solved.dim, solved.optimum),
            stand_in=solved.stand_in,
            built_in_method=cell.method.name if cell.method.origin is None else "",
            built_in_problem=built_in_problem,
        )

    def on_built_in(self, name: str) -> "RunSet":
        """For runs from a file, with the floor of the built-in problem that they are on; "" is none."""
        floor = rounding_floor(name, self.dim or _USUAL_DIM, self.optimum)
        return replace(self, built_in_problem=name, floor=floor)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of version 0.1 has only the problem's name, so that must tell the rest."""
        vars(self).update(state)
        if "floor" not in state:
            name = self.problem.removesuffix(" (stand-in)")
            is_built_in = name.removeprefix("shifted ") in entries() or name.startswith("cec")
            migrated = replace(self, problem=name, stand_in=name != self.problem)
            vars(self).update(vars(migrated.on_built_in(name if is_built_in else "")))

    def __len__(self) -> int:
        return len(self.best)

    @property
    def problem_key(self) -> ProblemKey:
        return ProblemKey(self.problem, self.dim, self.stand_in)

    @property
    def case(self) -> str:
        """The problem and its dimension in words, for titles and messages."""
        label = self.problem_key.label
        return label if self.dim is None else f"{label}, D = {self.dim}"

    # Final results.

    @property
    def has_errors(self) -> bool:
        return not np.isnan(self.error).all()

    @property
    def results(self) -> np.ndarray:
        """What is compared: the errors, or the values where those are unknown."""
        return self._zeroed(self.error if self.has_errors else self.best)

    @property
    def losses(self) -> np.ndarray:
        """The results with the sign that makes lower better."""
        return -self.results if self.maximize else self.results

    @property
    def allowed(self) -> int | None:
        """The budget, or else the evaluations of the longest run that did not solve the problem."""
        unsolved = self.nfev[~(self.error <= SOLVED_BELOW) & np.isfinite(self.nfev)]
        return self.budget or (int(unsolved.max()) if len(unsolved) else None)

    def _zeroed(self, results: np.ndarray) -> np.ndarray:
        """The limit itself counts too, since that is how some competition entries write a solved run."""
        return np.where((results <= self.zero_below) & (self.zero_below > -math.inf), 0.0, results)

    # Progress.

    @property
    def has_checkpoints(self) -> bool:
        return bool(self.histories) and not np.isnan(self.histories[0]["evals"]).any()

    def checkpoints(self) -> np.ndarray:
        """Those of the longest run."""
        return max((history["evals"] for history in self.histories), key=lambda evals: evals[-1])

    def results_at(self, evals: np.ndarray) -> np.ndarray:
        """A row per run: its result at its last checkpoint within each count, and the worst before."""
        worst = -math.inf if self.maximize else math.inf
        return self._at(evals, [self._results_in(history) for history in self.histories], worst)

    def state_at(self, evals: np.ndarray, column: str) -> np.ndarray:
        """Like `results_at`, for a column of the method's adaptive state."""
        return self._at(evals, [history[column] for history in self.histories], math.nan)

    def _at(self, evals: np.ndarray, traces: Sequence[np.ndarray], before: float) -> np.ndarray:
        passed = [np.searchsorted(history["evals"], evals, "right") for history in self.histories]
        return np.array([np.append(before, trace)[at] for trace, at in zip(traces, passed, strict=True)])

    def _errors_in(self, history: History) -> np.ndarray:
        return self._zeroed(history["error"] if "error" in history else history["best"] - self.optimum)

    def _results_in(self, history: History) -> np.ndarray:
        return self._errors_in(history) if self.has_errors else self._zeroed(history["best"])

    # Tidy data.

    def _labels(self, positions: np.ndarray) -> dict[str, np.ndarray]:
        """The columns that name the runs at these positions."""
        shared = {"method": self.method, "problem": self.problem_key.label, "dim": self.dim or math.nan}
        columns = {name: np.full(len(positions), label) for name, label in shared.items()}
        numbers = np.array(self.numbers or range(len(self)), dtype=np.int64)
        return columns | {"run": numbers[positions]}

    def run_columns(self) -> dict[str, np.ndarray]:
        results = {"best": self.best, "error": self._zeroed(self.error), "nfev": self.nfev}
        return self._labels(np.arange(len(self))) | results

    def history_columns(self) -> dict[str, np.ndarray]:
        """All checkpoints of all runs, end to end: their labels, the state, and the `result`."""
        lengths = [len(history["evals"]) for history in self.histories]
        joined = {name: np.concatenate([h[name] for h in self.histories]) for name in self.histories[0]}
        best = joined["best"] if "best" in joined else joined["error"] + self.optimum
        progress = {"evals": joined["evals"], "best": best} | joined
        results = {"error": self._errors_in(joined), "result": self._results_in(joined)}
        return self._labels(np.repeat(range(len(lengths)), lengths)) | progress | results


def tidy_runs(run_sets: Iterable[RunSet]) -> pd.DataFrame:
    parts = [run_set.run_columns() for run_set in run_sets]
    return pd.DataFrame({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})


def by_problem(run_sets: Iterable[RunSet]) -> dict[ProblemKey, list[RunSet]]:
    groups = defaultdict(list)
    for run_set in run_sets:
        groups[run_set.problem_key].append(run_set)
    return dict(groups)


def by_unequal_budget(group: Iterable[RunSet]) -> dict[int, list[RunSet]]:
    """The runs on one problem by their budgets; nothing where those are equal, or unknown."""
    by_budget = defaultdict(list)
    for run_set in group:
        if run_set.allowed:
            by_budget[run_set.allowed].append(run_set)
    return dict(by_budget) if by_budget and max(by_budget) > _OVERSHOOT * min(by_budget) else {}

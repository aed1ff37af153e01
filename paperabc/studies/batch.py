"""The runs of one method on one problem, as plain arrays: what every source of a study is turned into."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from paperabc.algorithms.method import History
from paperabc.experiments.plan import Cell, Run
from paperabc.studies.remarks import Remarks, some
from paperabc.studies.suites import ZERO_BELOW


@dataclass(frozen=True, eq=False)
class Batch:
    """Each array has an entry per run, which is NaN where the source does not say."""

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
    zero_below: float = -math.inf  # smaller errors count as 0

    @classmethod
    def from_runs(
        cls, method: str, problem: str, dim: int, runs: Sequence[Run], optimum: float, budget: int
    ) -> "Batch":
        best = np.array([run.best for run in runs], dtype=float)
        detailed = list(itertools.takewhile(lambda run: run.history is not None, runs))
        histories = [run.history for run in detailed if run.history is not None]
        points = [np.array(run.x) for run in detailed]
        return cls(
            method,
            problem,
            dim,
            best=best,
            error=best - optimum,
            nfev=np.array([run.nfev for run in runs]),
            optimum=optimum,
            budget=budget,
            histories=histories,
            points=points,
        )

    @classmethod
    def from_cell(cls, method: str, problem: str, cell: Cell, runs: Sequence[Run]) -> "Batch":
        batch = cls.from_runs(method, problem, cell.problem.dim, runs, cell.problem.optimum, cell.max_evals)
        label = cell.method.label if method == cell.method.name else ""
        return replace(batch, label=label, reconstruction=cell.method.reconstruction)

    def __len__(self) -> int:
        return len(self.best)

    @property
    def case(self) -> str:
        return self.problem if self.dim is None else f"{self.problem}, D = {self.dim}"

    @property
    def has_errors(self) -> bool:
        return not np.isnan(self.error).all()

    @property
    def results(self) -> np.ndarray:
        """What is compared: the errors, or the values where those are unknown."""
        return self._zeroed(self.error) if self.has_errors else self.best

    @property
    def has_checkpoints(self) -> bool:
        return bool(self.histories) and not np.isnan(self.histories[0]["evals"]).any()

    @property
    def allowed(self) -> int | None:
        """The budget, or else the evaluations of the longest run that did not solve the problem."""
        unsolved = self.nfev[~(self.error <= ZERO_BELOW) & np.isfinite(self.nfev)]
        return self.budget or (int(unsolved.max()) if len(unsolved) else None)

    def _zeroed(self, errors: np.ndarray) -> np.ndarray:
        return np.where(errors < self.zero_below, 0.0, errors)

    def _errors_in(self, history: History) -> np.ndarray:
        return self._zeroed(history["error"] if "error" in history else history["best"] - self.optimum)

    def checkpoints(self) -> np.ndarray:
        """Those of the longest run."""
        return max((history["evals"] for history in self.histories), key=lambda evals: evals[-1])

    def results_at(self, evals: np.ndarray) -> np.ndarray:
        """A row per run: its result at its last checkpoint within each count; +inf before the first."""
        rows = []
        for history in self.histories:
            results = self._errors_in(history) if self.has_errors else history["best"]
            rows.append(np.append(math.inf, results)[np.searchsorted(history["evals"], evals, "right")])
        return np.array(rows)

    def _labels(self, runs: np.ndarray) -> dict[str, np.ndarray]:
        """The columns that name the runs at these positions."""
        shared = {"method": self.method, "problem": self.problem, "dim": self.dim or math.nan}
        numbers = np.array(self.numbers or range(len(self)), dtype=np.int64)
        return {name: np.full(len(runs), label) for name, label in shared.items()} | {"run": numbers[runs]}

    def run_columns(self) -> dict[str, np.ndarray]:
        results = {"best": self.best, "error": self._zeroed(self.error), "nfev": self.nfev}
        return self._labels(np.arange(len(self))) | results

    def history_frame(self) -> pd.DataFrame:
        lengths = [len(history["evals"]) for history in self.histories]
        joined = {name: np.concatenate([h[name] for h in self.histories]) for name in self.histories[0]}
        best = joined["best"] if "best" in joined else joined["error"] + self.optimum
        columns = {"evals": joined["evals"], "best": best} | joined | {"error": self._errors_in(joined)}
        return pd.DataFrame(self._labels(np.repeat(range(len(lengths)), lengths)) | columns)


def tidy_runs(batches: Iterable[Batch]) -> pd.DataFrame:
    parts = [batch.run_columns() for batch in batches]
    return pd.DataFrame({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})


def by_case(batches: Iterable[Batch]) -> dict[str, list[Batch]]:
    cases = defaultdict(list)
    for batch in batches:
        cases[batch.case].append(batch)
    return dict(cases)


def unequal_budgets(batches: Iterable[Batch]) -> list[str]:
    """A sentence for each way in which the methods on one problem had other budgets."""
    remarks = Remarks()
    for group in by_case(batches).values():
        budgets = {batch.method: allowed for batch in group if (allowed := batch.allowed)}
        if budgets and max(budgets.values()) > 1.01 * min(
            budgets.values()
        ):  # a last generation may overshoot
            methods = defaultdict(list)
            for method, budget in budgets.items():
                methods[budget].append(method)
            listed = "; ".join(f"{budget:,} for {some(names)}" for budget, names in methods.items())
            remarks.warn(
                group[0].problem, f"the budgets differ, so this is no comparison on equal terms ({listed})"
            )
    return remarks.sentences(serious=True)

"""`Study`: runs of several methods on several problems, whether computed, shipped or read from files."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from paperabc import checks
from paperabc.experiments.plan import Cell, Run
from paperabc.experiments.run_set import RunSet, tidy_runs
from paperabc.studies import cec_format

if TYPE_CHECKING:  # imported on use, to keep `import paperabc` quick
    from paperabc.reports.figures.plot import Plot
    from paperabc.reports.tables.table import Table

LABELS = ["method", "problem", "dim", "run"]


@dataclass(frozen=True, repr=False, eq=False)
class Study:
    """The result of `compare`, `read_results` and `arena`. It holds only numbers and names, so it pickles."""

    batches: Sequence[RunSet]
    notes: Sequence[str] = ()  # what its reader should know, such as how a file was understood

    @classmethod
    def from_cells(cls, cells: Sequence[tuple[str, str, Cell, Sequence[Run]]]) -> "Study":
        """From each cell and its runs, after the names of its method and its problem."""
        return cls([RunSet.from_cell(*named) for named in cells])

    @functools.cached_property
    def runs(self) -> pd.DataFrame:
        """One row per run. What is unknown is NaN, as `error` is without an optimum."""
        return tidy_runs(self.batches)

    @functools.cached_property
    def history(self) -> pd.DataFrame:
        """The progress of every run that has checkpoints: as in `minimize`, and with its `error`."""
        frames = [pd.DataFrame(batch.history_columns()) for batch in self.batches if batch.histories]
        if not frames:
            return pd.DataFrame(columns=[*LABELS, "evals", "best", "error"])
        history = pd.concat(frames, ignore_index=True)
        return history[[*history.columns.drop(["error", "result"]), "error"]]

    @functools.cached_property
    def points(self) -> pd.DataFrame:
        """`runs` with each run's best point as `x`, which is None where it was not kept."""
        points = [s.points[k] if k < len(s.points) else None for s in self.batches for k in range(len(s))]
        return self.runs.assign(x=pd.Series(points, dtype=object))

    def best_point(
        self, method: str | None = None, problem: Any = None, dim: int | None = None, run: int | None = None
    ) -> np.ndarray:
        """The best point that these runs found. `problem` and `dim` are needed where there are several."""
        rows = self.points
        dim = None if dim is None else checks.whole_number("dim", dim, 1)
        run = None if run is None else checks.whole_number("run", run)
        chosen = {"method": method, "problem": getattr(problem, "name", problem), "dim": dim, "run": run}
        for column, typed in chosen.items():
            if typed is not None:
                names = rows[column].astype(str)
                rows = rows[names == checks.one_of(column, typed, names.unique())]
        if len(rows.drop_duplicates(["problem", "dim"])) > 1:
            raise ValueError(
                "the study has several problems or dimensions; choose one with problem= and dim="
            )
        x = rows.x.iloc[rows.error.fillna(rows.best).argmin()]
        if x is None:
            raise ValueError(
                "the best of these runs has no point: result files and some shipped runs hold none"
            )
        return x.copy()

    def summary(self) -> pd.DataFrame:
        """The mean, SD, median, best and worst of each method on each problem."""
        from paperabc.reports.stats.comparison import Comparison

        return Comparison(self.batches).summary()

    def table(self, control: str | None = None) -> "Table":
        """Means, ranks, and significance marks for `control`, which defaults to the first method."""
        from paperabc.studies import views

        return views.errors(self.batches, self._control(control))

    def plot(self) -> "Plot":
        """The convergence curves, with a panel for each problem."""
        from paperabc.studies import views

        return views.convergence(self.batches)

    def conclusion(self, control: str | None = None) -> str:
        """What the tests show of `control`, in words, with corrected p-values and effect sizes."""
        from paperabc.studies import views

        return "\n\n".join(
            views.conclusion(self.batches, views.evidence_on(self.batches, self._control(control)))
        )

    def report(self, folder: str | Path, control: str | None = None) -> Path:
        """Write index.html, with its tables and figures as files beside it, and return its path."""
        from paperabc.studies import page

        return page.write(self.batches, self.notes, self._control(control), checks.folder("folder", folder))

    def save_cec(self, folder: str | Path) -> list[Path]:
        """Write the errors as the CEC competitions ask: Method_Function_Dimension.txt."""
        return cec_format.write(self.batches, checks.folder("folder", folder))

    def _control(self, typed: str | None) -> str:
        names = list(dict.fromkeys(batch.method for batch in self.batches))
        return checks.one_of("control", typed, names) if typed else names[0]

    def __repr__(self) -> str:
        return self.summary().to_string(index=False)

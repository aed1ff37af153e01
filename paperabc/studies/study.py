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
    """The runs of several methods on several problems, as `compare`, `read_results` and `arena` return them.

    It holds only numbers and names, so it can be pickled.

    Attributes
    ----------
    batches : sequence of RunSet
        One record for each method on each problem.
    notes : sequence of str
        What its reader should know, such as how a file was understood.

    Examples
    --------
    >>> study = paperabc.compare(["gabc", "abc"], "sphere", dim=5, runs=5, max_evals=2_000)
    >>> list(study.runs.columns)
    ['method', 'problem', 'dim', 'run', 'best', 'error', 'nfev']
    >>> study.best_point("gabc").shape
    (5,)
    >>> plot = study.plot().save("curves")  # curves.pdf and .png
    """

    batches: Sequence[RunSet]
    notes: Sequence[str] = ()

    @classmethod
    def from_cells(cls, cells: Sequence[tuple[str, str, Cell, Sequence[Run]]]) -> "Study":
        """Make a study of finished runs.

        Parameters
        ----------
        cells : sequence of tuple
            For each method on each problem: their two names, the `Cell` that was run, and its runs.

        Returns
        -------
        Study
            With one record for each tuple.
        """
        return cls([RunSet.from_cell(*named) for named in cells])

    @functools.cached_property
    def runs(self) -> pd.DataFrame:
        """A DataFrame with a row for each run: its `best` value, its `error` and its evaluations, `nfev`.

        What is unknown is NaN, as the error is where the optimum is unknown.
        """
        return tidy_runs(self.batches)

    @functools.cached_property
    def history(self) -> pd.DataFrame:
        """A DataFrame of each run's progress: `evals`, `best`, `error` and the method's adaptive state."""
        frames = [pd.DataFrame(batch.history_columns()) for batch in self.batches if batch.histories]
        if not frames:
            return pd.DataFrame(columns=[*LABELS, "evals", "best", "error"])
        history = pd.concat(frames, ignore_index=True)
        return history[[*history.columns.drop(["error", "result"]), "error"]]

    @functools.cached_property
    def points(self) -> pd.DataFrame:
        """The DataFrame `runs` with each run's best point as `x`, which is None where it was not kept."""
        points = [s.points[k] if k < len(s.points) else None for s in self.batches for k in range(len(s))]
        return self.runs.assign(x=pd.Series(points, dtype=object))

    def best_point(
        self, method: str | None = None, problem: Any = None, dim: int | None = None, run: int | None = None
    ) -> np.ndarray:
        """Get the best point that the runs found on a problem.

        Parameters
        ----------
        method : str, optional
            Look only at this method's runs.
        problem : str or Problem, optional
            Which problem; it is needed if the study has several.
        dim : int, optional
            Which dimension; it is needed if the problem was run at several.
        run : int, optional
            Look only at the run with this number, as in the column `run` of `runs`.

        Returns
        -------
        numpy.ndarray
            A copy of the point.
        """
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
        """Sum up the final results in numbers.

        Returns
        -------
        pandas.DataFrame
            The mean, SD, median, best and worst of each method on each problem.
        """
        from paperabc.reports.stats.comparison import Comparison

        return Comparison(self.batches).summary()

    def table(self, control: str | None = None) -> "Table":
        """Make a table of the final results, as a paper would print it.

        Parameters
        ----------
        control : str, optional
            The method that is tested against each of the others. The default is the first.

        Returns
        -------
        Table
            The means and standard deviations, with significance marks and ranks.
        """
        from paperabc.studies import views

        return views.errors(self.batches, self._control(control))

    def convergence(
        self, problems: Any = None, methods: Any = None, dim: Any = None, *, statistic: str = "median"
    ) -> "Plot":
        """Draw how each method's best result improves with the evaluations, in a panel for each problem.

        Parameters
        ----------
        problems, methods : str or list, optional
            Which of the study's to draw, in this order; all by default.
        dim : int or list, optional
            Which dimensions to draw; all by default.
        statistic : {"median", "mean"}
            What a line shows of the runs. The median comes with its quartiles.

        Returns
        -------
        Plot
            The figure, which shows itself in a notebook and has `save`.
        """
        from paperabc.studies import figures

        return figures.convergence(figures.select(self.batches, problems, methods, dim), statistic)

    plot = convergence

    def strategies(self, problems: Any = None, methods: Any = None, dim: Any = None) -> "Plot":
        """Draw what the adaptive methods learn in a run: the shares of their strategies, or a parameter.

        Parameters
        ----------
        problems, methods : str or list, optional
            Which of the study's to draw, in this order; all by default.
        dim : int or list, optional
            Which dimensions to draw; all by default.

        Returns
        -------
        Plot
            The figure, which shows itself in a notebook and has `save`.
        """
        from paperabc.studies import figures

        return figures.strategies(figures.select(self.batches, problems, methods, dim))

    def boxes(self, problems: Any = None, methods: Any = None, dim: Any = None) -> "Plot":
        """Draw box plots of the final results, in a panel for each problem.

        Parameters
        ----------
        problems, methods : str or list, optional
            Which of the study's to draw, in this order; all by default.
        dim : int or list, optional
            Which dimensions to draw; all by default.

        Returns
        -------
        Plot
            The figure, which shows itself in a notebook and has `save`.
        """
        from paperabc.studies import figures

        return figures.boxes(figures.select(self.batches, problems, methods, dim))

    def conclusion(self, control: str | None = None) -> str:
        """Say in words what the statistical tests show.

        Parameters
        ----------
        control : str, optional
            The method that is tested against each of the others. The default is the first.

        Returns
        -------
        str
            A few paragraphs, with corrected p-values and effect sizes.
        """
        from paperabc.studies import views

        return "\n\n".join(
            views.conclusion(self.batches, views.evidence_on(self.batches, self._control(control)))
        )

    def report(self, folder: str | Path, control: str | None = None) -> Path:
        """Write a web page with the study's conclusion, tables and figures.

        Parameters
        ----------
        folder : str or pathlib.Path
            Where to write `index.html`. Each table and figure is also saved there as a file.
        control : str, optional
            The method that is tested against each of the others. The default is the first.

        Returns
        -------
        pathlib.Path
            The path of the page.
        """
        from paperabc.studies import page

        return page.write(self.batches, self.notes, self._control(control), checks.folder("folder", folder))

    def save_cec(self, folder: str | Path) -> list[Path]:
        """Write the errors in the format that the CEC competitions ask for.

        Parameters
        ----------
        folder : str or pathlib.Path
            Where to write the files, which are named `Method_Function_Dimension.txt`.

        Returns
        -------
        list of pathlib.Path
            The files that were written.
        """
        return cec_format.write(self.batches, checks.folder("folder", folder))

    def _control(self, typed: str | None) -> str:
        names = list(dict.fromkeys(batch.method for batch in self.batches))
        return checks.one_of("control", typed, names) if typed else names[0]

    def __repr__(self) -> str:
        return self.summary().to_string(index=False)

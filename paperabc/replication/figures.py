"""The kinds of figure from which each paper's `figures.py` makes its own."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from paperabc.replication import figure_panels
from paperabc.replication.figure_choice import Choice
from paperabc.replication.outcome import Outcome
from paperabc.replication.protocol import DESCRIBED
from paperabc.replication.reproduction import BaseReproduction
from paperabc.replication.results import Name, Results
from paperabc.reports.figures import adaptive_state, box_plots, final_results, series
from paperabc.reports.figures.plot import Plot

# By number or name: what draws a figure, or the words for one that shows neither results nor a move.
Figures = Mapping[int | str, Callable[[BaseReproduction], Plot] | str]


@dataclass(frozen=True)
class Curves:
    """A figure of convergence curves."""

    subject: str
    panels: str  # of the protocol
    statistic: str = "median"  # the mean only where the paper says that it plots it
    across: int | None = None
    pairs: tuple[str, str] | None = None  # with these names, each base has a panel with its improved version

    def __call__(self, rep: BaseReproduction, reading: Any = DESCRIBED) -> Plot:
        results = rep.with_histories(rep.paper.panels[self.panels], Choice(reading=reading))
        if self.pairs:
            return figure_panels.paired_convergence(results, self.subject, self.statistic, self.pairs)
        return figure_panels.convergence(results, self.subject, self.statistic, self.across)


@dataclass(frozen=True)
class States:
    """A figure of adaptive state."""

    subject: str
    panels: str  # of the protocol
    columns: Mapping[str, str] | None = None  # only these of the history, with their strategies' names

    def __call__(self, rep: BaseReproduction, reading: Any = DESCRIBED) -> Plot:
        results = rep.with_histories(rep.paper.panels[self.panels], Choice(reading=reading), adaptive=True)
        shown = figure_panels.for_each_function(results.outcomes)
        return adaptive_state.strategies(shown, self.subject, self.columns)


def convergence(
    rep: BaseReproduction, title: str, panels: str, across: int = 4, pairs: bool = False, mean: bool = False
) -> Plot:
    """Draw the curves of one of the protocol's `panels`. `rep.convergence` draws any others."""
    names = ("the base", "its improved version") if pairs else None
    return Curves(title, panels, "mean" if mean or pairs else "median", across, names)(rep)


def states(
    rep: BaseReproduction, title: str, panels: str, rows: Sequence[Mapping[str, str]], value: str = "share"
) -> Plot:
    """Draw these columns of the adaptive state, as `rep.strategies` does. Each axis names its own `value`."""
    return States(title, panels, {column: name for row in rows for column, name in row.items()})(rep)


def with_runs(title: str, outcomes: Sequence[Outcome]) -> str:
    counts = sorted({len(outcome.runs) for outcome in outcomes})
    return f"{title} ({' or '.join(map(str, counts))} runs)" if counts else title


def rebuilt_note(results: Results, names: Iterable[Name]) -> str:
    """What a figure says of the † that `results.marked` gives any of these algorithms."""
    is_marked = any(results.is_reconstruction(results.version(name).label) for name in names)
    return series.REBUILT if is_marked else ""


def ranks(rep: BaseReproduction, title: str, cases: Mapping[str, pd.DataFrame]) -> Plot:
    """Critical-difference diagrams, one for each table of means."""
    note = rep.results.stand_in_note()
    marked = {
        f"{case} (stand-in)" if note else case: means.rename(columns=rep.results.marked)
        for case, means in cases.items()
    }
    rebuilt = rebuilt_note(rep.results, [name for means in cases.values() for name in means])
    return final_results.critical_differences(f"{title}.{note}".rstrip("."), marked, rebuilt)


def sensitivity(rep: BaseReproduction, title: str, part: str) -> Plot:
    """Box plots of the results under each value of the setting that one part of the paper varies."""
    return box_plots.boxes(figure_panels.for_each_setting(rep.results.select(part=part)), title, setting=part)

"""Does each paper's gain over plain ABC hold on the suites that its authors never used?"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from paperabc.algorithms.registry import as_method
from paperabc.papers.arena.contests import CEC2017, CEC2022, CONTESTS, Contest
from paperabc.papers.arena.protocol import COMPILED, OUTSIDERS
from paperabc.papers.arena.views import rank_table
from paperabc.papers.registry import Reproduction
from paperabc.replication.figures import rebuilt_note
from paperabc.replication.protocol import ResultTable
from paperabc.replication.tables.layouts import TableMaker
from paperabc.reports.figures.plot import Plot, panels
from paperabc.reports.figures.series import REBUILT
from paperabc.reports.stats.significance import mark_between
from paperabc.reports.tables.table import Entry, Row, Table

PLAIN = "ABC"
LABELS = [algorithm.label for algorithm in COMPILED]
VARIANTS = [label for label in LABELS if label not in (PLAIN, *OUTSIDERS)]
# By the rank-sum test's mark: its name, its colour and the colour of text on that.
_OUTCOMES = {
    "+": ("better", "#0072B2", "white"),
    "=": ("same", "#DDDDDD", "black"),
    "-": ("worse", "#E69F00", "black"),
}
_COUNTS = [name for name, _, _ in _OUTCOMES.values()]
_TEST = "Each function counts once, by a rank-sum test of its final errors at the 5% level."


def on_later_suites(rep: Reproduction) -> list[Reproduction]:
    """The arena on CEC2017 and CEC2022 with the parameters of `rep`, as far as each suite has what they name.

    Parameters
    ----------
    rep : Reproduction
        The arena on CEC2014.
    """
    given, later = rep.parameters, []
    shared = {name: getattr(given, name) for name in ("scale", "runs", "max_evals", "seed", "output_dir")}
    shared |= {
        name: getattr(given.execution, name) for name in ("workers", "scheduler", "fresh", "store_dir")
    }
    shared["options"] = {
        label: changes for label, changes in given.options.items() if label in LABELS
    } or None
    for contest in (CEC2017, CEC2022):
        narrowed: dict[str, Any] = {
            "functions": given.functions and [f for f in given.functions if f in contest.labels.values()],
            "dims": given.dims and [dim for dim in given.dims if dim in contest.budgets],
            "algorithms": given.algorithms and [label for label in given.algorithms if label in LABELS],
        }
        if [] not in narrowed.values():
            later.append(Reproduction(contest.protocol, **shared, **narrowed))
    return later


def _contest(rep: Reproduction) -> Contest:
    return next(contest for contest in CONTESTS.values() if contest.protocol == rep.paper.name)


def _contenders(rep: Reproduction) -> list[str]:
    return [label for label in LABELS if rep.results.select(name=label)]


def _heading(rep: Reproduction, dim: int) -> str:
    return f"{_contest(rep).title}, D = {dim}{' (stand-in)' if rep.results.stand_in_note() else ''}"


def _marks(rep: Reproduction, label: str, dim: int) -> Iterator[str]:
    for ours in rep.results.select(dim, label):
        plain = rep.results.at(ours.experiment.case, PLAIN)
        if plain and ours.experiment.function.label not in _contest(rep).unranked:
            yield mark_between(ours.sample, plain.sample)


def against_abc(reps: Sequence[Reproduction]) -> pd.DataFrame:
    """On how many functions each paper's algorithm is better than plain ABC, the same, and worse.

    Parameters
    ----------
    reps : sequence of Reproduction
        The arena on each of some suites.

    Returns
    -------
    pandas.DataFrame
        A row for each suite, dimension and algorithm that has enough runs for a test.
    """
    rows = []
    for rep in reps:
        for dim in rep.results.levels():
            for label in VARIANTS:
                marks = Counter(_marks(rep, label, dim))
                if any(counts := [marks[mark] for mark in _OUTCOMES]):
                    names = _heading(rep, dim), rep.results.marked(label)
                    rows.append((_contest(rep).suite, dim, label, *counts, *names))
    return pd.DataFrame(rows, columns=["suite", "dim", "algorithm", *_COUNTS, "heading", "name"])


def shipped(label: str) -> pd.DataFrame:
    """`against_abc` for one algorithm, from the shipped runs on CEC2017 and CEC2022.

    Parameters
    ----------
    label : str
        The paper's algorithm, such as "sdABC".
    """
    return against_abc([Reproduction(c.protocol, algorithms=[label, PLAIN]) for c in (CEC2017, CEC2022)])


def _note(counts: pd.DataFrame) -> str:
    rebuilt = [a.label for a in COMPILED if as_method(a.method).reconstruction]
    return REBUILT if counts.algorithm.isin(rebuilt).any() else ""


def _draw_bars(ax: Axes, counts: pd.DataFrame) -> None:
    left, places = np.zeros(len(counts)), np.arange(len(counts))
    for name, shade, ink in _OUTCOMES.values():
        legend = "no clear difference" if name == "same" else f"{name} than plain ABC"
        bars = ax.barh(places, counts[name], 0.72, left, color=shade, label=legend)
        ax.bar_label(bars, [str(count or "") for count in counts[name]], label_type="center", color=ink)
        left += counts[name].to_numpy()
    ax.set(xlim=(0, left.max()), xticks=[], xlabel=f"{left.max():.0f} functions")
    ax.set_yticks(places, counts.name)  # an axis of categories cannot be copied on Python 3.14
    ax.invert_yaxis()
    ax.tick_params(left=False)
    ax.spines[["left", "bottom"]].set_visible(False)


def figure(counts: pd.DataFrame) -> Plot:
    """Draw the frame of `against_abc`: a panel for each suite and dimension, and a bar for each algorithm."""
    cases = list(counts.groupby("heading", sort=False))
    title = "On how many functions does each paper's algorithm beat plain ABC?"
    note = _note(counts)
    with panels(title, len(cases), 2, (3.5, 1.5), smallest=(3.0, 1.4), note=note) as (plot, axes):
        for ax, (heading, rows) in zip(axes, cases, strict=True):
            _draw_bars(ax, rows)
            ax.set_title(str(heading))
    return plot


def table(counts: pd.DataFrame) -> Table:
    """The numbers of `figure`, for a paper."""
    headings = list(counts.heading.unique())
    rows = []
    for name, own in counts.groupby("name", sort=False):
        tallies = {row.heading: f"{row.better}/{row.same}/{row.worse}" for row in own.itertuples()}
        rows.append(Row((str(name),), [Entry(tallies.get(heading, "–")) for heading in headings]))
    caption = "Functions on which each algorithm is better than plain ABC, the same, and worse"
    data = counts.drop(columns=["heading", "name"])
    return Table(caption, ["algorithm"], headings, rows, data, note=f"{_TEST} {_note(counts)}".strip())


def means(reps: Sequence[Reproduction]) -> dict[str, pd.DataFrame]:
    """By suite and dimension: the mean errors of the compiled contenders on the ranked functions."""
    tables = {}
    for rep in reps:
        for dim in rep.results.levels():
            ranked = rep.results.means(dim, LABELS).drop(list(_contest(rep).unranked), errors="ignore")
            tables[_heading(rep, dim)] = ranked.rename(columns=rep.results.marked)
    return tables


def ranks(reps: Sequence[Reproduction]) -> Table:
    """The mean rank of each compiled contender on each suite."""
    rebuilt = max((rebuilt_note(rep.results, _contenders(rep)) for rep in reps), default="")
    note = f"CEC2017's F2 is left out, as is the custom. {rebuilt}"
    return rank_table("Mean ranks on each suite", means(reps), note)


def errors(reps: Sequence[Reproduction]) -> dict[str, Table]:
    """By suite: the table of mean errors on the functions that are ranked."""
    tables = {}
    for rep in reps:
        contest = _contest(rep)
        run = _contenders(rep)
        ranked = [label for label in contest.labels.values() if label not in contest.unranked]
        spec = ResultTable(f"Errors on {contest.title}", run or LABELS, rep.plan.levels, ranked, ranks=True)
        tables[contest.suite] = TableMaker(rep.plan, rep.results, None, spec).make()
    return tables


def lists_of_runs(reps: Sequence[Reproduction]) -> list[Table]:
    """Get each suite's runs, write its `runs.csv`, and say what was run."""
    return [rep.run().with_options(caption=f"Runs on {_contest(rep).title}") for rep in reps]

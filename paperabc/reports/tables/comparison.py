"""The table of a study: every method on every problem, with significance marks and ranks."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from paperabc.experiments.run_set import RunSet
from paperabc.problems.descriptions import short_name
from paperabc.reports.stats.comparison import Comparison
from paperabc.reports.stats.significance import sample_sd
from paperabc.reports.stats.standings import MARK_WORDS
from paperabc.reports.tables.cells import spaced, with_best_in_bold
from paperabc.reports.tables.table import Entry, Row, Table
from paperabc.reports.text import need_exponents, number, scientific


def _entries(comparison: Comparison, position: int, write: Callable[[float], str]) -> list[Entry]:
    line, standings = list(comparison.lines.values())[position], comparison.standings
    entries = [
        Entry(
            write(float(np.mean(run_set.results))),
            sd=write(sample_sd(run_set.results)),
            mark=standings.mark(position, method),
        )
        for method, run_set in line.items()
    ]
    by_method = dict(
        zip(line, with_best_in_bold(entries, standings.are_best(position, list(line))), strict=True)
    )
    return [by_method.get(method, Entry("–")) for method in comparison.methods]


def _legend(run_sets: Sequence[RunSet], runs: pd.Series) -> str:
    counts = " to ".join(dict.fromkeys((str(runs.min()), str(runs.max()))))
    kind = "the final errors, or the values where the optimum is unknown,"
    if len({run_set.has_errors for run_set in run_sets}) == 1:
        kind = "the final errors" if run_sets[0].has_errors else "the best values"
    return f"The results are {kind} of {counts} run{'s' * (counts != '1')}."


def _stub(run_set: RunSet) -> tuple[str, str]:
    """A function of a suite has only a number, so its name is added, unless the user gave another."""
    name = run_set.problem_key.label
    if run_set.problem == run_set.built_in_problem and "/" in run_set.built_in_problem:
        name = f"{name} {short_name(run_set.built_in_problem)}".strip()
    return name, str(run_set.dim or "–")


def comparison_table(comparison: Comparison, note: str = "") -> Table:
    standings, lines = comparison.standings, list(comparison.lines.values())
    data = comparison.summary()
    write = scientific if need_exponents([*data["mean"], *data["sd"]]) else number
    rows = [
        Row(_stub(next(iter(line.values()))), _entries(comparison, position, write))
        for position, line in enumerate(lines)
    ]
    has_bold = any(entry.bold for row in rows for entry in row.entries)
    footer = {"+/=/-": standings.totals(range(len(lines))), "Mean rank": standings.mean_ranks()}
    for label, totals in footer.items():
        if any(totals):
            rows.append(Row((label, ""), [*map(Entry, totals)], total=True))

    cells = [(position, method) for position, line in enumerate(lines) for method in line]
    data["rank"] = pd.Series([standings.rank(*cell) for cell in cells], dtype=float)
    data["mark"] = [MARK_WORDS[standings.mark(*cell)] for cell in cells]
    text = spaced(
        _legend(comparison.run_sets, data.runs),
        "The best mean of each row is bold, with any that tie within rounding." if has_bold else "",
        standings.note_on_marks(),
        standings.note_on_ranks(),
        note,
    )
    marks = standings.legend_of_marks(str(comparison.control))
    caption = "Comparison of methods"
    return Table(caption, ["problem", "D"], comparison.methods, rows, data, text, marks_note=marks)

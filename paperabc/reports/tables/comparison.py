"""The table of a study: every method on every problem, with significance marks and ranks."""

import numpy as np
import pandas as pd

from paperabc.experiments.run_set import RunSet
from paperabc.problems.descriptions import short_name
from paperabc.reports.stats.comparison import Comparison
from paperabc.reports.stats.significance import sample_sd
from paperabc.reports.stats.standings import MARK_WORDS, Standings
from paperabc.reports.tables.table import Entry, Row, Table
from paperabc.reports.text import number


def _entry(standings: Standings, line: int, run_set: RunSet | None) -> Entry:
    if run_set is None:
        return Entry("–")
    return Entry(
        number(float(np.mean(run_set.results))),
        bold=standings.is_best(line, run_set.method),
        sd=number(sample_sd(run_set.results)),
        mark=standings.mark(line, run_set.method),
    )


def _stub(run_set: RunSet) -> tuple[str, str]:
    """A function of a suite has only a number, so its name is added, unless the user gave another."""
    name = run_set.problem_key.label
    if run_set.problem == run_set.built_in_problem and "/" in run_set.built_in_problem:
        name = f"{name} {short_name(run_set.built_in_problem)}".strip()
    return name, str(run_set.dim or "–")


def comparison_table(comparison: Comparison, note: str = "") -> Table:
    standings, lines = comparison.standings, list(comparison.lines.values())
    rows = []
    for position, line in enumerate(lines):
        entries = [_entry(standings, position, line.get(method)) for method in comparison.methods]
        rows.append(Row(_stub(next(iter(line.values()))), entries))
    footer = {"+/=/-": standings.totals(range(len(lines))), "mean rank": standings.mean_ranks()}
    for label, totals in footer.items():
        if any(totals):
            rows.append(Row((label, ""), [*map(Entry, totals)], total=True))

    data = comparison.summary()
    cells = [(position, method) for position, line in enumerate(lines) for method in line]
    data["rank"] = pd.Series([standings.rank(*cell) for cell in cells], dtype=float)
    data["mark"] = [MARK_WORDS[standings.mark(*cell)] for cell in cells]
    counts = " to ".join(dict.fromkeys((str(data.runs.min()), str(data.runs.max()))))
    legend = f"Mean (SD) of {counts} runs: the error, or the value where the optimum is unknown."
    sentences = legend, standings.note_on_marks(str(comparison.control)), standings.note_on_ranks(), note
    text = " ".join(filter(None, sentences))
    return Table("Comparison of methods", ["problem", "D"], comparison.methods, rows, data, text)

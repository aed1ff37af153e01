"""The table of a study: every method on every problem, with significance marks and ranks."""

import pandas as pd

from paperabc.problems.descriptions import short_name
from paperabc.problems.floors import rounding_floor
from paperabc.reports.stats import significance
from paperabc.reports.stats.significance import Sample
from paperabc.reports.stats.standings import MARK_WORDS, Standings
from paperabc.reports.tables.table import Entry, Row, Table
from paperabc.reports.text import number

CASE = ["problem", "dim"]
_UNKNOWN_DIM = 30  # only for the rounding floor


def results_column(runs: pd.DataFrame) -> pd.Series:
    """The error where the optimum is known, else the best value."""
    return runs.error.fillna(runs.best)


def summary(runs: pd.DataFrame) -> pd.DataFrame:
    groups = runs.assign(result=results_column(runs)).groupby([*CASE, "method"], sort=False, dropna=False)
    spread = {"sd": lambda values: significance.sample_sd(values.to_numpy()), "median": "median"}
    return groups.result.agg(runs="size", mean="mean", **spread, best="min", worst="max").reset_index()


def floor_of(runs: pd.DataFrame) -> float:
    """The rounding floor of the one problem that these runs are on."""
    name, dim = str(runs.problem.iloc[0]).removesuffix(" (stand-in)"), runs.dim.iloc[0]
    optimum = float(runs.best.min()) - float(runs.error.min())
    return rounding_floor(name, _UNKNOWN_DIM if pd.isna(dim) else int(dim), optimum)


def _field(runs: pd.DataFrame, control: str | None = None) -> tuple[pd.MultiIndex, Standings]:
    """The problems with their dimensions, and the samples on each."""
    methods, cases, lines = list(runs.method.unique()), [], []
    by_case = runs.assign(result=results_column(runs)).groupby(CASE, sort=False, dropna=False)
    for (problem, dim), rows in by_case:
        floor = floor_of(rows)
        cases.append((problem, dim))
        lines.append(
            {m: Sample.of(values.to_numpy(float), floor) for m, values in rows.groupby("method").result}
        )
    controls = {method: control for method in methods if control is not None and method != control}
    return pd.MultiIndex.from_tuples(cases, names=CASE), Standings(methods, lines, controls)


def tied_means(runs: pd.DataFrame) -> pd.DataFrame:
    """Problems by methods, fit to be ranked: means that differ only by rounding are equal."""
    cases, field = _field(runs)
    return field.means.set_axis(cases)


def marks(runs: pd.DataFrame, control: str) -> pd.DataFrame:
    """Problems by methods: the control's +, = or -, or empty text where there is no test."""
    cases, field = _field(runs, control)
    found = [[field.mark(line, method) for method in field.algorithms] for line in range(len(cases))]
    return pd.DataFrame(found, cases, list(field.algorithms))


def _entry(field: Standings, line: int, method: str) -> Entry:
    if (sample := field.lines[line].get(method)) is None:
        return Entry("–")
    is_best = field.is_best(line, method)
    return Entry(number(sample.mean), bold=is_best, sd=number(sample.sd), mark=field.mark(line, method))


def comparison_table(runs: pd.DataFrame, control: str, note: str = "") -> Table:
    cases, field = _field(runs, control)
    rows = []
    for line, (problem, dim) in enumerate(cases):
        name = f"{problem} {short_name(problem)}".strip() if "/" in str(problem) else str(problem)
        entries = [_entry(field, line, method) for method in field.algorithms]
        rows.append(Row((name, "–" if pd.isna(dim) else str(int(dim))), entries))
    for label, totals in {"+/=/-": field.totals(range(len(cases))), "mean rank": field.mean_ranks()}.items():
        if any(totals):
            rows.append(Row((label, ""), [*map(Entry, totals)], total=True))

    data = summary(runs)
    cells = list(zip(data.groupby(CASE, sort=False, dropna=False).ngroup(), data.method, strict=True))
    data["rank"] = pd.Series([field.rank(*cell) for cell in cells], dtype=float)
    data["mark"] = [MARK_WORDS[field.mark(*cell)] for cell in cells]
    counts = " to ".join(dict.fromkeys((str(data.runs.min()), str(data.runs.max()))))
    legend = f"Mean (SD) of {counts} runs: the error, or the value where the optimum is unknown."
    sentences = legend, field.note_on_marks(control), field.note_on_ranks(), note
    return Table(
        "Comparison of methods",
        ["problem", "D"],
        field.algorithms,
        rows,
        data,
        " ".join(filter(None, sentences)),
    )

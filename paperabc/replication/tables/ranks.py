"""The tables that sum up a whole suite: Friedman ranks, post-hoc tests and Wilcoxon's test.

A rank depends on its field. So ours stand beside the printed ones only among the same algorithms, on the
same functions.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from paperabc.replication.published import printed
from paperabc.replication.results import Results
from paperabc.reports.stats import ranking, significance
from paperabc.reports.tables.table import Table

Cases = Mapping[str, tuple[int, pd.DataFrame]]  # each heading's dimension and means
_TESTS = {"p_unadjusted": "p", "p_bonferroni": "Bonferroni-Dunn", "p_holm": "Holm", "p_holland": "Holland"}
_TESTS |= {"p_finner": "Finner", "p_hochberg": "Hochberg", "z": "z"}


class _Basis(NamedTuple):
    means: pd.DataFrame  # by the paper's labels; empty if ours cannot be ranked
    shows_printed: bool
    words: str


def _basis(results: Results, level: int, means: pd.DataFrame, labels: Sequence[str]) -> _Basis:
    counts = sorted({len(outcome.runs) for name in means for outcome in results.select(level, name)})
    means = means.dropna().rename(columns=lambda name: results.version(name).label)
    if means.empty or set(means) != set(labels):
        return _Basis(
            pd.DataFrame(), True, f"not computed, as it needs results of all {len(labels)} algorithms"
        )
    functions = len(results.cases(level, quoted=results.quoted(labels)))
    words = f"{len(means)} functions, {' or '.join(map(str, counts))} runs"
    if len(means) < functions:
        return _Basis(means, False, f"{words}; the printed values, which are on {functions}, are left out")
    return _Basis(means, True, words)


def _places(ranks: pd.Series) -> pd.Series:
    return ranks.rank(method="min").map("{:.0f}".format)


def friedman_ranks(results: Results, table: int, cases: Cases) -> Table:
    rows, notes, is_printed_shown = [], [], True
    for heading, (level, means) in cases.items():
        theirs = printed(results.paper.name, table=table, dim=level, statistic="friedman_rank")
        basis = _basis(results, level, means, list(theirs.algorithm))
        ours = ranking.mean_ranks(basis.means)
        shown = theirs.set_index("algorithm").value[: None if basis.shows_printed else 0]
        for label in theirs.algorithm:
            ranks = (series.get(label, np.nan) for series in (ours, shown))
            places = (_places(series).get(label, "–") for series in (ours, shown))
            rows.append((heading, results.marked(label), *ranks, *places))
        test = ranking.friedman(ours, len(basis.means))
        outcome = (
            "" if np.isnan(test.p) else f" Friedman's statistic is {test.statistic:.4g}, p = {test.p:.3g}."
        )
        notes.append(f"{heading}: {basis.words}.{outcome}")
        is_printed_shown &= basis.shows_printed
    for row in (
        printed(results.paper.name, table=table, algorithm="").itertuples() if is_printed_shown else ()
    ):
        notes.append(f"Printed {row.statistic.removeprefix('friedman_')}: {row.printed}.")
    frame = pd.DataFrame(
        rows, columns=["case", "algorithm", "rank", "printed rank", "place", "printed place"]
    )
    note = " ".join(notes) + " Means that differ only by rounding are tied." + results.stand_in_note()
    return Table.of(f"Table {table}. Friedman ranks", frame, labels=2, note=note)


def post_hoc(results: Results, table: int, cases: Cases) -> Table:
    """Against the control that the paper chose, which is its best-ranked algorithm."""
    rows, notes = [], []
    for heading, (level, means) in cases.items():
        theirs = printed(results.paper.name, table=table, dim=level)
        control = theirs.variant.iloc[0].removeprefix("reference=")
        basis = _basis(results, level, means, [control, *theirs.algorithm.unique()])
        ours = pd.DataFrame()
        if len(basis.means) > 1:
            ours = ranking.post_hoc(ranking.mean_ranks(basis.means), len(basis.means), control)
        for label, group in theirs.groupby("algorithm", sort=False):
            labels = {"case": heading, "comparison": f"{control} against {results.marked(label)}"}
            mine = {_TESTS[name]: ours.loc[label, name] if len(ours) else np.nan for name in group.statistic}
            rows.append(labels | {"source": "ours" if len(ours) else "not run"} | mine)
            if basis.shows_printed:
                values = dict(zip(group.statistic.map(_TESTS), group.value, strict=True))
                rows.append(labels | {"source": "printed"} | values)
        notes.append(f"{heading}: {basis.words}.")
    note = " ".join(notes) + " Our adjusted p-values are capped at 1." + results.stand_in_note()
    made = Table.of(f"Table {table}. Post-hoc tests", pd.DataFrame(rows), labels=3, note=note)
    return replace(made, rows=[row._replace(muted=row.labels[-1] == "printed") for row in made.rows])


def suite_tests(results: Results, table: int) -> Table:
    """The signed-rank test over all functions, for each printed pair."""
    rows = []
    for (level, label, variant), group in printed(results.paper.name, table=table).groupby(
        ["dim", "algorithm", "variant"]
    ):
        pair = [variant.removeprefix("reference="), label]
        theirs = group.set_index("statistic").value[list(significance.SuiteTest._fields)]
        for position, (view, names) in enumerate(results.views(pair).items()):
            basis = _basis(results, level, results.field(level, list(names.values())), pair)
            if basis.means.empty and position:
                continue
            test = (
                significance.suite_wilcoxon(*basis.means[pair].to_numpy().T)
                if len(basis.means)
                else [np.nan] * 3
            )
            title = f"{pair[0]} against {results.marked(label)}" + (f" [{view}]" if position else "")
            words = basis.words.split(";")[0] if len(basis.means) else "not run"
            rows.append((level, title, *test, *(theirs if basis.shows_printed else [np.nan] * 3), words))
    columns = ["D", "pair", "R+", "R−", "p", "printed R+", "printed R−", "printed p", "ours rest on"]
    frame = pd.DataFrame(rows, columns=columns)
    note = "Means that differ only by rounding are tied."
    if frame["printed p"].isna().any():
        note += " Printed values are left out beside ours on fewer functions; under six, there is no test."
    caption = f"Table {table}. Wilcoxon's test over the suite"
    return Table.of(caption, frame, labels=2, digits=4, note=note + results.stand_in_note())

"""The tables that sum up a whole suite: Friedman ranks, post-hoc tests and Wilcoxon's test.

A rank depends on its field. So ours stand beside the printed ones only among the same algorithms, on the
same functions.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from paperabc.replication.protocol import DESCRIBED, Version
from paperabc.replication.published import printed
from paperabc.replication.results import Results
from paperabc.replication.tables.cells import NOTHING, versions_under
from paperabc.replication.tables.notes import RECONSTRUCTION, on_readings, under
from paperabc.reports.stats import ranking, significance
from paperabc.reports.tables.cells import spaced
from paperabc.reports.tables.table import Entry, Row, Table
from paperabc.reports.text import listed, number, scientific

# Each heading's dimension and means. A table shows the first at each dimension, and its CSV holds all.
Cases = Mapping[str, tuple[int, pd.DataFrame]]
_TESTS = {"z": "z", "p_unadjusted": "p", "p_bonferroni": "Bonferroni-Dunn", "p_holm": "Holm"}
_TESTS |= {"p_holland": "Holland", "p_finner": "Finner", "p_hochberg": "Hochberg"}
_TIES = "Means that differ only by rounding are tied."


class _Basis(NamedTuple):
    means: pd.DataFrame  # by the paper's labels; empty if ours cannot be ranked
    versions: list[Version]
    shows_printed: bool
    words: str


def _basis(results: Results, level: int, means: pd.DataFrame, labels: Sequence[str]) -> _Basis:
    versions = [results.version(name) for name in means]
    counts = sorted({len(outcome.runs) for name in means for outcome in results.select(level, name)})
    means = means.dropna().set_axis([version.label for version in versions], axis=1)
    if means.empty or set(means) != set(labels):
        return _Basis(
            pd.DataFrame(), [], True, f"nothing, as it needs results of all {len(labels)} algorithms"
        )
    functions = len(results.cases(level, quoted=results.quoted(labels)))
    words = f"{len(means)} functions and {' or '.join(map(str, counts))} runs"
    return _Basis(means, versions, len(means) >= functions, words)


def _shown(cases: Cases) -> list[str]:
    first: dict[int, str] = {}
    for heading, (level, _) in cases.items():
        first.setdefault(level, heading)
    return list(first.values())


def cases_under(results: Results, table: int, reading: str) -> Cases:
    """The means that one of the paper's tables ranks: first under this reading, and then under the others."""
    rows = printed(results.paper.name, table=table).query("algorithm != ''")
    controls = [variant.removeprefix("reference=") for variant in rows.variant.unique() if variant]
    labels = list(dict.fromkeys([*controls, *rows.algorithm]))
    fields = {reading: versions_under(results, reading, labels)}
    for name, view in results.views(labels).items():
        if list(view.values()) not in fields.values():
            fields.setdefault(name, list(view.values()))
    return {
        f"D = {level}" + ("" if name == DESCRIBED else f", {name}"): (level, results.field(level, versions))
        for name, versions in fields.items()
        for level in map(int, rows.dim.unique())
    }


def _notes(results: Results, bases: Mapping[int, _Basis]) -> dict[str, str]:
    """The notes of a `Table` that rests on these means, by dimension."""
    ranked = {level: basis for level, basis in bases.items() if len(basis.means)}
    scopes = {basis.words for basis in ranked.values()}
    if len(scopes) > 1:
        scopes = {listed(f"{basis.words} at D = {level}" for level, basis in ranked.items())}
    versions = dict.fromkeys(version for basis in ranked.values() for version in basis.versions)
    quoted = results.quoted(versions)
    lacking = [f"D = {level}" for level in bases if level not in ranked]
    note = spaced(
        *(f"Our results rest on {scope}." for scope in scopes),
        on_readings(version for version in versions if version.label not in quoted),
        f"For {listed(quoted)} we take the paper's means." if quoted else "",
        _TIES,
        f"Not all the algorithms were run at {listed(lacking)}." if lacking else "",
        RECONSTRUCTION if any(results.is_reconstruction(version.label) for version in versions) else "",
        results.stand_in_note().strip(),
    )
    is_whole = all(basis.shows_printed for basis in ranked.values())
    left_out = "The paper's values are left out where they cover more functions than ours."
    return {"note": note, "printed_note": "" if is_whole else left_out}


def _entry(ours: Any, theirs: Any, write: Any = number, bold: bool = False) -> Entry:
    return Entry(
        NOTHING if pd.isna(ours) else write(ours), bold=bold, printed="" if pd.isna(theirs) else write(theirs)
    )


def _places(ranks: pd.Series) -> pd.Series:
    return ranks.rank(method="min").map("{:.0f}".format)


def friedman_ranks(results: Results, table: int, cases: Cases, reading: str = DESCRIBED) -> Table:
    """Each algorithm's mean rank and place, with a pair of columns for each dimension."""
    records, tests = [], []
    bases: dict[int, _Basis] = {}
    entries: dict[str, list[Entry]] = {}
    for heading, (level, means) in cases.items():
        rows = printed(results.paper.name, table=table, dim=level, statistic="friedman_rank")
        basis = _basis(results, level, means, list(rows.algorithm))
        ours = ranking.mean_ranks(basis.means)
        theirs = rows.set_index("algorithm").value[: None if basis.shows_printed else 0]
        our_places, their_places = _places(ours), _places(theirs)
        is_shown = heading in _shown(cases) and len(ours) > 0
        for label in rows.algorithm:
            ranks = ours.get(label, np.nan), theirs.get(label, np.nan)
            place, their_place = our_places.get(label, NOTHING), their_places.get(label, NOTHING)
            records.append((heading, results.marked(label), *ranks, place, their_place))
            if is_shown:
                entries.setdefault(results.marked(label), []).extend(
                    [
                        _entry(*ranks, "{:.2f}".format, bold=place == "1"),
                        _entry(place, their_places.get(label), str, bold=place == "1"),
                    ]
                )
        bases.setdefault(level, basis)
        if is_shown and not np.isnan((test := ranking.friedman(ours, len(basis.means))).p):
            tests.append(f"{test.statistic:.4g} (p = {test.p:.3g}) at D = {level}")

    notes = _notes(results, bases)
    statistics = f"Friedman's statistic is {listed(tests)}." if tests else ""
    notes["note"] = spaced("A lower rank is better.", statistics, notes["note"])
    stated = printed(results.paper.name, table=table, algorithm="").itertuples()
    if values := [f"{row.statistic.removeprefix('friedman_')} = {row.printed}" for row in stated]:
        notes["printed_note"] = notes["printed_note"] or f"The paper has {listed(values)}."
    levels = [level for level, basis in bases.items() if len(basis.means)]
    header = ["case", "algorithm", "rank", "printed rank", "place", "printed place"]
    return Table(
        f"Table {table}. Mean ranks by Friedman's test{under(reading)}",
        ["algorithm"],
        ["Mean rank", "Place"] * len(levels),
        [Row((name,), found) for name, found in entries.items()],
        pd.DataFrame(records, columns=header),
        notes["note"],
        notes["printed_note"],
        groups=[f"D = {level}" for level in levels for _ in range(2)],
    )


def post_hoc(results: Results, table: int, cases: Cases, reading: str = DESCRIBED) -> Table:
    """Against the control that the paper chose, which is its best-ranked algorithm."""
    stated = set(printed(results.paper.name, table=table).statistic)
    names = [name for name in _TESTS if name in stated]
    records, controls = [], {}
    bases: dict[int, _Basis] = {}
    entries: dict[str, dict[int, list[Entry]]] = {}
    for heading, (level, means) in cases.items():
        theirs = printed(results.paper.name, table=table, dim=level)
        control = theirs.variant.iloc[0].removeprefix("reference=")
        basis = _basis(results, level, means, [control, *theirs.algorithm.unique()])
        bases.setdefault(level, basis)
        ours = pd.DataFrame()
        if len(basis.means) > 1:
            ours = ranking.post_hoc(ranking.mean_ranks(basis.means), len(basis.means), control)
        for label, group in theirs.groupby("algorithm", sort=False):
            comparison = f"{control} against {results.marked(label)}"
            labels = {"case": heading, "comparison": comparison}
            mine = {_TESTS[name]: ours.loc[label, name] if len(ours) else np.nan for name in group.statistic}
            values = (
                dict(zip(group.statistic.map(_TESTS), group.value, strict=True))
                if basis.shows_printed
                else {}
            )
            records.append(labels | {"source": "ours" if len(ours) else "not run"} | mine)
            records += [labels | {"source": "printed"} | values] * basis.shows_printed
            if len(ours) and heading in _shown(cases):
                found = [_tested(name, mine.get(_TESTS[name]), values.get(_TESTS[name])) for name in names]
                entries.setdefault(results.marked(label), {})[level] = found
                controls[level] = control
    levels = [level for level, basis in bases.items() if len(basis.means) > 1]
    notes = _notes(results, bases)
    legend = (
        "Each named procedure adjusts p for the number of comparisons, up to 1. Values below 0.05 are bold."
    )
    return Table(
        f"Table {table}. Post-hoc tests of the mean ranks{under(reading)}",
        ["algorithm"],
        [_TESTS[name] for name in names] * len(levels),
        _by_dimension(entries, levels, len(names)),
        pd.DataFrame(records),
        spaced(legend, notes["note"]),
        notes["printed_note"],
        groups=[f"Against {controls[level]} at D = {level}" for level in levels for _ in names],
    )


def _by_dimension(
    entries: Mapping[str, Mapping[int, list[Entry]]], levels: list[int], count: int
) -> list[Row]:
    """A row for each title, with so many columns for each dimension."""
    return [
        Row((title,), [entry for level in levels for entry in found.get(level, [Entry(NOTHING)] * count)])
        for title, found in entries.items()
    ]


def _tested(statistic: str, ours: Any, theirs: Any) -> Entry:
    if not statistic.startswith("p_"):
        return _entry(ours, theirs, "{:.2f}".format if statistic == "z" else "{:g}".format)
    return _entry(ours, theirs, scientific, bold=pd.notna(ours) and ours < significance.ALPHA)


def suite_tests(results: Results, table: int, reading: str = DESCRIBED) -> Table:
    """The signed-rank test over all functions, for each printed pair, with columns for each dimension."""
    fields, records, bases = significance.SuiteTest._fields, [], []
    entries: dict[str, dict[int, list[Entry]]] = {}
    stated = printed(results.paper.name, table=table).groupby(["dim", "algorithm", "variant"], sort=False)
    for (level, label, variant), group in stated:
        pair = [variant.removeprefix("reference="), label]
        title, values = f"{pair[0]} against {results.marked(label)}", group.set_index("statistic").value
        for view, versions in results.views(pair).items():
            basis = _basis(results, level, results.field(level, list(versions.values())), pair)
            is_run = len(basis.means) > 0
            ours = significance.suite_wilcoxon(*basis.means[pair].to_numpy().T) if is_run else [np.nan] * 3
            theirs = values[list(fields)] if basis.shows_printed else [np.nan] * 3
            if is_run or view == DESCRIBED:
                name = title if view == DESCRIBED else f"{title} [{view}]"
                records.append((level, name, *ours, *theirs, basis.words if is_run else "not run"))
            if is_run and list(versions.values()) == versions_under(results, reading, pair):
                entries.setdefault(title, {})[level] = [*map(_tested, fields, ours, theirs)]
                bases.append((level, basis))

    levels = sorted({level for level, _ in bases})
    versions_shown = [version for _, basis in bases for version in basis.versions]
    notes = _notes(results, {level: basis._replace(versions=versions_shown) for level, basis in bases})
    legend = (
        "R+ sums the ranks of the functions on which the first algorithm is better, and R− those on which"
        " it is worse. A p below 0.05 is bold. With fewer than six functions there is no test."
    )
    header = ["D", "pair", "R+", "R−", "p", "printed R+", "printed R−", "printed p", "ours rest on"]
    return Table(
        f"Table {table}. Wilcoxon's signed-rank test over all functions{under(reading)}",
        ["pair"],
        ["R+", "R−", "p"] * len(levels),
        _by_dimension(entries, levels, len(fields)),
        pd.DataFrame(records, columns=header),
        spaced(legend, notes["note"]),
        notes["printed_note"],
        groups=[f"D = {level}" for level in levels for _ in fields],
    )

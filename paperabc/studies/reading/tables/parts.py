"""Runs from a table. Columns that name the method, problem or dimension cut it into parts.

A long table has one column of results. Any other is a matrix, with a column for each run, function, method
or checkpoint.
"""

import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from paperabc import checks
from paperabc.studies import suites
from paperabc.studies.reading import cells, names, vocabulary
from paperabc.studies.reading.cells import Cell, as_text
from paperabc.studies.reading.file_runs import FileRuns
from paperabc.studies.reading.names import Labels
from paperabc.studies.reading.place import Place
from paperabc.studies.reading.request import LABEL_ROLES, RESULT_ROLES
from paperabc.studies.reading.tables import (
    headings,
    long_tables,
    matrices,
    result_columns,
    statistic_rows,
    unknown_columns,
)
from paperabc.studies.reading.tables.grids import CellGrid
from paperabc.studies.reading.tables.headings import Headings
from paperabc.studies.remarks import ONLY_STATISTICS, NoRuns, some

ONLY_MEANS = "holds no runs: it has one number for each method and function, as a table of means has"


def read(grid: CellGrid, place: Place) -> list[FileRuns]:
    place = replace(place, preview=grid.preview())
    grid = statistic_rows.without_them(_chosen_rows(grid, place), place)
    heads = headings.of(grid, place)
    if _is_summary(grid, heads):
        raise NoRuns(ONLY_STATISTICS)
    if heads.has("run"):
        grid = _unmerged(grid, heads.all(*LABEL_ROLES), place)
    parts = _parts(grid, heads)

    names_runs = heads.has("run") or place.path.run
    if not names_runs and _has_a_row_for_each_method(grid, heads, len(parts)):
        raise NoRuns(ONLY_MEANS)
    found = _runs_in(parts, grid, heads, place)
    if not names_runs and len(found) > 1 and all(map(_is_one_number, found)):
        raise NoRuns(ONLY_MEANS)
    return found


def _runs_in(parts: dict[Labels, CellGrid], grid: CellGrid, heads: Headings, place: Place) -> list[FileRuns]:
    unknown_columns.check_words(grid, list(parts.values()), heads, place)
    if results := result_columns.of(grid, heads, place):
        found = [long_tables.read(part, heads, results, labels, place) for labels, part in parts.items()]
        unused = set(heads.all("", "ignore", "statistic", *RESULT_ROLES)) - set(results.values())
    else:
        found = [runs for labels, part in parts.items() for runs in matrices.read(part, heads, labels, place)]
        unused = set(heads.all("ignore", "statistic"))
    if named := [heads.texts[k] for k in sorted(unused) if heads.texts[k]]:
        place.note(f"these columns were not used: {some(named)}")
    return found


def _is_one_number(runs: FileRuns) -> bool:
    return len(runs.values) == 1 and not runs.histories


def _has_a_row_for_each_method(grid: CellGrid, heads: Headings, parts: int) -> bool:
    """Whether each method has one row on a problem, under headings that are no runs or checkpoints."""
    has_plain_headings = any(heads.texts) and not heads.has("side")
    return heads.has("method") and has_plain_headings and parts > 1 and parts == len(grid.rows)


def _chosen_rows(grid: CellGrid, place: Place) -> CellGrid:
    """Those that `columns={"only": "Indicator=Fitness"}` keeps."""
    texts = [as_text(heading) for heading in grid.header]
    for condition in place.request.columns.get("only", ()):
        heading, _, value = (part.strip() for part in condition.partition("="))
        for k in place.request.find(heading, texts, by_number=True):
            held = [as_text(cell) for cell in grid.column(k)]
            wanted = checks.one_of(heading, as_text(cells.parse(value, ".")), dict.fromkeys(held))
            grid = grid.with_rows([i for i, text in enumerate(held) if text == wanted])
    return grid


def _is_summary(grid: CellGrid, heads: Headings) -> bool:
    """Whether it has columns such as the mean beside labels, and no row or column for each run."""
    if (
        not heads.has("statistic")
        or heads.has("side")
        or not heads.declared.isdisjoint(heads.all(*RESULT_ROLES))
    ):
        return False
    if any(checks.plain(heads.texts[k]) != "runs" for k in heads.all("run")):  # "runs" counts them
        return False
    return heads.has("method", "problem", *RESULT_ROLES) or grid.is_text(0)


def _unmerged(grid: CellGrid, columns: Sequence[int], place: Place) -> CellGrid:
    """A spreadsheet's merged cells hold their label only in the first row."""
    rows = [list(row) for row in grid.rows]
    for above, row in itertools.pairwise(rows):
        for k in columns:
            if row[k] == "" and above[k] != "":
                row[k] = above[k]
                place.note("empty labels were taken from the row above")
    return replace(grid, rows=rows)


def _parts(grid: CellGrid, heads: Headings) -> dict[Labels, CellGrid]:
    columns = [k for k in heads.all(*LABEL_ROLES) if not grid.is_empty(k)]
    by_cells = defaultdict(list)
    for position, row in enumerate(grid.rows):
        for k in columns:
            if cells.is_missing(row[k]):
                line = grid.lines[position]
                raise ValueError(f"line {line} has no {heads.roles[k]}, though other lines have one")
        by_cells[tuple(row[k] for k in columns)].append(position)
    by_labels: dict[Labels, list[int]] = defaultdict(list)
    for key, positions in by_cells.items():
        by_labels[_labels(dict(zip(columns, key, strict=True)), heads, grid.lines[positions[0]])] += positions
    return {labels: grid.with_rows(sorted(positions)) for labels, positions in by_labels.items()}


def _labels(row: dict[int, Cell], heads: Headings, line: int) -> Labels:
    said = {role: _joined(row, heads, role) for role in LABEL_ROLES}
    labels = names.of_problem(said["problem"]) if said["problem"] else Labels()
    dim = None
    if said["dim"]:
        dim = names.of_name(said["dim"]).labels.dim
        dim = dim or checks.whole_number(f"the dimension in line {line}", said["dim"], 1, checks.MAX_DIM)
    suite = suites.suite_name(said["suite"]) if said["suite"] else None
    return labels._replace(method=said["method"] or None, dim=dim, suite=suite)


def _joined(row: dict[int, Cell], heads: Headings, role: str) -> str:
    """One label from the columns of a role, such as "ABC (colony=20)"."""
    columns = [k for k in row if heads.roles[k] == role]
    if not columns:
        return ""
    main = min(columns, key=lambda k: (vocabulary.role(heads.texts[k]) != role, cells.is_number(row[k])))
    details = ", ".join(f"{heads.name(k)}={as_text(row[k])}" for k in columns if k != main)
    return f"{as_text(row[main])} ({details})" if details else as_text(row[main])

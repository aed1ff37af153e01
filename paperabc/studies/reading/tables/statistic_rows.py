"""Leaving out the rows that sum up the runs, without losing a method that is called "best" or "mean"."""

import statistics
from collections import Counter
from collections.abc import Sequence

import numpy as np

from paperabc.studies.reading import vocabulary
from paperabc.studies.reading.cells import Cell, as_text, is_number
from paperabc.studies.reading.place import Place
from paperabc.studies.reading.tables.grids import CellGrid
from paperabc.studies.remarks import ONLY_STATISTICS, NoRuns

MOST_STATISTICS = 6  # rows under a table
FEWEST_RUNS = 5  # whose mean another run hardly ever equals by chance


def without_them(grid: CellGrid, place: Place) -> CellGrid:
    declared = place.request.roles_of([as_text(heading) for heading in grid.header], by_number=True)
    left_out: set[int] = set()
    for k, heading in enumerate(grid.header):
        left_out.update(_labelled_in(grid, k, declared.get(k) or vocabulary.role(heading)))
    left_out = left_out or set(_unlabelled(grid, place))
    if not left_out:
        return grid
    if len(left_out) == len(grid.rows):
        raise NoRuns(ONLY_STATISTICS)
    place.note("rows of statistics such as the mean were left out")
    grid = grid.with_rows([i for i in range(len(grid.rows)) if i not in left_out])
    return grid.with_columns([k for k, h in enumerate(grid.header) if h != "" or not grid.is_empty(k)])


def _labelled_in(grid: CellGrid, k: int, role: str) -> list[int]:
    """The rows that this column marks as statistics."""
    marked = [i for i, row in enumerate(grid.rows) if vocabulary.is_statistic(row[k])]
    lists_statistics = len({grid.rows[i][k] for i in marked}) > 1 and role not in ("method", "problem")
    if role == "run" or lists_statistics:
        return marked
    leading = [i for i in marked if not _count_filled(grid.rows[i][:k])]
    has_heading = role or grid.header[k] != ""
    return _without_names(grid, k, leading) if leading and has_heading and grid.is_text(k) else leading


def _unlabelled(grid: CellGrid, place: Place) -> range:
    """The last rows, if an empty line sets them apart and one of them is the mean of the runs above."""
    count = len(grid.rows)
    columns = [k for k in range(len(grid.header)) if all(is_number(row[k]) for row in grid.rows)]
    values = np.array([grid.column(k) for k in columns], dtype=float).T
    if not columns or not np.isfinite(values).all():
        return range(0)
    for start in range(max(count - MOST_STATISTICS, FEWEST_RUNS), count):
        is_apart = grid.lines[start] - grid.lines[start - 1] > grid.lines[1] - grid.lines[0]
        if not _has_mean(values[start:], values[:start], 1e-3 if is_apart else 1e-9):
            continue
        if is_apart:
            place.warn(
                f"from line {grid.lines[start]} on, it has the mean of the runs above, and no more runs"
            )
            return range(start, count)
        place.warn("one of its last lines is the mean of those above; if it is no run, label or delete it")
        break
    return range(0)


def _has_mean(below: np.ndarray, runs: np.ndarray, tolerance: float) -> bool:
    """Whether a row below is the mean of the runs, as none of the runs is."""
    with np.errstate(over="ignore", invalid="ignore"):
        mean = runs.mean(axis=0)
        in_runs, in_below = (np.isclose(x, mean, tolerance, 0).all(axis=1).any() for x in (runs, below))
    return bool(in_below and not in_runs)


def _without_names(grid: CellGrid, k: int, marked: list[int]) -> list[int]:
    """In a column of names, a word that labels several complete rows is a name."""
    counts, usual = Counter(grid.column(k)), statistics.median(map(_count_filled, grid.rows))
    return [i for i in marked if counts[grid.rows[i][k]] == 1 or _count_filled(grid.rows[i]) < usual]


def _count_filled(row: Sequence[Cell]) -> int:
    return sum(cell != "" for cell in row)

"""Leaving out the rows that sum up the runs, without losing a method that is called "best" or "mean"."""

import statistics
from collections import Counter
from collections.abc import Sequence

from paperabc.studies.reading import vocabulary
from paperabc.studies.reading.cells import Cell, as_text
from paperabc.studies.reading.place import Place
from paperabc.studies.reading.tables.grids import CellGrid
from paperabc.studies.remarks import ONLY_STATISTICS, NoRuns


def without_them(grid: CellGrid, place: Place) -> CellGrid:
    declared = place.request.roles_of([as_text(heading) for heading in grid.header], by_number=True)
    left_out: set[int] = set()
    for k, heading in enumerate(grid.header):
        left_out.update(_labelled_in(grid, k, declared.get(k) or vocabulary.role(heading)))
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


def _without_names(grid: CellGrid, k: int, marked: list[int]) -> list[int]:
    """In a column of names, a word that labels several complete rows is a name."""
    counts, usual = Counter(grid.column(k)), statistics.median(map(_count_filled, grid.rows))
    return [i for i in marked if counts[grid.rows[i][k]] == 1 or _count_filled(grid.rows[i]) < usual]


def _count_filled(row: Sequence[Cell]) -> int:
    return sum(cell != "" for cell in row)

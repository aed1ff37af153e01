"""Leaving out the rows that sum up the runs, without losing a method that is called "best" or "mean"."""

import statistics
from collections import Counter
from collections.abc import Sequence

from paperabc.studies.reading import vocabulary
from paperabc.studies.reading.cells import Cell, as_text
from paperabc.studies.reading.grids import ONLY_STATISTICS, CellGrid
from paperabc.studies.reading.place import Place
from paperabc.studies.remarks import NoRuns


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
    if not marked:
        return []
    words = Counter(grid.rows[i][k] for i in marked)
    if role == "run" or (len(words) > 1 and role not in ("method", "problem")):
        return marked
    leading = [i for i in marked if not any(cell != "" for cell in grid.rows[i][:k])]
    if not grid.is_text(k) or not (role or grid.header[k] != ""):
        return leading
    # In a column of names, a word that labels several complete rows is a name.
    usual = statistics.median(_count_filled(row) for row in grid.rows)
    return [i for i in leading if words[grid.rows[i][k]] == 1 or _count_filled(grid.rows[i]) < usual]


def _count_filled(row: Sequence[Cell]) -> int:
    return sum(cell != "" for cell in row)

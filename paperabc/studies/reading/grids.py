"""Finding the table in rows of cells: its header, its body, and what only stands around them."""

import math
import re
import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from paperabc.studies.reading import names
from paperabc.studies.reading.found import Place
from paperabc.studies.reading.text import Cell, check_cells
from paperabc.studies.remarks import NoRuns

NO_RUNS = "holds no runs, only statistics of them such as mean ± SD; tests need each run's result"
_MEAN_AND_SD = re.compile(r"±$|[-+]?\d[\d.,eE+-]*\s*(±|\+/?-|\()\s*\d")


@dataclass(frozen=True)
class Grid:
    header: Sequence[Cell]  # "" where there is none
    rows: Sequence[Sequence[Cell]]
    lines: Sequence[int]  # the number of each row in its file

    def column(self, k: int) -> list[Cell]:
        return [row[k] for row in self.rows]

    def with_columns(self, kept: Sequence[int]) -> "Grid":
        rows = [[row[k] for k in kept] for row in self.rows]
        return replace(self, header=[self.header[k] for k in kept], rows=rows)

    def with_rows(self, kept: Sequence[int]) -> "Grid":
        return replace(self, rows=[self.rows[k] for k in kept], lines=[self.lines[k] for k in kept])

    def is_text(self, k: int) -> bool:
        return sum(map(_is_text, self.column(k))) > sum(map(_is_number, self.column(k)))

    def numbers(self, k: int) -> np.ndarray:
        """A column as numbers, with NaN for what is missing."""
        for line, cell in zip(self.lines, self.column(k), strict=True):
            if _is_text(cell):
                raise ValueError(f"line {line} has {str(cell)[:40]!r} where a number belongs")
        return np.array([math.nan if cell == "" else cell for cell in self.column(k)], dtype=float)


def _is_number(cell: Cell) -> bool:
    return isinstance(cell, float)


def _is_text(cell: Cell) -> bool:
    return isinstance(cell, str) and cell != ""


def counts_up(cells: Sequence[Cell]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..., as labels are and results hardly ever."""
    return len(cells) > 1 and any(list(cells) == list(range(first, first + len(cells))) for first in (0, 1))


def _filled(row: Sequence[Cell]) -> list[Cell]:
    return [cell for cell in row if cell != ""]


def _is_known(cell: Cell) -> bool:
    return _is_text(cell) and bool(names.role(cell) or names.function(cell) or names.is_run(cell))


def _is_summary(row: Sequence[Cell]) -> bool:
    first = _filled(row)[0]
    return names.role(first) == "summary" or str(first).lower() == "best"


def _is_numbered(row: Sequence[Cell], below: Sequence[Sequence[Cell]]) -> bool:
    """Whether a row of numbers is a header: the numbers of runs or functions, or counts of evaluations."""
    numbers = [cell for cell in row if isinstance(cell, float)]
    has_corner = row[0] == "" or bool(names.role(row[0]))
    are_whole = all(cell.is_integer() for cell in numbers)
    is_rising = are_whole and len(numbers) > 1 and numbers == sorted(set(numbers))
    if not below or len(numbers) < len(_filled(row[-len(numbers) :])):
        return False
    return (is_rising and has_corner and below[0][0] != "") or (counts_up(numbers) and len(numbers) > 2)


def _header(above: Sequence[list[Cell]], width: int) -> int | None:
    """Which of the rows above the body is its header: the best-known of those that are about as wide."""
    merits = {}
    for k, row in enumerate(above):
        filled, known = _filled(row), sum(map(_is_known, row))
        is_as_wide = len(row) <= width + 1 and len(filled) >= max(width - 1, min(width, 2))
        is_sentence = 0 < 2 * sum(map(_is_number, row)) < len(filled) and 2 * known < len(filled)
        if (is_as_wide or known >= 2) and not is_sentence:
            merits[k] = known, len(set(filled)), k
    return max(merits, key=merits.__getitem__, default=None)


def _without_comment_sign(row: list[Cell], width: int) -> list[Cell]:
    """NumPy writes its header after a #."""
    if row[0] in ("#", "%") and len(row) > width:
        row = row[1:]
    return [re.sub("^[#%] ", "", row[0]) if isinstance(row[0], str) else row[0], *row[1:]]


def _trimmed(cells: Sequence[list[Cell]]) -> dict[int, list[Cell]]:
    """The rows that hold anything, by their line, without the empty margins."""
    spans = {line: [k for k, cell in enumerate(row) if cell != ""] for line, row in enumerate(cells, 1)}
    margin = min((span[0] for span in spans.values() if span), default=0)
    return {line: cells[line - 1][margin : span[-1] + 1] for line, span in spans.items() if span}


def _has_value(row: Sequence[Cell]) -> bool:
    return any(isinstance(cell, float) and not math.isnan(cell) for cell in row)


def _is_comment(row: Sequence[Cell]) -> bool:
    return bool(re.match("[#%](?![A-Z])", str(row[0])))  # not a spreadsheet's #DIV/0!


def _rows_of_numbers(rows: Sequence[list[Cell]]) -> list[int]:
    """Those that have numbers where most rows do. A title such as "D = 30" has them elsewhere."""
    tail = [cell for row in rows[-20:] for cell in row]
    if 4 * sum(bool(_MEAN_AND_SD.match(str(cell))) for cell in tail) > sum(map(_is_number, tail)):
        raise NoRuns(NO_RUNS)
    valued = {k: row for k, row in enumerate(rows) if _has_value(row) and not _is_comment(row)}
    numbers = Counter(j for row in valued.values() for j, cell in enumerate(row) if _is_number(cell))
    words = Counter(j for row in valued.values() for j, cell in enumerate(row) if _is_text(cell))
    most = max(numbers.values(), default=0)
    numeric = [j for j, count in numbers.items() if count > words[j] and 4 * count >= most]
    counts = {k: sum(_is_number(row[j]) for j in numeric if j < len(row)) for k, row in valued.items()}
    usual = statistics.median(counts.values()) if counts else 0
    found = [k for k, count in counts.items() if count > usual / 2]
    if not found or len(found) < (len(rows) - 20) / 4:
        raise NoRuns("holds no runs: it has no table of numbers")
    return found


def _head(rows: Sequence[list[Cell]], start: int, width: int) -> tuple[int | None, list[Cell], int]:
    """The header's position and cells, and where the body starts, from the first row of numbers."""
    is_named = start > 0 and any(map(_is_known, rows[start - 1])) and len(rows[start - 1]) >= width
    if not is_named and _is_numbered(rows[start], rows[start + 1 :]):
        return start, rows[start], start + 1
    above = [_without_comment_sign(row, width) for row in rows[:start]]
    position = _header(above, width)
    if position is None:
        return None, [], start
    while start > position + 1 and _has_value(rows[start - 1]) and not _is_comment(rows[start - 1]):
        start -= 1  # a damaged first row is no title
    header, first = above[position], [row[0] for row in rows[start:]]
    lacks_corner = len(header) == width - 1 and (_is_text(first[0]) or counts_up(first))  # as R writes it
    return position, ["", *header] if lacks_corner and not names.role(header[0]) else header, start


def find_table(cells: Sequence[list[Cell]], place: Place) -> Grid:
    by_line = _trimmed(cells)
    lines, rows = list(by_line), list(by_line.values())
    numbered = _rows_of_numbers(rows)
    heading, header, start = _head(rows, numbered[0], max(len(rows[k]) for k in numbered))
    end = max(k for k, row in enumerate(rows) if any(map(_is_number, row)))
    below = [k for k in range(start, len(rows)) if rows[k] != header and not _is_comment(rows[k])]
    summaries = {k for k in below if _is_summary(rows[k])}
    kept = [k for k in below if k <= end and k not in summaries]
    if not kept:
        raise NoRuns(NO_RUNS)
    body = [cell for k in kept for cell in rows[k]]
    if sum(map(_is_text, body)) > sum(map(_is_number, body)) and sum(map(_is_known, header)) < 2:
        raise NoRuns("holds no runs: it is mostly words")
    if summaries:
        place.note("rows of statistics such as the mean were left out")
    for k in sorted(set(range(len(rows))) - {*kept, *summaries, heading}):
        is_title = k < (start if heading is None else heading)
        report = place.note if is_title or rows[k] == header or _is_comment(rows[k]) else place.warn
        report(f"line {lines[k]} was left out, as no part of the table")
    width = max(len(header), *(len(rows[k]) for k in kept))
    check_cells(width * len(kept))
    padded = [row + [""] * (width - len(row)) for row in (header, *(rows[k] for k in kept))]
    return Grid(padded[0], padded[1:], [lines[k] for k in kept])

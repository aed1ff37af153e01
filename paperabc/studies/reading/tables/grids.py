"""Finding the table in rows of cells: its header, its body, and what only stands around them."""

import math
import re
import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from paperabc.studies.reading import cells, names, vocabulary
from paperabc.studies.reading.cells import Cell, as_text, counts_up, is_number, is_text
from paperabc.studies.reading.place import Place
from paperabc.studies.remarks import ONLY_STATISTICS, NoRuns

MOST_LINES_AROUND = 20  # titles and footnotes, beside a table of any size

Row = list[Cell]
_MEAN_AND_SD = re.compile(r"±$|[-+]?\d[\d.,eE+-]*\s*(±|\+/?-|\()\s*\d")


@dataclass(frozen=True)
class CellGrid:
    """A table whose rows are all as long as its header."""

    header: Sequence[Cell]  # "" where there is none
    rows: Sequence[Sequence[Cell]]
    lines: Sequence[int]  # the number of each row in its file

    def column(self, k: int) -> list[Cell]:
        return [row[k] for row in self.rows]

    def with_columns(self, kept: Sequence[int]) -> "CellGrid":
        rows = [[row[k] for k in kept] for row in self.rows]
        return replace(self, header=[self.header[k] for k in kept], rows=rows)

    def with_rows(self, kept: Sequence[int]) -> "CellGrid":
        return replace(self, rows=[self.rows[k] for k in kept], lines=[self.lines[k] for k in kept])

    def is_text(self, k: int) -> bool:
        return _is_mostly_words(self.column(k))

    def is_empty(self, k: int) -> bool:
        return all(cells.is_missing(row[k]) for row in self.rows)

    def numbers(self, k: int) -> np.ndarray:
        """A column as numbers, with NaN for what is missing."""
        column = self.column(k)
        for line, cell in zip(self.lines, column, strict=True):
            if is_text(cell):
                raise ValueError(f"line {line} has {str(cell)[:40]!r} where a number belongs")
        return np.array([math.nan if cell == "" else cell for cell in column], dtype=float)

    def preview(self, most_rows: int = 3, most_columns: int = 8) -> str:
        """Its top left corner, to show with a question."""
        rows = [self.header, *self.rows[:most_rows]] if _filled(self.header) else self.rows[:most_rows]
        texts = [[_brief(cell) for cell in row[:most_columns]] for row in rows]
        widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
        more = "  ..." if len(self.header) > most_columns else ""
        return "\n".join(f"    {'  '.join(map(str.ljust, row, widths))}{more}".rstrip() for row in texts)


def _brief(cell: Cell) -> str:
    return cell[:24] if isinstance(cell, str) else f"{cell:.6g}"


def find_table(parsed: Sequence[Row], place: Place) -> CellGrid:
    by_line = _without_margins(parsed)
    rows = list(by_line.values())
    top, header, start = _head(rows, place)
    end = max(k for k, row in enumerate(rows) if any(map(is_number, row)))

    body = {}
    for k, (line, row) in enumerate(by_line.items()):
        if header and k == top:
            continue
        if k < top or _is_remark(row, header, is_below=k > end):
            place.note(f"line {line} was left out, as no part of the table")
        elif start <= k <= end:
            body[line] = row
        else:
            place.warn(f"line {line} was left out, as no part of the table")
    if not body:
        raise NoRuns(ONLY_STATISTICS)
    _check_is_no_prose(header, list(body.values()), place)
    return _padded(header, body)


def _is_remark(row: Row, header: Row, is_below: bool) -> bool:
    """Whether it is plainly no run: a comment, the header again, or a statistic under the table."""
    return row == header or _is_comment(row) or (is_below and vocabulary.is_statistic(_filled(row)[0]))


def _padded(header: Row, body: dict[int, Row]) -> CellGrid:
    width = max(len(header), *map(len, body.values()))
    cells.check_count(width * len(body))
    header, *rows = (row + [""] * (width - len(row)) for row in (header, *body.values()))
    return CellGrid(header, rows, list(body))


def _filled(row: Sequence[Cell]) -> Row:
    return [cell for cell in row if cell != ""]


def _is_mostly_words(some_cells: Sequence[Cell]) -> bool:
    return sum(map(is_text, some_cells)) > sum(map(is_number, some_cells))


def _is_comment(row: Row) -> bool:
    return isinstance(row[0], str) and bool(re.match("[#%](?![A-Z])", row[0]))  # not a spreadsheet's #DIV/0!


def _has_value(row: Row) -> bool:
    return not _is_comment(row) and any(isinstance(cell, float) and not math.isnan(cell) for cell in row)


def _count_known(row: Row, place: Place) -> int:
    """How many cells are headings that the reader or the user knows."""
    texts = [as_text(cell) for cell in row if is_text(cell)]
    known = {k for k, x in enumerate(texts) if vocabulary.role(x) or names.function(x) or names.is_run(x)}
    return len(known | place.request.roles_of(texts).keys())


def _without_margins(rows: Sequence[Row]) -> dict[int, Row]:
    """The rows that hold anything, by their line, without the empty cells on either side of them all."""
    spans = {}
    for line, row in enumerate(rows, 1):
        if filled := [k for k, cell in enumerate(row) if cell != ""]:
            spans[line] = filled[0], filled[-1] + 1
    margin = min((first for first, _ in spans.values()), default=0)
    return {line: rows[line - 1][margin:stop] for line, (_, stop) in spans.items()}


def _rows_of_numbers(rows: Sequence[Row]) -> list[int]:
    """Those that have numbers where most rows do. A title such as "D = 30" has them elsewhere."""
    tail = [cell for row in rows[-MOST_LINES_AROUND:] for cell in row]
    if 4 * sum(bool(_MEAN_AND_SD.match(str(cell))) for cell in tail) > sum(map(is_number, tail)):
        raise NoRuns(ONLY_STATISTICS)
    valued = {k: row for k, row in enumerate(rows) if _has_value(row)}
    numeric = _columns_of_numbers(list(valued.values()))
    counts = {k: sum(j in numeric and is_number(x) for j, x in enumerate(row)) for k, row in valued.items()}
    usual = statistics.median(counts.values()) if counts else 0
    found = [k for k, count in counts.items() if count > usual / 2]
    if not found or 4 * len(found) < len(rows) - MOST_LINES_AROUND:
        raise NoRuns("holds no runs: it has no table of numbers")
    return found


def _columns_of_numbers(rows: Sequence[Row]) -> set[int]:
    numbers = Counter(j for row in rows for j, cell in enumerate(row) if is_number(cell))
    words = Counter(j for row in rows for j, cell in enumerate(row) if is_text(cell))
    most = max(numbers.values(), default=0)
    return {j for j, count in numbers.items() if count > words[j] and 4 * count >= most}


def _head(rows: Sequence[Row], place: Place) -> tuple[int, Row, int]:
    """Where the table starts, its header or [], and where its body starts."""
    numbered = _rows_of_numbers(rows)
    start, width = numbered[0], max(len(rows[k]) for k in numbered)
    has_known_header = start > 0 and len(rows[start - 1]) >= width and _count_known(rows[start - 1], place)
    if not has_known_header and start + 1 < len(rows) and _is_numbered_header(rows[start], rows[start + 1]):
        return start, rows[start], start + 1

    above = [_without_comment_sign(row, width) for row in rows[:start]]
    possible = [k for k, row in enumerate(above) if _could_be_header(row, width, place)]
    if not possible:
        return start, [], start
    top = max(possible, key=lambda k: (_count_known(above[k], place), len(set(_filled(above[k]))), k))
    while start > top + 1 and _has_value(rows[start - 1]):
        start -= 1  # a damaged first row is no title
    return top, _with_corner(above[top], [row[0] for row in rows[start:]], width), start


def _is_numbered_header(row: Row, below: Row) -> bool:
    """Whether a row of numbers is a header: the numbers of runs or functions, or counts of evaluations."""
    numbers = [cell for cell in row if isinstance(cell, float)]
    if len(numbers) > 2 and counts_up(numbers):
        return True
    rises = len(numbers) > 1 and all(x.is_integer() for x in numbers) and numbers == sorted(set(numbers))
    has_corner = row[0] == "" or bool(vocabulary.role(row[0]))
    return rises and has_corner and below[0] != ""


def _could_be_header(row: Row, width: int, place: Place) -> bool:
    """A header is about as wide as the body or has known headings, and is no sentence with a number in it."""
    filled, known = len(_filled(row)), _count_known(row, place)
    is_as_wide = len(row) <= width + 1 and filled >= max(width - 1, min(width, 2))
    is_sentence = 0 < 2 * sum(map(is_number, row)) < filled and 2 * known < filled
    return (is_as_wide or min(known, width) >= 2) and not is_sentence


def _without_comment_sign(row: Row, width: int) -> Row:
    """NumPy writes its header after a #."""
    if row[0] in ("#", "%") and len(row) > width:
        row = row[1:]
    return [re.sub("^[#%] ", "", row[0]) if isinstance(row[0], str) else row[0], *row[1:]]


def _with_corner(header: Row, first_column: Row, width: int) -> Row:
    """R writes no heading above the labels of the rows."""
    has_row_labels = is_text(first_column[0]) or counts_up(first_column)
    if len(header) == width - 1 and has_row_labels and not vocabulary.role(header[0]):
        return ["", *header]
    return header


def _check_is_no_prose(header: Row, body: Sequence[Row], place: Place) -> None:
    """More words than numbers make a table only if headings are known, or it is regular and all there is."""
    if not _is_mostly_words([cell for row in body for cell in row]) or _count_known(header, place) >= 2:
        return
    is_regular = len(body) > 2 and len({len(row) for row in body}) == 1
    if not is_regular or (place.handle and not place.request.columns):
        raise NoRuns("holds no runs: it is mostly words")

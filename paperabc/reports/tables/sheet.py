"""One view of a table, ready for any format: our numbers with their SDs, or ours with the paper's."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from paperabc.reports.stats.verdicts import SYMBOLS
from paperabc.reports.tables.cells import Entry, Row, spaced

MISSES = {"worse": "ours is worse", "better": "ours is better", "inconclusive": "too scattered to tell"}
WITH_SD, WITH_PAPER = ("Mean", "SD"), ("Ours", "Paper")


class Part(NamedTuple):
    """A number or some words, and the signs that hang to their right."""

    text: str = ""
    signs: str = ""
    bold: bool = False
    latex: str = ""


class Shown(NamedTuple):
    """What is shown of one cell."""

    first: Part
    second: Part = Part()
    verdict: str = ""
    quoted: bool = False


class ShownRow(NamedTuple):
    labels: tuple[str, ...]
    cells: Sequence[Shown]
    total: bool = False
    detail: bool = False

    @property
    def has_second(self) -> bool:
        return any(cell.second.text for cell in self.cells)


class Sheet(NamedTuple):
    caption: str
    stub: Sequence[str]
    columns: Sequence[str]
    groups: Sequence[str]  # for each column, the heading above its own; or none at all
    rows: Sequence[ShownRow]
    parts: tuple[str, str]  # the names of a cell's two parts
    key: str  # says what these are, where they are stacked without their names
    summary: str  # how the comparison with the paper came out
    signs: str  # lists the signs of the verdicts, with their meanings
    marks: str  # explains the marks of a test
    warning: str
    note: str

    @property
    def has_second(self) -> bool:
        return any(row.has_second for row in self.rows)

    @property
    def legend(self) -> str:
        """The signs and marks in whole sentences, for a format without colours."""
        return spaced(self.signs and f"A sign marks what does not reproduce: {self.signs}.", self.marks)

    def is_words(self, column: int) -> bool:
        """Whether a column holds text, which is set flush left and may wrap."""
        firsts = [row.cells[column].first for row in self.rows if row.cells[column].first.text]
        names = sum(part.text[:1].isalpha() for part in firsts)
        return names > len(firsts) / 2 or any(part.latex or _is_words(part.text) for part in firsts)

    def has_signs(self, column: int) -> bool:
        return any(row.cells[column].first.signs or row.cells[column].second.signs for row in self.rows)

    def spans(self) -> list[tuple[str, int]]:
        """Each heading above the columns' own, and how many columns it covers."""
        return [(name, len(list(members))) for name, members in itertools.groupby(self.groups)]

    def only(self, columns: Sequence[int]) -> "Sheet":
        return self._replace(
            columns=[self.columns[k] for k in columns],
            groups=[self.groups[k] for k in columns if self.groups],
            rows=[row._replace(cells=[row.cells[k] for k in columns]) for row in self.rows],
        )


def _is_words(text: str) -> bool:
    letters = sum(map(str.isalpha, text))
    return len(text) > 28 or (len(text) > 12 and letters > len(text) / 2)


def capitalised(heading: str) -> str:
    """Only an ordinary word, and no name such as sdABC, l1 or p."""
    word = heading.partition(" ")[0].rstrip(",")
    is_ordinary = len(word) > 2 and word.isascii() and word.isalpha() and word.islower()
    return heading[0].upper() + heading[1:] if is_ordinary else heading


def _bracketed(rank: str) -> str:
    return f"({rank})" if rank else ""


def shown(entry: Entry, with_paper: bool, with_verdict: bool) -> Shown:
    verdict = entry.verdict if with_verdict else ""
    symbol = SYMBOLS[verdict] if verdict in MISSES and verdict != entry.text else ""
    signs = spaced(entry.flag, entry.mark, _bracketed(entry.rank))
    if with_paper and entry.printed:
        second = Part(entry.printed, spaced(entry.printed_flag, _bracketed(entry.printed_rank), symbol))
    else:
        second, signs = Part("" if with_paper else entry.sd), spaced(signs, symbol)
    return Shown(Part(entry.text, signs, entry.bold, entry.latex), second, verdict, entry.quoted)


def shown_rows(rows: Sequence[Row], with_paper: bool, with_verdicts: bool) -> list[ShownRow]:
    """Without any row that is blank in this view."""
    kept = []
    for row in rows:
        cells = [shown(entry, with_paper, with_verdicts) for entry in row.entries]
        if not row.total or any(cell.first.text or cell.second.text for cell in cells):
            kept.append(ShownRow(row.labels, cells, row.total, row.detail))
    return kept


def signs_legend(rows: Sequence[ShownRow]) -> str:
    used = {cell.verdict for row in rows for cell in row.cells if cell.verdict != cell.first.text}
    return ", ".join(f"{SYMBOLS[verdict]} {words}" for verdict, words in MISSES.items() if verdict in used)


def without_single_dimension(sheet: Sheet) -> Sheet:
    """A dimension that all rows share needs no column."""
    dims = {row.labels[1:2] for row in sheet.rows if not (row.total or row.detail)}
    if list(sheet.stub[1:2]) != ["D"] or len(dims) != 1:
        return sheet
    (dim,) = dims.pop()
    needs_saying = dim.isdigit() and f"D = {dim}" not in sheet.caption + sheet.note
    return sheet._replace(
        stub=[sheet.stub[0], *sheet.stub[2:]],
        rows=[row._replace(labels=(row.labels[0], *row.labels[2:])) for row in sheet.rows],
        note=spaced(f"The dimension is {dim}." if needs_saying else "", sheet.note),
    )


def labelled(rows: Sequence[ShownRow]) -> Iterator[tuple[ShownRow, list[str]]]:
    """Each row with its labels, of which those that repeat the row above are left out."""
    above: tuple[str, ...] = ()
    for row in rows:
        labels = list(row.labels)
        for k in range(len(labels) - 1):
            if row.labels[: k + 1] == above[: k + 1]:
                labels[k] = ""
        yield row, labels
        above = () if row.detail else row.labels

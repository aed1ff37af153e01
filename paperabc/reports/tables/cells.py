"""What a table is made of, and what its formats have in common."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from paperabc.reports.stats import claims, verdicts

SYMBOLS = verdicts.SYMBOLS | claims.SYMBOLS


class Entry(NamedTuple):
    """One cell. Its parts are kept apart, so that each format can stack and align them."""

    text: str = ""  # a mean, or whatever else the cell is about
    verdict: str = ""
    bold: bool = False
    sd: str = ""  # or any second number, shown in brackets
    mark: str = ""  # of a test: +, = or -, or several with spaces between
    rank: str = ""
    flag: str = ""  # a footnote sign, which the table's note explains

    @property
    def signs(self) -> tuple[str, str, str]:
        return SYMBOLS.get(self.verdict, ""), self.mark, self.rank and f"#{self.rank}"

    def __str__(self) -> str:
        symbol, mark, rank = self.signs
        return spaced(self.text, self.sd and f"({self.sd})", self.flag, mark, rank, symbol)


class Row(NamedTuple):
    labels: tuple[str, ...]
    entries: Sequence[Entry]
    muted: bool = False  # what the paper printed, beside ours
    total: bool = False  # sums up the other rows


class Sheet(NamedTuple):
    """What is shown of a table."""

    caption: str
    stub: Sequence[str]
    columns: Sequence[str]
    rows: Sequence[Row]
    note: str

    def entries(self) -> Iterator[Entry]:
        return (entry for row in self.rows for entry in row.entries)

    def is_words(self, column: int) -> bool:
        texts = [row.entries[column].text for row in self.rows]
        return any(len(text) > 28 or 12 < len(text) < 2 * sum(map(str.isalpha, text)) for text in texts)

    def sign_lines(self) -> list[int]:
        """The line of a cell on which each of its signs stands: no two kinds share one."""
        if not any(entry.sd for entry in self.entries()):
            return [0, 0, 0]
        is_used = [any(kind) for kind in zip(*(entry.signs for entry in self.entries()), strict=True)]
        return [sum(is_used[:kind]) for kind in range(len(is_used))]


def spaced(*parts: str) -> str:
    return " ".join(filter(None, parts))


def stacked(entry: Entry, sign_lines: Sequence[int]) -> list[tuple[str, str]]:
    """A cell's lines, each as its number and the signs that follow it."""
    numbers, signs = [entry.text, entry.sd and f"({entry.sd})", ""], [entry.flag, "", ""]
    for line, sign in zip(sign_lines, entry.signs, strict=True):
        signs[line] = spaced(signs[line], sign)
    first, *others = zip(numbers, signs, strict=True)
    return [first, *filter(any, others)]


def labelled(rows: Sequence[Row]) -> Iterator[tuple[Row, list[str]]]:
    """Each row with its labels, of which those that repeat the row above are left out."""
    above: tuple[str, ...] = ()
    for row in rows:
        labels = list(row.labels)
        for k in range(len(labels) - 1):
            if row.labels[: k + 1] == above[: k + 1]:
                labels[k] = ""
        yield row, labels
        above = row.labels

"""What a table is made of: rows of entries, whose parts are kept apart until a format lays them out."""

from collections.abc import Sequence
from typing import NamedTuple


class Entry(NamedTuple):
    """All that is known about one cell."""

    text: str = ""  # a mean, or whatever else the cell is about
    verdict: str = ""
    bold: bool = False
    sd: str = ""
    mark: str = ""  # of a test: +, = or -
    rank: str = ""
    flag: str = ""  # a footnote sign, which the table's note explains
    printed: str = ""  # what the paper has in the place of `text`
    printed_rank: str = ""
    printed_flag: str = ""
    quoted: bool = False  # `text` is the paper's, and we have no number of our own
    latex: str = ""  # stands for `text` in LaTeX, unescaped; only for the package's own formulas


class Row(NamedTuple):
    """The labels and entries of one row."""

    labels: tuple[str, ...]
    entries: Sequence[Entry]
    muted: bool = False  # shown only with the paper's numbers
    total: bool = False  # sums up the other rows
    detail: bool = False  # says more about the row above


def spaced(*parts: str) -> str:
    return " ".join(filter(None, parts))


def with_best_in_bold(entries: Sequence[Entry], are_best: Sequence[bool]) -> list[Entry]:
    """A number that reads the same as a best one is bold too, since no reader could tell them apart."""
    best = {entry.text for entry, is_best in zip(entries, are_best, strict=True) if is_best}
    return [entry._replace(bold=entry.text in best) for entry in entries]

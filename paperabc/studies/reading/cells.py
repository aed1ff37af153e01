"""The cells of a table: numbers, however they are spelt, and text."""

import math
import re
import unicodedata
from collections.abc import Sequence

Cell = float | str  # "" where it is empty, and NaN where it says that a number is missing
Rows = Sequence[Sequence[Cell]]

MAX_CELLS = 5_000_000
LONGEST_CELL = 400  # characters; more is no number and no name

_MISSING = {"nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "–", "—", "-nan(ind)", "-1.#ind"}
_EXPONENT = r"(?:[eEdD][+-]?\d+)?"
# A number has either an exponent or groups of thousands, so 3.125e-05 can only have a decimal point.
_SPELLINGS = {
    ".": re.compile(
        rf"[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+){_EXPONENT}|[1-9]\d{{0,2}}([, '])\d{{3}}(?:\1\d{{3}})*(?:\.\d*)?)"
    ),
    ",": re.compile(rf"[+-]?(?:\d+(?:,\d+)?{_EXPONENT}|[1-9]\d{{0,2}}([. '])\d{{3}}(?:\1\d{{3}})*(?:,\d*)?)"),
}
_INFINITE = re.compile(r"([+-]?)(inf|infinity|1\.#inf0*|∞)")


def check_count(count: int) -> None:
    if count > MAX_CELLS:
        raise ValueError(f"has more than {MAX_CELLS:,} cells, which is the limit")


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float)


def is_text(cell: Cell) -> bool:
    return isinstance(cell, str) and cell != ""


def is_missing(cell: Cell) -> bool:
    return cell == "" or (isinstance(cell, float) and math.isnan(cell))


def counts_up(cells: Sequence[Cell]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..., as labels are and results hardly ever."""
    return len(cells) > 1 and any(list(cells) == list(range(first, first + len(cells))) for first in (0, 1))


def as_text(cell: Cell) -> str:
    """A cell as a name, without the apostrophe that keeps a spreadsheet from running it."""
    return re.sub(r"^'(?=\s*[=+\-@])", "", cell) if isinstance(cell, str) else f"{cell:.15g}"


def clean(text: str) -> str:
    """Text without what does not show: colour codes, control characters and surplus white space."""
    if not (text.isascii() and text.isprintable()):
        text = re.sub(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\ufeff]", "", text)
        text = unicodedata.normalize("NFC", text)
    text = " ".join(text.split())
    return text if len(text) <= LONGEST_CELL else f"{text[:40]}..."


def _in_ascii(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")


def decimal_marks(text: str) -> list[str]:
    """The decimal marks with which this text is a number: both for 12 and for 1,234, and none for a word."""
    digits = _in_ascii(text)
    return [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(digits)]


def parse(text: str, decimal: str) -> Cell:
    """The number that a text spells, or else the text. `decimal` decides only where either mark would fit."""
    digits, marks = _in_ascii(text).lower(), decimal_marks(text)
    if marks:
        mark = decimal if decimal in marks else marks[0]
        if mark == ",":
            digits = digits.replace(".", "").replace(",", ".")
        return float(re.sub("[, ']", "", digits).replace("d", "e"))
    if infinite := _INFINITE.fullmatch(digits):
        return float(f"{infinite[1]}inf")
    return math.nan if digits in _MISSING else text

"""A table's columns as lines of LaTeX, with their estimated widths.

Widths are in points, for Computer Modern at 7 pt. Times is narrower.
"""

import functools
import re
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from paperabc.reports import text
from paperabc.reports.tables.cells import Row, spaced, stacked

GAP = 3  # between two columns, at the least
_WIDTHS = {" ": 2.7, **dict.fromkeys(".,:;'il[]|", 2.3), **dict.fromkeys("()ftjrsI", 3.1), "e": 3.6}
_WIDTHS |= {**dict.fromkeys("0123456789/†‡?–acgovxyz_", 4.0), **dict.fromkeys("MW", 7.8), "m": 6.6, "-": 2.7}
_WIDTHS |= {**dict.fromkeys("ABCDEFGHKLNPRTUVXYZ", 5.8), "S": 4.4, "J": 4.1, "w": 5.7}
NUMBER = re.compile(r"(?P<before>\(?-?)(?P<whole>\d[\d,]*)(?P<rest>(\.\d+)?(e[+-]?\d+)?%?\)?)", re.I)


class Piece(NamedTuple):
    """One line of one cell."""

    source: str = ""
    width: float = 0


class Column(NamedTuple):
    alignment: str
    head: list[Piece]
    cells: list[list[Piece]]
    width: float


def width(words: str) -> float:
    return sum(_WIDTHS.get(c) or (4.4 if c.islower() else 6.2) for c in text.minus(words))


@functools.lru_cache(4096)  # several layouts are tried
def _piece(words: str, bold: bool = False) -> Piece:
    source = text.latex(text.minus(words))
    return Piece(rf"\textbf{{{source}}}", 1.13 * width(words)) if bold else Piece(source, width(words))


def wrapped(words: str, length: int, bold: bool = False) -> list[Piece]:
    """A word is cut only if it is far too long."""
    longest = max(map(len, words.split()), default=0)
    lines = textwrap.wrap(text.minus(words), length, break_long_words=longest > max(length, 16))
    return [_piece(line, bold) for line in lines]


def _heading(name: str, room: float, length: int) -> list[Piece]:
    """Broken between words, or after a + or a _, where it is wider than its column."""
    lines = [""]
    for word in re.findall(rf".{{1,{length}}}?(?:[ +_]|-(?=\D)|$)|.{{{length}}}", " ".join(name.split())):
        if len(lines[-1]) > 2 and width((lines[-1] + word).strip()) > room:
            lines.append("")
        lines[-1] += word
    return [_piece(line.strip()) for line in lines]


def column(name: str, cells: list[list[Piece]], wrap: int, alignment: str = "l", hanging: str = "") -> Column:
    widest = max((piece.width for cell in cells for piece in cell), default=0)
    head = _heading(name, max(widest, 2 * wrap), max(wrap // 2, 8))
    if hanging:
        alignment = rf"@{{\hspace{{2\tabcolsep}}\hphantom{{{hanging.replace('-', '$-$')}}}}}{alignment}"
    return Column(
        alignment, head, cells, max(widest, *(piece.width for piece in head)) + width(hanging) + GAP
    )


def _aligned(parts: re.Match[str], signs: str, widest: str, bold: bool) -> Piece:
    """A number is indented so that its point stands under the others. Its sign and bracket hang out."""
    indent = re.sub(r"\d", "0", widest[: max(len(widest) - len(parts["whole"]), 0)])
    source = rf"\hphantom{{{indent}}}" if indent else ""
    if parts["before"]:
        source += rf"\llap{{{parts['before'].replace('-', '$-$')}}}"
    digits, after = _piece(parts["whole"] + parts["rest"], bold), _piece(signs)
    source += rf"{digits.source}\,{after.source}" if signs else digits.source
    return Piece(source, width(indent) + digits.width + (after.width + 1.4 if signs else 0))


def data_column(name: str, rows: Sequence[Row], k: int, wrap: int, sign_lines: Sequence[int]) -> Column:
    entries = [row.entries[k] for row in rows]
    stacks = [stacked(entry, sign_lines if entry.sd else [0, 0, 0]) for entry in entries]
    lines = [line for row, stack in zip(rows, stacks, strict=True) if not row.total for line in stack]
    numbers = [parts for number, _ in lines if (parts := NUMBER.fullmatch(number))]
    are_counts = numbers and not any(parts["rest"] for parts in numbers) and not any(s for _, s in lines)
    # Among numbers with exponents, one such as -12569.5 is not worth indenting all the others for.
    leading = [parts for parts in numbers if "e" in parts["rest"]]
    leading = leading if 2 * len(leading) > len(numbers) else numbers
    widest = "" if are_counts else max((parts["whole"] for parts in leading), key=len, default="")
    hanging = max((parts["before"] for parts in numbers), key=width, default="")
    cells: list[list[Piece]] = []
    for entry, stack in zip(entries, stacks, strict=True):
        cells.append([])
        for line, (number, signs) in enumerate(stack):
            is_bold = entry.bold and line == 0
            if parts := NUMBER.fullmatch(number):
                cells[-1].append(_aligned(parts, signs, widest, is_bold))
            else:
                cells[-1] += wrapped(spaced(number, signs), wrap, is_bold) or [Piece()]
    return column(name, cells, wrap, "r" if are_counts else "l", hanging)

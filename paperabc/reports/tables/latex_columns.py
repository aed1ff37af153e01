"""A table's cells as LaTeX, and estimates of how wide its columns are.

Widths are in em, in which Times and Computer Modern differ little. The estimates err on the wide side.
"""

import functools
import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from paperabc.reports import text
from paperabc.reports.tables.sheet import Part

_WIDTHS = {" ": 0.34, **dict.fromkeys(".,:;'il[]|", 0.29), **dict.fromkeys("()ftjrsI", 0.39), "e": 0.45}
_WIDTHS |= {**dict.fromkeys("0123456789/†‡?–acgovxyz_", 0.5), **dict.fromkeys("MW", 0.98), "m": 0.83}
_WIDTHS |= {**dict.fromkeys("ABCDEFGHKLNPRTUVXYZ", 0.73), "S": 0.55, "J": 0.52, "w": 0.72, "-": 0.34}
_WIDTHS |= dict.fromkeys("−+=▲▽", 0.89)
_LONGEST_WORD = 22  # characters; a longer one may be broken anywhere
_LONGEST_FORMULA_PIECE = 17.5  # between two places at which TeX can break it


@functools.lru_cache(8192)
def width(words: str) -> float:
    return sum(_WIDTHS.get(c) or (0.55 if c.islower() else 0.78) for c in text.minus(words))


def _words(words: str) -> list[list[str]]:
    """Each word as its pieces. Only a word that no column could hold has more than one."""
    joined = re.sub(" †$", "†", text.minus(words)).split()
    return [re.findall(".{1,5}", word) if len(word) > _LONGEST_WORD else [word] for word in joined]


@functools.lru_cache(8192)
def source(words: str) -> str:
    """Any text as LaTeX, with the dimension and the footnote signs set as a typesetter would."""
    escaped = " ".join(r"\allowbreak{}".join(map(text.latex, word)) for word in _words(words))
    escaped = re.sub(r"(?<=\S)\$\\dagger\$", r"$^\\dagger$", escaped)
    escaped = (
        re.sub(r"\+/=/(-|\$-\$)", "${+}/{=}/{-}$", escaped).replace("(+)", "($+$)").replace("(=)", "($=$)")
    )
    return "$D$" if escaped == "D" else re.sub(r"(?<!\S)D = (\d+)", r"$D = \1$", escaped)


def signs_source(signs: str) -> str:
    """The marks of a test are all set as mathematics, so that they are equally wide."""
    return r"\,".join(f"${sign}$" if sign in ("+", "=", "-") else source(sign) for sign in signs.split())


def part_source(part: Part) -> str:
    content = part.latex or source(part.text)
    if part.bold:
        content = rf"\textbf{{{content}}}"
    return rf"{content}\rlap{{\,{signs_source(part.signs)}}}" if part.signs else content


def part_width(part: Part) -> float:
    if part.latex:  # from its plain form, whose small characters look wide and whose sums have no limits
        return 0.8 * width(part.text) + 2.2 * sum(map(part.text.count, "ΣΠ"))
    return width(part.text)  # \paperabcfit takes a bold type that is no wider


def heading_lines(name: str, room: float) -> list[str]:
    """A heading that is wider than its column is broken between words."""
    lines = [""]
    for word in _words(name):
        for position, piece in enumerate(word):
            longer = lines[-1] + (" " if lines[-1] and not position else "") + piece
            if len(lines[-1]) > 2 and len(piece) > 1 and width(longer) > room:
                lines.append(piece)
            else:
                lines[-1] = longer
    return lines


class LatexColumn(NamedTuple):
    """A column of a `tabular`, with one part for each of its lines."""

    heading: list[str]
    parts: Sequence[Part]
    is_words: bool
    natural: float  # its width if nothing wraps
    least: float  # its width if all wraps that can
    signs: str  # the widest of those that hang to its right

    @property
    def overhang(self) -> float:
        return width(self.signs) + 0.17 if self.signs else 0

    def lines(self, line: int, room: float) -> int:
        """How many lines of type one of its parts takes."""
        needed = part_width(self.parts[line])
        return 1 if needed <= room else math.ceil(needed / (0.88 * room))


def column(name: str, parts: Sequence[Part], is_words: bool, heading_room: float) -> LatexColumn:
    natural = max(map(part_width, parts), default=0)
    least = natural
    if is_words:
        pieces = (piece for part in parts if not part.latex for word in _words(part.text) for piece in word)
        least = max(map(width, pieces), default=0) * 1.05
        least = max(least, _LONGEST_FORMULA_PIECE) if any(part.latex for part in parts) else least
        for_prose = min(1.3 * natural**0.5, 15)  # long text needs more than its longest word
        least = min(natural, max(least, for_prose))
    heading = heading_lines(name, max(least, heading_room))
    widest_heading = max(map(width, heading))
    signs = max((part.signs for part in parts), key=width, default="")
    return LatexColumn(
        heading, parts, is_words, max(natural, widest_heading), max(least, widest_heading), signs
    )

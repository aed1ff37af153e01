"""From the bytes of a text file to rows of cells, whatever its encoding, separator and decimal mark."""

import codecs
import csv
import re
from collections.abc import Iterable, Sequence

from paperabc.studies.reading import cells
from paperabc.studies.reading.cells import Cell, Rows
from paperabc.studies.reading.place import Advice, Place
from paperabc.studies.remarks import NoRuns

SAMPLE_LINES = 200  # that are looked at to find the separator

_SPACED_LABEL = re.compile(r"\b(run|trial|function) (?=\d+(?:\s|$))", re.IGNORECASE)  # "Run 1" is one cell
_QUOTED = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*+"')  # a quoted cell, which may span lines
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def decode(content: bytes, place: Place) -> str:
    encoding = _evident_encoding(content[:400]) or place.request.encoding
    try:
        return content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise ValueError(f"is not in {encoding}: {error}") from None
    advice = place.request.spell(encoding="gbk")
    place.warn(f"not in UTF-8, so read as Windows-1252; if names look wrong, name another, as in {advice}")
    return content.decode("cp1252", "replace")


def _evident_encoding(start: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if start.strip(b"\0") and high_bytes.count(0) > 0.8 * len(high_bytes):
            return encoding
    return None


def split(text: str, place: Place) -> list[list[str]]:
    """A row of texts for each line."""
    if text.count("\0") > len(text) / 20:
        raise NoRuns("holds no runs: it is not text, a workbook or a .mat file")
    cells.check_count(max(map(text.count, "\n\r\t;,|")))
    lines = ["" if line.startswith("```") else line for line in re.split("\r\n?|\n", text.replace("\0", ""))]
    if declared := re.fullmatch(r'"?sep=(.)"?\s*', lines[0]):
        separator, lines[0] = declared[1], ""
    else:
        separator = _separator(lines, place)
    if separator == " ":
        cells.check_count(len(text.split(maxsplit=cells.MAX_CELLS)))
        lines = [" ".join(line.split()) for line in lines]
        if len(_SPACED_LABEL.findall(text)) > 1:
            lines = [_SPACED_LABEL.sub(r"\1_", line) for line in lines]
    try:
        return list(csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise ValueError(f"is not a table: {error}") from None


def _separator(lines: Sequence[str], place: Place) -> str:
    """The separator of the last lines that hold numbers; a blank stands for any white space."""
    unquoted = _QUOTED.sub("0", "\n".join(lines)).split("\n")
    filled = [line.strip(" ") for line in unquoted if line.strip(" \t,;|")][-2 * SAMPLE_LINES :]
    body = [line for line in filled if re.search(r"\d", line)][-SAMPLE_LINES:]
    separator = next((candidate for candidate in "\t;|," if _separates(candidate, body)), " ")
    if separator != "," or place.request.decimal == "." or not _has_only_decimal_commas(filled):
        return separator
    if place.request.decimal is None:
        advice = place.request.spell(decimal=".")
        place.warn(f"commas were read as decimal marks; if they separate columns, pass {advice}")
    return " "


def _separates(separator: str, lines: Sequence[str]) -> bool:
    """Whether most lines have it, and it seldom leaves several numbers in one cell."""
    using = [line for line in lines if separator in line]
    pieces = [piece.strip() for line in using for piece in line.split(separator)]
    crowded = [p for p in pieces if len(p.split()) > 1 and all(map(cells.decimal_marks, p.split()))]
    if separator != ",":  # 300 000 is one number, unless it is cut from 1,300 000,5
        crowded = [piece for piece in crowded if not cells.decimal_marks(cells.clean(piece))]
    return 2 * len(using) > len(lines) and 4 * len(crowded) < len(using)


def _has_only_decimal_commas(lines: Sequence[str]) -> bool:
    with_comma = [word for line in lines[-SAMPLE_LINES:] for word in line.split() if "," in word]
    inner = [word for word in with_comma if not word.endswith(",")]
    return 2 * len(inner) > len(with_comma) and all("," in cells.decimal_marks(word) for word in inner)


def with_numbers(rows: Rows, place: Place) -> list[list[Cell]]:
    """The rows with numbers in place of the texts that spell them."""
    texts = {cell: cells.clean(cell) for row in rows for cell in row if isinstance(cell, str)}
    decimal = place.request.decimal or _decimal_mark(texts.values(), place)
    parsed = {cell: cells.parse(text, decimal) for cell, text in texts.items()}
    return [[parsed[cell] if isinstance(cell, str) else cell for cell in row] for row in rows]


def _decimal_mark(texts: Iterable[str], place: Place) -> str:
    """The mark that the numbers use. One such as 1,234 does not show it, but 0,5 does."""
    shown: set[str] = set()
    unclear: dict[str, str] = {}  # an example for each mark
    for text in texts:
        if "," in text or "." in text:
            marks = cells.decimal_marks(text)
            if len(marks) == 2:
                unclear["," if "," in text else "."] = text
            else:
                shown.update(marks)
    if len(shown) == 1:
        return shown.pop()
    if len(unclear) == 2 or (shown and unclear):
        raise place.question(
            f"it mixes decimal points and commas, so {unclear.popitem()[1]} is unclear",
            Advice("a comma marks thousands", decimal="."),
            Advice("a point marks thousands", decimal=","),
        )
    if "," in unclear:
        advice = place.request.spell(decimal=".")
        place.warn(
            f"numbers such as 1,234 were read with a decimal comma; if it marks thousands, pass {advice}"
        )
        return ","
    return "."

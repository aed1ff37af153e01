"""From the bytes of a text file to rows of cells, whatever its encoding, separator and decimal mark."""

import codecs
import csv
import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence

from paperabc.studies.remarks import NoRuns

Cell = float | str  # "" where it is empty, and NaN where it says that a number is missing
Warn = Callable[[str], None]

MAX_CELLS = 5_000_000
SAMPLE_LINES = 200
LONGEST_CELL = 400  # characters; more is no number and no name

_MISSING = {"nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "–", "—", "-nan(ind)", "-1.#ind"}
_EXPONENT = r"(?:[eEdD][+-]?\d+)?"
_WITH_POINT = re.compile(
    rf"[+-]?(?:\d+(?:\.\d*)?|\.\d+|[1-9]\d{{0,2}}(?:[, ']\d{{3}})+(?:\.\d*)?){_EXPONENT}"
)
_WITH_COMMA = re.compile(rf"[+-]?(?:\d+(?:,\d+)?|[1-9]\d{{0,2}}(?:[. ']\d{{3}})+(?:,\d*)?){_EXPONENT}")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234 is one number or a thousand times that
_SPACED_LABEL = re.compile(r"\b(run|trial|function) (?=\d+(?:\s|$))", re.IGNORECASE)  # "Run 1" is one cell
_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise ValueError(f"has more than {MAX_CELLS:,} cells, which is the limit")


def decode(content: bytes, encoding: str | None, warn: Warn) -> str:
    marked = next((name for mark, name in _BOMS.items() if content.startswith(mark)), None)
    for name, high_bytes in {"utf-16-le": content[1:400:2], "utf-16-be": content[:400:2]}.items():
        if not marked and high_bytes.count(0) > 0.8 * len(high_bytes) and content[:400].strip(b"\0"):
            marked = name
    try:
        return content.decode(marked or encoding or "utf-8")
    except UnicodeDecodeError as error:
        if marked or encoding:
            raise ValueError(f"is not in {marked or encoding}: {error}") from None
    warn("not in UTF-8, so read as Windows-1252; if names look wrong, pass encoding=, such as 'gbk'")
    return content.decode("cp1252", "replace")


def clean(text: str) -> str:
    """Text without what does not show: colour codes, control characters and surplus white space."""
    if text.isascii() and text.isprintable():
        return " ".join(text.split())
    shown = re.sub(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\ufeff]", "", text)
    return unicodedata.normalize("NFC", " ".join(shown.split()))


def _shortened(text: str) -> str:
    return text if len(text) <= LONGEST_CELL else f"{text[:40]}..."


def _as_digits(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFKC", text).replace("−", "-")


def _is_number(text: str) -> bool:
    digits = _as_digits(text.strip(' "'))
    return bool(_WITH_POINT.fullmatch(digits) or _WITH_COMMA.fullmatch(digits))


def _separator(lines: Sequence[str], decimal: str | None, warn: Warn) -> str:
    """The separator of the lines that hold numbers; a blank stands for any white space."""
    filled = [re.sub('"[^"]*"', "0", line).strip(" ") for line in lines if line.strip(" \t,;|")]
    body = [line for line in filled if re.search(r"\d", line)][-SAMPLE_LINES:]
    for separator in "\t;|,":
        using = [line for line in body if separator in line]
        cells = [cell for line in using for cell in line.split(separator)]
        joined = sum(len(cell.split()) > 1 and all(map(_is_number, cell.split())) for cell in cells)
        is_grouped = separator != "," and all(_is_number(cell) for cell in cells if _is_number(cell[:1]))
        if 2 * len(using) > len(body) and (4 * joined < len(using) or is_grouped):
            break
    else:
        return " "
    if separator != "," or decimal == ".":
        return separator
    with_comma = [word for line in filled[-SAMPLE_LINES:] for word in line.split() if "," in word]
    others = [word for word in with_comma if not _WITH_COMMA.fullmatch(word) and not word.endswith(",")]
    if others or 2 * sum(word.endswith(",") for word in with_comma) >= len(with_comma):
        return ","
    if decimal is None:
        warn("commas were read as decimal marks; if they separate columns, pass decimal='.'")
    return " "


def split(text: str, decimal: str | None, warn: Warn) -> list[list[str]]:
    """A row for each line."""
    if text.count("\0") > len(text) / 20:
        raise NoRuns("holds no runs: it is not text, an .xlsx workbook or a .mat file")
    check_cells(max(map(text.count, "\n\r\t;,|")))
    lines = ["" if line.startswith("```") else line for line in re.split("\r\n?|\n", text.replace("\0", ""))]
    if declared := re.fullmatch(r'"?sep=(.)"?\s*', lines[0]):
        separator, lines[0] = declared[1], ""
    else:
        separator = _separator(lines[:SAMPLE_LINES] + lines[SAMPLE_LINES:][-SAMPLE_LINES:], decimal, warn)
    if separator == " ":
        check_cells(len(text.split(maxsplit=MAX_CELLS)))
        lines = [" ".join(line.split()) for line in lines]
        if len(_SPACED_LABEL.findall(text)) > 1:
            lines = [_SPACED_LABEL.sub(r"\1_", line) for line in lines]
    try:
        return list(csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise ValueError(f"is not a table: {error}") from None


def _decimal_mark(texts: Iterable[str], warn: Warn) -> str:
    """The mark that the numbers use, where they leave no doubt."""
    doubtful, marks = {}, set()
    for digits in map(_as_digits, texts):
        if _EITHER.fullmatch(digits):
            doubtful[digits[-4]] = digits
        elif "," in digits or "." in digits:
            marks |= {"."} if _WITH_POINT.fullmatch(digits) else set()
            marks |= {","} if _WITH_COMMA.fullmatch(digits) else set()
    if len(marks) == 1:
        return marks.pop()
    if len(doubtful) == 2 or (marks and doubtful):
        example = doubtful.popitem()[1]
        raise ValueError(f"mixes decimal points and commas, so {example} is unclear; pass decimal='.' or ','")
    if "," in doubtful:
        warn("numbers such as 1,234 were read with a decimal comma; if it marks thousands, pass decimal='.'")
        return ","
    return "."


def _cell(text: str, mark: str) -> Cell:
    digits = _as_digits(text)
    is_point, is_comma = _WITH_POINT.fullmatch(digits), _WITH_COMMA.fullmatch(digits)
    if is_comma and (mark == "," or not is_point):
        digits = digits.replace(".", "").replace(",", ".")
    if is_point or is_comma:
        return float(re.sub("[, ']", "", digits).lower().replace("d", "e"))
    if endless := re.fullmatch(r"([+-]?)(inf|infinity|1\.#inf0*|∞)", digits.lower()):
        return float(f"{endless[1]}inf")
    return math.nan if digits.lower() in _MISSING else text


def cells(rows: Sequence[Sequence[Cell]], decimal: str | None, warn: Warn) -> list[list[Cell]]:
    """The rows with numbers in place of the texts that spell them."""
    texts = {cell: _shortened(clean(cell)) for row in rows for cell in row if isinstance(cell, str)}
    mark = decimal or _decimal_mark(texts.values(), warn)
    read = {raw: _cell(text, mark) for raw, text in texts.items()}
    return [[read[cell] if isinstance(cell, str) else cell for cell in row] for row in rows]

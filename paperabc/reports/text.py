"""Numbers as text, and text that stays text in LaTeX, Markdown, spreadsheets and consoles."""

import functools
import itertools
import math
import re
import sys
import unicodedata
from collections.abc import Iterable
from typing import Any

import pandas as pd

_MATH = {"✓": r"\surd", "≈": r"\approx", "▽": r"\bigtriangledown", "▲": r"\bigtriangleup", "✗": r"\times"}
_MATH |= {"○": r"\circ", "†": r"\dagger", "‡": r"\ddagger", "−": "-", "·": r"\cdot", "±": r"\pm"}
_MATH |= {"×": r"\times", "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "∞": r"\infty", "→": r"\to", "∈": r"\in"}
_MATH |= {"°": r"^\circ", "√": r"\surd", "µ": r"\mu", "∑": r"\sum", "∏": r"\prod"}
_MATH |= {"⌊": r"\lfloor", "⌋": r"\rfloor", "‖": r"\|", "½": r"\frac12", "⋅": r"\cdot", "′": "'"}
_LATEX = {character: "\\" + character for character in "&%$#_{}"}
_LATEX |= {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"|": r"\textbar{}", "<": r"\textless{}", ">": r"\textgreater{}", '"': r"\texttt{\char34}"}
_LATEX |= {"[": "{[}", "]": "{]}", "*": "{*}", "`": "{`}"}  # each means something after some command or sign
_LATEX |= {character: f"${command}$" for character, command in _MATH.items()}
_TYPESET = re.compile("[ -~ßæÆøØœŒłŁı–—‘’“”…¡¿§]|[A-Za-z][\u0300-\u0304\u0306-\u0308\u030a-\u030c\u0327]")
_PLAIN = re.compile("[A-Za-z0-9.,+/()−]*")
_CONSOLE = {"✓": "ok", "≈": "~", "▽": "v", "▲": "^", "○": "o", "✗": "x", "−": "-", "–": "-", "·": "*"}
_CONSOLE |= {"†": "(r)", "‡": "(s)", "≤": "<=", "≥": ">=", "±": "+-", "×": "x", "∞": "inf", "→": "->"}
# A hyphen that is a sign, the sign of an exponent, or the mark of a loss.
_MINUS = re.compile(r"(?<![^\s(\[,=/])-(?=\.?\d|inf\b|[:,;./)]|$| [-+=#])|(?<=\d[eE])-(?=\d)")
_GREEK = re.compile(
    "GREEK (SMALL|CAPITAL) LETTER (GAMMA|DELTA|THETA|LAMDA|XI|PI|SIGMA|PHI|PSI|OMEGA)$"
    "|GREEK (SMALL) LETTER (ALPHA|BETA|EPSILON|ZETA|ETA|IOTA|KAPPA|MU|NU|RHO|TAU|UPSILON|CHI)$"
)


def number(value: Any, digits: int = 3) -> str:
    """With so many significant digits; a dash where there is no value."""
    if value is None or pd.isna(value):
        return "–"
    if value == 0 or not math.isfinite(value):
        return f"{value + 0:g}"
    if 0.01 <= abs(value) < 10**digits - 0.5:
        return f"{value:#.{digits}g}".rstrip(".")
    return f"{value:.{digits - 1}e}"


def scientific(value: Any, digits: int = 3) -> str:
    """Like `number`, but always with an exponent, so that a column's numbers line up."""
    if value is None or pd.isna(value) or value == 0 or not math.isfinite(value):
        return number(value)
    return f"{value:.{digits - 1}e}"


def need_exponents(values: Iterable[float], digits: int = 3) -> bool:
    """Whether `number` would give any of these an exponent."""
    return any("e" in number(value, digits) for value in values)


def listed(names: Iterable[str]) -> str:
    """As in "a, b and c"."""
    *others, last = [*names] or [""]
    return f"{', '.join(others)} and {last}" if others else last


def minus(text: str) -> str:
    """With real minus signs."""
    return _MINUS.sub("−", text)


def _greek(character: str) -> str:
    """The name of a Greek letter that TeX has, else empty text."""
    found = _GREEK.match(unicodedata.name(character, ""))
    if not found:
        return ""
    size, letter = filter(None, found.groups())
    letter = letter.lower().replace("lamda", "lambda")
    return letter.capitalize() if size == "CAPITAL" else letter


def _ascii(character: str) -> str:
    """A letter without its accents, or else its number in Unicode."""
    bare = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return bare or f"(U+{ord(character):04X})"


def _latex_character(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    if character.isspace() or unicodedata.category(character) in ("Cc", "Cf"):
        return " "
    if _TYPESET.fullmatch(unicodedata.normalize("NFD", character)):
        return character
    if name := _greek(character):
        return f"$\\{name}$"
    # XeTeX and LuaTeX take any character; pdfTeX would stop.
    return rf"\ifdefined\Umathchar {character}\else {latex(_ascii(character))}\fi{{}}"


def _script(character: str) -> str:
    """TeX's sign for a raised or lowered character."""
    return {"<super>": "^", "<sub>": "_"}.get(unicodedata.decomposition(character).partition(" ")[0], "")


def latex(text: str) -> str:
    if _PLAIN.fullmatch(text):  # as nearly all of a table is
        return text.replace("−", "$-$")
    source = ""
    for script, run in itertools.groupby(unicodedata.normalize("NFC", text), _script):
        characters = "".join(run)
        level = unicodedata.normalize("NFKC", characters).replace("−", "-")
        if script and level.isascii():
            source += f"${script}{{{level}}}$"
        else:
            source += "".join(map(_latex_character, characters))
    return re.sub("-(?=-)", "-{}", source)


def console(text: str) -> str:
    """With a substitute for each character that standard output cannot encode."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    lacking = {character for character in set(text) if not character.encode(encoding, "ignore")}
    return text.translate({ord(c): _CONSOLE.get(c) or _greek(c) or _ascii(c) for c in lacking})


def markdown(text: str) -> str:
    return (
        re.sub(r"([\\`*_\[\]|$~])", r"\\\1", " ".join(text.split()))
        .replace("&", "&amp;")
        .replace("<", "&lt;")
    )


def _spreadsheet(value: Any) -> Any:
    return _inert(value) if isinstance(value, str) else value


@functools.lru_cache(maxsize=1024)  # a table of runs repeats a few labels many thousands of times
def _inert(value: str) -> str:
    if value.lstrip()[:1] in ("=", "+", "-", "@"):
        return "'" + value
    return " " + value if re.fullmatch(r"\d\d?/\d\d?/\d\d?", value) else value


def _is_plain_text(column: pd.Series) -> bool:
    """Whether it needs no change, which its distinct values tell far faster than its rows."""
    return pd.api.types.is_string_dtype(column) and all(
        _spreadsheet(text) == text for text in column.dropna().unique()
    )


def csv(frame: pd.DataFrame) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front.

    Wins, ties and losses such as 12/3/5 get a space, as it would take them for a date.
    """
    safe = frame.rename(columns=_spreadsheet).reset_index(drop=True)
    for position, dtype in enumerate(safe.dtypes):
        if not pd.api.types.is_numeric_dtype(dtype):
            column = safe.iloc[:, position]
            if not _is_plain_text(column):
                safe.isetitem(position, column.astype(object).map(_spreadsheet))
    return safe.to_csv(index=False, lineterminator="\n")

"""Numbers as text, and text that stays text in LaTeX, Markdown and spreadsheets."""

import math
import re
import unicodedata
from typing import Any

import pandas as pd

_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"},
    **{
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
        '"': r"\texttt{\char34}",
    },
    **{
        "✓": r"$\surd$",
        "≈": r"$\approx$",
        "▽": r"$\bigtriangledown$",
        "▲": r"$\bigtriangleup$",
        "✗": r"$\times$",
    },
    **{"†": r"\dag{}", "‡": r"\ddag{}", "−": "$-$", "·": r"$\cdot$", "±": r"$\pm$", "×": r"$\times$"},
    **{"≤": r"$\le$", "≥": r"$\ge$", "∞": r"$\infty$", "²": "$^2$", "→": r"$\to$", "\n": " ", "\r": " "},
}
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


def _latex_character(character: str) -> str:
    if greek := _GREEK.match(unicodedata.name(character, "")):
        size, letter = (group for group in greek.groups() if group)
        letter = letter.lower().replace("lamda", "lambda")
        return f"$\\{letter.capitalize() if size == 'CAPITAL' else letter}$"
    return _LATEX.get(character, character)


def latex(text: str) -> str:
    return re.sub("-(?=-)", "-{}", "".join(map(_latex_character, text)))


def markdown(text: str) -> str:
    return (
        re.sub(r"([\\`*_\[\]|$~])", r"\\\1", " ".join(text.split()))
        .replace("&", "&amp;")
        .replace("<", "&lt;")
    )


def _spreadsheet(value: Any) -> Any:
    is_formula = isinstance(value, str) and value.lstrip()[:1] in ("=", "+", "-", "@")
    return "'" + value if is_formula else value


def csv(frame: pd.DataFrame) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    safe = frame.rename(columns=_spreadsheet).reset_index(drop=True)
    for position, dtype in enumerate(safe.dtypes):
        if not pd.api.types.is_numeric_dtype(dtype):
            safe.isetitem(position, safe.iloc[:, position].astype(object).map(_spreadsheet))
    return safe.to_csv(index=False, lineterminator="\n")

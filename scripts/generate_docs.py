"""Rewrites the tables of the docs that are made from the shipped runs and the code."""

import re
from collections.abc import Iterable, Sequence

import calibrate

from paperabc.algorithms.registry import methods
from paperabc.resources import ROOT


def _markdown(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in (head, ["---"] * len(head), *rows))


def _methods() -> str:
    rows = (
        [f"`{name}` †" if method.reconstruction else f"`{name}`", method.citation, method.evidence]
        for name, method in methods().items()
        if name == "ael+abc" or not name.startswith("ael+")
    )
    others = ", ".join(f"`{name}`" for name in methods() if name.startswith("ael+") and name != "ael+abc")
    return _markdown(["Method", "Source", "It ..."], rows) + f"\nAEL also wraps seven more bases: {others}.\n"


def _calibration() -> str:
    counts = calibrate.measure()
    rows = (
        [*labels, f"{row.sum():,}", *(f"{count / row.sum():.1%}" for count in row)]
        for labels, row in counts.iterrows()
    )
    table = _markdown(["Trial", "Paper", "Comparisons", *(f"`{name}`" for name in counts)], rows)
    return f"{calibrate.conclusion(counts)}\n\n{table}"


TABLES = {
    "docs/methods.md": ("methods", _methods),
    "docs/verdicts.md": ("calibration", _calibration),
}


def refreshed(page: str, text: str) -> str:
    """A page's text, with the table between its two marker comments made anew."""
    marker, make = TABLES[page]
    return re.sub(
        f"(?<=<!-- {marker} -->\n).*(?=<!-- /{marker} -->)", lambda _: make(), text, flags=re.DOTALL
    )


def main() -> None:
    for page in TABLES:
        (ROOT / page).write_text(refreshed(page, (ROOT / page).read_text("utf-8")), "utf-8")


if __name__ == "__main__":
    main()

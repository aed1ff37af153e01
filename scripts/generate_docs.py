"""Rewrites the tables of the README and the docs that are made from the shipped runs and the code."""

import re
from collections.abc import Iterable, Sequence

import calibrate

from paperabc.algorithms.registry import methods
from paperabc.papers.registry import PAPERS, Reproduction
from paperabc.replication import scorecard
from paperabc.replication.protocol import DESCRIBED
from paperabc.resources import ROOT


def _under_chosen_readings(rep: Reproduction) -> str:
    if (rep.scores.reading == DESCRIBED).all():
        return "It has no other reading."
    stages = scorecard.split(rep.results, rep.scores)
    shares = {role: f"{scorecard.share(stage.chosen)} at {stage.heading}" for role, stage in stages.items()}
    test = shares.get(scorecard.TEST, "they are untested")
    return f"{shares[scorecard.CHOICE]}, where they were chosen; {test}."


def _score_row(name: str) -> list[str]:
    rep = calibrate.shipped(name)
    tally = scorecard.counts(rep.scores[rep.scores.reading == DESCRIBED])
    counts = (
        f"{scorecard.share(tally)}: {tally['match']} match ({tally['zeros']} as 0 against 0),"
        f" {tally['close']} close;"
        f" {tally['inconclusive']} inconclusive, {tally['better'] + tally['worse']} missed."
    )
    if rest := tally["printed"] - tally["compared"]:
        counts += f" {rest:,} more are not compared."
    link = f"[{rep.paper.label}](notebooks/{name}.ipynb)"
    return [link, scorecard.answer(rep.results), counts, _under_chosen_readings(rep), rep.finding()]


def _markdown(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in (head, ["---"] * len(head), *rows))


def _scorecards() -> str:
    head = [
        "Paper",
        "Does its algorithm reproduce?",
        "The means of all its columns, as described",
        "Under the chosen readings",
        "Main finding",
    ]
    return _markdown(head, map(_score_row, PAPERS))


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
    "README.md": ("scorecards", _scorecards),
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

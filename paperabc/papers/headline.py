"""The README's table of the five papers."""

import re

from paperabc.papers import scores
from paperabc.papers.protocol import DESCRIBED
from paperabc.papers.registry import PAPERS
from paperabc.papers.reproduction import Reproduction


def _row(name: str) -> str:
    rep = Reproduction(name, scale="reference")
    card = rep.results.scorecard
    tally = scores.counts(card[card.reading == DESCRIBED])
    shares = [
        f"{tally[verdict]} ({tally[verdict] / tally['compared']:.0%})" for verdict in ("match", "close")
    ]
    link, basis = (
        f"[{rep.paper.label}](notebooks/{name}.ipynb)",
        f"{tally['compared']:,} of {tally['printed']:,}",
    )
    return f"| {' | '.join([link, *shares, basis, rep.finding()])} |\n"


def with_headline(readme: str) -> str:
    """The README, with the table between its two `scorecards` comments made anew from the shipped runs."""
    head = "| Paper | Match | Close | Compared, of the printed means | Main finding |\n"
    table = head + "| --- " * 5 + "|\n" + "".join(map(_row, PAPERS))
    return re.sub(
        r"(?<=<!-- scorecards -->\n).*(?=<!-- /scorecards -->)", lambda _: table, readme, flags=re.DOTALL
    )

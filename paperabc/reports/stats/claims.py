"""A paper's claim, the rule that decides it, and what the evidence says."""

from collections.abc import Sequence
from typing import NamedTuple

SYMBOLS = {"holds": "✓", "weaker": "≈", "fails": "✗", "none": ""}
SLACK = 0.1  # of the functions


class Claim(NamedTuple):
    claim: str
    rule: str
    printed: str  # what the paper states
    ours: str
    verdict: str  # holds, weaker or fails; none where the runs cannot decide
    reading: str = "described"
    paper_numbers: str = "–"  # `ours` and `verdict` again, with the paper's own numbers as the evidence
    paper_verdict: str = "none"
    figure: int | None = None  # the paper's figure that it is about


def decide(holds: bool, weaker: bool) -> str:
    if holds:
        return "holds"
    return "weaker" if weaker else "fails"


def untested(claim: str, rule: str, printed: str, reading: str = "described") -> Claim:
    return Claim(claim, rule, printed, "too few comparable runs", "none", reading)


def tally(marks: Sequence[str]) -> str:
    """Wins, ties and losses."""
    return "/".join(str(list(marks).count(mark)) for mark in "+=-")


def wins_claim(claim: str, marks: Sequence[str], wins: int, of: int, reading: str = "described") -> Claim:
    """That an algorithm wins on so many functions, from its mark on each."""
    rule = (
        f"holds if the wins fall short by at most {SLACK:.0%} of the cases; weaker if they exceed the losses"
    )
    printed, won, lost = f"{wins} wins of {of}", list(marks).count("+"), list(marks).count("-")
    if not len(marks):
        return untested(claim, rule, printed, reading)
    verdict = decide(won / len(marks) >= wins / of - SLACK - 1e-9, won > lost)
    return Claim(claim, rule, printed, f"{tally(marks)} (win/tie/loss)", verdict, reading)


def most_claim(claim: str, marks: Sequence[str]) -> Claim:
    """That an algorithm wins in most cases."""
    rule = "holds if it wins more than half of the cases; weaker if the wins exceed the losses"
    if not len(marks):
        return untested(claim, rule, "most cases")
    won, lost = list(marks).count("+"), list(marks).count("-")
    return Claim(
        claim, rule, "most cases", f"{tally(marks)} (win/tie/loss)", decide(2 * won > len(marks), won > lost)
    )


def every_claim(claim: str, outcomes: Sequence[bool], printed: str, reading: str = "described") -> Claim:
    """That something is so in every case."""
    rule = "holds if it is so in every case; weaker if in at least half"
    if not len(outcomes):
        return untested(claim, rule, printed, reading)
    verdict = decide(all(outcomes), 2 * sum(outcomes) >= len(outcomes))
    return Claim(claim, rule, printed, f"{sum(outcomes)} of {len(outcomes)}", verdict, reading)


def place_claim(claim: str, place: int | None, printed: int, reading: str = "described") -> Claim:
    """That an algorithm takes a place in a ranking."""
    rule = "holds at the printed place or a better one; weaker at the next"
    if place is None:
        return untested(claim, rule, f"place {printed}", reading)
    verdict = decide(place <= printed, place == printed + 1)
    return Claim(claim, rule, f"place {printed}", f"place {place}", verdict, reading)

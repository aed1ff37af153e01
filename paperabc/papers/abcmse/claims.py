"""The claims of the ABCMSE paper, which rest on means: it makes no significance test."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from paperabc.papers.abcmse.protocol import FIGURE_2
from paperabc.replication.claim_judging import Evidence, Statement
from paperabc.replication.protocol import DESCRIBED, Case
from paperabc.replication.results import Results
from paperabc.replication.scorecard import distinct
from paperabc.reports.stats.claims import Claim
from paperabc.reports.stats.significance import mark_by_means


def _leads(evidence: Evidence, rival: str) -> list[str]:
    """On three digits, as the paper compares."""
    pairs = evidence.pairs(evidence.results.cases(), "ABCMSE", rival)
    return [mark_by_means(*(replace(s, mean=float(f"{s.mean:.2e}")) for s in pair)) for pair in pairs]


def claims(results: Results) -> Iterator[Claim]:
    for rival in ("ABC", "GABC", "MABC", "ABCBest1", "ABCBest2", "ABCVSS"):
        statement = Statement(results, f"ABCMSE has a lower mean than {rival}", ["ABCMSE", rival])
        yield from statement.in_most(partial(_leads, rival=rival), len(results.cases()))

    easy = [case for case in results.cases() if case.function in ("f7", "f11", "f12", "f25")]
    both = ["ABC", "ABCMSE"]
    yield from Statement(results, "Both algorithms solve f7, f11, f12 and f25 in every run", both).in_every(
        lambda evidence: [s.mean == 0 for label in both for s in evidence.samples(easy, label, "worst")],
        2 * len(easy),
    )

    drawn = [Case(label, 30) for label in FIGURE_2]
    text = "Fig. 2: ABCMSE converges faster than ABC, on eight functions of our choice"
    yield from Statement(results, text, both, figure=2).in_most(
        partial(Evidence.races, cases=drawn, first="ABCMSE", second="ABC"), len(drawn)
    )
    text = "Fig. 2: ABCMSE ends lower than ABC, on eight functions of our choice"
    yield from Statement(results, text, both, figure=2).in_most(
        partial(Evidence.leads, cases=drawn, first="ABCMSE", second="ABC"), len(drawn)
    )


def finding(results: Results) -> str:
    level = min(results.levels("selection"), default=0)
    cells = [("ABC", "on fitness"), ("ABC", "on the objective"), ("ABCMSE", "on the objective")]
    outcomes = [
        outcome for name, rule in cells if (outcome := results.get("f1", level, name, "selection", rule))
    ]
    if len(outcomes) < 3 or not all(outcome.is_comparable for outcome in outcomes):
        return "The selection rule's share of the lead needs comparable runs of f1."
    plain, switched, mixed = np.log10([outcome.statistics["mean"] for outcome in outcomes])
    apart = distinct(results.scores[results.scores.reading == DESCRIBED]).disjoint.sum()
    return (
        f"Of ABCMSE's lead of {plain - mixed:.0f} orders of magnitude over ABC on the sphere,"
        f" {plain - switched:.0f} come from the selection rule alone."
        f" In {apart} cells, none of our runs ends within the printed range."
    )

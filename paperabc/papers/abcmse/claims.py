"""The claims of the ABCMSE paper, which rest on means: it makes no significance test."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from paperabc.papers.abcmse.protocol import FIGURE_2
from paperabc.replication.claim_judging import Evidence, Statement
from paperabc.replication.protocol import Case
from paperabc.replication.results import Results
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

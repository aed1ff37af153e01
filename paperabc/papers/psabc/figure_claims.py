"""What the text of the PS-ABC paper reports of its two figures."""

import functools
from collections.abc import Iterator

from scipy.spatial import Delaunay

from paperabc.papers.psabc import move
from paperabc.replication.claim_judging import Evidence, Statement
from paperabc.replication.protocol import Case
from paperabc.replication.results import Results
from paperabc.reports.stats.claims import Claim

COLONIES = 5  # random ones, on which the picture of the moves is judged
DRAWN = ("f1", "f9", "f12")
SLOWER = ("ABC", "HPA", "ABC-PS")  # the text grants that PSO may be faster


@functools.cache
def _leave_the_swarms_reach() -> list[bool]:
    """For the onlooker and the scout on each colony: whether most tries lie outside those of a PSO step."""
    found = []
    for seed in range(COLONIES):
        flight, onlooker, scout, _ = move.cases(seed).values()
        reach = Delaunay(flight.candidates)
        found += [(reach.find_simplex(bee.candidates) < 0).mean() > 0.5 for bee in (onlooker, scout)]
    return found


def _reaches_zero(evidence: Evidence, level: int) -> list[bool]:
    """The paper draws one run, so we take the median one."""
    outcome = evidence.outcome(Case("f1", level), "PS-ABC")
    return [outcome.statistics["median"] == 0] if outcome else []


def _races(evidence: Evidence, level: int) -> list[str]:
    cases = [Case(function, level) for function in DRAWN]
    return [mark for rival in SLOWER for mark in evidence.races(cases, "PS-ABC", rival)]


def claims(results: Results) -> Iterator[Claim]:
    text = "Fig. 1: onlookers and scouts search beyond the reach of a PSO step"
    yield from Statement(results, text, ["PS-ABC"], theirs=[], figure=1, only_described=True).in_every(
        lambda _: _leave_the_swarms_reach(), 2 * COLONIES
    )
    for level in results.paper.levels:
        text = f"Fig. 2: a typical run of PS-ABC reaches 0 on f1 at D = {level}"
        yield from Statement(results, text, ["PS-ABC"], figure=2).in_every(
            functools.partial(_reaches_zero, level=level), 1
        )
        text = f"Fig. 2: PS-ABC converges faster than ABC, HPA and ABC-PS on f1, f9 and f12 at D = {level}"
        yield from Statement(results, text, ["PS-ABC", *SLOWER], figure=2).in_most(
            functools.partial(_races, level=level), len(DRAWN) * len(SLOWER)
        )

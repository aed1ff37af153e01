"""The claims of the PS-ABC paper, and one test of ours with the optimum moved."""

from collections.abc import Iterator
from functools import partial

from paperabc.papers.psabc import figure_claims
from paperabc.papers.psabc.protocol import FIVE
from paperabc.replication.claim_judging import Evidence, Statement
from paperabc.replication.protocol import Case
from paperabc.replication.published import printed, printed_value
from paperabc.replication.results import Results
from paperabc.reports.stats.claims import Claim
from paperabc.reports.stats.ranking import mean_ranks, post_hoc
from paperabc.reports.stats.significance import ALPHA, mark_by_means

RIVALS = FIVE[1:]
_SMALLEST, _LARGEST, _INFINITE = "l1=0.01,l2=0.05", "l1=0.1,l2=1", "l1=inf,l2=inf"
_SOLVED = ("f1", "f2", "f3", "f7", "f8", "f10", "f13")


def _solves(evidence: Evidence, level: int) -> list[bool]:
    cases = [Case(function, level) for function in _SOLVED]
    return [sample.mean == 0 for sample in evidence.samples(cases, "PS-ABC")]


def _holm_leads(evidence: Evidence) -> list[bool]:
    if evidence.names is None:
        tests = printed("psabc", table=6).pivot(index="algorithm", columns="statistic", values="value")
    elif (means := evidence.suite(100, FIVE)) is not None:
        tests = post_hoc(mean_ranks(means), len(means), "PS-ABC")
    else:
        return []
    return list((tests.z > 0) & (tests.p_holm < ALPHA))


def _smallest_limits_lead(evidence: Evidence, level: int, other: str, statistic: str) -> list[str]:
    marks = []
    for case in evidence.results.cases(level):
        pair = [case._replace(part="limits", variant=variant) for variant in (_SMALLEST, other)]
        if len(samples := evidence.samples(pair, "PS-ABC", statistic)) == 2:
            marks.append(mark_by_means(*samples))
    return marks


def claims(results: Results) -> Iterator[Claim]:
    for level in results.paper.levels:
        theirs = [int(printed_value("psabc", statistic="overall_rank", algorithm="PS-ABC", dim=level))]
        statement = Statement(results, f"PS-ABC ranks first of five at D = {level}", FIVE, theirs=theirs)
        yield from statement.place("PS-ABC", level, 1)

    for level in results.paper.levels:
        text = f"PS-ABC reaches 0 on f1-f3, f7, f8, f10 and f13 at D = {level}"
        yield from Statement(results, text, ["PS-ABC"]).in_every(partial(_solves, level=level), len(_SOLVED))
    yield from Statement(results, "PS-ABC beats each rival by Holm's test at D = 100", FIVE).in_every(
        _holm_leads, 4
    )

    for level in results.paper.levels:
        cases = results.cases(level)
        statement = Statement(
            results, f"PS-ABC has a lower mean than OXDE at D = {level}", ["PS-ABC", "OXDE"]
        )
        yield from statement.in_most(
            partial(Evidence.leads, cases=cases, first="PS-ABC", second="OXDE"), len(cases)
        )
        for text, other, statistic in (
            ("The smallest l1 and l2 need fewer evaluations than the largest", _LARGEST, "mean_fes"),
            ("The smallest l1 and l2 give a lower mean than infinite ones", _INFINITE, "mean"),
        ):
            leads = partial(_smallest_limits_lead, level=level, other=other, statistic=statistic)
            yield from Statement(results, f"{text} at D = {level}", ["PS-ABC"], "limits").in_most(
                leads, len(cases)
            )

    text = "The first place survives a shift of the optimum at D = 60 (our test)"
    yield from Statement(results, text, FIVE, "shifted", theirs=[]).place("PS-ABC", 60, 1)
    yield from figure_claims.claims(results)

"""The claims of the sdABC paper."""

from collections.abc import Iterator
from functools import partial

from paperabc.papers.sdabc import figure_claims
from paperabc.replication.claim_judging import Evidence, Statement
from paperabc.replication.protocol import Case
from paperabc.replication.published import printed
from paperabc.replication.results import Results
from paperabc.reports.stats.claims import Claim
from paperabc.reports.stats.significance import mark_by_means


def _labels(table: int) -> list[str]:
    return list(printed("sdabc", table=table).algorithm.unique())


def _leads_on_solar_cells(evidence: Evidence) -> list[bool]:
    cases, rivals = evidence.results.cases(part="solar"), [label for label in _labels(23) if label != "sdABC"]
    return [mark == "+" for rival in rivals for mark in evidence.leads(cases, "sdABC", rival)]


def _reaches_printed_fit(evidence: Evidence) -> list[bool]:
    case = Case("SDM", 30, "solar")
    best, stated = (
        evidence.sample(case, "sdABC", "best"),
        Evidence(evidence.results).sample(case, "sdABC", "best"),
    )
    return [mark_by_means(best, stated) != "-"] if best and stated else []


def claims(results: Results) -> Iterator[Claim]:
    totals = printed("sdabc", statistic="wins")
    for row in totals[~totals.variant.str.contains("group=G")].itertuples():
        pair = ["sdABC", row.algorithm]
        cases = results.cases(row.dim, quoted=results.quoted(pair))
        marks = partial(Evidence.marks, cases=cases, control="sdABC", rival=row.algorithm)
        statement = Statement(results, f"sdABC's wins over {row.algorithm} at D = {row.dim}", pair)
        yield from statement.wins(marks, int(row.value), len(cases))

    for row in printed("sdabc", statistic="overall_rank", algorithm="sdABC").itertuples():
        ranks = printed("sdabc", table=row.table, dim=row.dim, statistic="friedman_rank").set_index(
            "algorithm"
        )
        theirs = [int(ranks.value.rank(method="min")["sdABC"])]
        text = f"sdABC's Friedman place in Table {row.table} at D = {row.dim}"
        yield from Statement(results, text, _labels(row.table), theirs=theirs).place(
            "sdABC", row.dim, int(row.value)
        )

    text = "sdABC has a lower mean RMSE than each rival on both solar-cell models"
    yield from Statement(results, text, _labels(23), "solar").in_every(
        _leads_on_solar_cells, 2 * len(_labels(23)) - 2
    )
    text = "sdABC reaches the printed least RMSE on the single-diode model"
    yield from Statement(results, text, ["sdABC"], "solar").in_every(_reaches_printed_fit, 1)
    yield from figure_claims.claims(results)

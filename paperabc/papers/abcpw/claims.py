"""The claims of the ABCPW paper."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from paperabc.papers.abcpw.protocol import FIVE
from paperabc.replication.claim_judging import Evidence, Statement
from paperabc.replication.protocol import Case
from paperabc.replication.published import printed
from paperabc.replication.results import Results
from paperabc.reports.stats.claims import Claim


def _leads(
    evidence: Evidence, cases: Sequence[Case], rivals: Sequence[str], statistic: str = "mean"
) -> list[str]:
    return [mark for rival in rivals for mark in evidence.leads(cases, "ABCPW", rival, statistic)]


def _is_in(marks: str, evidence: Evidence, **comparison: Any) -> list[bool]:
    return [mark in marks for mark in _leads(evidence, **comparison)]


def _against_colonies(results: Results) -> Iterator[Claim]:
    for row in printed("abcpw", statistic="wins").itertuples():
        table = int(row.variant.split("=")[-1])
        part, pair = results.paper.tables[table].part, ["ABCPW", row.algorithm]
        cases = results.cases(row.dim, part)
        marks = partial(Evidence.marks, cases=cases, control="ABCPW", rival=row.algorithm)
        statement = Statement(results, f"ABCPW beats {row.algorithm} in Table {table}", pair, part)
        yield from statement.wins(marks, int(row.value), len(cases))

    quiet = [case for case in results.cases() if case.function != "f9"]
    yield from Statement(results, "ABCPW succeeds in every run, f9 aside", ["ABCPW"]).in_every(
        lambda evidence: [s.mean == 100 for s in evidence.samples(quiet, "ABCPW", "success_rate")], len(quiet)
    )
    for rival in FIVE[1:]:
        text = f"ABCPW reaches the threshold in fewer evaluations than {rival}, f9 aside (Tables 5-7)"
        is_faster = partial(_is_in, "+", cases=quiet, rivals=[rival], statistic="aven")
        yield from Statement(results, text, ["ABCPW", rival]).in_every(is_faster, len(quiet))

    statement = Statement(results, "ABCPW has a lower mean than each rival on FM synthesis", FIVE, "fm")
    yield from statement.in_every(partial(_is_in, "+", cases=results.cases(part="fm"), rivals=FIVE[1:]), 4)


def _against_quoted(results: Results) -> Iterator[Claim]:
    def prepared(
        table: int, text: str, statistic: str = "mean", only: str = ""
    ) -> tuple[Statement, dict[str, Any], int]:
        spec = results.paper.tables[table]
        rivals = [only] if only else spec.algorithms[1:]
        cases = results.cases(part=spec.part)
        comparison: dict[str, Any] = {"cases": cases, "rivals": rivals, "statistic": statistic}
        statement = Statement(results, f"{text} (Table {table})", ["ABCPW", *rivals], spec.part)
        return statement, comparison, len(_leads(Evidence(results), **comparison))

    statement, comparison, count = prepared(8, "ABCPW has a lower mean than the evolutionary algorithms")
    yield from statement.in_most(partial(_leads, **comparison), count)
    for table, kind in {9: "DE variant", 10: "particle swarm"}.items():
        statement, comparison, count = prepared(table, f"No {kind} has a lower mean than ABCPW")
        yield from statement.in_every(partial(_is_in, "+=", **comparison), count)
    statement, comparison, count = prepared(11, "On our assumed protocol, ABCPW has a lower mean than CMA-ES")
    yield from statement.wins(partial(_leads, **comparison), wins=11, of=count)
    for rival in ("WWO", "LOA"):
        text = f"On our assumed protocol, ABCPW has a lower median than {rival}"
        statement, comparison, count = prepared(12, text, "median", only=rival)
        yield from statement.in_most(partial(_leads, **comparison), count)


def _wins_each_race(evidence: Evidence, cases: Sequence[Case]) -> list[bool]:
    return [mark == "+" for rival in FIVE[1:] for mark in evidence.races(cases, "ABCPW", rival)]


def _on_figures(results: Results) -> Iterator[Claim]:
    for figure, panels in {3: "low", 4: "high"}.items():
        cases = [Case(label, level) for label, level in results.paper.panels[panels].cases]
        text = f"Fig. {figure}: ABCPW converges faster than each rival, on eight functions of our choice"
        yield from Statement(results, text, FIVE, figure=figure).in_every(
            partial(_wins_each_race, cases=cases), len(cases) * len(FIVE[1:])
        )


def claims(results: Results) -> Iterator[Claim]:
    yield from _against_colonies(results)
    yield from _against_quoted(results)
    yield from _on_figures(results)

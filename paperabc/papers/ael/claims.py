"""The claims of the AEL+ABC paper."""

from collections.abc import Iterator
from functools import partial

from paperabc.papers.ael import figure_claims
from paperabc.papers.ael.protocol import PAIRS
from paperabc.replication.claim_judging import Evidence, Statement
from paperabc.replication.protocol import Case
from paperabc.replication.published import printed
from paperabc.replication.results import Results
from paperabc.reports.stats.claims import Claim
from paperabc.reports.stats.significance import ALPHA, SuiteTest, suite_wilcoxon

_LABELS = [algorithm.label for pair in PAIRS.values() for algorithm in pair]


def _is_won(test: SuiteTest) -> bool:
    return test.r_plus > test.r_minus and test.p_unadjusted < ALPHA


def _suites_won(evidence: Evidence, level: int) -> list[bool]:
    """For each base with results on every function: whether AEL is significantly better over the suite."""
    if evidence.names is None:
        rows = printed("ael", table=10, dim=level).pivot(
            index="algorithm", columns="statistic", values="value"
        )
        return [_is_won(SuiteTest(**test)) for test in rows.to_dict("records")]
    suites = (evidence.suite(level, [f"AEL+{base}", base]) for base in PAIRS)
    return [_is_won(suite_wilcoxon(*means.to_numpy().T)) for means in suites if means is not None]


def _tenfold(evidence: Evidence) -> list[bool]:
    unimodal = [Case(label, 30) for label in ("F1", "F2", "F3")]
    pairs = (pair for base in PAIRS for pair in evidence.pairs(unimodal, f"AEL+{base}", base))
    return [10 * ael.mean <= base.mean and base.mean > base.floor for ael, base in pairs]


def claims(results: Results) -> Iterator[Claim]:
    for row in printed("ael", statistic="wins").itertuples():
        base, control, cases = row.algorithm, f"AEL+{row.algorithm}", results.cases(row.dim)
        # Our copy has lost the paper's marks, but not their totals.
        totals = printed("ael", table=row.table, variant=row.variant).set_index("statistic").value.astype(int)
        theirs = [
            mark
            for mark, name in zip("+=-", ("wins", "ties", "losses"), strict=True)
            for _ in range(totals[name])
        ]
        statement = Statement(
            results, f"AEL improves {base} at D = {row.dim}", [control, base], theirs=theirs
        )
        marks = partial(Evidence.marks, cases=cases, control=control, rival=base, paired=True)
        yield from statement.wins(marks, int(row.value), len(cases))
    for level in results.paper.levels:
        statement = Statement(results, f"AEL wins the test over the suite at D = {level}", _LABELS)
        yield from statement.in_every(partial(_suites_won, level=level), len(PAIRS))
    statement = Statement(results, "AEL gains an order of magnitude on F1-F3 at D = 30", _LABELS)
    yield from statement.in_every(_tenfold, 3 * len(PAIRS))
    yield from figure_claims.claims(results)

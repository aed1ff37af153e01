"""What the text of the AEL+ABC paper reports of its six figures."""

import functools
from collections.abc import Iterator, Sequence

import pandas as pd

from paperabc.papers.ael import move
from paperabc.papers.ael.protocol import PAIRS
from paperabc.replication.claim_judging import Evidence, Statement
from paperabc.replication.protocol import Case
from paperabc.replication.published import printed
from paperabc.replication.results import Results
from paperabc.reports.stats.claims import Claim
from paperabc.resources import REFERENCE

COLONIES = 5  # random ones, on which the pictures of the move are judged
DRAWN = {3: ("F1", "F4"), 4: ("F17", "F25")}
_LABELS = [algorithm.label for pair in PAIRS.values() for algorithm in pair]


@functools.cache
def mean_gains() -> pd.DataFrame:
    """What a move gains on each colony: along the axes, in a turned valley, and there in the eigen system."""
    rows = [[moves.gains.mean() for moves in move.cases(seed).values()] for seed in range(COLONIES)]
    return pd.DataFrame(rows, columns=["aligned", "turned", "eigen"])


def _gains_less(_: Evidence, worse: str, better: str) -> list[bool]:
    gains = mean_gains()
    return list(gains[worse] < gains[better])


def _ends_lower(evidence: Evidence, functions: Sequence[str]) -> list[bool]:
    cases = [Case(function, 30) for function in functions]
    return [mark == "+" for base in PAIRS for mark in evidence.leads(cases, f"AEL+{base}", base)]


def _takes_longer(_: Evidence) -> list[bool]:
    """By the timings that are shipped with the reference runs."""
    seconds = pd.read_csv(REFERENCE / "ael" / "timing.csv").groupby("algorithm").seconds.mean()
    return [seconds[f"AEL+{base}"] > seconds[base] for base in PAIRS]


def _eigen_use_rises(evidence: Evidence) -> list[bool]:
    """Whether its mean probability is higher in the last tenth of the run than in the first."""
    found = []
    for function in (*DRAWN[3], *DRAWN[4]):
        if outcome := evidence.traced(Case(function, 30), "AEL+ABC"):
            evals, use = outcome.history("p_eigen")
            progress = evals / outcome.experiment.max_evals
            found.append(use[:, progress > 0.9].mean() > use[:, progress <= 0.1].mean())
    return found


def claims(results: Results) -> Iterator[Claim]:
    of_description = functools.partial(Statement, results, theirs=[], only_described=True)

    text = "Fig. 1: ABC's move depends on the axes, so it gains less when a valley is turned"
    yield from of_description(text, ["ABC"], figure=1).in_every(
        functools.partial(_gains_less, worse="turned", better="aligned"), COLONIES
    )
    text = "Fig. 2: in a turned valley, a move gains more in the eigen system than in the natural one"
    yield from of_description(text, ["AEL+ABC"], figure=2).in_every(
        functools.partial(_gains_less, worse="turned", better="eigen"), COLONIES
    )

    for figure, functions in DRAWN.items():
        text = f"Fig. {figure}: each base ends lower with AEL on {' and '.join(functions)}"
        yield from Statement(results, text, _LABELS, figure=figure).in_every(
            functools.partial(_ends_lower, functions=functions), len(functions) * len(PAIRS)
        )

    ratios = printed("ael", statistic="runtime_ratio").value
    text = "Fig. 5: each base takes longer with AEL"
    yield from of_description(text, _LABELS, theirs=list(ratios > 1), figure=5).in_every(
        _takes_longer, len(PAIRS)
    )
    text = "Fig. 6: the use of the eigen system rises during a run on F1, F4, F17 and F25"
    yield from of_description(text, ["AEL+ABC"], figure=6).in_every(_eigen_use_rises, 4)

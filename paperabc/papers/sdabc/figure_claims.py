"""What the text of the sdABC paper reports of Figs. 3 and 5. Its other figures are diagrams."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
import pandas as pd

from paperabc.papers.sdabc.protocol import PA_MIN
from paperabc.replication.claim_judging import Evidence, Statement
from paperabc.replication.outcome import Outcome
from paperabc.replication.protocol import Case
from paperabc.replication.results import Results
from paperabc.reports.stats.claims import Claim
from paperabc.reports.stats.significance import mark_between

STRATEGIES = ["p_rand", "p_pbest", "p_current_to_rand"]
MARGIN = 0.1  # the text gives no numbers, so we call this much a clear difference
START = 0.5  # of μF and μCR
UNSOLVED = ("F1CEC2015", "F4CEC2015", "F10CEC2015")  # on f1 and f9, every pa_min gives 0


def adaptation(outcome: Outcome) -> pd.DataFrame:
    """Sum up what Fig. 3 draws, with a row for each run.

    Parameters
    ----------
    outcome
        Runs of sdABC that have kept their histories.

    Returns
    -------
    pandas.DataFrame
        Each strategy's mean probability while the run still improves; `mu_f_range`, how far μF ranges after
        the first quarter of the budget; and `mu_cr`, at the end.
    """
    budget = outcome.experiment.max_evals
    evals = np.linspace(0, budget, 101)[1:]
    state = partial(outcome.run_set.state_at, evals)
    results = outcome.run_set.results_at(evals)
    is_improving = results > results[:, -1:]  # without a gain, the probabilities stay as they last were
    is_improving[:, 0] = True
    columns = {name: state(name).mean(axis=1, where=is_improving) for name in STRATEGIES}
    columns["mu_f_range"] = np.ptp(state("mu_f")[:, evals >= budget / 4], axis=1)
    columns["mu_cr"] = state("mu_cr")[:, -1]
    return pd.DataFrame(columns)


def _lead(run: pd.Series, strategy: str) -> float:
    return float(run[strategy] - run[STRATEGIES].drop(strategy).max())


# Each report, its functions, and whether the median of `adaptation` over the runs bears it out.
REPORTS: dict[str, tuple[Sequence[str], Callable[[pd.Series], bool]]] = {
    "the three strategies are about equally likely on f1 and f9": (
        ["f1", "f9"],
        lambda run: np.ptp(run[STRATEGIES].to_numpy()) < MARGIN,
    ),
    "current-to-rand dominates on F1 and F10": (
        ["F1CEC2015", "F10CEC2015"],
        lambda run: _lead(run, "p_current_to_rand") >= MARGIN,
    ),
    "current-to-pbest is the likeliest on F4": (["F4CEC2015"], lambda run: _lead(run, "p_pbest") > 0),
    "μF settles after the start on f1 and F1": (["f1", "F1CEC2015"], lambda run: run.mu_f_range < MARGIN),
    "μF keeps changing on f9 and F4": (["f9", "F4CEC2015"], lambda run: run.mu_f_range >= MARGIN),
    "μCR falls on f1 and f9": (["f1", "f9"], lambda run: run.mu_cr <= START - MARGIN),
    "μCR rises on F4 and F10": (["F4CEC2015", "F10CEC2015"], lambda run: run.mu_cr >= START + MARGIN),
}


def _is_borne_out(
    evidence: Evidence, functions: Sequence[str], test: Callable[[pd.Series], bool]
) -> list[bool]:
    outcomes = (evidence.traced(Case(function, 30), "sdABC") for function in functions)
    return [bool(test(adaptation(outcome).median())) for outcome in outcomes if outcome]


def _marks_of_the_default(evidence: Evidence, other: float) -> list[str]:
    """Of pa_min = 0.2 against another value, on each function that is not solved."""
    marks = []
    for function in UNSOLVED:
        pair = [Case(function, 30, "pa_min", str(value)) for value in (0.2, other)]
        if len(samples := evidence.samples(pair, "sdABC")) == 2:
            marks.append(mark_between(samples[0], samples[1]))
    return marks


def _default_is_unbeaten(evidence: Evidence) -> list[bool]:
    others = (value for value in PA_MIN if value != 0.2)
    return [mark != "-" for other in others for mark in _marks_of_the_default(evidence, other)]


def _does_harm(evidence: Evidence, value: float) -> list[bool]:
    marks = _marks_of_the_default(evidence, value)
    return ["+" in marks] if len(marks) == len(UNSOLVED) else []


def claims(results: Results) -> Iterator[Claim]:
    for report, (functions, test) in REPORTS.items():
        yield from Statement(results, f"Fig. 3: {report}", ["sdABC"], figure=3).in_every(
            partial(_is_borne_out, functions=functions, test=test), len(functions)
        )

    on_figure_5 = partial(Statement, results, labels=["sdABC"], part="pa_min", figure=5)
    text = "Fig. 5: no other pa_min is significantly better than 0.2 on F1, F4 and F10, which are our choice"
    yield from on_figure_5(text).in_every(_default_is_unbeaten, len(UNSOLVED) * (len(PA_MIN) - 1))
    for kind, value in {"small": min(PA_MIN), "large": max(PA_MIN)}.items():
        text = f"Fig. 5: a {kind} pa_min, {value}, is significantly worse than 0.2 on one of these at least"
        yield from on_figure_5(text).in_every(partial(_does_harm, value=value), 1)

"""Measures how often the verdict rule errs, by letting half of each cell's shipped runs play the paper.

It computes no run. `generate_docs.py` writes its result into docs/verdicts.md.
"""

import functools
import itertools
from collections import Counter, defaultdict

import pandas as pd

from paperabc.papers.registry import PAPERS, Reproduction
from paperabc.replication.outcome import Outcome
from paperabc.replication.results import Results
from paperabc.reports.stats.significance import sample_sd
from paperabc.reports.stats.verdicts import ANY_RANGE, FEWEST_RUNS, VERDICTS, verdict

SAME, TENFOLD = "the same algorithm", "medians tenfold apart"


@functools.cache
def shipped(paper: str) -> Reproduction:
    rep = Reproduction(paper, scale="reference")
    if not rep.forecast().startswith("0 evaluations"):
        raise SystemExit(f"{paper}: some runs are not shipped; run `make reference-runs` first")
    return rep


def in_print(value: float) -> tuple[float, float]:
    """With three digits, as most of the tables have; and half a unit of the last."""
    text = f"{value:.2e}"
    return float(text), 0.005 * 10.0 ** int(text.split("e")[1]) if value else 0.0


def judge(results: Results, ours: Outcome, paper: Outcome) -> str:
    """The even runs of one against the odd runs of the other, of which only a printed summary is kept."""
    played, span = paper.values[1::2], ANY_RANGE
    if results.printed.at(paper.experiment.case, paper.experiment.algorithm.label).span() != ANY_RANGE:
        (best, below), (worst, above) = in_print(played.min()), in_print(played.max())
        span = best - below - paper.floor, worst + above + paper.floor
    (mean, half_unit), (sd, _) = in_print(played.mean()), in_print(sample_sd(played))
    return verdict(ours.values[::2], mean, sd, len(played), half_unit, span)


def are_tenfold_apart(first: Outcome, second: Outcome) -> bool:
    low, high = sorted(outcome.statistics["median"] for outcome in (first, second))
    return low >= 0 and high >= 10 * low and high > first.floor


def count(results: Results) -> dict[str, Counter[str]]:
    """Over the cells of the printed tables that have enough runs for two halves, and run to the budget."""
    parts, by_case = {table.part for table in results.paper.tables.values()}, defaultdict(list)
    for outcome in results.outcomes:
        e = outcome.experiment
        if e.part in parts and not e.stops and outcome.is_comparable and len(outcome.runs) >= 2 * FEWEST_RUNS:
            by_case[e.case].append(outcome)
    counts: dict[str, Counter[str]] = {SAME: Counter(), TENFOLD: Counter()}
    for outcomes in by_case.values():
        for ours, paper in itertools.product(outcomes, repeat=2):
            if ours is paper or are_tenfold_apart(ours, paper):
                counts[SAME if ours is paper else TENFOLD][judge(results, ours, paper)] += 1
    return counts


def measure() -> pd.DataFrame:
    """The count of each verdict, by trial and paper."""
    by_paper = {paper.label: count(shipped(name).results) for name, paper in PAPERS.items()}
    rows = {}
    for trial in (SAME, TENFOLD):
        rows |= {(trial, label): counts[trial] for label, counts in by_paper.items()}
        rows[trial, "all"] = sum((counts[trial] for counts in by_paper.values()), Counter())
    return (
        pd.DataFrame.from_dict(rows, orient="index")
        .reindex(list(rows), columns=VERDICTS[:-1])
        .fillna(0)
        .astype(int)
    )


def conclusion(counts: pd.DataFrame) -> str:
    same, tenfold = (counts.loc[trial, "all"] / counts.loc[trial, "all"].sum() for trial in (SAME, TENFOLD))
    alarms = same.better + same.worse

    def against(rate: float, target: float) -> str:
        return f"{'meets' if rate <= target else 'misses'} the target of at most {target:.0%}"

    return (
        f"The same algorithm is called `better` or `worse` in {alarms:.1%} of its cells, which"
        f" {against(alarms, 0.01)}. One whose median is tenfold away gets `match` in {tenfold.match:.1%},"
        f" which {against(tenfold.match, 0.05)}; it gets `close` in another {tenfold.close:.1%}."
        f" **An exact copy of an algorithm gets {same.match:.0%} `match`, and {same.match + same.close:.0%}"
        " `match` or `close`.** Read a paper's shares against that ceiling, not against 100%."
    )


if __name__ == "__main__":
    measured = measure()
    print(measured.to_string(), conclusion(measured), sep="\n\n")

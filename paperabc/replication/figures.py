"""The figures that draw a paper's runs."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from paperabc.problems.catalog import entries
from paperabc.replication.reproduction import Reproduction
from paperabc.replication.results import Outcome
from paperabc.reports.figures import final_results, progress_curves
from paperabc.reports.figures.plot import Plot, colour
from paperabc.reports.figures.progress_curves import Curve


def case_title(outcome: Outcome) -> str:
    e = outcome.experiment
    name = "" if "/" in e.function.problem else f" {entries()[e.function.problem].title}"
    title = f"{e.function.label}{name}, D = {e.dim}"
    return f"{title} (stand-in)" if outcome.cell.problem.stand_in else title


def with_runs(title: str, outcomes: Sequence[Outcome]) -> str:
    counts = sorted({len(outcome.runs) for outcome in outcomes})
    return f"{title} ({' or '.join(map(str, counts))} runs)" if counts else title


def convergence(
    rep: Reproduction, title: str, panels: str, across: int = 4, pairs: bool = False, mean: bool = True
) -> Plot:
    """With `pairs`, each algorithm shares a panel only with its AEL version. `mean` draws the mean too."""
    outcomes = rep.drawn(panels)
    cases: dict[str, list[Curve]] = {}
    for outcome in outcomes:
        e = outcome.experiment
        printed = rep.results.printed_mean(e) if outcome.is_comparable and not e.variant else None
        name = rep.results.marked(f"{e.algorithm.label} [{e.variant}]" if e.variant else e.algorithm.name)
        case = case_title(outcome)
        if pairs:
            case += f": {name.removeprefix('AEL+')}"
            name = "AEL+ the base" if name.startswith("AEL+") else "the base"
        cases.setdefault(case, []).append(
            Curve(name, *outcome.history("best"), printed.value if printed else math.nan)
        )
    is_error = any(outcome.experiment.function.baseline for outcome in outcomes)
    value = "error" if is_error else "best value"
    return progress_curves.convergence(with_runs(title, outcomes), cases, across, value, mean)


def states(
    rep: Reproduction,
    title: str,
    panels: str,
    rows: Sequence[Mapping[str, str]],
    value: str = "share",
) -> Plot:
    """An algorithm's adaptive state: a panel for each case and each set of the history's columns."""
    outcomes = rep.drawn(panels)
    names = dict.fromkeys(outcome.experiment.algorithm.name for outcome in outcomes)
    cases = {}
    for name in names:
        for outcome in (o for o in outcomes if o.experiment.algorithm.name == name):
            for position, columns in enumerate(rows):
                case = f"{case_title(outcome)}\n{name}" if len(names) > 1 else case_title(outcome)
                case = case.ljust(len(case) + position)  # neighbours share a title
                cases[case] = [Curve(label, *outcome.history(column)) for column, label in columns.items()]
    across = len(rows) * len({outcome.experiment.function.label for outcome in outcomes})
    return progress_curves.shares(with_runs(title, outcomes), cases, min(across, 4), value)


def ranks(rep: Reproduction, title: str, cases: Mapping[str, pd.DataFrame]) -> Plot:
    """Critical-difference diagrams, one for each table of means."""
    note = rep.results.stand_in_note()
    marked = {
        f"{case} (stand-in)" if note else case: means.rename(columns=rep.results.marked)
        for case, means in cases.items()
    }
    return final_results.critical_differences(f"{title}.{note}".rstrip("."), marked)


def sensitivity(rep: Reproduction, title: str, part: str) -> Plot:
    outcomes = rep.results.select(part=part)
    cases: dict[str, dict[str, np.ndarray]] = {}
    for outcome in outcomes:
        cases.setdefault(case_title(outcome), {})[outcome.experiment.variant] = outcome.values
    return final_results.spreads(with_runs(title, outcomes), cases, part, colour(rep.paper.label))

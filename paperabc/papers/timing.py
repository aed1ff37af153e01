"""The run times that two papers report, measured here or read from the reference measurements."""

import math
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from paperabc.compiled import Matrix, compiled
from paperabc.experiments.plan import Cell
from paperabc.papers.published import printed
from paperabc.papers.reproduction import Reproduction
from paperabc.problems.data import loader
from paperabc.problems.problem import Objective
from paperabc.resources import REFERENCE

AEL_EVALS = 30_000  # enough for a ratio


@compiled
def _cec_test_program() -> float:
    total = 0.0
    for i in range(1, 1_000_001):
        x = 0.55 + i
        x = math.exp(math.log(math.sqrt(((x + x) / 2.0) ** 2)))
        total += x / (x + 2.0)
    return total


@compiled
def _evaluate(objective: Objective, points: Matrix, count: int) -> float:
    total = 0.0
    for k in range(count):
        total += objective.value(points[k % len(points)])
    return total


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _run_seconds(cell: Cell, runs: int) -> float:
    replace(cell, max_evals=1).prepare(0).execute()  # compiles
    return float(np.mean([_seconds(cell.prepare(number).execute) for number in range(runs)]))


def _cells(
    rep: Reproduction, level: int, function: str | None, max_evals: int
) -> dict[tuple[str, str], Cell]:
    """The main cells by function and algorithm: of one function, or of those that the parameters select."""
    wanted = rep.parameters.algorithms
    experiments = [
        replace(e, max_evals=min(max_evals, rep.plan.scaled(e).max_evals))
        for e in rep.paper.experiments([level])
        if e.part == "main" and e.algorithm.name in (wanted or [e.algorithm.label])
        if e.function.label in ([function] if function else rep.plan.functions)
    ]
    requests = rep.plan.requests(experiments, loader.load)
    return {(e.function.label, e.algorithm.label): r.cell for e, r in zip(experiments, requests, strict=True)}


def measure_ael(rep: Reproduction) -> pd.DataFrame:
    """The time of one run of each algorithm on each function."""
    cells = _cells(rep, rep.plan.levels[0], None, AEL_EVALS)
    rows = [
        (*labels, cell.problem.dim, cell.max_evals, _run_seconds(cell, 1)) for labels, cell in cells.items()
    ]
    return pd.DataFrame(rows, columns=["function", "algorithm", "dim", "evals", "seconds"])


def measure_sdabc(rep: Reproduction) -> pd.DataFrame:
    """CEC2015's T0, T1 and T2 on its F1, for the colonies of Tables 21 and 22."""
    timed, rows = set(printed("sdabc", statistic="t2").algorithm), []
    _cec_test_program()
    t0 = _seconds(_cec_test_program)
    for level in rep.paper.levels:
        for (_, label), cell in _cells(rep, level, "F1CEC2015", 200_000).items():
            if label in timed:
                rng = np.random.default_rng(0)
                arguments = cell.problem.objective(rng), rng.uniform(-100, 100, (50, level))
                _evaluate(*arguments, 1)
                t1 = _seconds(lambda: _evaluate(*arguments, cell.max_evals))  # noqa: B023 (it is called at once)
                rows.append(
                    (label, level, cell.max_evals, t0, t1, _run_seconds(cell, 5), cell.problem.stand_in)
                )
    frame = pd.DataFrame(rows, columns=["algorithm", "dim", "evals", "t0", "t1", "t2", "stand_in"])
    return frame.assign(t1=frame.groupby("dim").t1.transform("median"))


MEASURES = {"ael": measure_ael, "sdabc": measure_sdabc}


def timings(rep: Reproduction) -> tuple[pd.DataFrame, str]:
    """The measurements, and where they were made."""
    shipped = REFERENCE / rep.paper.name / "timing.csv"
    if rep.parameters.scale == "reference" and not rep.parameters.execution.fresh and shipped.exists():
        return pd.read_csv(shipped), "measured with the reference runs"
    return MEASURES[rep.paper.name](rep), "measured here"

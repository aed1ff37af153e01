"""The run times behind Tables 21 and 22."""

import math

import numpy as np
import pandas as pd

from paperabc.compiled import Matrix, compiled
from paperabc.problems.problem import Objective
from paperabc.replication.published import printed
from paperabc.replication.reproduction import BaseReproduction
from paperabc.replication.timing import cells, run_seconds, seconds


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


def measure(rep: BaseReproduction) -> pd.DataFrame:
    """CEC2015's T0, T1 and T2 on its F1, for the colonies of Tables 21 and 22."""
    timed, rows = set(printed("sdabc", statistic="t2").algorithm), []
    _cec_test_program()
    t0 = seconds(_cec_test_program)
    for level in rep.paper.levels:
        for (_, label), cell in cells(rep, level, "F1CEC2015", 200_000).items():
            if label in timed:
                rng = np.random.default_rng(0)
                arguments = cell.problem.objective(rng), rng.uniform(-100, 100, (50, level))
                _evaluate(*arguments, 1)
                t1 = seconds(lambda: _evaluate(*arguments, cell.max_evals))  # noqa: B023 (it is called at once)
                rows.append(
                    (label, level, cell.max_evals, t0, t1, run_seconds(cell, 5), cell.problem.stand_in)
                )
    frame = pd.DataFrame(rows, columns=["algorithm", "dim", "evals", "t0", "t1", "t2", "stand_in"])
    return frame.assign(t1=frame.groupby("dim").t1.transform("median"))

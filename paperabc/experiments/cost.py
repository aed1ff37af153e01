"""What a piece of work will cost, before it starts."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from paperabc.experiments.plan import Cell, Task

LONG_WORK = 100_000_000  # evaluations; anything shorter starts without a forecast
PROBES = 60


def evaluations(tasks: Sequence[Task]) -> int:
    return sum(cell.max_evals for cell, _ in tasks)


def _seconds_per_evaluation(cell: Cell) -> float:
    evals = (100_000 if cell.interpreted else 5_000_000) // cell.problem.dim
    sample = replace(cell, max_evals=min(cell.max_evals, evals), target=None)
    sample.finish(replace(sample, max_evals=1).prepare(0))  # compiles
    search = sample.prepare(0)
    start = time.perf_counter()
    sample.finish(search)
    return (time.perf_counter() - start) / search.run.evals


def seconds(tasks: Sequence[Task], workers: int) -> float:
    """From short runs of a sample of the cells. NaN with the user's Python, which may be costly."""
    if not all(cell.is_thread_safe for cell, _ in tasks):
        return math.nan
    # An evaluation is taken to cost in proportion to the dimension. The sample is evenly spaced in that work.
    work_so_far = np.cumsum([cell.max_evals * cell.problem.dim for cell, _ in tasks], dtype=float)
    all_work = work_so_far[-1]
    marks = (np.arange(PROBES) + 0.5) / PROBES * all_work
    sample = [tasks[k][0] for k in np.searchsorted(work_so_far, marks)]
    seconds_per_work = {}
    for cell in set(sample):
        at_once = 1 if cell.interpreted else min(workers, len(tasks))  # Python code runs on one core
        seconds_per_work[cell] = _seconds_per_evaluation(cell) / cell.problem.dim / at_once
    return float(all_work * np.mean([seconds_per_work[cell] for cell in sample]))


def duration(total: float) -> str:
    for unit, length in (("days", 86_400), ("hours", 3_600), ("minutes", 60)):
        if total >= 2 * length:
            return f"{total / length:.0f} {unit}"
    return f"{max(total, 2):.0f} seconds"


def forecast(tasks: Sequence[Task], workers: int) -> str:
    if not tasks:
        return "0 evaluations: every run is stored already."
    bound = "up to " if any(cell.target is not None and cell.stop_at_target for cell, _ in tasks) else ""
    total = seconds(tasks, workers)
    took = "their time depends on your function" if math.isnan(total) else f"about {duration(total)}"
    team = f"{workers} worker{'s' * (workers > 1)}"
    return f"{len(tasks):,} runs need {bound}{evaluations(tasks):,} evaluations: {took} on {team}."

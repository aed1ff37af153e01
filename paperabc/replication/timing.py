"""Run times that a paper reports: measured here, or read from the reference measurements."""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from paperabc.experiments.plan import Cell
from paperabc.problems.data import loader
from paperabc.replication.reproduction import BaseReproduction
from paperabc.resources import REFERENCE


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def run_seconds(cell: Cell, runs: int) -> float:
    replace(cell, max_evals=1).prepare(0).execute()  # compiles
    return float(np.mean([seconds(cell.prepare(number).execute) for number in range(runs)]))


def cells(
    rep: BaseReproduction, level: int, function: str | None, max_evals: int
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


def timings(
    rep: BaseReproduction, measure: Callable[[BaseReproduction], pd.DataFrame]
) -> tuple[pd.DataFrame, str]:
    """The measurements, and where they were made."""
    shipped = REFERENCE / rep.paper.name / "timing.csv"
    if rep.parameters.scale == "reference" and not rep.parameters.execution.fresh and shipped.exists():
        return pd.read_csv(shipped), "measured with the reference runs"
    return measure(rep), "measured here"

"""Checking that the shipped runs are what today's code gives."""

import warnings
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from paperabc.algorithms import cma_es
from paperabc.experiments import runner, threads
from paperabc.experiments.plan import Cell, Found, Request, Run, Task
from paperabc.problems.data import loader
from paperabc.problems.floors import rounding_floor
from paperabc.replication import reference
from paperabc.replication.planning import Plan
from paperabc.reports.stats.significance import rank_sum_p

SAMPLE_RUNS = 20  # of a cell, when its first run differs
ALPHA = 0.001  # many cells are tested


class Check(NamedTuple):
    cell: str
    status: str  # identical, consistent (only for a method that runs in Python), wrong or skipped
    detail: str = ""


def _recompute(tasks: Sequence[Task]) -> Found:
    """Compute these runs anew, without reading or writing any store."""
    found: Found = {}

    def deliver(cell: Cell, number: int, run: Run) -> None:
        found[cell.key, number] = run

    threads.run_in_threads(tasks, threads.cores(), deliver, lambda _: None)
    return found


def _sample(requests: Sequence[Request], count: int, seed: int) -> list[int]:
    """Random cells, cheap ones likelier, from each method in turn, so that any sample meets them all."""
    work = np.array([request.cell.max_evals * request.cell.problem.dim for request in requests], dtype=float)
    by_method: dict[str, list[int]] = {}
    for k in np.argsort(np.random.default_rng(seed).exponential(work)):
        by_method.setdefault(requests[k].cell.method.name, []).append(int(k))
    # A method that runs in Python is slow, so it comes last in each turn, and the least sample leaves it out.
    turns = sorted(
        (turn, requests[k].cell.interpreted, k)
        for cells in by_method.values()
        for turn, k in enumerate(cells)
    )
    least = sum(turn == 0 and not is_slow for turn, is_slow, _ in turns)
    return [k for _, _, k in turns[: max(count, least)]]


def _compare(request: Request, shipped: Found) -> tuple[str, str]:
    """The status of a cell whose run is not the shipped one, and how far apart their results are.

    Compiled code must give the same bits everywhere. CMA-ES depends on the machine's BLAS, and a run that
    differs in one bit goes its own way, so there it is enough that the two samples agree.
    """
    cell, problem = request.cell, request.cell.problem
    again = _recompute([(cell, number) for number in range(SAMPLE_RUNS)])
    ours = np.array([run.best for run in again.values()])
    theirs = np.array([shipped[cell.key, number].best for number in range(request.runs)])
    p = rank_sum_p(ours, theirs, rounding_floor(problem.name, problem.dim, problem.optimum))
    detail = f"median {np.median(ours):.3g} against {np.median(theirs):.3g} shipped, p = {p:.2g}"
    if not cell.interpreted:
        return "wrong", f"the same seed and revision gave another run; {detail}"
    return "wrong" if p < ALPHA else "consistent", detail


def verify(plan: Plan, count: int, seed: int) -> Iterator[Check]:
    experiments = [e for e in plan.experiments if e.runs]
    requests = plan.requests(experiments, loader.promised)
    shipped = reference.find(plan.paper.name, requests)
    if lacking := runner.missing(requests, shipped):
        methods = ", ".join(sorted({cell.method.name for cell, _ in lacking}))
        yield Check(
            plan.paper.name, "wrong", f"{len(lacking):,} runs of {methods} are not shipped, or are stale"
        )
        return
    rng, tasks = np.random.default_rng(seed), {}
    for k in _sample(requests, count, seed):
        e = experiments[k]
        name = f"{e.algorithm.name} on {e.function.label}, D = {e.dim} {e.variant}".strip()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", loader.StandInWarning)
            (request,) = plan.requests([e], loader.load)
        if request.cell.problem.stand_in or (
            request.cell.method is cma_es.CMA_ES and not cma_es.is_installed()
        ):
            yield Check(
                name, "skipped", "needs the official data" if request.cell.problem.stand_in else "needs cma"
            )
        else:
            tasks[name, request] = request.cell, int(rng.integers(request.runs))
    found = _recompute(list(tasks.values()))
    for (name, request), (cell, number) in tasks.items():
        is_same = found[cell.key, number][:3] == shipped[cell.key, number][:3]
        yield Check(name, "identical") if is_same else Check(name, *_compare(request, shipped))

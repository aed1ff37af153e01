"""From requests to runs: look up what is stored, and compute the rest."""

import contextlib
import re
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from paperabc import checks
from paperabc.experiments import cluster, cost, threads
from paperabc.experiments.plan import Cell, Found, Request, Run, Task
from paperabc.experiments.progress import announce, progress_bar
from paperabc.experiments.reuse import OwnCells
from paperabc.experiments.store import Store

MAX_WORKERS = 1_024
MAX_TOTAL_RUNS = 2_000_000


@dataclass(frozen=True)
class Execution:
    """Where and how runs are computed. None of this changes a result."""

    workers: int | None = None  # None: every core
    scheduler: str | None = None
    store_dir: Path | None = None
    fresh: bool = False
    progress: bool = True

    @classmethod
    def parse(
        cls, workers: Any, scheduler: Any, store_dir: Any, fresh: Any, progress: Any = True
    ) -> "Execution":
        count = None
        if not checks.is_blank(workers) and str(workers).strip().lower() not in ("-1", "all"):
            count = checks.whole_number("workers", workers, 1, MAX_WORKERS)
        address = None if checks.is_blank(scheduler) else str(scheduler).strip()
        if address and not re.fullmatch(r"(\w+://)?\S+:\d{1,5}/?", address):
            raise ValueError(f"scheduler must be an address such as tcp://127.0.0.1:8786, not {scheduler!r}")
        folder = None if checks.is_blank(store_dir) else checks.folder("store_dir", store_dir)
        return cls(count, address, folder, checks.flag("fresh", fresh), checks.flag("progress", progress))

    def thread_count(self, tasks: Sequence[Task]) -> int:
        """The user's Python may not be safe in threads, so it gets one unless more are asked for."""
        return self.workers or (threads.cores() if all(cell.is_thread_safe for cell, _ in tasks) else 1)


def keys_of(requests: Iterable[Request]) -> tuple[set[str], set[str]]:
    """The keys of all cells, and of those whose details are wanted."""
    listed = list(requests)
    return {r.cell.key for r in listed}, {r.cell.key for r in listed if r.details}


def missing(requests: Sequence[Request], found: Found) -> list[Task]:
    """The runs that are asked for and not found, or found without the details that are wanted; each once."""
    tasks = {}
    for cell, runs, wants_details in requests:
        for number in range(runs):
            run = found.get((cell.key, number))
            if run is None or (wants_details and run.history is None):
                tasks[cell.key, number] = cell, number
    return list(tasks.values())


def look_up(requests: Sequence[Request], execution: Execution, known: Found | None = None) -> Found:
    """The runs that need no computing: those that are `known`, and the built-in ones in the store."""
    checks.whole_number("the number of runs in all", sum(r.runs for r in requests), 0, MAX_TOTAL_RUNS)
    known = known or {}
    lacking = [request for request in requests if not request.cell.origins and missing([request], known)]
    if execution.fresh or not lacking:
        return dict(known)
    found = Store(execution.store_dir).find(*keys_of(lacking))
    for name, run in known.items():
        if name not in found or run.history is not None:  # otherwise the stored one may have more details
            found[name] = run
    return found


def compute(
    requests: Sequence[Request], execution: Execution, known: Found | None = None, label: str = "Runs"
) -> Found:
    """Every run that is asked for. Those that are neither `known` nor stored are made, and stored."""
    found = look_up(requests, execution, known)
    own = OwnCells(requests, Store(execution.store_dir), execution.fresh)
    try:
        own.look_up()
        found |= own.found
        tasks = missing(requests, found)
        if execution.progress:
            reused = len(missing(requests, known or {})) - len(tasks)
            _announce_reuse(own, reused, len(tasks), label)
        _warn_of_unstored(own, tasks)
        if tasks:
            built_in = {cell.key: cell.key for cell, _ in tasks if cell.is_storable and not cell.origins}
            _, detailed = keys_of(requests)
            found |= _work(tasks, execution, built_in | own.keys, detailed, label)
        return found
    finally:
        own.remember()


def _announce_reuse(own: OwnCells, reused: int, to_compute: int, label: str) -> None:
    for cause in dict.fromkeys(own.changed):
        announce(cause)
    if reused:
        counts = f"{reused:,} reused from the store, {to_compute:,} to compute"
        announce(f"{label}: {counts}. fresh=True computes all anew.")


def _warn_of_unstored(own: OwnCells, tasks: Sequence[Task]) -> None:
    causes = [
        f"Runs of {cell.method.name} on {cell.problem.name} are not stored:"
        " a revision or a fingerprint is None."
        for cell, _ in tasks
        if not cell.is_storable
    ]
    for cause in dict.fromkeys(causes + own.unstored):
        warnings.warn(cause, stacklevel=4)


def _work(
    tasks: Sequence[Task], execution: Execution, stored_as: dict[str, str], detailed: set[str], label: str
) -> Found:
    """Make these runs. `stored_as` gives a cell's key in the store; only `detailed` cells keep details."""
    found: Found = {}
    budgets: list[int] = []  # of the runs that have ended since the last tick
    ended = 0

    def deliver(cell: Cell, number: int, run: Run) -> None:
        if cell.key in stored_as:
            store.add(stored_as[cell.key], number, run)
        found[cell.key, number] = run if cell.key in detailed else Run(run.best, run.nfev, run.reached_at)
        budgets.append(cell.max_evals)

    def tick(in_flight: int) -> None:
        nonlocal ended
        while budgets:  # other threads may append meanwhile
            ended += budgets.pop()
        done = min(ended + in_flight, total)
        bar.update(max(done - bar.n, 0))

    with contextlib.ExitStack() as stack:
        client = stack.enter_context(cluster.connect(execution.scheduler)) if execution.scheduler else None
        store = stack.enter_context(Store(execution.store_dir))
        workers = sum(client.nthreads().values()) if client else execution.thread_count(tasks)
        total = cost.evaluations(tasks)
        if not workers:
            announce(f"Waiting for workers to join {execution.scheduler}.")
        if execution.progress and total >= cost.LONG_WORK:
            announce(f"{label}: {cost.forecast(tasks, max(workers, 1))}")
        bar = stack.enter_context(progress_bar(total, label, execution.progress))
        if client:
            cluster.run_on_cluster(tasks, client, deliver, tick)
            return found
        for is_safe in (False, True):  # the slow ones first, so that the time left errs on the long side
            if group := [task for task in tasks if task[0].is_thread_safe == is_safe]:
                threads.run_in_threads(group, execution.thread_count(group), deliver, tick)
    return found

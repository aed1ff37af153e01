"""Runs on this machine's cores. Compiled runs release the GIL, so threads are enough."""

import contextvars
import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

from paperabc.algorithms.evaluator import Evaluator
from paperabc.experiments.plan import Cell, Run, Task

SECONDS_PER_TICK = 0.2

Deliver = Callable[[Cell, int, Run], None]
Tick = Callable[[int], None]  # hears how many evaluations the runs in flight have made


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Queue:
    """The runs that are waiting and those that are being made, which any number of workers share."""

    def __init__(self, tasks: Sequence[Task], deliver: Deliver) -> None:
        self.is_stopped = threading.Event()
        self._waiting, self._lock, self._deliver = iter(tasks), threading.Lock(), deliver
        self._current: dict[int, Evaluator] = {}  # by worker

    def work(self, worker: int) -> None:
        """Make one run after another, until none is left or the work is stopped."""
        while not self.is_stopped.is_set():
            with self._lock:
                task = next(self._waiting, None)
            if task is None:
                return
            cell, number = task
            search = cell.prepare(number)
            self._current[worker] = search.run
            if self.is_stopped.is_set():
                return
            run = cell.finish(search)
            del self._current[worker]
            if not search.run.cancelled:
                self._deliver(cell, number, run)

    def evaluations_in_flight(self) -> int:
        return sum(run.evals for run in list(self._current.values()))

    def stop(self) -> None:
        self.is_stopped.set()
        for evaluator in list(self._current.values()):
            evaluator.cancelled = True


def run_in_threads(tasks: Sequence[Task], workers: int, deliver: Deliver, tick: Tick) -> None:
    """Make these runs, and deliver each as it ends."""
    workers = min(workers, len(tasks))
    if workers == 1 and all(cell.interpreted for cell, _ in tasks):
        _work_here(_Queue(tasks, deliver), tick)
    elif workers:
        _work_in_pool(_Queue(tasks, deliver), workers, tick)


def _work_here(queue: _Queue, tick: Tick) -> None:
    """Python code may need the caller's thread, as for a database connection or a signal."""

    def keep_ticking() -> None:
        while not queue.is_stopped.wait(SECONDS_PER_TICK):
            tick(queue.evaluations_in_flight())

    ticker = threading.Thread(target=contextvars.copy_context().run, args=[keep_ticking], daemon=True)
    ticker.start()
    try:
        queue.work(0)
    finally:
        queue.stop()
        ticker.join()
    tick(0)


def _work_in_pool(queue: _Queue, workers: int, tick: Tick) -> None:
    """This thread only listens, since compiled code cannot hear Ctrl-C."""
    pool = ThreadPoolExecutor(workers)
    running = set()
    try:
        # With the caller's context, the workers follow its `np.errstate` and `decimal.localcontext`.
        running = {pool.submit(contextvars.copy_context().run, queue.work, k) for k in range(workers)}
        while running:
            done, running = wait(running, timeout=SECONDS_PER_TICK, return_when=FIRST_EXCEPTION)
            for future in done:
                future.result()
            tick(queue.evaluations_in_flight())
    finally:
        queue.stop()
        wait(running, timeout=1)  # not for ever: a worker may be compiling, or inside a slow objective
        pool.shutdown(wait=False)

"""Runs on a Dask cluster. Tasks carry their data, so the workers need no shared file system."""

import contextlib
import functools
import hashlib
import itertools
import threading
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import cloudpickle

from paperabc.compiled.jit import PACKAGE
from paperabc.experiments.plan import Cell, Run, Task
from paperabc.experiments.threads import Deliver

CONNECT_SECONDS = 5
EVALS_PER_BATCH = 2_000_000  # short runs travel together


@functools.cache
def _code_digest() -> str:
    parts = ("compiled", "algorithms", "problems")
    files = sorted(file for part in parts for file in (PACKAGE / part).rglob("*.py"))
    return hashlib.sha256("".join(file.read_text("utf-8") for file in files).encode()).hexdigest()


def _on_worker(pickled_cell: bytes, numbers: list[int], code: str) -> list[Run]:
    if code != _code_digest():
        raise ValueError("a worker has another version of paperabc than this machine; install the same one")
    cell = cloudpickle.loads(pickled_cell)
    return [cell.finish(cell.prepare(number)) for number in numbers]


def _batches(tasks: Sequence[Task]) -> Iterator[tuple[Cell, bytes, list[int]]]:
    for cell, group in itertools.groupby(tasks, key=lambda task: task[0]):
        numbers, size = [number for _, number in group], 1 if cell.interpreted else EVALS_PER_BATCH
        pickled, step = cloudpickle.dumps(cell), min(max(size // cell.max_evals, 1), 10)
        for start in range(0, len(numbers), step):
            yield cell, pickled, numbers[start : start + step]


@contextlib.contextmanager
def connect(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("scheduler needs Dask: install paperabc with its [cluster] extra") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ConnectionError(f"no Dask scheduler answers at {address} ({error})") from None
    try:
        yield client
    finally:
        client.close(timeout=2)


def run_on_cluster(tasks: Sequence[Task], client: Any, deliver: Deliver, tick: Callable[[], None]) -> None:
    batches, ended = _batches(tasks), threading.Event()
    flying: dict[Any, tuple[Cell, list[int]]] = {}
    while True:
        room = 4 * max(sum(client.nthreads().values()), 1) - len(flying)
        for cell, pickled, numbers in itertools.islice(batches, max(room, 0)):
            future = client.submit(_on_worker, pickled, numbers, _code_digest(), pure=False)
            future.add_done_callback(lambda _: ended.set())
            flying[future] = cell, numbers
        if not flying:
            return
        ended.wait(0.3)
        ended.clear()
        for future in [future for future in flying if future.done()]:
            if future.cancelled():
                raise ConnectionError(
                    "the connection to the Dask scheduler was lost; finished runs are stored"
                )
            cell, numbers = flying.pop(future)
            for number, run in zip(numbers, future.result(), strict=True):
                deliver(cell, number, run)
        tick()

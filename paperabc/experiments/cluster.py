"""Runs on a Dask cluster. Tasks carry their data, so the workers need no shared file system."""

import contextlib
import functools
import io
import itertools
import threading
import time
import uuid
from collections.abc import Iterator, Sequence
from typing import Any

import cloudpickle
from numba.extending import is_jitted

from paperabc.algorithms.evaluator import Evaluator
from paperabc.compiled.jit import PACKAGE
from paperabc.experiments.plan import Cell, Run, Task
from paperabc.experiments.threads import Deliver, Tick
from paperabc.fingerprints import digest
from paperabc.usercode import code_hash

CONNECT_SECONDS = 5
EVALS_PER_BATCH = 2_000_000  # short runs travel together
MOST_RUNS_PER_BATCH = 10
BATCHES_PER_THREAD = 4  # sent ahead, so that no worker waits
SECONDS_PER_COUNT = 3  # how often workers are asked how far their slow runs are

_IN_FLIGHT: dict[Evaluator, str] = {}  # on a worker: its runs, with the call that each belongs to
_ONE_AT_A_TIME = threading.Lock()  # on a worker: an outside optimiser may keep global state


@functools.cache
def _code_digest() -> str:
    """A hash of the package's source. A run depends on much of it, down to how its seed is derived."""
    sources = {
        path.relative_to(PACKAGE).as_posix(): path.read_text("utf-8") for path in PACKAGE.rglob("*.py")
    }
    return digest(sorted(sources.items()))


def _on_worker(pickled_cell: bytes, numbers: list[int], code: str, call: str) -> list[Run]:
    if code != _code_digest():
        raise ValueError("a worker has another version of paperabc than this machine; install the same one")
    cell = cloudpickle.loads(pickled_cell)
    is_outside = cell.method.interpreted and cell.method.origin is not None
    runs = []
    for number in numbers:
        search = cell.prepare(number)
        _IN_FLIGHT[search.run] = call
        try:
            with _ONE_AT_A_TIME if is_outside else contextlib.nullcontext():
                runs.append(cell.finish(search))
        finally:
            del _IN_FLIGHT[search.run]
    return runs


def _evaluations_in_flight(call: str) -> int:
    return sum(run.evals for run, owner in list(_IN_FLIGHT.items()) if owner == call)


def _rebuilt(cls: Any, state: dict[str, Any]) -> Any:
    return cls._rebuild(**state)


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """A worker keeps a Numba function, with its globals, by its uuid. So an edit needs another."""
        if not is_jitted(value):
            return super().reducer_override(value)
        state = value._reduce_states()
        state["uuid"] += code_hash.fingerprint(value)
        return _rebuilt, (type(value), state)


def _pickled(cell: Cell) -> bytes:
    content = io.BytesIO()
    try:
        _Pickler(content).dump(cell)
    except Exception as error:
        raise ValueError(
            f"{cell.method.name} on {cell.problem.name} cannot be sent to the workers: {error}"
        ) from error
    return content.getvalue()


def _batches(tasks: Sequence[Task]) -> Iterator[tuple[Cell, bytes, list[int]]]:
    """What travels to a worker at once: a cell, its pickle, and the numbers of some of its runs."""
    for cell, group in itertools.groupby(tasks, key=lambda task: task[0]):
        numbers = [number for _, number in group]
        fitting = 1 if cell.interpreted else EVALS_PER_BATCH // cell.max_evals
        size = min(max(fitting, 1), MOST_RUNS_PER_BATCH)
        pickled = _pickled(cell)
        for start in range(0, len(numbers), size):
            yield cell, pickled, numbers[start : start + size]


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


def run_on_cluster(tasks: Sequence[Task], client: Any, deliver: Deliver, tick: Tick) -> None:
    """Keep the workers supplied with batches, and deliver the runs as they come back."""
    batches, ended, call = _batches(tasks), threading.Event(), uuid.uuid4().hex
    counted = time.monotonic()
    flying: dict[Any, tuple[Cell, list[int]]] = {}
    while True:
        threads = max(sum(client.nthreads().values()), 1)
        room = BATCHES_PER_THREAD * threads - len(flying)
        for cell, pickled, numbers in itertools.islice(batches, max(room, 0)):
            future = client.submit(_on_worker, pickled, numbers, _code_digest(), call, pure=False)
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
        in_flight = 0
        is_slow = any(cell.interpreted for cell, _ in flying.values())
        if is_slow and time.monotonic() > counted + SECONDS_PER_COUNT:
            in_flight = sum(client.run(_evaluations_in_flight, call, on_error="ignore").values())
            counted = time.monotonic()
        tick(in_flight)

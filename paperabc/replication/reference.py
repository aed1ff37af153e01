"""The shipped runs: one Parquet file for each paper and method."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from paperabc.experiments import records
from paperabc.experiments.plan import Cell, Found, Request, Run, thinned
from paperabc.experiments.runner import keys_of
from paperabc.files import write_atomically
from paperabc.resources import REFERENCE


def files(paper: str) -> list[Path]:
    return sorted((REFERENCE / paper).glob("*.parquet"))


def find(paper: str, requests: Sequence[Request]) -> Found:
    keys, detailed = keys_of(requests)
    found = (record for path in files(paper) for record in records.decode(path.read_bytes(), keys, detailed))
    return {(record["cell"], record["run"]): records.to_run(record) for record in found}


def _compact(cell: Cell, run: Run) -> Run:
    """The adaptive state is only ever drawn, so three decimals are enough, and compress far better.

    Where a problem has its competition's checkpoints, a run keeps just what an entry to it would hold.
    """
    if run.history and cell.problem.checkpoints:
        run = run._replace(x=None, history=thinned(run.history, cell.problem.checkpoints, cell.max_evals))
    history = (run.history or {}).items()
    return run._replace(history={name: v if name in ("evals", "best") else v.round(3) for name, v in history})


def _write_if_changed(path: Path, listed: Iterable[records.Record]) -> None:
    """Another version of PyArrow writes other bytes for the same runs, which would only swell the history."""
    table = pa.Table.from_pylist(list(listed), records.SCHEMA)
    if not (path.exists() and pq.read_table(path).equals(table)):
        write_atomically(path, records.encode(table, level=19))


def ship(paper: str, requests: Sequence[Request], found: Found) -> None:
    """Replace a paper's shipped runs. Only those that a figure draws keep their details."""
    detailed = keys_of(requests)[1]
    by_method: dict[str, dict[tuple[str, int], records.Record]] = {}
    for cell, runs, _ in requests:
        if cell.problem.stand_in:
            raise ValueError(f"{cell.problem.name} is a stand-in; reference runs need the official data")
        key = cell.key
        for number in range(runs):
            run = found[key, number]
            run = _compact(cell, run) if key in detailed else Run(run.best, run.nfev, run.reached_at)
            by_method.setdefault(cell.method.name, {})[key, number] = records.to_record(key, number, run)
    for method, listed in by_method.items():
        _write_if_changed(REFERENCE / paper / f"{method}.parquet", listed.values())
    for path in files(paper):
        if path.stem not in by_method:
            path.unlink()

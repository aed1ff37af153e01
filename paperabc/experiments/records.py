"""Runs as Parquet: the format of the store's files and of the shipped reference runs."""

import io
from collections.abc import Collection, Iterable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from paperabc.experiments.plan import Run

FORMAT_VERSION = 1
Record = dict[str, Any]

_SUMMARY = {
    "cell": pa.string(),  # the cell's key, which is JSON
    "run": pa.int32(),
    "saved": pa.float64(),  # seconds since 1970; the newest of two records counts
    "best": pa.float64(),
    "nfev": pa.int64(),
    "reached_at": pa.int64(),
}
_DETAILS = {
    "x": pa.list_(pa.float64()),
    "columns": pa.string(),  # of the history, with commas between them
    "history": pa.list_(pa.float64()),  # one column after the other
}
SCHEMA = pa.schema(_SUMMARY | _DETAILS, {"paperabc_format": str(FORMAT_VERSION)})


def to_record(key: str, number: int, run: Run, saved: float = 0.0) -> Record:
    record = dict(zip(_SUMMARY, (key, number, saved, run.best, run.nfev, run.reached_at), strict=True))
    if run.history is None:
        return record
    history = np.concatenate(list(run.history.values()), dtype=float)
    return record | {"x": run.x, "columns": ",".join(run.history), "history": history}


def to_run(record: Record) -> Run:
    summary = record["best"], record["nfev"], record["reached_at"]
    if record.get("history") is None:
        return Run(*summary)
    names = record["columns"].split(",")
    history = dict(zip(names, np.reshape(record["history"], (len(names), -1)), strict=True))
    history["evals"] = history["evals"].astype(np.int64)
    return Run(*summary, None if record["x"] is None else np.asarray(record["x"]), history)


def encode(records: Iterable[Record] | pa.Table, level: int = 3) -> bytes:
    table = records if isinstance(records, pa.Table) else pa.Table.from_pylist(list(records), SCHEMA)
    content = io.BytesIO()
    pq.write_table(
        table, content, compression="zstd", compression_level=level, use_dictionary=["cell", "columns"]
    )
    return content.getvalue()


def merged(tables: Iterable[pa.Table]) -> pa.Table:
    """One table, which holds a record only once."""
    table = pa.concat_tables(tables)
    is_repeat = table.select(["cell", "run", "saved"]).to_pandas().duplicated()
    return table.filter(pa.array(~is_repeat))


def keys_in(content: bytes) -> set[str]:
    return set(pq.ParquetFile(pa.BufferReader(content)).read(["cell"])["cell"].unique().to_pylist())


def _array(numbers: pa.ListScalar) -> np.ndarray | None:
    return numbers.values.to_numpy().copy() if numbers.is_valid else None


def decode(content: bytes, keys: Collection[str], detailed: Collection[str]) -> Iterator[Record]:
    """The records of these cells; with their details for those in `detailed`."""
    # As a dictionary, the long key of a cell is read only once for all its records.
    file = pq.ParquetFile(pa.BufferReader(content), read_dictionary=["cell"])
    summaries = [column.to_numpy().tolist() for column in file.read(list(_SUMMARY)).columns]
    # The details are most of a file, so they are read only when needed.
    details = {} if set(summaries[0]).isdisjoint(detailed) else file.read(list(_DETAILS))
    for row, summary in enumerate(zip(*summaries, strict=True)):
        if summary[0] in keys:
            record = dict(zip(_SUMMARY, summary, strict=True))
            if record["cell"] in detailed and (columns := details["columns"][row].as_py()):
                record |= {name: _array(details[name][row]) for name in ("x", "history")} | {
                    "columns": columns
                }
            yield record

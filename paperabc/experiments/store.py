"""The run store: a folder that keeps every finished run, and that processes can share without locks.

A run is appended to its process's journal as soon as it ends. Journals become Parquet files, and small
Parquet files are merged; the new file is always complete before the old ones go.
"""

import base64
import contextlib
import hashlib
import json
import threading
import time
import uuid
import warnings
import zlib
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from paperabc.experiments import records
from paperabc.experiments.plan import Found, Run
from paperabc.experiments.records import FORMAT_VERSION, Record
from paperabc.files import write_atomically
from paperabc.resources import cache_dir

RUNS_PER_FILE = 2_000
SMALL_FILE = 200_000  # bytes
MOST_SMALL_FILES = 20


class StoreError(OSError):
    """The store cannot be used."""


class DamagedStoreWarning(UserWarning):
    """Some stored runs are unreadable, and will be computed again."""


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _to_line(record: Record) -> bytes:
    arrays = {name: base64.b64encode(record[name].astype("<f8")).decode() for name in ("x", "history")}
    text = json.dumps(record | arrays).encode()
    return b"%08x %s\n" % (zlib.crc32(text), text)


def _from_line(line: bytes) -> Record | None:
    """The record in a line of a journal, or None if the line fails its check."""
    checksum, _, text = line.partition(b" ")
    if checksum != b"%08x" % zlib.crc32(text) or not text:
        return None
    record = json.loads(text)
    return record | {name: np.frombuffer(base64.b64decode(record[name]), "<f8") for name in ("x", "history")}


def _journal_records(content: bytes) -> tuple[list[Record], int]:
    """A journal's whole records, and the number of its damaged lines."""
    *lines, _unfinished = content.split(b"\n")
    whole = [record for line in lines if (record := _from_line(line))]
    return whole, len(lines) - len(whole)


def records_in(name: str, content: bytes) -> tuple[list[Record], int]:
    """Every record of one file of a store, with its details, and the number of damaged lines or files.

    A run may be in a store more than once; the record that was saved last counts.
    """
    if name.endswith(".log"):
        return _journal_records(content)
    if _checksum(content) not in name:
        return [], 1
    keys = records.keys_in(content)
    return list(records.decode(content, keys, keys)), 0


def _delete(path: Path) -> None:
    """Windows keeps a file that another process holds open. Its runs are then stored twice for a while."""
    with contextlib.suppress(OSError):
        path.unlink()


class Store:
    """A folder of finished runs. Read it at any time, and add to it inside a `with` block."""

    def __init__(self, folder: str | Path | None = None) -> None:
        self.folder = cache_dir() / "runs" if folder is None else Path(folder).expanduser()
        self._pending: list[Record] = []
        self._journal = self._new_journal()
        self._lock = threading.Lock()
        if self.folder.exists() and not self.folder.is_dir():
            raise StoreError(f"store_dir must be a folder, but {self.folder} is a file")
        self._is_marked = self._check_version()

    def _new_journal(self) -> Path:
        return self.folder / f"journal-{uuid.uuid4().hex}.log"

    def _check_version(self) -> bool:
        marker = self.folder / "format.json"
        try:
            version = int(json.loads(marker.read_bytes())["format_version"])
        except (FileNotFoundError, NotADirectoryError):
            return False
        except (ValueError, KeyError, TypeError):
            warnings.warn(f"{marker} is damaged, and will be rewritten.", DamagedStoreWarning, stacklevel=3)
            return False
        if version > FORMAT_VERSION:
            raise StoreError(
                f"the store {self.folder} has format version {version}, but this paperabc reads only up to"
                f" {FORMAT_VERSION}; upgrade paperabc, or choose another store_dir"
            )
        return True

    def find(self, keys: Collection[str], detailed: Collection[str] = ()) -> Found:
        """The stored runs of these cells."""
        found: list[Record] = []
        for path in self._files():
            if path.suffix == ".log":
                found += [record for record in self._read_journal(path) if record["cell"] in keys]
            elif content := self._read_file(path):
                found += records.decode(content, keys, detailed)
        found.sort(key=lambda record: record["saved"])
        return {(record["cell"], record["run"]): records.to_run(record) for record in found}

    def keys(self) -> set[str]:
        """The keys of all stored cells, of any revision."""
        keys: set[str] = set()
        for path in self._files():
            if path.suffix == ".log":
                keys |= {record["cell"] for record in self._read_journal(path, quiet=True)}
            elif content := self._read_file(path):
                keys |= records.keys_in(content)
        return keys

    def _files(self) -> Iterator[Path]:
        """A file that vanishes before it is read has gone into a new one, which comes later."""
        seen: set[Path] = set()
        while waiting := {*self.folder.glob("journal-*.log"), *self.folder.glob("runs-*.parquet")} - seen:
            seen |= waiting
            yield from waiting

    def _read_file(self, path: Path) -> bytes | None:
        try:
            content = path.read_bytes()
        except FileNotFoundError:
            return None
        if _checksum(content) in path.name:
            return content
        warnings.warn(f"{path} is damaged; its runs will be recomputed.", DamagedStoreWarning, stacklevel=3)
        with contextlib.suppress(OSError):
            path.replace(path.with_suffix(".damaged"))
        return None

    def _read_journal(self, path: Path, quiet: bool = False) -> list[Record]:
        try:
            whole, damaged = _journal_records(path.read_bytes())
        except FileNotFoundError:
            return []
        if damaged and not quiet:
            message = f"{path} is damaged; {damaged} of its runs will be recomputed."
            warnings.warn(message, DamagedStoreWarning, stacklevel=3)
        return whole

    def __enter__(self) -> "Store":
        """Start writing. A folder that cannot be written fails here, before any work is done."""
        with self._explaining():
            if not self._is_marked:
                write_atomically(self.folder / "format.json", json.dumps({"format_version": FORMAT_VERSION}))
            self._journal.touch()
        return self

    def add(self, key: str, number: int, run: Run) -> None:
        record = records.to_record(key, number, run, time.time())
        with self._lock, self._explaining():
            self._pending.append(record)
            with self._journal.open("ab") as journal:
                journal.write(_to_line(record))
            if len(self._pending) >= RUNS_PER_FILE:
                self._seal()

    def __exit__(self, error_type: Any, *details: Any) -> None:
        # Every run is in a journal already, so a failure here loses nothing.
        with self._lock, contextlib.suppress(OSError):
            self._seal()
            if error_type is None:
                self._tidy()

    def _seal(self) -> None:
        """Move this process's latest runs from its journal into a Parquet file."""
        if self._pending:
            self._write(records.encode(self._pending))
        self._pending = []
        _delete(self._journal)
        self._journal = self._new_journal()

    def _write(self, content: bytes) -> None:
        write_atomically(self.folder / f"runs-{uuid.uuid4().hex[:12]}-{_checksum(content)}.parquet", content)

    def _tidy(self) -> None:
        """Take in journals that were left behind, and merge small files.

        A process that is still alive holds its journal's runs in memory too, and starts a new one.
        """
        for path in list(self.folder.glob("journal-*.log")):
            if left := self._read_journal(path, quiet=True):
                self._write(records.encode(left))
            _delete(path)
        small = [path for path in self.folder.glob("runs-*.parquet") if path.stat().st_size < SMALL_FILE]
        if len(small) > MOST_SMALL_FILES:
            contents = [content for path in small if (content := self._read_file(path))]
            if tables := [pq.read_table(pa.BufferReader(content)) for content in contents]:
                self._write(records.encode(records.merged(tables)))
            for path in small:
                _delete(path)

    @contextlib.contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            cause = (error.strerror or str(error)).rpartition(": ")[2]
            advice = "The runs stored so far are intact; make room, or choose another store_dir."
            raise StoreError(f"cannot write to the store {self.folder}: {cause}. {advice}") from error

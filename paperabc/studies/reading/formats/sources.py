"""The files under a path, within the size limits. A zip is read in memory, a file at a time."""

import contextlib
import functools
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from paperabc.studies.reading.formats import other_formats
from paperabc.studies.reading.names import natural
from paperabc.studies.remarks import Remarks

MB = 1_000_000
MAX_FILES = 20_000
MAX_FILE_SIZE = 50 * MB  # of one table, also once unpacked
MAX_TOTAL_SIZE = 500 * MB
MAX_STORE_SIZE = 4_000 * MB

TEXT = {".txt", ".csv", ".tsv", ".dat", ".out", ".res"}
WORKBOOKS = {".xlsx", ".xlsm", ".xls", ".ods"}
MATLAB = {".mat"}
SUFFIXES = TEXT | WORKBOOKS | MATLAB | {".zip"}
DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, NotImplementedError)


class ResultFile(NamedTuple):
    name: PurePosixPath  # from the given folder on, with that folder's own name
    size: int
    read: Callable[[], bytes]

    @property
    def is_stored(self) -> bool:
        return bool(re.fullmatch(r"journal-\w+\.log|runs-[\w-]+\.parquet|format\.json", self.name.name))

    @property
    def suffix(self) -> str:
        return self.name.suffix.lower()

    @property
    def refusal(self) -> str | None:
        """What to tell the user, if it is in a known format that is not read."""
        return None if self.is_stored else other_formats.refusal(self.name.name)


def check_size(what: object, size: int, limit: int) -> None:
    if size > limit:
        raise ValueError(f"{what} comes to {size / MB:,.0f} MB or more, but the limit is {limit // MB:,} MB")


def paths(typed: Any) -> list[Path]:
    """Absolute paths from one or several, which may have been pasted with their quotes."""
    listed = list(typed) if isinstance(typed, list | tuple | Iterator) else [typed]
    if not listed or not all(isinstance(path, str | os.PathLike) and str(path).strip() for path in listed):
        raise ValueError(f"path must name a file, a folder or a zip, or be a list of them, not {typed!r}")
    trimmed = (path if Path(path).exists() else str(path).strip(" \n'\"") for path in listed)
    return list(dict.fromkeys(Path(os.path.abspath(Path(path).expanduser())) for path in trimmed))


def find(paths: Sequence[Path], stack: contextlib.ExitStack, remarks: Remarks) -> list[ResultFile]:
    """Every file that may hold results, in natural order. Nothing is read before the sizes are checked."""
    found: list[ResultFile] = []
    for path in paths:
        for count, source in enumerate(_under(path, stack), 1):
            if count > MAX_FILES:
                raise ValueError(f"{path} holds more than {MAX_FILES:,} files, which is the limit")
            is_named = path.is_file() and source.name.name == path.name
            if is_named or source.is_stored or source.suffix in SUFFIXES or source.refusal:
                found.append(source)
            else:
                remarks.note(str(source.name), "skipped, since results do not come with this extension")
    tables = [source for source in found if not (source.is_stored or source.refusal)]
    for source in tables:
        check_size(source.name, source.size, MAX_FILE_SIZE)
    check_size("the set of files", sum(source.size for source in tables), MAX_TOTAL_SIZE)
    check_size("the run store", sum(source.size for source in found if source.is_stored), MAX_STORE_SIZE)
    return sorted(found, key=lambda source: natural(str(source.name)))


def _is_clutter(name: str) -> bool:
    return name.startswith((".", "~$", "__MACOSX"))


def _is_report(folder: Path) -> bool:
    """One that was written into the folder of its own results."""
    return all((folder / name).is_file() for name in ("index.html", "conclusion.txt", "runs.csv"))


def _under(path: Path, stack: contextlib.ExitStack) -> Iterator[ResultFile]:
    if not path.exists():
        raise FileNotFoundError(f"there is no file or folder {path}")
    if not path.is_dir():
        yield from _in_file(path, PurePosixPath(path.name), stack)
        return
    for folder, inner, files in os.walk(path):
        inner[:] = [name for name in inner if not (_is_clutter(name) or _is_report(Path(folder, name)))]
        for file in (Path(folder, name) for name in files if not _is_clutter(name)):
            if file.is_file():
                yield from _in_file(file, PurePosixPath(path.name, *file.relative_to(path).parts), stack)


def _in_file(path: Path, name: PurePosixPath, stack: contextlib.ExitStack) -> Iterator[ResultFile]:
    if not path.is_file():
        raise ValueError(f"{path} is neither a file nor a folder")
    if path.suffix.lower() != ".zip":
        yield ResultFile(name, path.stat().st_size, path.read_bytes)
        return
    try:
        archive = stack.enter_context(zipfile.ZipFile(path))
    except DAMAGE as error:
        raise ValueError(f"{name} is not a whole zip file: {error}") from None
    for member in archive.infolist():
        parts = [part for part in re.split(r"[/\\]", member.filename) if part not in ("", ".", "..")]
        if not member.is_dir() and not any(map(_is_clutter, parts)):
            read = functools.partial(_unpack, archive, member)
            yield ResultFile(name.with_suffix("").joinpath(*parts), member.file_size, read)


def _unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)  # no further, whatever the packed data hold
    except (*DAMAGE, RuntimeError) as error:  # the last for a password
        raise ValueError(f"cannot be unpacked: {error}") from None

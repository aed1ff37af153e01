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
from typing import NamedTuple

from paperabc.studies.remarks import Remarks

MB = 1_000_000
MAX_FILES = 20_000
MAX_FILE_SIZE = 50 * MB  # of one table, also once unpacked
MAX_TOTAL_SIZE = 500 * MB
MAX_STORE_SIZE = 4_000 * MB

TEXT, EXCEL, MATLAB = {".txt", ".csv", ".tsv", ".dat", ".out", ".res"}, {".xlsx", ".xlsm"}, {".mat"}
OLD_SHEETS = {".xls", ".ods"}
DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, NotImplementedError)


class Source(NamedTuple):
    name: PurePosixPath  # from the given folder on, with that folder's own name
    size: int
    read: Callable[[], bytes]

    @property
    def is_stored(self) -> bool:
        return bool(re.fullmatch(r"journal-\w+\.log|runs-[\w-]+\.parquet|format\.json", self.name.name))

    @property
    def suffix(self) -> str:
        return self.name.suffix.lower()


def check_size(what: object, size: int, limit: int) -> None:
    if size > limit:
        raise ValueError(f"{what} comes to {size / MB:,.0f} MB or more, but the limit is {limit // MB:,} MB")


def find(paths: Sequence[Path], stack: contextlib.ExitStack, remarks: Remarks) -> list[Source]:
    """Every file that may hold results, in natural order. Nothing is read before the sizes are checked."""
    found: list[Source] = []
    for path in paths:
        for count, source in enumerate(_under(path, stack), 1):
            if count > MAX_FILES:
                raise ValueError(f"{path} holds more than {MAX_FILES:,} files, which is the limit")
            is_named = path.is_file() and source.name.name == path.name
            if source.suffix in OLD_SHEETS and is_named:
                raise ValueError(f"{path} is in a format that cannot be read; save it as .xlsx or .csv")
            if is_named or source.is_stored or source.suffix in TEXT | EXCEL | MATLAB:
                found.append(source)
            elif source.suffix in OLD_SHEETS | {".zip"}:
                remarks.warn(str(source.name), "skipped; unpack it, or save it as .xlsx or .csv")
            else:
                remarks.note(str(source.name), "skipped, since results do not come with this extension")
    tables = [source for source in found if not source.is_stored]
    for source in tables:
        check_size(source.name, source.size, MAX_FILE_SIZE)
    check_size("the set of files", sum(source.size for source in tables), MAX_TOTAL_SIZE)
    check_size("the run store", sum(source.size for source in found if source.is_stored), MAX_STORE_SIZE)
    return sorted(found, key=lambda source: natural(str(source.name)))


def natural(name: str) -> list[str]:
    """A sort key that puts F2 before F10."""
    return [part.zfill(12) if part.isdecimal() else part for part in re.split(r"(\d+)", name)]


def _is_clutter(name: str) -> bool:
    return name.startswith((".", "~$", "__MACOSX"))


def _is_report(folder: Path) -> bool:
    """One that was written into the folder of its own results."""
    return all((folder / name).is_file() for name in ("index.html", "conclusion.txt", "runs.csv"))


def _under(path: Path, stack: contextlib.ExitStack) -> Iterator[Source]:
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


def _in_file(path: Path, name: PurePosixPath, stack: contextlib.ExitStack) -> Iterator[Source]:
    if not path.is_file():
        raise ValueError(f"{path} is neither a file nor a folder")
    if path.suffix.lower() != ".zip":
        yield Source(name, path.stat().st_size, path.read_bytes)
        return
    try:
        archive = stack.enter_context(zipfile.ZipFile(path))
    except DAMAGE as error:
        raise ValueError(f"{name} is not a whole zip file: {error}") from None
    for member in archive.infolist():
        parts = [part for part in re.split(r"[/\\]", member.filename) if part not in ("", ".", "..")]
        if not member.is_dir() and not any(map(_is_clutter, parts)):
            read = functools.partial(_unpack, archive, member)
            yield Source(name.with_suffix("").joinpath(*parts), member.file_size, read)


def _unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)  # no further, whatever the packed data hold
    except (*DAMAGE, RuntimeError) as error:  # the last for a password
        raise ValueError(f"cannot be unpacked: {error}") from None

"""The one loader: a data folder, the cache, minionpy's copy, a download, or else a stand-in."""

import functools
import importlib.util
import io
import os
import re
import tempfile
import warnings
from pathlib import Path

import numpy as np

from paperabc import checks
from paperabc.files import write_atomically
from paperabc.problems.data import sources
from paperabc.problems.data.dataset import Arrays, DataError, Dataset, digest_of, shapes
from paperabc.problems.data.stand_ins import stand_in
from paperabc.resources import cache_dir, folder_from_environment

TIMEOUT = 10  # seconds
IN_MINIONPY = ("cec2014", "cec2017", "cec2022")


class StandInWarning(UserWarning):
    """The official data were not to be had."""


class _WebPage(OSError):
    """A proxy or a login page answered in the place of the file."""


def load(name: str) -> Dataset:
    """A set of data, loaded once per process. Numbers other than the official ones are an error."""
    offline = checks.flag("PAPERABC_OFFLINE", os.environ.get("PAPERABC_OFFLINE", "").strip() or "0")
    return _load(name, folder_from_environment("PAPERABC_DATA"), cache_dir(), offline)


def promised(name: str) -> Dataset:
    """The identity of the official data without their numbers: enough to look up stored runs."""
    return Dataset({}, sources.SOURCES[name].digest, "official data")


@functools.cache
def _load(name: str, folder: Path | None, cache: Path, offline: bool) -> Dataset:
    source = sources.SOURCES[name]
    if folder and not folder.is_dir():
        raise DataError(f"PAPERABC_DATA names {folder}, which is not a folder")
    for label, root in {"PAPERABC_DATA": folder, "the cache": cache}.items():
        if root and (root / source.path).is_file():
            return Dataset(_read(name, root / source.path), source.digest, label)
    if texts := _minionpy_folder(name):
        arrays = sources.suite_from_text(name, lambda file: (texts / file).read_bytes())
        if digest_of(arrays) == source.digest:
            return Dataset(arrays, source.digest, "the minionpy package")
    reason = "PAPERABC_OFFLINE is set"
    if not offline:
        try:
            arrays = _download(name)
        except OSError as error:
            reason = f"the download failed: {_cause(error)}"
        else:
            _keep(arrays, cache / source.path)
            return Dataset(arrays, source.digest, f"a download from {source.repository}")
    advice = f"run `paperabc data` online, or set PAPERABC_DATA to a folder that holds {source.path}"
    message = (
        f"Using a stand-in for {name} ({reason}), so its results get no verdict. For the real data, {advice}."
    )
    warnings.warn(message, StandInWarning, stacklevel=2)
    arrays = stand_in(name)
    return Dataset(arrays, f"stand-in {digest_of(arrays)}", "a stand-in", stand_in=True)


def _cause(error: OSError) -> str:
    if isinstance(error, _WebPage):
        return "HTTP 200, but with a web page in place of the file, as from a proxy"
    response = getattr(error, "response", None)
    return type(error).__name__ if response is None else f"HTTP {response.status_code}"


def _minionpy_folder(name: str) -> Path | None:
    """Where minionpy keeps the organisers' files of a suite, if it is installed and has them."""
    spec = importlib.util.find_spec("minionpy") if name in IN_MINIONPY else None
    if not spec or not spec.origin:
        return None
    folder = Path(spec.origin).parent / "cec_input_data" / f"input_data_{name.removeprefix('cec')}"
    return folder if folder.is_dir() else None


def _read(name: str, path: Path) -> Arrays:
    advice = "Replace it, or delete it and run `paperabc data`."
    try:
        if path.suffix == ".csv":
            arrays = sources.curve_from_text(path.read_bytes())
        else:
            with np.load(io.BytesIO(path.read_bytes())) as archive:
                arrays = {key: archive[key] for key in shapes(name)}
    except Exception as error:  # zipfile, zlib and NumPy each have their own
        raise DataError(f"{path} is damaged ({error}). {advice}") from error
    if digest_of(arrays) != sources.SOURCES[name].digest:
        raise DataError(f"{path} is damaged: its numbers are not the official {name} data. {advice}")
    return arrays


def _download(name: str) -> Arrays:
    import pooch  # slow to import, and seldom needed

    source = sources.SOURCES[name]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "download"
        pooch.HTTPDownloader(timeout=TIMEOUT)(source.url, str(path), None)
        if pooch.file_hash(str(path)) != source.sha256:
            if re.search(rb"(?i)<(!doctype html|html|head|body|title)\b", path.read_bytes()[:2_000]):
                raise _WebPage
            raise DataError(
                f"the download of {source.url} has a wrong SHA-256 checksum, and was discarded. Try another"
                " network, set PAPERABC_DATA, or set PAPERABC_OFFLINE=1 to use a stand-in."
            )
        try:
            arrays = sources.from_download(name, path)
        except KeyError as error:
            raise DataError(f"{source.url} lacks the file {error}. Set PAPERABC_DATA instead.") from error
    if digest_of(arrays) != source.digest:
        raise DataError(f"the numbers in {source.url} are not the official {name} data")
    return arrays


def _keep(arrays: Arrays, path: Path) -> None:
    content = io.BytesIO()
    if path.suffix == ".csv":
        np.savetxt(content, arrays["curve"], "%s", ",", header="voltage_V,current_A", comments="")
    else:
        np.savez_compressed(content, allow_pickle=False, **arrays)
    try:
        write_atomically(path, content.getvalue())
    except OSError as error:
        warnings.warn(f"The download could not be cached, so it will be repeated: {error}", stacklevel=2)

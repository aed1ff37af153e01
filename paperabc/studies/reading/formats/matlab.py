"""The arrays of numbers in a MATLAB file, also inside structs and cell arrays."""

import io
import struct
import zlib
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from paperabc.studies.reading import cells
from paperabc.studies.reading.formats.sources import DAMAGE, MAX_FILE_SIZE, check_size
from paperabc.studies.remarks import NoRuns

Position = tuple[int, ...]  # in the struct or cell arrays around an array, from 1; () outside any
Variable = dict[Position, np.ndarray]
_COMPRESSED = 15  # the type of a packed element in a MAT-file


def variables(content: bytes) -> dict[str, Variable]:
    """By a name such as results.err, without those that are a single number."""
    grouped: dict[str, Variable] = defaultdict(dict)
    for top, value in _load(content).items():
        if not top.startswith("__"):
            for name, position, array in _arrays(top, (), value):
                grouped[name][position] = array
    cells.check_count(sum(array.size for variable in grouped.values() for array in variable.values()))
    gathered = {name: _gathered(variable) for name, variable in grouped.items()}
    found = {name: variable for name, variable in gathered.items() if variable}
    if not found:
        raise NoRuns("holds no runs: none of its variables is an array of numbers")
    return found


def _load(content: bytes) -> dict[str, Any]:
    from scipy.io import loadmat
    from scipy.io.matlab import MatReadError

    if content.startswith(b"MATLAB 7.3"):
        raise ValueError("is in MATLAB's format 7.3, which cannot be read; save it with save(..., '-v7')")
    try:
        size = _unpacked_size(content)
        loaded = loadmat(io.BytesIO(content)) if size <= MAX_FILE_SIZE else {}
    except (*DAMAGE, MatReadError, ValueError, TypeError, IndexError, OSError) as error:
        raise ValueError(f"is not a whole .mat file: {error}") from None
    check_size("unpacked, it", size, MAX_FILE_SIZE)
    return loaded


def _unpacked_size(content: bytes) -> int:
    """The size of a MAT-file's elements, counted no further than the limit."""
    order = ">" if content[126:128] == b"MI" else "<"
    size, start = 0, 128
    while start + 8 <= len(content) and size <= MAX_FILE_SIZE:
        kind, length = struct.unpack_from(f"{order}II", content, start)
        element = content[start + 8 : start + 8 + length]
        if kind == _COMPRESSED:
            element = zlib.decompressobj().decompress(element, MAX_FILE_SIZE + 1)
        size += len(element)
        start += 8 + length
    return size


def _arrays(name: str, position: Position, value: Any) -> Iterator[tuple[str, Position, np.ndarray]]:
    if type(value) is not np.ndarray or not value.size:  # such as a function's handle
        return
    value = value.squeeze()
    if value.dtype.kind in "fiu":
        yield name, position, value.astype(float)
    elif value.dtype.kind in "OV":  # a cell array, or a struct array
        for index in np.ndindex(value.shape):
            inner = (*position, *(i + 1 for i in index))
            for field in value.dtype.names or ():
                yield from _arrays(f"{name}.{field}", inner, value[index][field])
            if not value.dtype.names:
                yield from _arrays(name, inner, value[index])


def _gathered(variable: Variable) -> Variable:
    """Single numbers in a struct or cell array make one array, as results(run).err does."""
    if any(array.size > 1 for array in variable.values()) or len({len(at) for at in variable}) > 1:
        return variable
    if len(variable) == 1:
        return {}
    shape = np.max(list(variable), axis=0)
    cells.check_count(int(np.prod(shape, dtype=float)))
    whole = np.full(shape, np.nan)
    for position, number in variable.items():
        whole[tuple(i - 1 for i in position)] = number
    return {(): whole}

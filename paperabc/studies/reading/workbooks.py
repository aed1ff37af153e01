"""The sheets of an Excel workbook and the variables of a MATLAB file, as rows of cells."""

import io
import struct
import warnings
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from paperabc.studies.reading.sources import DAMAGE, MAX_FILE_SIZE, check_size
from paperabc.studies.reading.text import Cell, check_cells
from paperabc.studies.remarks import NoRuns

Sheets = dict[str, list[list[Cell]]]
_COMPRESSED = 15  # the type of a packed element in a MAT-file


def _excel_cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value)


def excel(content: bytes) -> Sheets:
    import openpyxl  # slow to import

    sheets: Sheets = {}
    count = 0
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            check_size("unpacked, it", sum(part.file_size for part in archive.infolist()), MAX_FILE_SIZE)
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # of styles, which do not matter
            for sheet in openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True
            ).worksheets:
                sheet.reset_dimensions()  # the declared size is often wrong
                sheets[sheet.title] = []
                for row in sheet.iter_rows(values_only=True):
                    count += len(row) or 1
                    check_cells(count)
                    sheets[sheet.title].append([_excel_cell(value) for value in row])
    except (*DAMAGE, KeyError, SyntaxError, OSError) as error:
        raise ValueError(f"is not a whole .xlsx workbook: {error}") from None
    return sheets


def _unpacked_size(content: bytes) -> int:
    """The size of a MAT-file's elements, counted no further than the limit."""
    order = ">" if content[126:128] == b"MI" else "<"
    size, start = 0, 128
    while start + 8 <= len(content) and size <= MAX_FILE_SIZE:
        kind, length = struct.unpack_from(f"{order}II", content, start)
        element = content[start + 8 : start + 8 + length]
        size += len(
            zlib.decompressobj().decompress(element, MAX_FILE_SIZE + 1) if kind == _COMPRESSED else element
        )
        start += 8 + length
    return size


def _arrays(name: str, value: Any) -> Iterator[tuple[str, np.ndarray]]:
    """The arrays of numbers in a variable, also inside structs and cell arrays."""
    if isinstance(value, Mapping):
        for field, inner in value.items():
            if not field.startswith("__"):
                yield from _arrays(f"{name}.{field}".lstrip("."), inner)
    elif isinstance(value, np.ndarray) and value.dtype.kind in "fiu":
        yield name, value
    elif isinstance(value, list) or (isinstance(value, np.ndarray) and value.dtype == object and value.ndim):
        for position, inner in enumerate(value, 1):
            yield from _arrays(f"{name}{{{position}}}", inner)


def matlab(content: bytes) -> Sheets:
    from scipy.io import loadmat
    from scipy.io.matlab import MatReadError

    if content.startswith(b"MATLAB 7.3"):
        raise ValueError("is in MATLAB's format 7.3, which cannot be read; save it with save(..., '-v7')")
    try:
        size = _unpacked_size(content)
        variables = loadmat(io.BytesIO(content), simplify_cells=True) if size <= MAX_FILE_SIZE else {}
    except (*DAMAGE, MatReadError, ValueError, TypeError, IndexError, OSError) as error:
        raise ValueError(f"is not a whole .mat file: {error}") from None
    check_size("unpacked, it", size, MAX_FILE_SIZE)
    arrays = {name: array for name, array in _arrays("", variables) if array.size > 1}
    check_cells(sum(array.size for array in arrays.values()))
    for name, array in arrays.items():
        if array.ndim > 2:
            raise ValueError(f"{name} has {array.ndim} dimensions; save each method's runs as a matrix")
    if not arrays:
        raise NoRuns("holds no runs: none of its variables is an array of numbers")
    return {name: array.reshape(len(array), -1).astype(float).tolist() for name, array in arrays.items()}

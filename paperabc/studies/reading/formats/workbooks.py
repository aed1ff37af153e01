"""The sheets of a workbook, as rows of cells."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from paperabc.studies.reading import cells
from paperabc.studies.reading.cells import Cell, Rows
from paperabc.studies.reading.formats.sources import DAMAGE, MAX_FILE_SIZE, check_size

Sheet = tuple[str, Iterable[Sequence[Any]]]  # its name and its rows
_ZIP, _OLD_EXCEL = b"PK", b"\xd0\xcf\x11\xe0"


def is_text(content: bytes, suffix: str) -> bool:
    """Many programs write plain text into a file that they call .xls."""
    return suffix == ".xls" and not content.startswith((_ZIP, _OLD_EXCEL))


def sheets(content: bytes, suffix: str) -> dict[str, Rows]:
    """Those that are not empty, by name."""
    from python_calamine import CalamineError

    found: dict[str, Rows] = {}
    count = 0
    try:
        for name, raw_rows in _opened(content):
            rows = []
            for row in raw_rows:
                count += len(row) or 1
                cells.check_count(count)
                rows.append([_cell(value) for value in row])
            if any(cell != "" for row in rows for cell in row):
                found[name] = rows
    except (*DAMAGE, CalamineError, KeyError, SyntaxError, OSError) as error:
        raise ValueError(f"is not a whole {suffix} workbook: {error}") from None
    return found


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value)


def _opened(content: bytes) -> Iterator[Sheet]:
    if content.startswith(_OLD_EXCEL):
        return _by_calamine(content)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_size("unpacked, it", sum(part.file_size for part in archive.infolist()), MAX_FILE_SIZE)
        is_open_document = "content.xml" in archive.namelist()
    return _by_calamine(content) if is_open_document else _by_openpyxl(content)


def _by_calamine(content: bytes) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for name in book.sheet_names:
        sheet = book.get_sheet_by_name(name)
        cells.check_count(sheet.total_height * sheet.total_width)
        yield name, sheet.to_python(skip_empty_area=False)


def _by_openpyxl(content: bytes) -> Iterator[Sheet]:
    """It reads a row at a time, so one far-off cell of an .xlsx file cannot fill the memory."""
    import openpyxl  # slow to import

    with warnings.catch_warnings(action="ignore", category=UserWarning):  # of styles, which do not matter
        for sheet in openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()  # the declared size is often wrong
            yield sheet.title, sheet.iter_rows(values_only=True)

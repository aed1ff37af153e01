"""Formats that are recognised but not read, and what to export in their place."""

import re

_COLUMNS = "a CSV with a row for each run and the columns method, problem, dim, run and error or best"

# The pattern of a file's name, the format, and where the table is to be had.
_FORMATS = (
    (
        r"IOHprofiler_.*\.(c?dat|[it]dat|info|json)",
        "IOHprofiler's",
        "load it with IOHanalyzer or iohinspector",
    ),
    (r"bbobexp.*\.([tr]?dat|info)", "COCO's", "load it with cocopp"),
    (r".+_M\d+_D\d+_\d+\.mat", "PlatEMO's", "collect each run's metric in MATLAB"),
    (r".+\.jsonl?", "the JSON", "load it with pandas.read_json"),
    (r".+\.(parquet|feather)", "the Parquet or Feather", "load it with pandas"),
    (r".+\.(pkl|pickle)", "Python's pickle", "load it in the program that wrote it"),
    (r".+\.np[yz]", "NumPy's", "load it with numpy.load"),
    (r".+\.(h5|hdf5?)", "the HDF5", "load it with h5py"),
    (r".+\.(rds|rda|rdata)", "R's", "load it in R"),
    (r".+\.(db|sqlite3?)", "the SQLite", "load it with pandas.read_sql"),
    (r".+\.(xlsb|numbers)", "a spreadsheet's own", "open it"),
)


def refusal(name: str) -> str | None:
    """Why a file of this name is not read, and what to do."""
    if re.fullmatch(r".+\.(zip|7z|rar|tar|t?gz|bz2|xz)", name, re.IGNORECASE):
        return "is an archive that cannot be opened here; unpack it first"
    for pattern, owner, step in _FORMATS:
        if re.fullmatch(pattern, name, re.IGNORECASE):
            return f"is in {owner} format, which is not read; {step}, and export {_COLUMNS}"
    return None

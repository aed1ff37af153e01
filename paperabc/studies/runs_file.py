"""Writing a report's runs.csv, which `reading.ours.own_csv` reads back."""

import csv
import io
import math
import re
from collections.abc import Sequence

import numpy as np

from paperabc.experiments.run_set import RunSet

LABELS = ["method", "problem", "dim", "run"]
RESULTS = ["best", "error", "nfev"]
# What a report adds, so that its tests come out the same when it is read again.
FACTS = [
    "half_unit",
    "optimum",
    "max_evals",
    "floor",
    "zero_below",
    "stand_in",
    "maximize",
    "built_in_problem",
]


def written(records: Sequence[RunSet]) -> str:
    """The text of a report's runs.csv."""
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(LABELS + RESULTS + FACTS)
    for record in records:
        labels = [_guarded(record.method), _guarded(record.problem_key.label), record.dim]
        facts = [record.optimum, record.budget, record.floor, max(record.zero_below, 0) or None]
        flags = [record.stand_in, record.maximize, _guarded(record.built_in_problem)]
        columns = record.run_columns()
        halves = np.full(len(record), math.nan) if record.half_units is None else record.half_units
        for numbers in zip(
            *(columns[name].tolist() for name in ("run", *RESULTS)), halves.tolist(), strict=True
        ):
            known = [None if x is None or math.isnan(x) else x for x in (*numbers, *facts)]
            writer.writerow([*labels, *known, *flags])
    return out.getvalue()


def _guarded(name: str) -> str:
    """With an apostrophe in front, if a spreadsheet would run it or it has one already."""
    return f"'{name}" if re.match(r"'|\s*[=+\-@]", name) else name

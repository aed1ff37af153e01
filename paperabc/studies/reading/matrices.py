"""Runs from a matrix, whose one side is runs and whose other is functions, methods or checkpoints."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from paperabc.studies.reading import checkpoints, names
from paperabc.studies.reading.found import Finding, Place
from paperabc.studies.reading.grids import Grid, counts_up
from paperabc.studies.reading.names import Labels
from paperabc.studies.reading.sources import natural
from paperabc.studies.reading.text import Cell
from paperabc.studies.remarks import NoRuns
from paperabc.studies.suites import SUITES

CLEARLY = 4  # times the spread between functions must exceed that between runs


class Side(NamedTuple):
    """The rows or the columns: what their labels show them to be, if anything."""

    kind: str  # runs, functions, checkpoints, names or ""
    labels: Sequence[Cell]


def _side(labels: Sequence[Cell], role: str = "") -> Side:
    named = [label for label in labels if isinstance(label, str) and label]
    if role == "run" or (named and all(map(names.is_run, named))):
        return Side("runs", labels)
    if role == "evals":
        return Side("checkpoints", labels)
    if role == "step":
        return Side("checkpoints", [""] * len(labels))
    if named and all(names.checkpoint(label) for label in named):
        return Side("checkpoints", [names.checkpoint(label) or "" for label in labels])
    if 2 * sum(bool(names.function(label)) for label in named) > len(named):
        return Side("functions", labels)
    return Side("names" if named else "", labels)


def _has_stub(grid: Grid) -> bool:
    """Whether the first column labels the rows."""
    first, corner = grid.column(0), grid.header[0]
    if len(grid.header) < 2:
        return False
    if (
        corner != ""
        and not str(corner).startswith("Unnamed")
        and names.role(corner) not in ("run", "evals", "step")
    ):
        return grid.is_text(0) or (counts_up(first) and len(first) > 2 and not names.function(corner))
    return (
        any(heading != "" for heading in grid.header)
        or grid.is_text(0)
        or (counts_up(first) and len(first) > 2)
    )


def _counts_evaluations(grid: Grid) -> bool:
    """Whether an unnamed first column is whole numbers that rise, beside results that fall."""
    if len(grid.rows) < 5 or len(grid.header) < 2 or grid.is_text(0) or counts_up(grid.column(0)):
        return False
    first, second = grid.numbers(0), grid.numbers(1)
    return bool((np.diff(first) > 0).all() and (first % 1 == 0).all() and (np.diff(second) <= 0).all())


def read(grid: Grid, labels: Labels, place: Place) -> list[Finding]:
    if not grid.header:
        raise NoRuns("holds no runs: no column has results; name it 'error' or 'best'")
    stub = next((k for k, h in enumerate(grid.header) if names.role(h) in ("run", "evals", "step")), None)
    role = "" if stub is None else names.role(grid.header[stub])
    if stub is None and _counts_evaluations(grid):
        stub, role = 0, "evals"
    elif stub is None and _has_stub(grid):
        stub = 0
    kept = [
        k for k, h in enumerate(grid.header) if k != stub and names.role(h) not in ("run", "evals", "step")
    ]
    if not kept:
        raise NoRuns("holds no runs: no column has results; name it 'error' or 'best'")
    values = np.column_stack([grid.numbers(k) for k in kept])
    rows = _side([""] * len(values) if stub is None else grid.column(stub), role)
    columns = _side([grid.header[k] for k in kept])
    if role == "run" and len(set(rows.labels)) < len(rows.labels):
        raise ValueError(
            "repeats a run; what tells them apart belongs in a column named method, problem or dim"
        )

    if 1 in values.shape and not place.arguments.layout and _is_list(values, rows, columns):
        return [_list(_in_order(values.ravel(), rows if len(values) > 1 else columns), labels, place)]
    layout = place.arguments.layout or _layout(values, rows, columns, labels, place)
    across, other = layout.split("-by-")
    if across != "runs":
        values, rows, columns, other = values.T, columns, rows, across
    values = _in_order(values, rows)
    if other == "checkpoints":
        evals = columns.labels if columns.kind == "checkpoints" else []
        return [checkpoints.read(values, evals, labels, place, is_transposed=across == "runs")]
    if len(set(columns.labels)) < len(columns.labels) and "" not in columns.labels:
        raise ValueError(f"names one of its {other} twice")
    findings = []
    for k, results in enumerate(values.T):
        named = _function(columns, k, labels, place) if other == "functions" else _method(columns, k)
        if not np.isnan(results).all():
            last = np.flatnonzero(~np.isnan(results))[-1]  # columns may differ in length
            findings.append(Finding(place, named.over(labels), results[: last + 1]))
    return findings


def _in_order(values: np.ndarray, runs: Side) -> np.ndarray:
    """The rows by the numbers of their runs."""
    if runs.kind != "runs":
        return values
    return values[sorted(range(len(values)), key=lambda k: natural(names.as_text(runs.labels[k])))]


def _is_list(values: np.ndarray, rows: Side, columns: Side) -> bool:
    along, across = (rows, columns) if values.shape[1] == 1 else (columns, rows)
    return along.kind in ("", "runs") and across.kind != "functions" and not _is_one_word(across)


def _is_one_word(side: Side) -> bool:
    return side.kind == "names" and " " not in str(side.labels[0])


def _list(values: np.ndarray, labels: Labels, place: Place) -> Finding:
    if len(values) > 9 and (np.diff(values) <= 0).all() and values[-1] < values[0]:
        place.warn(
            "its values only fall, but were read as one per run; for one run's progress, pass"
            " layout='checkpoints-by-runs'"
        )
    return Finding(place, labels, values, "errors" if place.is_official else None)


def _function(side: Side, k: int, labels: Labels, place: Place) -> Labels:
    label = side.labels[k]
    if isinstance(label, str) and label:
        return Labels(problem=names.function(label) or names.as_text(label))
    if label != "" and side.labels[0] != 0:
        return Labels(problem=names.as_text(label))
    if side.kind:
        raise ValueError(f"function {k + 1} of {len(side.labels)} has no name, though others have one")
    suite = SUITES.get(place.known(labels).suite or "")
    if suite and len(side.labels) != len(suite.optima):
        place.warn(
            f"its {len(side.labels)} unnamed functions were taken as the first of the suite's"
            f" {len(suite.optima)}; if they are others, add a header such as F1, F3, F4"
        )
    return Labels(problem=str(k + 1))


def _method(side: Side, k: int) -> Labels:
    return Labels(method=names.as_text(side.labels[k]) or f"method {k + 1}")


def _layout(values: np.ndarray, rows: Side, columns: Side, labels: Labels, place: Place) -> str:
    """What the rows and the columns are: by their labels, else by the numbers."""
    known = place.known(labels)
    if (
        columns.kind == "names"
        and not rows.kind
        and checkpoints.orientation({"down": values.T}, known, is_certain=False)
    ):
        if not place.is_official:
            raise NoRuns(
                "holds no runs, but a falling curve for each name; if its rows are sorted runs, pass"
                " layout='runs-by-methods', or if its columns are runs, 'checkpoints-by-runs'"
            )
        return "checkpoints-by-runs"
    for side, pattern in ((columns, "runs-by-{}"), (rows, "{}-by-runs")):
        other = rows if side is columns else columns
        if side.kind in ("functions", "checkpoints", "names") and other.kind in ("functions", "names"):
            raise NoRuns("holds no runs: neither its rows nor its columns are runs, as in a table of means")
        if side.kind in ("functions", "checkpoints") and other.kind != "checkpoints":
            return pattern.format(side.kind)
        if side.kind == "names" and other.kind != "checkpoints":
            return pattern.format(_meaning_of_names(side, pattern, known, place))
    if "checkpoints" in (rows.kind, columns.kind):
        raise NoRuns("holds no runs: it has a curve for each function or method, but none for each run")

    by_rows = {"runs-by-{}": values} if columns.kind != "runs" else {}
    by_rows |= {"{}-by-runs": values.T} if rows.kind != "runs" else {}
    is_one_function = labels.problem or place.hints.problem
    if falling := checkpoints.orientation(by_rows, known, is_certain=bool(is_one_function)):
        return falling.format("checkpoints")
    if is_one_function:
        raise ValueError(
            "has one function, but its errors rise along both rows and columns, so it is not the progress of"
            " runs; pass layout='checkpoints-by-runs', 'runs-by-checkpoints' or 'runs-by-methods'"
        )
    return _functions_layout(by_rows, known, place)


def _meaning_of_names(side: Side, pattern: str, known: Labels, place: Place) -> str:
    method = place.arguments.labels.method
    if known.problem or method in side.labels:
        return "methods"
    meaning, other = ("functions", "methods") if method else ("methods", "functions")
    place.warn(
        f"names such as {side.labels[-1]!r} were taken as {meaning}; pass layout={pattern.format(meaning)!r}"
        f" to confirm that, or {pattern.format(other)!r}"
    )
    return meaning


def _functions_layout(by_rows: dict[str, np.ndarray], known: Labels, place: Place) -> str:
    """`by_rows` has the matrix with a row per run, for each orientation that its labels allow."""
    suite = SUITES.get(known.suite or "")
    fitting = [p for p, values in by_rows.items() if suite and values.shape[1] == len(suite.optima)]
    spreads = {pattern: _spread_between_runs(values) for pattern, values in by_rows.items()}
    likeliest = min(spreads, key=spreads.__getitem__)
    is_clear = len(spreads) == 1 or CLEARLY * spreads[likeliest] < max(spreads.values())
    if len(fitting) == 1 and (fitting == [likeliest] or not is_clear):
        return fitting[0].format("functions")
    if not is_clear:
        raise ValueError(
            "does not say whether its rows or its columns are the runs; pass layout='runs-by-functions' for a"
            " row per run, or 'functions-by-runs'"
        )
    runs, functions = by_rows[likeliest].shape
    place.warn(
        f"no labels say which side is which, so it was read as {runs} runs of {functions} functions;"
        f" pass layout={likeliest.format('functions')!r} to confirm that, or another layout"
    )
    return likeliest.format("functions")


def _spread_between_runs(values: np.ndarray) -> float:
    """The usual step from one run to the next, in orders of magnitude."""
    steps = np.abs(np.diff(np.log10(np.clip(np.abs(values), 1e-8, 1e300)), axis=0))
    return float(np.nanmedian(steps)) if np.isfinite(steps).any() else math.inf

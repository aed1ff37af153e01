"""Runs from a long table: a row for each run, or for each run and checkpoint."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from paperabc.studies.reading import vocabulary
from paperabc.studies.reading.cells import as_text, counts_up
from paperabc.studies.reading.file_runs import FileRuns
from paperabc.studies.reading.names import Labels, natural
from paperabc.studies.reading.place import Advice, Place, Question
from paperabc.studies.reading.tables import checkpoints, unknown_columns
from paperabc.studies.reading.tables.grids import CellGrid
from paperabc.studies.reading.tables.headings import Headings
from paperabc.studies.reading.tables.result_columns import Results
from paperabc.studies.suites import SUITES

Runs = list[list[int]]  # the rows of each run, in order


def read(part: CellGrid, heads: Headings, results: Results, inside: Labels, place: Place) -> FileRuns:
    """`part` has the rows of one method on one problem."""
    column = _compared_column(part, heads, results, place)
    if column in heads.declared:
        place = place.declared(heads.roles[column])
    values = part.numbers(column)
    unknown_columns.check_runs_differ(part, heads, place, list(results.values()))
    runs = _runs(part, heads, place.request.sign * values, place)
    ends = [rows[-1] for rows in runs]
    _check_unknown_numbers(part.with_rows(ends), heads, results, place.request.sign * values[ends], place)

    evals, steps, budgets = (_numbers(part, heads.first(role)) for role in ("evals", "step", "budget"))
    raw = _numbers(part, results.get("value")) if column == results.get("error") else None
    nfev = None if evals is None else evals[ends]
    histories = []
    if len(runs) < len(values):
        if evals is None:
            evals = checkpoints.evenly(np.full(len(values), math.nan) if steps is None else steps, place)
        histories = [{"evals": evals[rows], "values": values[rows]} for rows in runs]
    return FileRuns(
        place,
        inside,
        values[ends],
        _kind(heads, results, column),
        raw=None if raw is None else raw[ends],
        nfev=nfev,
        budget=None if budgets is None else int(np.nanmax(budgets)),
        histories=histories,
        has_heading=heads.roles[column] != "",
    )


def _numbers(part: CellGrid, k: int | None) -> np.ndarray | None:
    return None if k is None or part.is_empty(k) else part.numbers(k)


def _compared_column(part: CellGrid, heads: Headings, results: Results, place: Place) -> int:
    request = place.request
    if request.maximize and "value" not in results:
        heading = heads.handles[results["error"]]
        raise place.question(
            f"{heading} seems to hold errors, of which the smaller is always the better",
            Advice("they are errors", maximize=False),
            Advice("they are values to maximise", columns={"best": [heading]}),
        )
    has_errors = "error" in results and not part.is_empty(results["error"])
    column = (
        results["error"]
        if "value" not in results or (has_errors and not request.maximize)
        else results["value"]
    )
    is_open = request.maximize is None and request.values != "errors" and request.labels.suite not in SUITES
    if is_open and vocabulary.is_gain(heads.texts[column]):
        place.warn(
            f"a smaller {heads.texts[column]} counts as better; pass {request.spell(maximize=True)} if a"
            f" larger one is, or {request.spell(maximize=False)} to confirm"
        )
    return column


def _kind(heads: Headings, results: Results, column: int) -> str | None:
    if column == results.get("error") or vocabulary.is_error(heads.texts[column]):
        return "errors"
    return "raw" if heads.has("error") else None  # errors were left empty, as without an optimum


def _runs(part: CellGrid, heads: Headings, values: np.ndarray, place: Place) -> Runs:
    """`values` are the smaller the better."""
    counter = next((k for k in (*heads.all("evals"), *heads.all("step")) if not part.is_empty(k)), None)
    clock = _numbers(part, counter)
    if heads.has("run"):
        return _numbered_runs(part, heads.all("run"), clock)
    if clock is None or counter is None:
        return [[row] for row in range(len(values))]

    runs = _appended_runs(clock)
    is_grid = unknown_columns.forms_groups(clock.tolist()) and len(set(Counter(clock).values())) == 1
    if is_grid:  # every run has the same checkpoints, in whatever order the rows are
        runs = _interleaved_runs(clock)
    if counter in heads.declared and heads.roles[counter] == "step":
        return runs
    if _are_curves(runs, clock, values, heads.roles[counter]):
        return runs
    is_long = len(values) > (2 if place.path.run else 9)  # a file named for one run hardly lists several
    if is_grid or (len(runs) == 1 and is_long):
        turned = [place.other_direction()] if _are_curves(runs, clock, -values, heads.roles[counter]) else []
        raise _is_it_progress(heads, counter, place, turned)
    return [[row] for row in range(len(values))]


def _is_it_progress(heads: Headings, counter: int, place: Place, others: Sequence[Advice]) -> Question:
    handle = heads.handles[counter]
    return place.question(
        f"{heads.name(counter)} seems to count checkpoints, but the results do not improve",
        *others,
        Advice("it does, and the last checkpoint is the result", columns={"step": [handle]}),
        Advice("each line is a run", columns={"ignore": [handle]}),
    )


def _numbered_runs(part: CellGrid, columns: Sequence[int], clock: np.ndarray | None) -> Runs:
    by_run = defaultdict(list)
    for position, row in enumerate(part.rows):
        by_run[" ".join(as_text(row[k]) for k in columns)].append(position)
    runs = [by_run[run] for run in sorted(by_run, key=natural)]
    return runs if clock is None else [sorted(rows, key=clock.__getitem__) for rows in runs]


def _appended_runs(clock: np.ndarray) -> Runs:
    """A run ends where the count starts again."""
    starts = np.flatnonzero(~(np.diff(clock) > 0)) + 1
    return [rows.tolist() for rows in np.split(np.arange(len(clock)), starts)]


def _interleaved_runs(clock: np.ndarray) -> Runs:
    """The first row of each checkpoint belongs to the first run, and so on."""
    return np.argsort(clock, kind="stable").reshape(len(set(clock)), -1).T.tolist()


def _are_curves(runs: Runs, clock: np.ndarray, values: np.ndarray, role: str) -> bool:
    """Whether these stretches of rows are too orderly to be unrelated runs that ended at different counts."""
    if not all((values[rows][1:] <= values[rows][:-1]).all() for rows in runs):
        return False
    shortest = min(map(len, runs))
    if len(runs) == 1:
        return shortest > 2 and (role == "evals" or shortest > 9 or counts_up(clock.tolist()))
    start_alike = len({clock[rows[0]] for rows in runs}) == 1
    improves = any(values[rows[-1]] < values[rows[0]] for rows in runs)
    return improves and shortest >= (2 if start_alike else 4)


def _check_unknown_numbers(
    ends: CellGrid, heads: Headings, results: Results, values: np.ndarray, place: Place
) -> None:
    """Ask about a column of numbers that groups the runs, or along which they look like one curve."""
    only_improves = len(set(values)) > 5 and (values[1:] <= values[:-1]).all() and not heads.has("run")
    for k in heads.unexplained(with_counters=not heads.has("run")):
        column = ends.column(k)
        if k in results.values() or ends.is_text(k) or (heads.texts[k] == "" and k == 0):
            continue
        rises = all(isinstance(cell, float) for cell in column) and (np.diff(ends.numbers(k)) > 0).all()
        if unknown_columns.forms_groups(column) or (only_improves and rises):
            raise unknown_columns.question(ends, heads, k, place)

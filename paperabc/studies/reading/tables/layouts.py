"""What the rows and the columns of a matrix are: by their labels, or by numbers that allow one answer."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from paperabc.studies.reading import names, vocabulary
from paperabc.studies.reading.cells import Cell, as_text, is_text
from paperabc.studies.reading.names import Labels
from paperabc.studies.reading.place import Advice, Place
from paperabc.studies.reading.tables import checkpoints
from paperabc.studies.remarks import NoRuns, some
from paperabc.studies.suites import SUITES

CLEARLY = 4  # times the spread between functions must exceed that between runs
ROW_PER_RUN, COLUMN_PER_RUN = "runs-by-{}", "{}-by-runs"
Turns = dict[str, np.ndarray]  # the matrix with a row for each run, for each way round that it may be


class Side(NamedTuple):
    """The rows or the columns of a matrix, and what their labels show them to be."""

    kind: str  # runs, functions, checkpoints, names or ""
    labels: Sequence[Cell]
    evals: np.ndarray | None = None  # at the checkpoints
    steps: np.ndarray | None = None  # likewise

    @classmethod
    def of(cls, labels: Sequence[Cell], role: str = "") -> "Side":
        """`role` is that of the column in which the labels stand."""
        named = [label for label in labels if is_text(label)]
        role = role or _role_of(named)
        if role == "run":
            return cls("runs", labels)
        if role == "evals":
            return cls(
                "checkpoints", labels, _counts(labels, names.evaluations), np.full(len(labels), math.nan)
            )
        if role == "step":
            return cls("checkpoints", labels, steps=_counts(labels, names.step))
        if 2 * sum(bool(names.function(label)) for label in named) > len(named):
            return cls("functions", labels)
        return cls("names" if named else "", labels)

    @property
    def is_not_runs(self) -> bool:
        return self.kind not in ("", "runs")


def _role_of(labels: Sequence[Cell]) -> str:
    """What labels such as Run3, FEs=1000 or Iter20 all count."""
    if not labels:
        return ""
    if all(map(names.is_run, labels)):
        return "run"
    if all(map(names.evaluations, labels)):
        return "evals"
    return "step" if all(names.step(label) is not None for label in labels) else ""


def _counts(labels: Sequence[Cell], number_in: Callable[[Cell], float | None]) -> np.ndarray:
    """The number that each label is or has, or NaN."""
    return np.array(
        [label if isinstance(label, float) else number_in(label) for label in labels], dtype=float
    )


def of(values: np.ndarray, rows: Side, columns: Side, inside: Labels, place: Place) -> str:
    """The layout, such as "runs-by-functions"."""
    values, known = place.request.sign * values, place.known(inside)
    if rows.is_not_runs and columns.is_not_runs:
        raise NoRuns("holds no runs: neither its rows nor its columns are runs, as in a table of means")
    if columns.kind == "names" and not rows.kind and checkpoints.must_be_progress(values.T, known.suite):
        return _of_named_curves(place)
    for side, pattern in ((columns, ROW_PER_RUN), (rows, COLUMN_PER_RUN)):
        if side.kind == "names":
            return pattern.format(_meaning_of_names(side, pattern, inside, place))
        if side.is_not_runs:
            return pattern.format(side.kind)
    return _by_the_numbers(values, rows, columns, inside, place)


def _by_the_numbers(values: np.ndarray, rows: Side, columns: Side, inside: Labels, place: Place) -> str:
    known = place.known(inside)
    turns = {}
    if rows.kind != "runs":
        turns[COLUMN_PER_RUN] = values.T
    if columns.kind != "runs":
        turns[ROW_PER_RUN] = values
    if not turns:
        raise NoRuns(
            "holds no runs that can be told apart: both its rows and its columns are labelled as runs"
        )
    if inside.problem or place.path.labels.problem:
        return _of_one_function(turns, known.suite, place)
    curves = {
        turn: matrix for turn, matrix in turns.items() if checkpoints.must_be_progress(matrix, known.suite)
    }
    return _likeliest_progress(curves, known.suite) if curves else _of_functions(turns, known.suite, place)


def _of_named_curves(place: Place) -> str:
    if place.path.is_official:
        return "checkpoints-by-runs"
    sorted_runs, curves = (place.request.spell(layout=x) for x in ("runs-by-methods", "checkpoints-by-runs"))
    raise NoRuns(
        f"holds no runs, but a falling curve for each name; if its rows are sorted runs, pass {sorted_runs},"
        f" or if its columns are runs, {curves}"
    )


def _meaning_of_names(side: Side, pattern: str, inside: Labels, place: Place) -> str:
    """Whether names that are no known functions stand for methods or for functions."""
    given = place.request.labels.method
    if inside.method:
        return "functions"
    if not given or given in side.labels or place.known(inside).problem or place.is_declared:
        return "methods"  # which `rivals` checks
    functions, methods = (place.request.spell(layout=pattern.format(x)) for x in ("functions", "methods"))
    listed = [as_text(label) for label in side.labels]
    if any(vocabulary.is_result(name) and " " not in name for name in listed):  # but not "Total cost"
        return "methods"
    place.warn(f"{some(listed)} were taken as functions; pass {functions} to confirm that, or {methods}")
    return "functions"


def _likeliest_progress(turns: Turns, suite: str | None) -> str:
    return max(turns, key=lambda turn: checkpoints.likeness(turns[turn], suite)).format("checkpoints")


def _of_one_function(turns: Turns, suite: str | None, place: Place) -> str:
    curves = {turn: matrix for turn, matrix in turns.items() if checkpoints.could_be_progress(matrix, suite)}
    if curves:
        return _likeliest_progress(curves, suite)
    choices = []
    if any(checkpoints.could_be_progress(-matrix, suite) for matrix in turns.values()):
        choices.append(place.other_direction())
    for other in ("checkpoints", "methods"):
        choices += [_choice(turn, other, matrix) for turn, matrix in turns.items()]
    doubt = "it has one function, but its errors rise along both rows and columns, unlike a run's progress"
    raise place.question(doubt, *choices)


def _choice(turn: str, other: str, matrix: np.ndarray) -> Advice:
    side = "row" if turn == ROW_PER_RUN else "column"
    condition = f"each {side} is a run, which makes {len(matrix)} runs and {matrix.shape[1]} {other}"
    return Advice(condition, layout=turn.format(other))


def _of_functions(turns: Turns, suite: str | None, place: Place) -> str:
    """The functions are as many as the suite has, or differ far more than the runs of one do."""
    sizes = {len(SUITES[suite].optima)} if suite in SUITES else set()
    if suite == "cec2017":
        sizes.add(29)  # without F2
    fitting = [turn for turn, matrix in turns.items() if matrix.shape[1] in sizes]
    spreads = {turn: _spread_between_runs(matrix) for turn, matrix in turns.items()}
    calmest = min(spreads, key=spreads.__getitem__)
    is_clear = len(turns) == 1 or CLEARLY * spreads[calmest] < max(spreads.values())
    if len(fitting) == 1 and (fitting == [calmest] or not is_clear):
        return fitting[0].format("functions")
    if not is_clear:
        choices = [_choice(turn, other, turns[turn]) for other in ("functions", "methods") for turn in turns]
        raise place.question("it does not say whether its rows or its columns are the runs", *choices)
    layout, (runs, functions) = calmest.format("functions"), turns[calmest].shape
    place.warn(
        f"no labels say which side is which, so it was read as {runs} runs of {functions} functions;"
        f" pass {place.request.spell(layout=layout)} to confirm that, or another layout"
    )
    return layout


def _spread_between_runs(matrix: np.ndarray) -> float:
    """The usual step from one run to the next, in orders of magnitude."""
    steps = np.abs(np.diff(np.log10(np.clip(np.abs(matrix), 1e-8, 1e300)), axis=0))
    return float(np.nanmedian(steps)) if np.isfinite(steps).any() else math.inf

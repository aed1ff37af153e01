"""Runs from a matrix, whose one side is runs and whose other is functions, methods or checkpoints."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from paperabc.studies.reading import names, rivals, vocabulary
from paperabc.studies.reading.cells import as_text, counts_up, is_text
from paperabc.studies.reading.file_runs import FileRuns
from paperabc.studies.reading.names import Labels, natural
from paperabc.studies.reading.place import Advice, Place, Question
from paperabc.studies.reading.request import RESULT_ROLES
from paperabc.studies.reading.tables import checkpoints, layouts, long_tables, unknown_columns
from paperabc.studies.reading.tables.grids import CellGrid
from paperabc.studies.reading.tables.headings import Headings
from paperabc.studies.reading.tables.layouts import Side
from paperabc.studies.remarks import NoRuns
from paperabc.studies.suites import SUITES


def read(part: CellGrid, heads: Headings, inside: Labels, place: Place) -> list[FileRuns]:
    stub, role = _stub(part, heads)
    columns = [k for k in heads.all(*RESULT_ROLES) if k in heads.declared]
    if columns:
        place = place.declared(heads.roles[columns[0]])
    else:
        columns = [k for k in _columns_of_results(part, heads, place) if k != stub]
    if not columns:
        raise NoRuns("holds no runs: no column has results")
    measured = [k for k in columns if not unknown_columns.forms_groups(part.column(k))]
    unknown_columns.check_runs_differ(part, heads, place, measured)
    values = np.column_stack([part.numbers(k) for k in columns])
    down = Side.of([""] * len(values) if stub is None else part.column(stub), role)
    across = Side.of([part.header[k] for k in columns])

    if unknown_columns.is_log(part, heads):
        return _logs(part, heads, columns, inside, place)
    if not place.request.layout and _is_list(values, down, across):
        return [_list(_by_run(values.ravel(), down if len(values) > 1 else across), inside, place)]
    if _is_bare_pair(values, down, across, inside, place):
        raise _which_of_two([heads.handles[k] for k in columns], place)
    place = replace(place, layout=place.request.layout or layouts.of(values, down, across, inside, place))
    in_rows, in_columns = place.layout.split("-by-")
    if in_rows == "runs":
        return _split(_by_run(values, down), across, in_columns, inside, place)
    return _split(_by_run(values.T, across), down, in_rows, inside, place)


def _logs(
    part: CellGrid, heads: Headings, columns: Sequence[int], inside: Labels, place: Place
) -> list[FileRuns]:
    """With a row for each run and checkpoint, each column is a long table of one method or function."""
    side = Side.of([part.header[k] for k in columns])
    if side.kind == "functions" or place.request.layout == "runs-by-functions":
        labelled = dict(enumerate(_functions(side, inside, place)))
    else:
        labelled, place = _methods(side, len(part.rows), inside, replace(place, layout="runs-by-methods"))
    return [
        long_tables.read(part, heads, {"value": columns[k]}, labels.over(inside), place)
        for k, labels in labelled.items()
    ]


def _is_bare_pair(values: np.ndarray, down: Side, across: Side, inside: Labels, place: Place) -> bool:
    """Whether each run on one function has two numbers without a heading, such as an error and a time."""
    if place.request.layout or place.path.is_official or across.kind or down.is_not_runs:
        return False
    is_pair = values.shape[1] == 2 and len(values) > 2 and bool(inside.problem or place.path.labels.problem)
    return is_pair and not checkpoints.could_be_progress(place.request.sign * values.T, None)


def _which_of_two(handles: Sequence[str], place: Place) -> Question:
    return place.question(
        "no heading says what its two columns hold",
        *(Advice(f"only column {handle} holds results", columns={"result": [handle]}) for handle in handles),
        Advice("each column is a method", layout="runs-by-methods"),
        Advice("each column is a run, and its last number the result", layout="checkpoints-by-runs"),
        Advice("each row is a run, and its last number the result", layout="runs-by-checkpoints"),
    )


def _stub(part: CellGrid, heads: Headings) -> tuple[int | None, str]:
    """The column that labels the rows, if any, and its role."""
    if (k := heads.first("run", "evals", "step")) is not None:
        return k, heads.roles[k]
    free = heads.all("", "side")
    if len(free) < 2:
        return None, ""
    first = free[0]
    if _counts_evaluations(part, first, free[1]):
        return first, "evals"
    is_corner = heads.texts[first] == "" or heads.texts[first].startswith("Unnamed")
    if is_corner and any(heads.texts[k] for k in free):
        return first, ""
    is_numbered = (
        len(part.rows) > 2 and counts_up(part.column(first)) and not names.function(heads.texts[first])
    )
    has_names = part.is_text(first) and (is_corner or first == 0)
    return (first if is_numbered or has_names else None), ""


def _counts_evaluations(part: CellGrid, first: int, second: int) -> bool:
    """Whether an unknown first column is whole numbers that rise, beside results that fall."""
    if len(part.rows) < 5 or part.is_text(first) or part.is_text(second) or counts_up(part.column(first)):
        return False
    counts, results = part.numbers(first), part.numbers(second)
    return bool(
        (np.diff(counts) > 0).all() and (counts % 1 == 0).all() and (results[1:] <= results[:-1]).all()
    )


def _columns_of_results(part: CellGrid, heads: Headings, place: Place) -> list[int]:
    """Those that are no labels, statistics or remarks. Among methods, one may be called "best"."""
    roles = ["", "side", "result"] if place.request.layout == "runs-by-methods" else ["", "side"]
    columns = [
        k for k in heads.all(*roles) if not (heads.texts[k] and heads.roles[k] == "" and part.is_text(k))
    ]
    sided = [k for k in columns if heads.roles[k] == "side"]
    kind = Side.of([part.header[k] for k in sided]).kind
    if 2 * len(sided) > len(columns) and kind in ("runs", "checkpoints"):
        return sorted(sided + _check_others(part, heads, [k for k in columns if heads.roles[k] == ""], place))
    return columns


def _check_others(part: CellGrid, heads: Headings, others: Sequence[int], place: Place) -> list[int]:
    """Beside columns of runs or checkpoints, an unknown one is another only if it has no heading."""
    for k in others:
        if heads.texts[k] and unknown_columns.forms_groups(part.column(k)):
            raise unknown_columns.question(part, heads, k, place)
        if heads.texts[k]:
            place.note(f"the column {heads.texts[k]} was not used")
    return [k for k in others if not heads.texts[k]]


def _by_run(values: np.ndarray, runs: Side) -> np.ndarray:
    """The rows in the order of their runs' numbers."""
    if runs.kind != "runs":
        return values
    return values[sorted(range(len(values)), key=lambda k: natural(as_text(runs.labels[k])))]


def _is_list(values: np.ndarray, down: Side, across: Side) -> bool:
    """Whether it is one row or column of runs, under no name of a function or a method."""
    if 1 not in values.shape:
        return False
    along, single = (down, across) if values.shape[1] == 1 else (across, down)
    is_named = single.kind == "names" and " " not in str(single.labels[0])  # several words are a title
    return not along.is_not_runs and single.kind != "functions" and not is_named


def _list(values: np.ndarray, inside: Labels, place: Place) -> FileRuns:
    signed = place.request.sign * values
    only_improves = len(values) > 2 and (signed[1:] <= signed[:-1]).all() and signed[-1] < signed[0]
    if only_improves and place.path.run:
        steps = np.arange(1.0, len(values) + 1)
        place = replace(place, layout="checkpoints-by-runs")
        return checkpoints.read(values[None], None, steps, inside, place)
    if only_improves and len(values) >= checkpoints.LONG_CURVE:
        advice = place.request.spell(layout="checkpoints-by-runs")
        place.warn(
            f"its values only improve, but were read as one per run; for one run's progress, pass {advice}"
        )
    return FileRuns(place, inside, values, "errors" if place.path.is_official else None)


def _split(values: np.ndarray, side: Side, meaning: str, inside: Labels, place: Place) -> list[FileRuns]:
    """`values` has a row for each run, and its columns are the `side`, which has this `meaning`."""
    if meaning == "checkpoints":
        return [checkpoints.read(values, side.evals, side.steps, inside, place)]
    if len(set(side.labels)) < len(side.labels) and "" not in side.labels:
        raise ValueError(f"names one of its {meaning} twice")
    if meaning == "functions":
        labelled = dict(enumerate(_functions(side, inside, place)))
    else:
        labelled, place = _methods(side, len(values), inside, place)
    found = []
    for k, labels in labelled.items():
        if len(filled := np.flatnonzero(~np.isnan(values[:, k]))):  # columns may differ in length
            found.append(FileRuns(place, labels.over(inside), values[: filled[-1] + 1, k]))
        elif side.labels[k] != "" and len(values) > 1:
            place.warn(f"{as_text(side.labels[k])} has no results, and was left out")
    return found


def _functions(side: Side, inside: Labels, place: Place) -> list[Labels]:
    count, known = len(side.labels), place.known(inside)
    if inside.problem and list(side.labels) == [""]:
        return [Labels()]
    labels = []
    for number, label in enumerate(side.labels, 1):
        if is_text(label) or (label != "" and side.labels[0] != 0):  # pandas numbers from 0
            labels.append(names.of_problem(label))
        elif side.kind:
            raise ValueError(f"function {number} of {count} has no name, though others have one")
        else:
            labels.append(Labels(problem=str(number)))
    if side.labels[0] in ("", 0) and known.suite in SUITES:
        _check_count(count, known.suite, place)
    return labels


def _check_count(count: int, suite: str, place: Place) -> None:
    size = len(SUITES[suite].optima)
    if count != size and (suite, count) != ("cec2017", 29):  # which `problem_names` asks about
        place.warn(
            f"its {count} unnamed functions were taken as the first of the suite's {size}; if they are"
            " others, add a header such as F1, F3, F4"
        )


def _methods(side: Side, runs: int, inside: Labels, place: Place) -> tuple[dict[int, Labels], Place]:
    """The methods by their positions, without such rows or columns as times."""
    texts = [as_text(label) or f"method {k + 1}" for k, label in enumerate(side.labels)]
    said = [names.of_name(text).labels for text in texts]
    if not place.request.layout and all(labels.dim and not labels.method for labels in said):
        return dict(enumerate(said)), place  # headings such as 10D and 30D
    if place.request.layout or place.is_declared or runs == 1:
        kept = [k for k, text in enumerate(texts) if place.is_declared or not vocabulary.is_time(text)]
        return {k: Labels(method=texts[k]) for k in kept}, place
    others = [Advice("each of them is a method", layout=place.layout)]
    if not (inside.problem or place.path.labels.problem):
        others.append(
            Advice("each of them is a function", layout=place.layout.replace("methods", "functions"))
        )
    chosen = rivals.among(texts, place, *others)
    first = next(iter(chosen))
    is_one_of_several = len(chosen) == 1 and len(texts) > 1
    if is_one_of_several and not vocabulary.is_optimiser(texts[first]):  # such as errors beside times
        return {first: Labels()}, chosen[first]
    return {k: Labels(method=texts[k]) for k in chosen}, chosen[first]

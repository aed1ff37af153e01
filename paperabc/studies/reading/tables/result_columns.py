"""Which column of a long table holds the results. Where several could, the user is asked."""

from collections.abc import Sequence

import numpy as np

from paperabc.studies.reading import vocabulary
from paperabc.studies.reading.cells import counts_up
from paperabc.studies.reading.place import Advice, Place, Question
from paperabc.studies.reading.request import RESULT_ROLES
from paperabc.studies.reading.tables.grids import CellGrid
from paperabc.studies.reading.tables.headings import Headings
from paperabc.studies.remarks import NoRuns, some

MOST_CHOICES = 8
Results = dict[str, int]  # the column of errors under "error", and that of other results under "value"


def of(grid: CellGrid, heads: Headings, place: Place) -> Results:
    """The columns of results; none where the table is a matrix."""
    named = heads.all(*RESULT_ROLES)
    if heads.declared.intersection(named):
        return _declared(heads, place)
    if heads.has("side"):
        return {}
    unknown = [k for k in heads.all("") if _could_be_results(grid, heads, k)]
    if unknown and place.request.layout and (not named or place.request.layout == "runs-by-methods"):
        is_one_result = len(unknown) == 1 and heads.has("method")
        return _one_unknown(heads, unknown[0], place) if is_one_result else {}
    if named:
        _check_is_no_matrix(grid, heads, named, unknown, place)
        return _recognised(grid, heads, place)
    return _among_unknown(grid, heads, unknown, place)


def _could_be_results(grid: CellGrid, heads: Headings, k: int) -> bool:
    is_index = k == 0 and len(heads.texts) > 1 and (heads.texts[0] == "" or counts_up(grid.column(0)))
    is_index = is_index or heads.texts[k].startswith("Unnamed")
    return not (is_index or grid.is_text(k) or grid.is_empty(k))


def _declared(heads: Headings, place: Place) -> Results:
    errors, values = heads.all("error"), heads.all("best", "result")
    if len(errors) <= 1 and len(values) <= 1:
        return {name: found[0] for name, found in (("error", errors), ("value", values)) if found}
    if heads.has("method") and heads.has("problem"):
        listed = some([heads.name(k) for k in errors + values])
        raise ValueError(f"names its methods and problems, so only one of {listed} can hold the results")
    return {}


def _recognised(grid: CellGrid, heads: Headings, place: Place) -> Results:
    """Errors are preferred, and a heading f only counts where there is no other. F may be a scale factor."""
    errors, values = (_distinct(grid, heads.all(role)) for role in ("error", "result"))
    values = [k for k in values if heads.texts[k] not in ("f", "F")] or values
    if errors:
        values = [k for k in values if heads.texts[k] != "F"]
    compared = values if place.request.maximize or not errors else errors
    if len(compared) > 1:
        raise _which(heads, compared, place)
    if not errors and not values:
        raise NoRuns("holds no runs: its column of results is empty")
    return {name: found[0] for name, found in (("error", errors), ("value", values)) if found}


def _distinct(grid: CellGrid, columns: Sequence[int]) -> list[int]:
    """Without those that are empty or repeat another. Words give way to numbers."""
    firsts: dict[tuple, int] = {}
    for k in columns:
        if not grid.is_empty(k):
            firsts.setdefault(tuple(grid.column(k)), k)
    return [k for k in firsts.values() if not grid.is_text(k)] or list(firsts.values())


def _check_is_no_matrix(
    grid: CellGrid, heads: Headings, named: Sequence[int], unknown: Sequence[int], place: Place
) -> None:
    """Under the headings DE, PSO and best, the last may be the best of the other two."""
    rivals = [k for k in unknown if vocabulary.is_optimiser(heads.texts[k]) and _varies_freely(grid, k)]
    if len(rivals) > 1 and not heads.has("method", "error"):
        listed = [heads.handles[k] for k in rivals]
        raise _which(heads, named, place, Advice(f"{some(listed)} are methods", columns={"result": listed}))


def _varies_freely(grid: CellGrid, k: int) -> bool:
    """As results do, and settings and counts do not."""
    numbers = np.array([cell for cell in grid.column(k) if isinstance(cell, float)])
    return bool((numbers != np.round(numbers)).any()) and 2 * len(set(numbers)) > len(numbers)


def _among_unknown(grid: CellGrid, heads: Headings, unknown: Sequence[int], place: Place) -> Results:
    """No heading is known to mean results. Beside a column of methods, no heading is a method."""
    has_counter = heads.has("evals", "step")
    is_log = has_counter and bool(heads.has("run") or place.path.run)
    is_wanted = is_log or not place.handle  # whereas mean curves beside other files are skipped
    if not unknown:
        unused = heads.all("ignore", "statistic") if is_log else heads.all("ignore")  # a population's min
        asides = [k for k in unused if k not in heads.declared and not grid.is_text(k)]
        if asides and (not place.handle or (is_log and heads.has("statistic"))):
            raise _which(heads, asides, place, doubt="no heading says that its column holds results")
        raise NoRuns("holds no runs: no column has results")
    if len(unknown) == 1 and (heads.has("method") or _is_no_method(heads.texts[unknown[0]], place)):
        return _one_unknown(heads, unknown[0], place)
    speaks_of_results = any(vocabulary.is_result(heads.texts[k]) for k in unknown)
    if is_wanted and has_counter and speaks_of_results and not heads.has("run"):
        raise _which(heads, unknown, place, Advice("each of them is a run", layout="checkpoints-by-runs"))
    if not heads.has("method"):
        return {}
    if any(heads.texts):
        other = Advice("each of them is a function", layout="runs-by-functions")
    else:
        other = Advice("each of them is a run", layout="functions-by-runs")
    raise _which(heads, unknown, place, other)


def _is_no_method(heading: str, place: Place) -> bool:
    """Whether a heading speaks of results, or at least the path and not the heading names a method."""
    path_names_one = vocabulary.is_optimiser(place.path.labels.method or "")
    is_second_best = path_names_one and heading != "" and not vocabulary.is_optimiser(heading)
    return vocabulary.is_result(heading) or is_second_best


def _one_unknown(heads: Headings, k: int, place: Place) -> Results:
    place.note(f"{heads.name(k)} was read as the results, since no other column could be")
    return {"value": k}


def _which(
    heads: Headings,
    columns: Sequence[int],
    place: Place,
    *others: Advice,
    doubt: str = "several columns could hold the results",
) -> Question:
    likeliest = sorted(columns, key=lambda k: not vocabulary.is_result(heads.texts[k]))[:MOST_CHOICES]
    choices = []
    for k in likeliest:
        role = "error" if vocabulary.is_error(heads.texts[k]) else "result"
        choices.append(Advice(f"{heads.name(k)} holds the results", columns={role: [heads.handles[k]]}))
    return place.question(doubt, *choices, *others)

"""Runs from a matrix of their progress: the CEC competitions' format, and how teams stray from it.

Every matrix here has a row for each run.
"""

import math

import numpy as np

from paperabc.studies.reading.file_runs import FileRuns
from paperabc.studies.reading.names import Labels
from paperabc.studies.reading.place import Advice, Place, Question
from paperabc.studies.suites import SUITES

MOST_RISES = 0.2  # of the steps that change anything; unrelated numbers rise in half
LONG_CURVE = 10  # checkpoints; so many unrelated numbers hardly ever only fall
USUAL_COUNTS = {suite.checkpoint_count for suite in SUITES.values()}


def rises(progress: np.ndarray) -> float:
    """The share of changes along the rows that are rises, beyond the rounding of a printed number."""
    with np.errstate(invalid="ignore"):
        steps = np.diff(progress, axis=1)
        changes = np.abs(steps) > 1e-8 + 1e-6 * np.minimum(np.abs(progress[:, 1:]), 1e300)
    return float((changes & (steps > 0)).sum() / max(changes.sum(), 1))


def _ends_in_counts(matrix: np.ndarray, suite: str | None) -> bool:
    """CEC2022 asks for each run's evaluations after its 16 errors."""
    last, cec2022 = matrix[:, -1], SUITES["cec2022"]
    if matrix.shape[1] <= 2 or not (np.isfinite(last).all() and (last % 1 == 0).all() and last.min() >= 100):
        return False
    if (last > matrix[:, -2]).any():  # which an error cannot be
        return True
    has_one_more = matrix.shape[1] == cec2022.checkpoint_count + 1
    return has_one_more and (suite == "cec2022" or last.max() in cec2022.budgets.values())


def _errors(matrix: np.ndarray, suite: str | None) -> np.ndarray:
    return matrix[:, :-1] if _ends_in_counts(matrix, suite) else matrix


def _unwrapped(progress: np.ndarray) -> np.ndarray:
    """The runs of a file that has the official shape, but lists one run after the other."""
    return progress.T.reshape(progress.shape)


def _has_usual_length(errors: np.ndarray, suite: str | None) -> bool:
    counts = {SUITES[suite].checkpoint_count} if suite in SUITES else USUAL_COUNTS
    return errors.shape[1] in counts


def _falls(errors: np.ndarray) -> bool:
    return bool((errors[:, -1] < errors[:, 0]).any())


def _fewest_rises(errors: np.ndarray) -> float:
    return min(rises(errors), rises(_unwrapped(errors)))


def could_be_progress(matrix: np.ndarray, suite: str | None) -> bool:
    """For a matrix that is known to be of one function: whether its rows seldom rise."""
    return _fewest_rises(_errors(matrix, suite)) <= MOST_RISES


def must_be_progress(matrix: np.ndarray, suite: str | None) -> bool:
    """For any matrix: whether its rows never rise, and are too long to fall by chance."""
    errors = _errors(matrix, suite)
    is_long = errors.shape[1] >= LONG_CURVE or _has_usual_length(errors, suite)
    return is_long and _falls(errors) and rises(errors) == 0


def likeness(matrix: np.ndarray, suite: str | None) -> tuple[bool, bool, float]:
    """Of a matrix and its transpose, the one with the greater likeness is the progress."""
    errors = _errors(matrix, suite)
    return _falls(errors), _has_usual_length(errors, suite), -_fewest_rises(errors)


def read(
    matrix: np.ndarray, evals: np.ndarray | None, steps: np.ndarray | None, inside: Labels, place: Place
) -> FileRuns:
    """`evals` and `steps` are the evaluations and the iterations at each column, if the file gives them."""
    known, progress, nfev = place.known(inside), matrix, None
    if not place.request.maximize:
        nfev = matrix[:, -1] if _ends_in_counts(matrix, known.suite) else None
        progress = _in_order(_errors(matrix, known.suite), place)
    if np.isnan(progress[:, -1]).any():
        raise ValueError("some of its runs lack their last checkpoint, as if the file were cut short")

    count = progress.shape[1]
    has_cec_checkpoints = False
    if evals is not None and _are_counts(evals[:count]):
        evals = evals[:count].astype(np.int64)
    elif (evals := _of_the_competition(count, known, place, steps is not None)) is not None:
        has_cec_checkpoints = steps is None
    elif place.path.is_official and count in USUAL_COUNTS:
        evals = evenly(np.full(count, math.nan), place)
    else:
        evals = evenly(np.arange(1.0, count + 1) if steps is None else steps[:count], place)

    if _ends_unwritten(progress, place):
        progress, evals = progress[:, :-1], evals[:-1]
    return FileRuns(
        place,
        inside,
        progress[:, -1],
        "errors" if place.path.is_official or has_cec_checkpoints else None,
        nfev=nfev,
        budget=None if math.isnan(evals[-1]) else int(evals[-1]),
        histories=[{"evals": evals, "values": row} for row in progress],
    )


def _in_order(progress: np.ndarray, place: Place) -> np.ndarray:
    is_wrapped = rises(progress) > MOST_RISES and rises(_unwrapped(progress)) <= MOST_RISES
    if place.request.layout or not is_wrapped:
        return progress
    place.warn("its errors rise down the columns, so it was read as one run after the other, along the lines")
    return _unwrapped(progress)


def _are_counts(evals: np.ndarray) -> bool:
    return bool(np.isfinite(evals).all() and (np.diff(evals) > 0).all() and evals[-1] > 1)


def _of_the_competition(count: int, known: Labels, place: Place, is_labelled: bool) -> np.ndarray | None:
    """The evaluations at a competition's checkpoints, if there are as many."""
    suite, budget = SUITES.get(known.suite or ""), place.request.max_evals
    if suite is None and budget and not is_labelled:  # a suite of the user's, in a competition's format
        suite = next((other for other in SUITES.values() if len(other.shares) == count), None)
    if suite is None:
        return None
    if count == suite.checkpoint_count:
        budget = budget or suite.budget(known.dim)
        return suite.checkpoints(known.dim, budget) if known.dim and budget else None
    if place.request.layout or is_labelled:
        return None
    raise _which_suite(count, str(known.suite), place)


def _which_suite(count: int, given: str, place: Place) -> Question:
    fitting = [name for name, other in SUITES.items() if other.checkpoint_count == count]
    like = f", as in {' or '.join(fitting)}" if fitting else ""
    return place.question(
        f"it has {count} checkpoints{like}, but {given} has {SUITES[given].checkpoint_count}",
        *(Advice(f"it is of {name}", suite=name) for name in fitting),
        Advice("the suite is right, and the last checkpoint is the result", layout=place.layout),
    )


def evenly(steps: np.ndarray, place: Place) -> np.ndarray:
    """The evaluations at these iterations, if each costs the same and the last ends the budget; else NaN."""
    budget = place.request.max_evals
    if not np.isfinite(steps).all() or steps.max() <= 0:
        place.note("the evaluations at its checkpoints are unknown, so it has no curves")
        return np.full(len(steps), math.nan)
    if not budget:
        place.note(
            f"it has no curves, since its budget is unknown; pass {place.request.argument('max_evals')}"
        )
        return np.full(len(steps), math.nan)
    place.note("its curves assume that every iteration takes the same share of the budget")
    done = steps + 1 if steps.min() == 0 else steps
    return np.maximum(np.round(budget * done / done.max()), 1).astype(np.int64)


def _ends_unwritten(progress: np.ndarray, place: Place) -> bool:
    """Whether to drop a last checkpoint that is 0 in every run, though the errors had all but settled."""
    if min(progress.shape) < 3 or progress[:, -1].any():
        return False
    before, earlier = np.median(progress[:, -2]), np.median(progress[:, -3])
    if before <= 1e-4 or before <= earlier / 100:
        return False
    remark = "its last checkpoint is 0 in every run, straight after errors that had all but stopped falling"
    if not place.request.layout:
        remark += "; it seems never to have been written, so the one before it counts as the result"
        remark += f" ({place.request.spell(layout=place.layout)} keeps the zeros)"
    place.warn(remark)
    return not place.request.layout

"""From the runs in files to a study's records: their optimum, and whether they are errors or raw values."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from paperabc.experiments.run_set import RunSet
from paperabc.studies import rounding, suites
from paperabc.studies.reading.file_runs import FileRuns
from paperabc.studies.reading.place import Advice, Place
from paperabc.studies.reading.records import problem_names

Optima = dict[FileRuns, float]


def tolerance(optimum: float) -> float:
    """What rounding, in the function or in a file, may take off a value."""
    return suites.ZERO_BELOW + 1e-7 * abs(np.nan_to_num(optimum))


def of(found: Sequence[FileRuns]) -> list[tuple[Place, RunSet]]:
    """The numbers of one method, or of one file that names its methods, are judged together."""
    found = [runs for runs in map(_without_gaps, found) if len(runs.values)]
    problems = dict(zip(found, problem_names.of(found), strict=True))
    groups: dict[tuple, Optima] = defaultdict(dict)
    for runs in found:
        request = runs.place.request
        is_named_inside = runs.inside.method not in (None, request.labels.method)
        owner = runs.place.name if is_named_inside else runs.labels.method
        groups[owner, runs.kind, request.values, runs.raw is None][runs] = _optimum(runs, problems[runs])
    placed = []
    for optima in groups.values():
        optima = _with_the_reports_optima(optima, problems)
        kind = _kind(optima)
        placed += [(runs, _record(runs, problems[runs], optimum, kind)) for runs, optimum in optima.items()]
    halves = _half_units([runs for runs, _ in placed])
    return [(runs.place, replace(record, half_units=halves[runs])) for runs, record in placed]


def _without_gaps(runs: FileRuns) -> FileRuns:
    kept = ~np.isnan(runs.values)
    if kept.all():
        return runs
    runs.place.warn("runs whose result is empty or NaN were left out")
    return replace(
        runs,
        values=runs.values[kept],
        raw=None if runs.raw is None else runs.raw[kept],
        nfev=None if runs.nfev is None else runs.nfev[kept],
        histories=[history for history, is_kept in zip(runs.histories, kept, strict=False) if is_kept],
    )


def _optimum(runs: FileRuns, problem: str) -> float:
    """The known optima are minima, so they say nothing of values that are maximised."""
    if runs.place.request.maximize:
        return math.nan
    try:
        known = suites.optimum(problem, runs.labels.dim)
    except ValueError as error:
        raise ValueError(f"{runs.place.name}: {error}") from None
    return known if runs.raw is None else stated_optimum(runs.raw, runs.values, known)


def stated_optimum(best: np.ndarray, errors: np.ndarray, known: float) -> float:
    """What values and errors differ by: the known optimum, if they agree with it but for rounding."""
    are_finite = np.isfinite(best) & np.isfinite(errors)
    if not are_finite.any():
        return known
    stated = float(np.median(best[are_finite] - errors[are_finite]))
    return known if abs(stated - known) <= 1e-3 * np.abs(best[are_finite]).max() else stated


def _could_be_raw(optima: Optima) -> bool:
    return not any(np.median(runs.values) < optimum - tolerance(optimum) for runs, optimum in optima.items())


def _with_the_reports_optima(optima: Optima, problems: dict[FileRuns, str]) -> Optima:
    """Where CEC2017's report takes 1 off a function's number, it takes 100 off its optimum."""
    first = next(iter(optima))
    request = first.place.request
    if request.numbering != 29 or (request.values or first.kind) == "errors" or _could_be_raw(optima):
        return optima
    lower = {runs: x if problems[runs] == "cec2017/1" else x - 100 for runs, x in optima.items()}
    if not _could_be_raw(lower):
        return optima
    first.place.warn(
        "its values lie below the program's optima, so the report's were used, which are 100 lower"
    )
    return lower


def _kind(optima: Optima) -> str:
    """Which of "errors" and "raw" the user says, or the files do, or these numbers can only be."""
    first = next(iter(optima))
    request = first.place.request
    if first.raw is not None:
        return "errors"
    if request.maximize or request.values or first.kind == "raw":
        return request.values or "raw"
    telling = {runs: optimum for runs, optimum in optima.items() if optimum and not math.isnan(optimum)}
    if first.kind == "errors":
        _check_stated_errors(telling)
        return "errors"
    if telling:
        return _kind_by_optima(telling)
    advice = request.spell(values="errors")
    for runs in (runs for runs, optimum in optima.items() if math.isnan(optimum)):
        runs.place.warn(
            f"nothing says that its numbers are errors, so they count as raw; if they are, pass {advice}"
        )
    return "raw"


def _check_stated_errors(optima: Optima) -> None:
    is_just_above = any(0 < optimum <= runs.values.min() < 2 * optimum for runs, optimum in optima.items())
    if is_just_above and _could_be_raw(optima):
        for runs in optima:
            errors, raw = (runs.place.request.spell(values=kind) for kind in ("errors", "raw"))
            runs.place.warn(
                "read as errors, but none is below its function's optimum, so they may be raw values;"
                f" pass {errors} or {raw}"
            )


def _kind_by_optima(optima: Optima) -> str:
    could_be_raw = _could_be_raw(optima)
    could_be_errors = all(np.median(runs.values) >= -tolerance(0) for runs in optima)
    if could_be_raw == could_be_errors:
        place = next(iter(optima)).place
        errors, raw = (place.request.spell(values=kind) for kind in ("errors", "raw"))
        raise place.question(
            f"its numbers could be errors or raw values of the function, so it needs {errors} or {raw}",
            Advice("the optimum has been subtracted from them", values="errors"),
            Advice("they are the function's values", values="raw"),
        )
    reason = (
        "raw values, since some are negative" if could_be_raw else "errors, since some are below the optimum"
    )
    for runs in optima:
        runs.place.note(f"read as {reason}")
    return "raw" if could_be_raw else "errors"


def _record(runs: FileRuns, problem: str, optimum: float, kind: str) -> RunSet:
    request, values = runs.place.request, runs.values
    if kind == "errors":
        column, error, best = "error", values, values + optimum if runs.raw is None else runs.raw
    else:
        column, error, best = "best", values - optimum, values
    record = RunSet(
        runs.labels.method or problem_names.UNNAMED,
        problem,
        runs.labels.dim,
        best=best,
        error=error,
        nfev=np.full(len(values), math.nan) if runs.nfev is None else whole(runs.nfev),
        optimum=optimum,
        budget=runs.budget or request.max_evals,
        histories=[{"evals": whole(h["evals"]), column: h["values"]} for h in runs.histories],
        maximize=bool(request.maximize),
    )
    return with_floor(record, "" if request.maximize else problem_names.built_in(problem))


def with_floor(record: RunSet, built_in: str) -> RunSet:
    """With the rounding floor of its problem. Where solved runs are written as 1e-8, that equals 0."""
    record = record.on_built_in(built_in)
    solved = record.error[np.isclose(record.error, suites.ZERO_BELOW, rtol=1e-4, atol=0)]
    return replace(record, floor=max(record.floor, float(solved.max()))) if len(solved) > 1 else record


def whole(counts: np.ndarray) -> np.ndarray:
    return counts.astype(np.int64) if np.isfinite(counts).all() else counts


def _half_units(found: Sequence[FileRuns]) -> dict[FileRuns, np.ndarray | None]:
    """A method's numbers were all written in one format, so together they show how it rounds."""
    by_method = defaultdict(list)
    for runs in found:
        by_method[runs.labels.method].append(runs)
    halves: dict[FileRuns, np.ndarray | None] = {}
    for group in by_method.values():
        progress = [history["values"] for runs in group for history in runs.histories[:1]]
        halves.update(zip(group, rounding.half_units([*(r.values for r in group), *progress]), strict=False))
    return halves

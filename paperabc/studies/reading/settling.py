"""From findings to batches: their names, and whether their numbers are errors or raw values."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from paperabc.experiments.run_set import RunSet
from paperabc.studies import rounding, suites
from paperabc.studies.reading.checkpoints import rises
from paperabc.studies.reading.found import Finding

UNNAMED = "unnamed"


def problem_name(problem: str | None, suite: str | None) -> str:
    """As `paperabc.problem` names it, where the suite is known."""
    if problem is None:
        return UNNAMED
    inner, number = suites.split(problem)
    if number is not None:
        return f"{suites.suite_name(inner)}/{number}"
    if problem.isdecimal():
        return f"{suite}/{int(problem)}" if suite else f"F{int(problem)}"
    return problem


def tolerance(optimum: float) -> float:
    """What rounding, in the function or in a file, may take off a value."""
    return suites.ZERO_BELOW + 1e-7 * abs(np.nan_to_num(optimum))


def batches(findings: Sequence[Finding]) -> list[tuple[Finding, RunSet]]:
    """Each finding with its batch. The numbers of one method, or of one file, are judged together."""
    groups = defaultdict(list)
    for finding in map(_without_gaps, findings):
        if len(finding.values):
            batch = _labelled(finding)
            is_named_inside = finding.labels.method not in (None, finding.place.arguments.labels.method)
            owner = finding.place.name if is_named_inside else batch.method
            groups[owner, finding.kind, finding.raw is None].append((finding, batch))
    settled = []
    for group in groups.values():
        kind = _kind(group)
        settled += [(finding, _filled(batch, finding, kind)) for finding, batch in group]
    return _with_precision(settled)


def _with_precision(settled: Sequence[tuple[Finding, RunSet]]) -> list[tuple[Finding, RunSet]]:
    by_method = defaultdict(list)
    for finding, batch in settled:
        by_method[batch.method].append(finding)
    halves: dict[int, np.ndarray | None] = {}
    for findings in by_method.values():
        progress = [history["values"] for finding in findings for history in finding.histories[:1]]
        found = rounding.half_units([*(finding.values for finding in findings), *progress])
        halves |= dict(zip(map(id, findings), found, strict=False))
    return [(finding, replace(batch, half_units=halves[id(finding)])) for finding, batch in settled]


def _without_gaps(finding: Finding) -> Finding:
    kept = ~np.isnan(finding.values)
    if kept.all():
        return finding
    finding.place.warn("runs whose result is empty or NaN were left out")
    return replace(
        finding,
        values=finding.values[kept],
        raw=None if finding.raw is None else finding.raw[kept],
        nfev=None if finding.nfev is None else finding.nfev[kept],
        histories=[history for history, is_kept in zip(finding.histories, kept, strict=False) if is_kept],
    )


def _labelled(finding: Finding) -> RunSet:
    """A batch that has its names and its optimum, and no results yet."""
    place = finding.place
    method, problem, dim, suite = place.known(finding.labels)
    if problem is None:
        place.warn("the function is not named; pass problem=, such as 'cec2014/9' or 'rastrigin'")
    elif problem.isdecimal() and not suite:
        place.warn(
            "the suite is not named, so its functions cannot meet ours; pass suite=, such as 'cec2014'"
        )
    elif suite == "cec2015" and problem in ("12", "13", "14", "15"):
        place.warn(
            "F12 to F15 of CEC2015 differ between the C program, which suite='cec2015' means, and the"
            " official MATLAB binary, which is suite='cec2015-mex'"
        )
    if dim is None:
        place.warn("the dimension is not given; pass dim=")
    name = problem_name(problem, suite)
    try:
        optimum = suites.optimum(name, dim)
    except ValueError as error:
        raise ValueError(f"{place.name}: {error}") from None
    if finding.raw is not None:
        stated = float(np.median(finding.raw - finding.values))
        optimum = optimum if abs(stated - optimum) <= 1e-3 * np.abs(finding.raw).max() else stated
    unknown = np.full(len(finding.values), math.nan)
    return RunSet(
        method or UNNAMED,
        name,
        dim,
        best=unknown,
        error=unknown,
        nfev=unknown if finding.nfev is None else finding.nfev,
        optimum=optimum,
        budget=finding.budget or place.arguments.max_evals,
    )


def _kind(group: Sequence[tuple[Finding, RunSet]]) -> str:
    """Which of "errors" and "raw" the user says, or the files do, or these numbers can only be."""
    first = group[0][0]
    given, stated = first.place.arguments.values, first.kind
    if given or stated == "raw" or first.raw is not None:
        return "errors" if first.raw is not None else given or "raw"
    telling = [(f, s.optimum) for f, s in group if s.optimum != 0 and not math.isnan(s.optimum)]
    can_be_raw = all(np.median(f.values) >= optimum - tolerance(optimum) for f, optimum in telling)
    if stated:
        if can_be_raw and any(0 < optimum <= f.values.min() < 2 * optimum for f, optimum in telling):
            for finding, _ in telling:
                finding.place.warn(
                    "read as errors, but none is below its function's optimum, so they may be raw values;"
                    " pass values='errors' or values='raw'"
                )
        return stated
    if not telling:
        for finding in (finding for finding, batch in group if math.isnan(batch.optimum)):
            finding.place.warn("nothing says that its numbers are errors, so they count as raw; pass values=")
        return "raw"
    can_be_errors = all(np.median(finding.values) >= -tolerance(0) for finding, _ in telling)
    if can_be_raw == can_be_errors:
        raise ValueError(
            f"{first.place.name}: its numbers could be errors or raw values of the function;"
            " pass values='errors' or values='raw'"
        )
    reason = (
        "raw values, since some are negative" if can_be_raw else "errors, since some are below the optimum"
    )
    for finding, _ in telling:
        finding.place.note(f"read as {reason}")
    return "raw" if can_be_raw else "errors"


def _filled(batch: RunSet, finding: Finding, kind: str) -> RunSet:
    values, column = finding.values, "error" if kind == "errors" else "best"
    best, error = (values + batch.optimum, values) if kind == "errors" else (values, values - batch.optimum)
    histories = [{"evals": _whole(h["evals"]), column: h["values"]} for h in finding.histories]
    best = best if finding.raw is None else finding.raw
    return replace(batch, best=best, error=error, nfev=_whole(batch.nfev), histories=histories)


def _whole(counts: np.ndarray) -> np.ndarray:
    return counts.astype(np.int64) if np.isfinite(counts).all() else counts


def oddities(batch: RunSet) -> list[str]:
    """What is suspect in these runs."""
    found = []
    progress = [history.get("error", history.get("best")) for history in batch.histories]
    traces = [np.asarray(trace) for trace in progress] or list(batch.results[:, None])
    distinct = {trace.tobytes() for trace in traces if not abs(trace[0]) <= suites.ZERO_BELOW}
    unsolved = sum(not abs(trace[0]) <= suites.ZERO_BELOW for trace in traces)
    if len(distinct) == 1 and unsolved == len(batch) > 1:
        found.append("all runs are identical, as if they shared a seed; tests on them mean little")
    elif progress and len(traces[0]) > 2 and len(distinct) < unsolved:
        found.append("some runs are identical at every checkpoint, as if they shared a seed")
    if progress and any(rises(trace[None]) for trace in traces):
        found.append("errors rise from one checkpoint to the next, which the best so far cannot do")
    if (batch.error < -tolerance(batch.optimum)).any():
        found.append("some values are below the optimum; check suite= and values=")
    return found

"""Warnings about runs that were read for certain, but look wrong."""

import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from paperabc import checks
from paperabc.experiments.run_set import RunSet
from paperabc.studies.reading.records.run_sets import tolerance
from paperabc.studies.reading.records.selection import Placed
from paperabc.studies.reading.request import ReadRequest
from paperabc.studies.reading.tables.checkpoints import rises
from paperabc.studies.remarks import Remarks
from paperabc.studies.suites import ZERO_BELOW


def warn_of(placed: Placed, remarks: Remarks) -> None:
    counts = Counter(place.name for place, _ in placed)
    for place, record in placed:
        where = place.name if counts[place.name] == 1 else f"{record.method} on {record.problem}"
        for oddity in _in_runs(record, place.request):
            remarks.warn(where, oddity)
    _warn_of_alike([record.method for _, record in placed], remarks)
    _warn_of_alike([record.problem for _, record in placed], remarks)


def _warn_of_alike(names: Sequence[str], remarks: Remarks) -> None:
    spellings = {name: checks.plain(unicodedata.normalize("NFKC", name)) for name in names}
    alike = Counter(spellings.values())
    for name, plain in spellings.items():
        if alike[plain] > 1:
            remarks.warn(repr(name), "kept apart, though these names differ only in case or punctuation")


def _in_runs(record: RunSet, request: ReadRequest) -> Iterator[str]:
    curves = [np.asarray(history.get("error", history.get("best"))) for history in record.histories]
    yield from _repeats(record, curves)
    yield from _setbacks(record, curves, request)
    if np.isinf(record.results).any():
        yield "some runs are infinite; one such run decides a mean and its rank, but not a rank-sum test"
    if (record.error < -tolerance(record.optimum)).any():
        suite, values = request.argument("suite"), request.argument("values")
        yield f"some values are below the optimum; check {suite} and {values}"


def _repeats(record: RunSet, curves: Sequence[np.ndarray]) -> Iterator[str]:
    unsolved = [trace for trace in curves or record.results[:, None] if not abs(trace[0]) <= ZERO_BELOW]
    distinct = len({trace.tobytes() for trace in unsolved})
    if distinct == 1 and len(record) > 1 and len(unsolved) == len(record):
        yield "all runs are identical, as if they shared a seed; tests on them mean little"
    elif curves and len(curves[0]) > 2 and distinct < len(unsolved):
        yield "some runs are identical at every checkpoint, as if they shared a seed"


def _setbacks(record: RunSet, curves: Sequence[np.ndarray], request: ReadRequest) -> Iterator[str]:
    rise = any(rises(curve[None]) for curve in curves)
    fall = any(rises(-curve[None]) for curve in curves)
    if record.maximize and fall:
        yield "values fall from one checkpoint to the next, which the highest so far cannot do"
    elif not record.maximize and rise:
        remark = "errors rise from one checkpoint to the next, which the best so far cannot do"
        yield remark if fall else f"{remark}; if larger is better, pass {request.spell(maximize=True)}"

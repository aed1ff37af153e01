"""A run store, whole: every run in it, whichever release or revision computed it."""

import json
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from paperabc.algorithms.registry import methods
from paperabc.experiments import records, store
from paperabc.experiments.plan import Run
from paperabc.experiments.run_set import RunSet
from paperabc.fingerprints import digest
from paperabc.problems.catalog import built_in, entries
from paperabc.problems.data import loader
from paperabc.studies.reading.formats.sources import ResultFile
from paperabc.studies.reading.names import natural
from paperabc.studies.remarks import Remarks

Identity = dict[str, Any]  # a cell's key, with its options among the other fields
PROBLEM_FIELDS = ("problem", "dim", "box", "function")
CASE_FIELDS = ("max_evals", "target", "stops")  # a protocol may set them anew for each problem


def read(sources: Sequence[ResultFile], remarks: Remarks) -> list[RunSet]:
    """Cells that share a method or a problem but differ in anything else get names that say how."""
    cells = _cells(sources, remarks)
    identities = {key: _identity(key) for key in cells}
    problems = _problems({key: (identities[key], next(iter(runs.values()))) for key, runs in cells.items()})
    telling = _telling_fields(identities.values())
    batches, repeats = [], Counter[tuple[str, str, int]]()
    for key, runs in cells.items():
        identity, numbers = identities[key], sorted(runs)
        method = identity["method"]
        details = ", ".join(f"{field}={identity[field]}" for field in telling[method] if field in identity)
        name, (problem, optimum) = f"{method} ({details})" if details else method, problems[key]
        repeats[name, problem, identity["dim"]] += 1
        repeat = repeats[name, problem, identity["dim"]]
        batch = RunSet.from_runs(
            f"{name} #{repeat}" if repeat > 1 else name,
            problem,
            identity["dim"],
            [runs[number] for number in numbers],
            optimum=optimum,
            budget=identity["max_evals"],
        )
        is_rebuilt = method in methods() and methods()[method].reconstruction
        batches.append(replace(batch, numbers=numbers, reconstruction=is_rebuilt))
    return sorted(batches, key=lambda batch: (natural(batch.case), natural(batch.method)))


def _cells(sources: Sequence[ResultFile], remarks: Remarks) -> dict[str, dict[int, Run]]:
    """The runs by their cell's key, newest cell first."""
    found: list[records.Record] = []
    for source in sources:
        if source.suffix == ".json":
            _check_version(source)
            continue
        whole, damaged = store.records_in(source.name.name, source.read())
        found += whole
        if damaged:
            remarks.warn(str(source.name), "damaged, so some runs are lacking")
    cells: dict[str, dict[int, Run]] = defaultdict(dict)
    for record in sorted(found, key=lambda record: record["saved"]):
        cells[record["cell"]][record["run"]] = records.to_run(record)
    return dict(reversed(cells.items()))


def _check_version(marker: ResultFile) -> None:
    try:
        version = int(json.loads(marker.read())["format_version"])
    except (ValueError, KeyError, TypeError):
        return  # every file of runs has a checksum of its own
    if version > records.FORMAT_VERSION:
        raise ValueError(
            f"the store {marker.name.parent} has format version {version}, but this paperabc reads only up to"
            f" {records.FORMAT_VERSION}; upgrade paperabc"
        )


def _identity(key: str) -> Identity:
    fields = json.loads(key)
    options = fields.pop("options")
    fields.pop("edition", None)  # of a user's code: such cells are told apart by number
    return {f"option {name}" if name in fields else name: value for name, value in options.items()} | fields


def _telling_fields(identities: Iterable[Identity]) -> dict[str, list[str]]:
    """For each method, the fields in which its cells differ at one dimension, or on one problem."""
    seen = defaultdict(set)
    for identity in identities:
        case = tuple(identity[field] for field in PROBLEM_FIELDS)
        for field in identity.keys() - {"method", *PROBLEM_FIELDS}:
            scope = case if field in CASE_FIELDS else identity["dim"]
            seen[identity["method"], field, scope].add(repr(identity[field]))
    telling = defaultdict(set)
    for (method, field, _), values in seen.items():
        if len(values) > 1:
            telling[method].add(field)
    return defaultdict(list, {method: sorted(fields) for method, fields in telling.items()})


def _problems(cells: Mapping[str, tuple[Identity, Run]]) -> dict[str, tuple[str, float]]:
    """Each cell's problem and optimum. A built-in problem keeps its plain name only at its defaults."""
    variants: dict[tuple[str, int], dict[str, float | None]] = defaultdict(dict)
    tags = {key: digest(identity["box"], identity["function"])[:6] for key, (identity, _) in cells.items()}
    for key, (identity, run) in cells.items():
        known = variants[identity["problem"], identity["dim"]]
        if tags[key] not in known:
            known[tags[key]] = _built_in_optimum(identity, run)
    named = {}
    for key, (identity, _) in cells.items():
        name, known = identity["problem"], variants[identity["problem"], identity["dim"]]
        optimum = known[tags[key]]
        if optimum is None and (name in entries() or len(known) > 1):
            name = f"{name} (variant {tags[key]})"
        named[key] = name, math.nan if optimum is None else optimum
    return named


def _built_in_optimum(identity: Identity, run: Run) -> float | None:
    """None unless the run is on the built-in problem of its name. Another revision must agree in value."""
    name, dim = identity["problem"], identity["dim"]
    if name not in entries() or dim not in (entries()[name].dims or [dim]):
        return None
    problem = built_in(name, dim, {}, loader.promised)
    if digest(problem.bounds) != identity["box"]:
        return None
    if problem.fingerprint == identity["function"]:
        return problem.optimum
    problem = built_in(name, dim, {}, loader.load)
    is_same = run.x is not None and math.isclose(problem(run.x), run.best, rel_tol=1e-9, abs_tol=1e-9)
    return problem.optimum if is_same and not problem.stand_in else None

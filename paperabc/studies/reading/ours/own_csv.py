"""Our own CSVs: a report's runs.csv, and a study's `runs` or `history`. They come back exactly.

Nothing is guessed from their names, so a method may be called "best", "1" or "NaN".
"""

import csv
import io
import math
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from paperabc import checks
from paperabc.experiments.run_set import ProblemKey, RunSet
from paperabc.studies import rounding, suites
from paperabc.studies.reading import cells, names, vocabulary
from paperabc.studies.reading.records import problem_names, run_sets
from paperabc.studies.reading.request import ReadRequest
from paperabc.studies.runs_file import FACTS, LABELS, RESULTS

_RETURN = "\udc0d"  # no decoded text has this character

Columns = Mapping[str, Sequence[str]]


def read(content: bytes, request: ReadRequest, is_in_report: bool) -> list[RunSet]:
    """Nothing if the file is not ours, has been edited, or is said to mean something else."""
    if not re.match(rb"(\xef\xbb\xbf)?,?method,problem,dim,run,", content):
        return []
    try:
        header, *rows = _rows(content.decode("utf-8-sig"))
        cells.check_count(len(header) * len(rows))
        if not rows or not _is_ours([heading for heading in header if heading]):
            return []
        records = [_record(part, request, is_in_report) for part in _parts(header, rows)]
    except (ValueError, OverflowError, csv.Error):
        return []
    if _is_edited(records) or _is_overruled(header, records, request):
        return []
    return records if FACTS[0] in header else _with_precision(records)


def _parts(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[Columns]:
    """The columns of each method, problem and dimension."""
    start, groups = header.index("method"), defaultdict(list)
    for row in rows:
        groups[tuple(row[start : start + 3])].append(row)
    return [dict(zip(header, zip(*group, strict=True), strict=True)) for group in groups.values()]


def _is_edited(records: Sequence[RunSet]) -> bool:
    """Whether runs that lack the first number are a row of totals, or were split off by a slip in a name."""
    first = min(min(record.numbers) for record in records)
    keys = [(_spelling(record.method), _spelling(record.problem), record.dim) for record in records]
    counts = Counter(keys)
    strays = [(record, key) for record, key in zip(records, keys, strict=True) if first not in record.numbers]
    return any(counts[key] > 1 or vocabulary.is_statistic(record.method) for record, key in strays)


def _spelling(name: str) -> str:
    return checks.plain(unicodedata.normalize("NFKC", cells.clean(name)))


def _is_overruled(header: Sequence[str], records: Sequence[RunSet], request: ReadRequest) -> bool:
    if request.roles_of(header, by_number=True) or "only" in request.columns:
        return True
    if request.values and FACTS[0] not in header:
        return True
    has_bare_numbers = any((names.function(r.problem) or r.problem).isdecimal() for r in records)
    return has_bare_numbers and bool(request.labels.suite)


def _rows(text: str) -> list[list[str]]:
    """Where lines end in a line feed alone, pandas does not quote a carriage return in a name."""
    if not text.partition("\n")[0].endswith("\r"):
        text = text.replace("\r", _RETURN)
    rows = csv.reader(io.StringIO(text, newline=""))
    return [[cell.replace(_RETURN, "\r") for cell in row] for row in rows if row]


def _is_ours(header: Sequence[str]) -> bool:
    is_history = header[4:6] == ["evals", "best"] and header[-1] == "error"
    return is_history or header in (LABELS + RESULTS, LABELS + RESULTS + FACTS)


def _numbers(texts: Sequence[str]) -> np.ndarray:
    return np.array([float(text or "nan") for text in texts])


def _record(part: Columns, request: ReadRequest, is_in_report: bool) -> RunSet:
    method, problem, dim = part["method"][0], part["problem"][0], part["dim"][0]
    if FACTS[0] in part:
        method, problem = method.removeprefix("'"), problem.removeprefix("'")
    elif is_in_report:  # of version 0.1
        method, problem = cells.as_text(method), cells.as_text(problem)
    if problem == problem_names.UNNAMED and request.labels.problem:
        problem = problem_names.chosen(request)
    record = _with_results(part, method, problem, int(float(dim)) if dim else request.labels.dim)
    record = _with_facts(record, part) if FACTS[0] in part else _with_likely_facts(record)
    if request.maximize and not record.maximize:
        if np.isnan(record.best).any():
            raise ValueError("errors cannot be maximised")
        record = replace(record, error=np.full(len(record), math.nan), optimum=math.nan, maximize=True)
    return replace(record, budget=record.budget or request.max_evals)


def _with_results(part: Columns, method: str, problem: str, dim: int | None) -> RunSet:
    columns = {name: _numbers(texts) for name, texts in part.items() if name not in ("", *LABELS, *FACTS)}
    rows_of_run = defaultdict(list)
    for position, run in enumerate(part["run"]):
        rows_of_run[int(run)].append(position)
    counts = columns.get("nfev", columns.get("evals", np.empty(0)))
    runs = [np.array(rows)[np.argsort(counts[rows], kind="stable")] for rows in rows_of_run.values()]
    ends = [rows[-1] for rows in runs]
    best, error = columns["best"][ends], columns["error"][ends]
    if np.isnan(best if np.isnan(error).all() else error).any():
        raise ValueError("a run has no result")
    if any(len(rows) > (1 if "nfev" in part else len(set(counts[rows]))) for rows in runs):
        raise ValueError("a run is listed twice")
    histories = []
    if "evals" in part:
        traces = {name: column for name, column in columns.items() if not np.isnan(column).all()}
        traces["evals"] = run_sets.whole(counts)
        histories = [{name: column[rows] for name, column in traces.items()} for rows in runs]
    nfev = run_sets.whole(counts[ends])
    return RunSet(method, problem, dim, best, error, nfev, histories=histories, numbers=list(rows_of_run))


def _with_facts(record: RunSet, part: Columns) -> RunSet:
    halves, stand_in = _numbers(part["half_unit"]), part["stand_in"][0].lower() == "true"
    mark = ProblemKey("", None, stand_in).label
    return replace(
        record,
        problem=record.problem.removesuffix(mark),
        half_units=None if np.isnan(halves).any() else halves,
        optimum=float(part["optimum"][0] or "nan"),
        budget=int(part["max_evals"][0] or 0) or None,
        floor=float(part["floor"][0]),
        zero_below=float(part["zero_below"][0] or "-inf"),
        stand_in=stand_in,
        maximize=part["maximize"][0].lower() == "true",
        built_in_problem=part["built_in_problem"][0].removeprefix("'"),
    )


def _with_likely_facts(record: RunSet) -> RunSet:
    """A frame holds no floor. It is that of the built-in problem which fits both the name and the errors."""
    name = problem_names.of_label(names.function(record.problem) or record.problem, None)
    try:
        known = suites.optimum(name, record.dim)
    except ValueError:  # such as cec2014/99
        known = math.nan
    optimum = run_sets.stated_optimum(record.best, record.error, known) if record.has_errors else math.nan
    if np.isnan(record.best).all():
        record = replace(record, best=record.error + optimum)
    fits = optimum == known or (record.has_errors and math.isnan(known))
    return run_sets.with_floor(replace(record, optimum=optimum), problem_names.built_in(name) if fits else "")


def _with_precision(records: Sequence[RunSet]) -> list[RunSet]:
    """A spreadsheet may have rounded the numbers."""
    by_method = defaultdict(list)
    for record in records:
        by_method[record.method].append(record)
    halves: dict[RunSet, np.ndarray | None] = {}
    for group in by_method.values():
        halves |= dict(zip(group, rounding.half_units([record.results for record in group]), strict=True))
    return [replace(record, half_units=halves[record]) for record in records]

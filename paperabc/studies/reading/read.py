"""`read_results`: other people's result files, and our own, as a study."""

import contextlib
import os
import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any

from paperabc import checks
from paperabc.experiments.run_set import RunSet
from paperabc.problems.catalog import entries
from paperabc.studies import suites
from paperabc.studies.budgets import unequal_budgets
from paperabc.studies.reading import names, reproductions, settling, sources, stores, tables, text, workbooks
from paperabc.studies.reading.found import LAYOUTS, Arguments, Finding, Place
from paperabc.studies.reading.grids import NO_RUNS, find_table
from paperabc.studies.reading.names import Labels
from paperabc.studies.remarks import NoRuns, Remarks, ResultsWarning, some
from paperabc.studies.study import Study

Placed = tuple[str, RunSet]  # with the name of its file
_KINDS = {"errors": "errors", "error": "errors"} | dict.fromkeys(("raw", "best", "values", "value"), "raw")


def read_results(
    path: Any,
    *,
    suite: Any = None,
    method: str | None = None,
    problem: Any = None,
    dim: Any = None,
    values: str | None = None,
    layout: str | None = None,
    max_evals: Any = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Study:
    """Read the runs in a file, a folder or a zip, or in a list of them.

    Files may be in the CEC competitions' format, CSV, TSV, Excel or MATLAB, or be a run store. The other
    arguments settle what the files leave open; a warning or an error names any that is needed.

    `suite` is such as "cec2014". `method`, `problem` and `dim` fill in what is missing, and choose where the
    files hold several. `values` is "errors" or "raw". `layout` says what the rows and the columns of a matrix
    are, such as "runs-by-functions". `max_evals` is the budget of a run. `decimal` is "." or ",".
    """
    arguments = Arguments(
        _labels(method, problem, dim, suite),
        values=None if checks.is_blank(values) else _KINDS[checks.one_of("values", values, _KINDS)],
        layout=None if checks.is_blank(layout) else checks.one_of("layout", layout, LAYOUTS),
        max_evals=None if checks.is_blank(max_evals) else checks.whole_number("max_evals", max_evals, 1),
        encoding=_encoding(encoding),
        decimal=decimal or None,
    )
    if arguments.decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}")
    paths, remarks = _paths(path), Remarks()
    with contextlib.ExitStack() as stack:
        placed = _read(sources.find(paths, stack, remarks), arguments, remarks)
    if not placed:
        raise ValueError(f"{some([str(path) for path in paths])} holds no result files")
    placed = _chosen(placed, arguments.labels)
    _check_together(placed)
    _check_each(placed, remarks)
    study = Study(
        [_with_floor(batch) for _, batch in placed], [*remarks.sentences(True), *remarks.sentences(False)]
    )
    for sentence in (*remarks.sentences(True), *unequal_budgets(study.batches)):
        warnings.warn(sentence, ResultsWarning, stacklevel=2)
    return study


def _paths(typed: Any) -> list[Path]:
    listed = list(typed) if isinstance(typed, list | tuple | Iterator) else [typed]
    if not listed or not all(isinstance(path, str | os.PathLike) and str(path).strip() for path in listed):
        raise ValueError(f"path must name a file, a folder or a zip, or be a list of them, not {typed!r}")
    trimmed = (path if Path(path).exists() else str(path).strip(" \n'\"") for path in listed)
    return list(dict.fromkeys(Path(os.path.abspath(Path(path).expanduser())) for path in trimmed))


def _with_floor(batch: RunSet) -> RunSet:
    is_built_in = batch.problem.removeprefix("shifted ") in entries() or suites.split(batch.problem)[0]
    return batch.on_built_in(batch.problem if is_built_in else "")


def _labels(method: Any, problem: Any, dim: Any, suite: Any) -> Labels:
    suite = None if checks.is_blank(suite) else suites.suite_name(suite)
    dim = None if checks.is_blank(dim) else checks.whole_number("dim", dim, 1, checks.MAX_DIM)
    if hasattr(problem, "bounds"):
        problem, dim = problem.name, dim or problem.dim
    problem = None if checks.is_blank(problem) else names.function(str(problem)) or str(problem).strip()
    inner, number = suites.split(problem or "")
    if number is not None:
        if suite not in (None, suites.suite_name(inner)):
            raise ValueError(f"problem {problem!r} is not of the suite {suite!r}")
        suite, problem = suites.suite_name(inner), str(number)
    return Labels(None if checks.is_blank(method) else text.clean(str(method)), problem, dim, suite)


def _encoding(typed: Any) -> str | None:
    if checks.is_blank(typed):
        return None
    try:
        "".encode(str(typed))
    except LookupError:
        raise ValueError(f"unknown encoding {typed!r}; try one such as 'cp1251' or 'gbk'") from None
    return str(typed)


@contextlib.contextmanager
def _naming(place: str, skipped: dict[str, str]) -> Iterator[None]:
    try:
        yield
    except NoRuns as error:
        skipped[place] = str(error)
    except ValueError as error:
        raise ValueError(str(error) if str(error).startswith(place) else f"{place}: {error}") from None


def _read(found: Sequence[sources.Source], arguments: Arguments, remarks: Remarks) -> list[Placed]:
    placed = [("the store", batch) for batch in stores.read([s for s in found if s.is_stored], remarks)]
    files = [source for source in found if not source.is_stored]
    # Beside our own runs.csv lie only tables that were made from it.
    ours = {source.name.parent for source in files if source.name.name == "runs.csv"}
    files = [source for source in files if not (source.name.parent in ours and _is_made_by_us(source.name))]
    hints, swapped = names.of_files([source.name for source in files], arguments.labels.dim)
    for method in swapped:
        remarks.warn(method, "its file names were read with the dimension before the function")
    findings: list[Finding] = []
    skipped: dict[str, str] = {}
    for source in files:
        is_official = names.official_name(source.name, arguments.labels.dim) is not None
        whole = Place(str(source.name), hints[source.name], arguments, remarks, is_official)
        with _naming(whole.name, skipped):
            for place, rows in _sheets(source, whole):
                with _naming(place.name, skipped):
                    grid = find_table(text.cells(rows, arguments.decimal, place.warn), place)
                    if reproductions.is_ours(grid):
                        placed += [(place.name, batch) for batch in reproductions.read(grid, place)]
                    else:
                        findings += tables.read(grid, place)
    findings = _wanted(findings, arguments.labels)
    placed += [(finding.place.name, batch) for finding, batch in settling.batches(findings)]
    if skipped and not placed:
        raise ValueError("; ".join(f"{name} {reason}" for name, reason in list(skipped.items())[:3]))
    for name, reason in skipped.items():
        remarks.warn(name, f"skipped, since it {reason}")
    return placed


def _is_made_by_us(file: PurePosixPath) -> bool:
    return bool(
        re.fullmatch(r"(table_.*|claims|scorecard.*|other_results|timing)\.csv|conclusion\.txt", file.name)
    )


def _sheets(source: sources.Source, whole: Place) -> Iterator[tuple[Place, Sequence[Sequence[text.Cell]]]]:
    content = source.read()
    if source.suffix not in sources.EXCEL | sources.MATLAB:
        decoded = text.decode(content, whole.arguments.encoding, whole.warn)
        yield whole, text.split(decoded, whole.arguments.decimal, whole.warn)
        return
    sheets = workbooks.excel(content) if source.suffix in sources.EXCEL else workbooks.matlab(content)
    sheets = {name: rows for name, rows in sheets.items() if any(cell != "" for row in rows for cell in row)}
    others = [name for name in sheets if names.role(name) in ("summary", "other")]
    if len(others) == len(sheets):
        raise NoRuns(NO_RUNS if others else "holds no runs: it is empty")
    for name in others:
        whole.remarks.note(
            f"{whole.name} [{name}]", "skipped, since its name says that it holds no results of runs"
        )
        del sheets[name]
    for name, rows in sheets.items():
        hints = names.hints(name)
        if len(sheets) == 1 or names.role(hints.method or "") or re.fullmatch(r"Sheet ?\d*", name):
            hints = hints._replace(method=None)
        yield replace(whole, name=f"{whole.name} [{name}]", hints=hints.over(whole.hints)), rows


def _wanted(findings: Sequence[Finding], given: Labels) -> list[Finding]:
    """`method` replaces names that only a path gives, unless it is one of them."""
    pathed = {finding.place.hints.method for finding in findings if not finding.labels.method}
    if not given.method or checks.plain(given.method) in {checks.plain(name or "") for name in pathed}:
        return list(findings)
    return [replace(f, labels=f.labels.over(Labels(method=given.method))) for f in findings]


def _chosen(placed: list[Placed], given: Labels) -> list[Placed]:
    """Those that the arguments choose. A single method takes the given name."""
    if given.dim:
        dims = sorted({batch.dim or 0 for _, batch in placed})
        if given.dim not in dims:
            raise ValueError(f"dim is {given.dim}, but the files say D = {', '.join(map(str, dims))}")
        placed = [(place, batch) for place, batch in placed if batch.dim == given.dim]
    if given.problem:
        typed = settling.problem_name(given.problem, given.suite)
        held = dict.fromkeys(batch.problem for _, batch in placed)
        if not (fitting := [name for name in held if checks.plain(name) == checks.plain(typed)]):
            raise ValueError(f"problem is {typed}, but the files hold {some(list(held))}")
        placed = [(place, batch) for place, batch in placed if batch.problem in fitting]
    elif given.suite:
        others = {suites.split(batch.problem)[0] for _, batch in placed} - {""}
        if others and given.suite not in others:
            raise ValueError(f"suite is {given.suite}, but the files say {some(sorted(others))}")
    if not given.method:
        return placed
    methods = dict.fromkeys(batch.method for _, batch in placed)
    if len(methods) == 1:
        return [(place, replace(batch, method=given.method)) for place, batch in placed]
    name = checks.one_of("method", given.method, methods)
    return [(place, batch) for place, batch in placed if batch.method == name]


def _check_together(placed: Sequence[Placed]) -> None:
    first: dict[tuple[str, str], str] = {}
    kinds: dict[str, tuple[str, bool]] = {}
    for place, batch in placed:
        if (batch.method, batch.case) in first:
            raise ValueError(
                f"{first[batch.method, batch.case]} and {place} both hold {batch.method} on {batch.case};"
                " read them apart, with method=, problem= or dim="
            )
        first[batch.method, batch.case] = place
        other, has_errors = kinds.setdefault(batch.case, (place, batch.has_errors))
        if has_errors != batch.has_errors:
            raise ValueError(
                f"of {other} and {place}, one has errors on {batch.case} and one raw values, and the optimum"
                " is unknown; if both are errors, pass values='errors'"
            )


def _check_each(placed: Sequence[Placed], remarks: Remarks) -> None:
    counts = Counter(place for place, _ in placed)
    for place, batch in placed:
        for oddity in settling.oddities(batch):
            remarks.warn(place if counts[place] == 1 else f"{batch.method} on {batch.problem}", oddity)
    spellings = {
        batch.method: checks.plain(unicodedata.normalize("NFKC", batch.method)) for _, batch in placed
    }
    alike = Counter(spellings.values())
    for method in (method for method, plain in spellings.items() if alike[plain] > 1):
        remarks.warn(repr(method), "kept apart, though these names differ only in case or punctuation")

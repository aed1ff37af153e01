"""Reading a set of files, one after the other, and skipping those that hold no runs."""

import contextlib
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath

import numpy as np

from paperabc import checks
from paperabc.experiments.run_set import RunSet
from paperabc.studies.reading import names, rivals, vocabulary
from paperabc.studies.reading.cells import Rows
from paperabc.studies.reading.file_runs import FileRuns
from paperabc.studies.reading.formats import file_tables, text
from paperabc.studies.reading.formats.sources import SUFFIXES, ResultFile
from paperabc.studies.reading.names import Labels, natural
from paperabc.studies.reading.ours import own_csv, reproductions
from paperabc.studies.reading.place import Place, Question
from paperabc.studies.reading.records import run_sets
from paperabc.studies.reading.request import FOLDER, RESULT_ROLES, ReadRequest
from paperabc.studies.reading.tables import grids, parts
from paperabc.studies.remarks import NoRuns, Remarks, some

_MADE_FROM_RUNS = re.compile(r"(table_.*|claims|scorecard.*|other_results|timing)\.csv|conclusion\.txt")


@dataclass
class _Harvest:
    """What the files have given so far."""

    ours: list[tuple[Place, RunSet]] = field(default_factory=list)  # from files that paperabc wrote
    theirs: list[FileRuns] = field(default_factory=list)
    skipped: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))  # places, by the reason

    @contextlib.contextmanager
    def reading(self, place: Place) -> Iterator[None]:
        """An error gets the name of its place, and a place without runs is skipped."""
        try:
            yield
        except NoRuns as error:
            self.skipped[str(error)].append(place.name)
        except ValueError as error:
            if isinstance(error, Question) or str(error).startswith(place.name):
                raise
            message = f"{place.name}: {error}"
            if place.handle:
                message += (
                    f"; to leave it out, pass {place.request.spell(columns={'ignore': [place.handle]})}"
                )
            raise ValueError(message) from None

    def warn_of_skipped(self, remarks: Remarks) -> None:
        for reason, places in self.skipped.items():
            for name in places:
                remarks.warn(name, f"skipped, since it {reason}")


def read(
    files: Sequence[ResultFile], request: ReadRequest, remarks: Remarks, is_all: bool
) -> list[tuple[Place, RunSet]]:
    """`is_all` says that there is no run store beside them, so that some file must hold runs."""
    harvest = _Harvest()
    reports = {source.name.parent for source in files if source.name.name == "conclusion.txt"}
    for source, place in _places(_without_our_tables(files), request, remarks):
        with harvest.reading(place):
            _read_file(source, place, source.name.parent in reports, harvest)
    found = rivals.check_files(_with_methods(_pooled(harvest.theirs), request))
    placed = harvest.ours + run_sets.of(found)
    for source in (source for source in files if source.refusal):
        if source.suffix in SUFFIXES or not placed:
            harvest.skipped[str(source.refusal)].append(str(source.name))
        else:  # such as the settings.json beside the results
            remarks.note(str(source.name), f"skipped, since it {source.refusal}")
    if harvest.skipped and is_all and not placed:
        request.check_columns_were_met()
        reasons = [f"{some(places)} {reason}" for reason, places in harvest.skipped.items()]
        raise ValueError("; ".join(reasons[:3]))
    harvest.warn_of_skipped(remarks)
    return placed


def _without_our_tables(files: Sequence[ResultFile]) -> list[ResultFile]:
    """Beside our own runs.csv lie tables that were made from it."""
    ours = {source.name.parent for source in files if source.name.name == "runs.csv"}
    readable = [source for source in files if not source.refusal]
    return [s for s in readable if not (s.name.parent in ours and _MADE_FROM_RUNS.fullmatch(s.name.name))]


def _places(
    files: Sequence[ResultFile], request: ReadRequest, remarks: Remarks
) -> Iterator[tuple[ResultFile, Place]]:
    paths, swapped = names.of_files([source.name for source in files], request.labels.dim)
    for method in swapped:
        remarks.warn(method, "its file names were read with the dimension before the function")
    has_folders = len({path.folder for path in paths}) > 1
    asides = [_aside_name(path, has_folders) for path in paths]
    has_others = not all(asides)
    for source, path, aside in zip(files, paths, asides, strict=True):
        place = Place(str(source.name), path, request, remarks, str(source.name) if len(files) > 1 else "")
        roles = set(request.roles_of(_ways_to_name(source.name, path)).values())
        if "ignore" in roles:
            place.note("skipped, as was asked")
        elif declared := roles.intersection(RESULT_ROLES):
            yield source, place.declared(declared.pop())
        else:
            yield source, replace(place, aside=aside if has_others else "")


def _ways_to_name(file: PurePosixPath, path: names.PathLabels) -> list[str]:
    return [str(file), file.name, file.stem, path.labels.method or "", path.folder, *file.parts[:-1]]


def _aside_name(path: names.PathLabels, has_folders: bool) -> str:
    """The part of a path that speaks of times, coordinates or statistics, if any."""
    pieces = [path.labels.method or "", path.folder if has_folders else ""]
    return next(filter(vocabulary.is_aside, pieces), "")


def _read_file(source: ResultFile, file: Place, is_in_report: bool, harvest: _Harvest) -> None:
    content = source.read()
    if ours := own_csv.read(content, file.request, is_in_report):
        harvest.ours += [(file, run_set) for run_set in ours]
        return
    for place, rows in file_tables.of(content, source.suffix, file):
        with harvest.reading(place):
            if place.aside:
                harvest.theirs += _read_aside(rows, place)
                continue
            grid = _table(rows, place)
            if reproductions.is_ours(grid):
                harvest.ours += [(place, run_set) for run_set in reproductions.read(grid, place)]
            else:
                harvest.theirs += parts.read(grid, place)


def _table(rows: Rows, place: Place) -> grids.CellGrid:
    return grids.find_table(text.with_numbers(rows, place), place)


def _read_aside(rows: Rows, place: Place) -> list[FileRuns]:
    """A table whose name speaks of times or the like counts only if its content shows it to be results."""
    quiet = replace(place, remarks=Remarks())
    with contextlib.suppress(ValueError):
        found = parts.read(_table(rows, quiet), quiet)
        if found and all(rivals.are_surely_results(runs, place.aside) for runs in found):
            return parts.read(_table(rows, place), place)
    if vocabulary.is_time(place.aside) or not vocabulary.is_optimiser(place.aside):
        place.note(rivals.ASIDE)
    else:
        place.warn(
            f"{rivals.ASIDE}; if it does, pass {place.request.spell(columns={'result': [place.aside]})}"
        )
    return []


def _pooled(found: Sequence[FileRuns]) -> list[FileRuns]:
    """Files or sheets that hold one run each, such as Mine_F1_run1 and Mine_F1_run2, are put together."""
    kept, single = [], defaultdict(list)
    for runs in found:
        path = runs.place.path
        if not path.run:
            kept.append(runs)
        elif len(runs.values) == 1 or runs.inside.method:
            single[runs.labels].append(runs)
        else:  # a whole experiment is called a run
            labels = path.labels._replace(method="_".join(filter(None, [path.labels.method, path.run])))
            kept.append(replace(runs, place=replace(runs.place, path=path._replace(labels=labels))))
    return kept + [
        _joined(sorted(pieces, key=lambda r: natural(r.place.path.run))) for pieces in single.values()
    ]


def _joined(pieces: Sequence[FileRuns]) -> FileRuns:
    def column(name: str) -> np.ndarray | None:
        arrays = [getattr(runs, name) for runs in pieces]
        return None if any(array is None for array in arrays) else np.concatenate(arrays)

    for runs in pieces:
        runs.place.note("read as runs of the same experiment, as their names say")
    has_curves = all(runs.histories for runs in pieces)
    return replace(
        pieces[0],
        values=np.concatenate([runs.values for runs in pieces]),
        raw=column("raw"),
        nfev=column("nfev"),
        histories=[history for runs in pieces for history in runs.histories] if has_curves else [],
    )


def _with_methods(found: Sequence[FileRuns], request: ReadRequest) -> list[FileRuns]:
    """Folders tell methods apart on request. `method` replaces names from paths, unless it is one of them."""
    if FOLDER in request.columns.get("method", ()):
        request.names_met.add(FOLDER)
        return [replace(runs, inside=runs.inside._replace(method=_with_folder(runs))) for runs in found]
    given = request.labels.method
    from_paths = {checks.plain(runs.labels.method or "") for runs in found if not runs.inside.method}
    if not given or checks.plain(given) in from_paths:
        return list(found)
    return [replace(runs, inside=runs.inside.over(Labels(method=given))) for runs in found]


def _with_folder(runs: FileRuns) -> str | None:
    folder, method = runs.place.path.folder, runs.labels.method
    return f"{method} ({folder})" if folder and method != folder else method

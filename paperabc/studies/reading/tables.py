"""Runs from a table. Columns that name the method, problem or dimension cut it into parts."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from paperabc import checks
from paperabc.studies.reading import matrices, names
from paperabc.studies.reading.found import Finding, Place
from paperabc.studies.reading.grids import NO_RUNS, Grid, counts_up
from paperabc.studies.reading.names import Labels
from paperabc.studies.reading.sources import natural
from paperabc.studies.reading.text import Cell
from paperabc.studies.remarks import NoRuns, some
from paperabc.studies.suites import suite_name

KEYS = ("method", "problem", "dim", "suite")
Roles = Mapping[str, int]  # the first column of each role


def read(grid: Grid, place: Place) -> list[Finding]:
    roles = _roles(grid)
    is_wide = any(names.is_run(h) or (names.function(h) and not names.role(h)) for h in grid.header)
    is_wide = is_wide or sum(isinstance(heading, float) for heading in grid.header) > 1
    is_tidy = not is_wide and ("error" in roles or "best" in roles)
    if "summary" in roles and not is_wide:
        has_counts = "run" not in roles or checks.plain(str(grid.header[roles["run"]])) == "runs"
        if has_counts and (is_tidy or "problem" in roles or "method" in roles or grid.is_text(0)):
            raise NoRuns(NO_RUNS)
    findings = []
    if "run" in roles:
        grid = _unmerged(grid, [roles[key] for key in KEYS if key in roles], place)
    for labels, part in _parts(grid, roles):
        if is_tidy:
            findings.append(_tidy(part, roles, labels, place))
        else:
            findings += matrices.read(_without_keys(part, roles, place), labels, place)
    if len(findings) > 1 and "run" not in roles and all(len(found.values) == 1 for found in findings):
        raise NoRuns("holds no runs: it has one number for each method and function, as a table of means has")
    if is_tidy:
        used = {k for role, k in roles.items() if role not in ("summary", "other")}
        if unused := [names.as_text(h) for k, h in enumerate(grid.header) if k not in used and h != ""]:
            place.note(f"the columns {some(unused)} were not used")
    return findings


def _roles(grid: Grid) -> Roles:
    roles: dict[str, int] = {}
    for k, heading in enumerate(grid.header):
        is_f = heading in ("f", "F")  # the function's number or name, or else its value
        is_label = is_f and all(isinstance(cell, str) or cell in range(1, 100) for cell in grid.column(k))
        roles.setdefault("problem" if is_label else names.role(heading), k)
    roles.pop("", None)
    for k in range(len(grid.header)):
        if "problem" not in roles and k not in roles.values() and all(map(names.function, grid.column(k))):
            roles["problem"] = k
    return roles


def _unmerged(grid: Grid, keys: Sequence[int], place: Place) -> Grid:
    """A spreadsheet's merged cells hold their label only in the first row."""
    rows = [list(row) for row in grid.rows]
    for above, row in itertools.pairwise(rows):
        for k in (k for k in keys if row[k] == "" != above[k]):
            row[k] = above[k]
            place.note("empty labels were taken from the row above")
    return replace(grid, rows=rows)


def _label(key: str, cell: Cell, line: int) -> str | int | None:
    if cell == "" or (isinstance(cell, float) and math.isnan(cell)):
        raise ValueError(f"line {line} has no {key}, though other lines have one")
    if key == "dim":
        is_spelt = isinstance(cell, str) and names.hints(cell).dim
        return is_spelt or checks.whole_number(f"the dimension in line {line}", cell, 1, checks.MAX_DIM)
    if key == "suite":
        return suite_name(names.as_text(cell))
    return (key == "problem" and names.function(cell)) or names.as_text(cell)


def _parts(grid: Grid, roles: Roles) -> Iterator[tuple[Labels, Grid]]:
    keys = {key: roles[key] for key in KEYS if key in roles}
    keys = {key: k for key, k in keys.items() if any(cell != "" and cell == cell for cell in grid.column(k))}
    by_cells = defaultdict(list)
    for position, row in enumerate(grid.rows):
        by_cells[tuple(row[k] for k in keys.values())].append(position)
    by_labels: dict[Labels, list[int]] = defaultdict(list)
    for cells, positions in by_cells.items():
        line = grid.lines[positions[0]]
        labels = {key: _label(key, cell, line) for key, cell in zip(keys, cells, strict=True)}
        by_labels[Labels(**labels)] += positions  # type: ignore[arg-type]
    for labelled, positions in by_labels.items():
        yield labelled, grid.with_rows(sorted(positions))


def _without_keys(grid: Grid, roles: Roles, place: Place) -> Grid:
    """The columns of results, and any that labels their rows."""
    kept = []
    for k, heading in enumerate(grid.header):
        role = names.role(heading)
        is_remark = k > 0 and heading != "" and grid.is_text(k) and not role
        if k == roles.get("problem"):
            continue
        if role in ("summary", "best", "error", "other", "budget") or is_remark:
            place.note(f"the column {heading} was not used")
        elif role not in KEYS:
            kept.append(k)
    return grid.with_columns(kept)


def _tidy(grid: Grid, roles: Roles, labels: Labels, place: Place) -> Finding:
    """From a row per run, or a row per run and checkpoint."""
    columns = {
        role: grid.numbers(roles[role]) for role in ("error", "best", "evals", "budget") if role in roles
    }
    columns = {role: values for role, values in columns.items() if not np.isnan(values).all()}
    values = columns.get("error", columns.get("best", np.full(len(grid.rows), math.nan)))
    by_run = defaultdict(list)
    for position, run in enumerate(grid.column(roles["run"]) if "run" in roles else grid.lines):
        by_run[run].append(position)
    clock = (
        grid.numbers(roles["step"]) if "step" in roles and "evals" not in columns else columns.get("evals")
    )
    if "run" not in roles and clock is not None and len(clock) > 2 and (np.diff(clock) > 0).all():
        is_curve = (np.diff(values) <= 0).all() and ("evals" in columns or counts_up(clock.tolist()))
        by_run = defaultdict(list, {0: list(range(len(clock)))}) if is_curve else by_run
    for run, positions in by_run.items():
        if len(positions) > (1 if clock is None else len(set(clock[positions]))):
            lines = " and ".join(str(grid.lines[position]) for position in positions[:2])
            raise ValueError(
                f"lines {lines} both hold run {names.as_text(run)} of one method, problem and dimension;"
                " what tells them apart belongs in a column named method, problem or dim"
            )
    runs = [by_run[run] for run in sorted(by_run, key=lambda run: natural(names.as_text(run)))]
    runs = runs if clock is None else [sorted(positions, key=clock.__getitem__) for positions in runs]
    ends = [positions[-1] for positions in runs]
    evals = columns.get("evals", np.full(len(values), math.nan))
    has_both = "error" in columns and "best" in columns
    kind = "errors" if "error" in columns else None
    if kind is None and "error" in roles:  # our own file, on a problem whose optimum is unknown
        kind = "raw"
    return Finding(
        place,
        labels,
        values[ends],
        kind,
        raw=columns["best"][ends] if has_both else None,
        nfev=evals[ends],
        budget=int(np.nanmax(columns["budget"])) if "budget" in columns else None,
        histories=[{"evals": evals[p], "values": values[p]} for p in runs] if len(runs) < len(values) else [],
    )

"""The runs.csv that a paper's notebook writes. It has the paper's labels, which its protocol explains."""

import functools
import math
from collections import defaultdict

import numpy as np

from paperabc.experiments.run_set import RunSet
from paperabc.papers.registry import PROTOCOLS
from paperabc.problems.catalog import built_in
from paperabc.problems.data import loader
from paperabc.replication.protocol import Experiment, Function, column_name
from paperabc.studies.reading.cells import as_text
from paperabc.studies.reading.place import Place
from paperabc.studies.reading.records import problem_names
from paperabc.studies.reading.tables.grids import CellGrid

LABELS = ("part", "function", "dim", "algorithm", "variant", "reading", "stand_in")


def is_ours(grid: CellGrid) -> bool:
    return {*LABELS, "run", "best", "result", "nfev"} <= set(grid.header)


def read(grid: CellGrid, place: Place) -> list[RunSet]:
    columns = [grid.column(grid.header.index(name)) for name in LABELS]
    groups = defaultdict(list)
    for position, cells in enumerate(zip(*columns, strict=True)):
        groups[tuple(map(as_text, cells))].append(position)
    protocol = _protocol({(part, label, algorithm) for part, label, _, algorithm, *_ in groups}, place)
    best, result, nfev = (grid.numbers(grid.header.index(name)) for name in ("best", "result", "nfev"))
    batches = []
    for (part, label, dim, algorithm, variant, reading, stand_in), rows in groups.items():
        experiment = protocol.get((part, label, variant)) or protocol.get((part, label, None))
        if experiment:
            problem, optimum = _problem(experiment.function, int(dim))
        else:  # a result that differs from the best value is an error
            problem, optimum = label, round(float(np.median(best[rows] - result[rows])), 6) or math.nan
        method = column_name(algorithm, reading)
        if part != "main":
            method += f" ({part} {variant})" if variant else f" ({part})"
        batch = RunSet(
            method,
            problem,
            int(dim),
            best=best[rows],
            error=best[rows] - optimum,
            nfev=nfev[rows],
            optimum=optimum,
            stand_in=stand_in.lower() == "true",
        )
        batches.append(batch.on_built_in(problem_names.built_in(problem)))
    return batches


def _protocol(used: set[tuple[str, str, str]], place: Place) -> dict[tuple[str, str, str | None], Experiment]:
    """By part, function and variant: the experiments of the one paper that has all these labels."""
    fitting = {}
    for name, paper in PROTOCOLS.items():
        experiments = paper.protocol
        if used <= {(e.part, e.function.label, e.algorithm.label) for e in experiments}:
            fitting[name] = experiments
    if len(fitting) > 1:
        fitting = {name: found for name, found in fitting.items() if name in place.name.split("/")}
    if len(fitting) != 1:
        place.warn(
            "its paper is unclear, so functions keep their labels; put it in a folder named as the paper"
        )
        return {}
    return {(e.part, e.function.label, v): e for e in fitting.popitem()[1] for v in (e.variant, None)}


@functools.cache
def _problem(function: Function, dim: int) -> tuple[str, float]:
    """The name and the optimum. With settings of the paper's own, the name also has the paper's label."""
    ours, plain = (
        built_in(function.problem, dim, given, loader.promised) for given in (function.settings, {})
    )
    is_plain = ours.fingerprint == plain.fingerprint and np.array_equal(ours.bounds, plain.bounds)
    is_label_idle = function.label == function.problem != ours.name  # "shifted sphere" says it all
    return ours.name if is_plain or is_label_idle else f"{ours.name} ({function.label})", ours.optimum

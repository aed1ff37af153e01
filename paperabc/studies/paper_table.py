"""A user's own method as one more column of a paper's table."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from paperabc import checks
from paperabc.algorithms.registry import labelled_methods
from paperabc.papers.registry import Reproduction
from paperabc.replication.printed_cells import COUNTS
from paperabc.replication.protocol import DESCRIBED, Algorithm, against
from paperabc.replication.tables.layouts import TableMaker
from paperabc.reports.stats.verdicts import FEWEST_RUNS
from paperabc.reports.tables.table import Table


def paper_table(paper: str, table: int, add: Any, *, name: str | None = None, **parameters: Any) -> Table:
    """Run `add` on the protocol behind a paper's table, and return that table with marks and ranks.

    `add` is anything that `compare` takes as its methods; the marks are those of the first. The other
    arguments are the notebooks' parameters. At the default scale, the paper's algorithms are not run again.
    They take part as described, so that all have the same budget.
    """
    rep = Reproduction(paper, **parameters)
    number = checks.whole_number("table", str(table).lower().removeprefix("table"))
    usable = {k: spec for k, spec in rep.paper.tables.items() if len(spec.algorithms) > 1}
    if number not in usable:
        raise ValueError(
            f"table must be one that compares algorithms ({', '.join(map(str, usable))}), not {table!r}"
        )
    spec = usable[number]
    if name is not None and isinstance(add, Mapping):
        raise ValueError("name is for one method; a dict names its own")
    added = [
        Algorithm(f"{label} (yours)" if label in spec.algorithms else label, method, options)
        for label, (method, options) in labelled_methods(add if name is None else {name: add}).items()
    ]
    is_chosen = spec.levels and not rep.parameters.dims
    rep = Reproduction(paper, **parameters | {"dims": list(spec.levels)}) if is_chosen else rep
    theirs = [
        replace(e, runs=e.runs or rep.parameters.runs or FEWEST_RUNS)  # what was not shipped is run too
        for e in rep.plan.experiments
        if e.part == spec.part and e.algorithm.label in spec.algorithms and e.algorithm.reading == DESCRIBED
        if e.function.label in (spec.functions or [e.function.label])
    ]
    if not theirs:
        raise ValueError(f"these parameters leave nothing of Table {number} to run")
    cases = {(e.function.label, e.level): e for e in sorted(theirs, key=lambda e: e.runs)}
    results = rep.compute(
        [*theirs, *(replace(e, algorithm=algorithm) for e in cases.values() for algorithm in added)]
    )
    labels = [*(algorithm.label for algorithm in added), *spec.algorithms]
    widened = replace(
        spec,
        caption=f"{spec.caption}, with {', '.join(algorithm.label for algorithm in added)}",
        algorithms=labels,
        levels=sorted({level for _, level in cases}),
        statistics=("mean", "sd", *(name for name in spec.statistics if name in COUNTS)),
        controls=against(added[0].label, labels),
        paired=False,
        ranks=True,
        added=[algorithm.label for algorithm in added],
    )
    return TableMaker(rep.plan, results, number, widened).make()

"""A user's own method as one more column of a paper's table."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from paperabc import checks
from paperabc.algorithms.registry import labelled_methods
from paperabc.papers.registry import Reproduction
from paperabc.replication.printed_cells import COUNTS
from paperabc.replication.protocol import DESCRIBED, Algorithm, against
from paperabc.replication.tables.layouts import TableMaker
from paperabc.reports.stats.verdicts import FEWEST_RUNS
from paperabc.reports.tables.table import Table


def paper_table(
    paper: str,
    table: int,
    add: Any,
    *,
    name: str | None = None,
    scale: str = "reference",
    functions: str | Iterable[str | int] | None = None,
    dims: int | str | Iterable[int] | None = None,
    algorithms: str | Iterable[str] | None = None,
    runs: int | None = None,
    max_evals: int | None = None,
    options: str | Mapping[str, Any] | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    fresh: bool = False,
    output_dir: str | Path | None = None,
    store_dir: str | Path | None = None,
    **unknown: Any,
) -> Table:
    """Add your own method to one of a paper's tables, as one more column.

    Your method runs on that table's functions, with the paper's budget. The paper's algorithms take part as
    the paper describes them, and their shipped runs serve where the arguments allow.

    Parameters
    ----------
    paper : str
        "abcmse", "abcpw", "sdabc", "ael" or "psabc".
    table : int
        The number, in the paper, of a table that compares algorithms on functions.
    add : method, list or dict
        Anything that `compare` takes as its methods; give yours its settings as `(method, {"limit": 100})`.
        The significance marks are those of the first.
    name : str, optional
        The heading of the new column, if one method is added.
    scale : {"reference", "quick", "smoke", "paper"}, default "reference"
        How much to run, as for `Reproduction`.
    functions : str or list, optional
        The rows to keep, such as "f1, rastrigin" or "f1-f5".
    dims : int, str or list, optional
        The dimensions. The default is the table's own.
    algorithms : str or list, optional
        The paper's columns to keep, such as "ABC, GABC".
    runs : int, optional
        How many runs each algorithm makes on each function.
    max_evals : int, optional
        The evaluations that one run may use. The default is the paper's budget.
    options : dict or str, optional
        Other settings for the paper's own columns, as for `Reproduction`. They do not apply to `add`.
    seed : int, default 0
        Every run's random numbers follow from it. The shipped runs have seed 0.
    workers : int, optional
        How many runs are made at once, as for `compare`.
    scheduler : str, optional
        The address of a Dask scheduler whose workers make the runs.
    fresh : bool, default False
        Whether to compute every run anew, even those that are shipped or stored.
    output_dir : str or pathlib.Path, optional
        Accepted so that a notebook can pass on all its parameters. Only `Table.save` writes the table.
    store_dir : str or pathlib.Path, optional
        The folder in which finished runs are kept. The default is in the user's cache.
    **unknown
        Any other argument is an error, which says what to write instead.

    Returns
    -------
    Table
        The means and standard deviations, with significance marks and ranks.

    Examples
    --------
    >>> table = paperabc.paper_table("abcmse", 3, add="cabc", name="Mine", functions="f1, f2", runs=5)
    >>> table = table.save("my_table")  # my_table.csv, .md and .tex
    """
    parameters: dict[str, Any] = {
        "scale": scale,
        "functions": functions,
        "dims": dims,
        "algorithms": algorithms,
        "runs": runs,
        "max_evals": max_evals,
        "options": options,
        "seed": seed,
        "workers": workers,
        "scheduler": scheduler,
        "fresh": fresh,
        "output_dir": output_dir,
        "store_dir": store_dir,
        **unknown,
    }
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
    if spec.levels and not rep.parameters.dims:
        parameters["dims"] = list(spec.levels)
        rep = Reproduction(paper, **parameters)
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

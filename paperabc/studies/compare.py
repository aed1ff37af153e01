"""`compare`: many runs of several methods on several problems."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from paperabc import arguments, checks
from paperabc.algorithms.options import Options
from paperabc.algorithms.registry import labelled_methods
from paperabc.experiments import runner
from paperabc.experiments.plan import Cell, Request
from paperabc.problems.catalog import problem as named_problem
from paperabc.problems.problem import Problem
from paperabc.problems.user import user_problem
from paperabc.studies.study import Study


def compare(
    methods: Any,
    problems: Any,
    *,
    runs: int = 25,
    max_evals: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    options: Options | None = None,
    target: float | None = None,
    bounds: Any = None,
    dim: int | None = None,
    store_dir: Any = None,
    fresh: bool = False,
    progress: bool = True,
    **unknown: Any,
) -> Study:
    """Run several methods many times on several problems, to see which is better.

    Finished runs are stored, so repeating or resuming a call computes only what is missing.

    Parameters
    ----------
    methods : list or dict
        Each is a name from `list_methods()`, a `search_equation`, an optimiser
        `(fun, bounds, max_evals, rng)`, or a pair of one of these and a dict of its options.
        The keys of a dict become the names in the results. A single method needs no list.
    problems : list or dict
        Each is a `paperabc.problem`, a name from `list_problems()`, your own function, or a tuple of a
        function and its bounds. The keys of a dict become the names in the results.
    runs : int, default 25
        How many independent runs each method makes on each problem.
    max_evals : int, optional
        The evaluations that one run may use. The default is 10,000 for each variable.
    seed : int, default 0
        Every run's random numbers follow from it, whatever the workers and the order of work.
    workers : int, optional
        How many runs are made at once. By default, compiled code uses every core, and your own Python code
        makes one run at a time on the calling thread.
    scheduler : str, optional
        The address of a Dask scheduler whose workers make the runs, such as "tcp://127.0.0.1:8786".
    options : dict, optional
        Settings for all the methods, such as `{"colony_size": 30}`. A method's own options come first.
    target : float, optional
        A run stops as soon as it finds a value at or below this.
    bounds : sequence of (low, high) pairs, optional
        The box of every problem, except a function that is paired with its own.
    dim : int, optional
        The number of variables of the problems that are given by name; most have 30 by default.
    store_dir : str or pathlib.Path, optional
        The folder in which finished runs are kept. The default is in the user's cache.
    fresh : bool, default False
        Whether to compute every run anew, even those that are stored.
    progress : bool, default True
        Whether to show a progress bar, and say how many runs were reused.
    **unknown
        Any other argument is an error, which says what to write instead.

    Returns
    -------
    Study
        The runs, with methods that make tables, plots and a written conclusion of them.

    Examples
    --------
    >>> methods = {"ABC": "abc", "small GABC": ("gabc", {"colony_size": 10})}
    >>> study = paperabc.compare(methods, ["sphere", "rastrigin"], dim=10, runs=5, max_evals=5_000)
    >>> len(study.runs)
    20
    >>> table = study.table().save("comparison")  # comparison.csv, .md and .tex
    """
    arguments.refuse(compare, unknown)
    execution = runner.Execution.parse(workers, scheduler, store_dir, fresh, progress)
    runs, seed = checks.whole_number("runs", runs, 1, checks.MAX_RUNS), checks.whole_number("seed", seed)
    budget = None if max_evals is None else checks.whole_number("max_evals", max_evals, 1, checks.MAX_EVALS)
    target = None if target is None else checks.real_number("target", target)
    chosen = labelled_methods(methods, options)
    cells = [
        (
            method_name,
            problem_name,
            Cell(method, settings, problem, budget or 10_000 * problem.dim, seed, target),
        )
        for problem_name, problem in _labelled_problems(problems, bounds, dim)
        for method_name, (method, settings) in chosen.items()
    ]
    found = runner.compute([Request(cell, runs, details=True) for _, _, cell in cells], execution)
    return Study.from_cells([(*named, [found[named[2].key, k] for k in range(runs)]) for named in cells])


def _is_function_with_bounds(item: Any) -> bool:
    is_pair = isinstance(item, tuple) and len(item) == 2
    return is_pair and callable(item[0]) and not (callable(item[1]) or isinstance(item[1], str))


def _as_problem(item: Any, bounds: Any, dim: int | None) -> Problem:
    if _is_function_with_bounds(item):
        item, bounds = item
    if isinstance(item, str):
        item = named_problem(item, dim)
    if isinstance(item, Problem):
        return item if bounds is None else item.within(bounds)
    if not callable(item):
        raise ValueError(f"problems must hold names, functions or paperabc.problem(...), not {item!r}")
    return user_problem(item, bounds, dim=dim)


def _labelled_problems(given: Any, bounds: Any, dim: int | None) -> list[tuple[str, Problem]]:
    if isinstance(given, Mapping):
        listed = list(given.values())
    else:
        listed = [given] if _is_function_with_bounds(given) else checks.items(given)
    problems = [_as_problem(item, bounds, dim) for item in listed]
    if not problems:
        raise ValueError("problems is empty")
    names = map(str, given) if isinstance(given, Mapping) else (problem.name for problem in problems)
    labelled, seen = [], Counter[tuple[str, int]]()
    for name, problem in zip(names, problems, strict=True):
        seen[name, problem.dim] += 1
        repeat = f" #{seen[name, problem.dim]}" if seen[name, problem.dim] > 1 else ""
        labelled.append((name + repeat, problem))
    return labelled

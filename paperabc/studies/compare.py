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
    """Run each method on each problem `runs` times. Finished runs are stored, and never computed twice.

    A method is a name, a `search_equation`, an optimiser `(fun, bounds, max_evals, rng)`, or a pair of one
    of these and its options; `options` apply to all. A problem is a `problem(...)`, a name (at `dim`), a
    function (within `bounds`) or a pair of a function and its bounds. Give either list as a dict to choose
    the names in the results. `max_evals` defaults to 10,000·D.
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

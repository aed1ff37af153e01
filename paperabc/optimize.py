"""`minimize`: one run of one method, with SciPy's conventions."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import OptimizeResult

from paperabc import checks
from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Search
from paperabc.algorithms.options import Options
from paperabc.algorithms.registry import as_method
from paperabc.problems.problem import Problem
from paperabc.problems.user import user_problem

DEFAULT_METHOD = "sdabc"  # the best mean rank in notebooks/arena.ipynb


def minimize(
    fun: Problem | Callable[[np.ndarray], Any],
    bounds: Any = None,
    *,
    method: Any = DEFAULT_METHOD,
    max_evals: int | None = None,
    rng: int | np.random.Generator | None = None,
    target: float | None = None,
    options: Options | None = None,
) -> OptimizeResult:
    """Minimise a built-in problem, or any function of a 1-D array within `bounds`.

    The objective is called exactly `max_evals` times (default 10,000·D), unless a value at or below
    `target` ends the run sooner. `list_methods()` gives the methods and their `options`. The result has
    `x`, `fun`, `nfev`, `success`, `message` and `history`, a DataFrame of the run's progress.
    """
    problem = _as_problem(fun, bounds)
    chosen = as_method(method)
    budget = 10_000 * problem.dim if max_evals is None else max_evals
    budget = checks.whole_number("max_evals", budget, 1, checks.MAX_EVALS)
    target = None if target is None else checks.real_number("target", target)
    search = chosen.prepare(problem, options, budget, _as_generator(rng), target)
    if problem.interpreted or chosen.interpreted:
        search.execute()
    else:
        _execute_interruptibly(search)
    run = search.run
    success, message = _outcome(run, target)
    history = pd.DataFrame(chosen.history(run))
    return OptimizeResult(
        x=run.best_x, fun=run.best, nfev=run.evals, success=success, message=message, history=history
    )


def _as_problem(fun: Any, bounds: Any) -> Problem:
    if isinstance(fun, Problem):
        return fun if bounds is None else fun.within(bounds)
    if not callable(fun):
        raise ValueError(f"fun must be a function or a paperabc.problem(...), not {fun!r}")
    return user_problem(fun, bounds)


def _as_generator(rng: Any) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise ValueError(f"rng must be a non-negative int or a numpy Generator, not {rng!r}") from None


def _execute_interruptibly(search: Search) -> None:
    """Compiled code cannot hear Ctrl-C, so it runs in a thread while this one listens."""
    with ThreadPoolExecutor(1) as pool:
        try:
            running = pool.submit(search.execute)
            while not running.done():
                wait([running], timeout=0.2)
            running.result()
        finally:
            search.run.cancelled = True


def _outcome(run: Evaluator, target: float | None) -> tuple[bool, str]:
    if run.best == math.inf:
        return False, f"The objective was NaN or +inf at all {run.evals:,} points tried."
    if run.best == -math.inf:
        return False, "The objective returned -inf, so it has no minimum."
    if run.evals < run.max_evals and not run.reached_at:
        return target is None, f"The optimiser stopped by itself after {run.evals:,} evaluations."
    if target is None:
        return True, f"Used the budget of {run.evals:,} evaluations."
    if run.reached_at:
        return True, f"Reached the target after {run.evals:,} evaluations."
    return False, f"Used the budget of {run.evals:,} evaluations without reaching the target."

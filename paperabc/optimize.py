"""`minimize`: one run of one method, with SciPy's conventions."""

import contextlib
import inspect
import math
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import OptimizeResult

from paperabc import arguments, checks
from paperabc.algorithms.evaluator import Evaluator, Finished
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import Options
from paperabc.algorithms.registry import as_method
from paperabc.problems.problem import Problem
from paperabc.problems.user import user_problem
from paperabc.problems.watched import watched
from paperabc.usercode import twins

DEFAULT_METHOD = "sdabc"  # the best mean rank in notebooks/arena.ipynb


def minimize(
    fun: Problem | Callable[..., Any],
    bounds: Any = None,
    *,
    method: Any = DEFAULT_METHOD,
    max_evals: int | None = None,
    rng: int | np.random.Generator | None = None,
    target: float | None = None,
    options: Options | None = None,
    args: Any = (),
    x0: Any = None,
    callback: Callable[..., Any] | None = None,
    **unknown: Any,
) -> OptimizeResult:
    """Minimise a function within a box, with one run of one method.

    Parameters
    ----------
    fun : Problem or callable
        A `paperabc.problem`, or your own function of a 1-D array that returns one number. NaN counts as
        worse than any number. A function under `numba.njit` runs at compiled speed.
    bounds : sequence of (low, high) pairs, or scipy.optimize.Bounds, optional
        The range of each variable. Your own function needs it; for a `Problem` it replaces the usual box.
    method : str or callable, default "sdabc"
        A name from `list_methods()`, a `search_equation`, or an optimiser `(fun, bounds, max_evals, rng)`.
    max_evals : int, optional
        How often `fun` is called, unless the run stops early. The default is 10,000 for each variable.
    rng : int or numpy.random.Generator, optional
        The seed. The same seed gives the same run; without one, every run differs.
    target : float, optional
        The run stops as soon as it finds a value at or below this.
    options : dict, optional
        The method's settings, such as `{"colony_size": 30}`. `list_methods()` shows them with their defaults.
    args : tuple, optional
        Further arguments of your function, which is then called as `fun(x, *args)`.
    x0 : array_like, optional
        One starting point, or several in rows. They are evaluated first, and join the first population.
    callback : callable, optional
        Called at each new best point, as `callback(x)`, or as `callback(intermediate_result)` if its
        parameter has that name. It stops the run by returning True or raising StopIteration.
    **unknown
        Any other argument is an error, which says what to write instead of SciPy's `seed` or `maxiter`.

    Returns
    -------
    scipy.optimize.OptimizeResult
        `x` is the best point, `fun` its value and `nfev` the number of evaluations. `success` and `message`
        say how the run ended, and `history` is a DataFrame of its progress.

    Raises
    ------
    KeyboardInterrupt
        On Ctrl-C. The exception's `result` holds the run so far.

    See Also
    --------
    compare : Many runs of several methods, with statistics.

    Examples
    --------
    >>> result = paperabc.minimize(lambda x: x @ x, [(-5, 5)] * 3, max_evals=5_000, rng=1)
    >>> result.nfev, result.fun < 1e-6
    (5000, True)

    A built-in problem brings its own bounds:

    >>> rastrigin = paperabc.problem("rastrigin", dim=10)
    >>> paperabc.minimize(rastrigin, method="abc", target=1e-8, options={"colony_size": 20}, rng=1).success
    True
    """
    arguments.refuse(minimize, unknown)
    problem = _as_problem(fun, bounds, args if isinstance(args, tuple) else (args,))
    chosen = as_method(method)
    arguments.refuse_as_options(options, chosen.options)
    starts = None if x0 is None else _as_points(x0, problem.bounds)
    budget = 10_000 * problem.dim if max_evals is None else max_evals
    budget = checks.whole_number("max_evals", budget, 1, checks.MAX_EVALS)
    target = None if target is None else checks.real_number("target", target)
    listener = None if callback is None else _Listener(callback)
    if listener:
        problem = watched(problem, listener)
    search = chosen.prepare(problem, options, budget, _as_generator(rng), target)
    run = search.run

    def execute() -> None:
        with twins.running(run, chosen.origin, problem.origin), contextlib.suppress(Finished):
            if starts is not None:
                values = np.array([run.evaluate(point) for point in starts])
                order = np.argsort(values, kind="stable")
                search.start_from(starts[order], values[order])
            search.execute()
        if listener and listener.failure:
            raise listener.failure

    try:
        if listener:
            listener.run = run
        if problem.interpreted or chosen.interpreted:
            execute()
        else:
            _execute_interruptibly(execute, run)
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["result"] = _interrupted(chosen, run)
        raise
    return _result(chosen, run, *_outcome(run, target, bool(listener and listener.has_stopped)))


class _Listener:
    """Passes each new best on to a callback of either of SciPy's forms."""

    run: Evaluator

    def __init__(self, callback: Any) -> None:
        forms = "callback must be a function of one argument: x, or intermediate_result"
        if not callable(callback):
            raise ValueError(f"{forms}; it is {callback!r}")
        self.callback, self.wants_result, self.has_stopped = callback, False, False
        self.failure: BaseException | None = None
        try:
            signature = inspect.signature(callback)
            self.wants_result = next(iter(signature.parameters), None) == "intermediate_result"
            signature.bind(intermediate_result=None) if self.wants_result else signature.bind(None)
        except ValueError:  # a built-in function may have no signature
            pass
        except TypeError:
            raise ValueError(f"{forms}; it takes {signature}") from None

    def __call__(self, x: np.ndarray, value: float) -> None:
        """The evaluator has yet to count this point, so even a failure waits until it has."""
        try:
            if self.wants_result:
                news = OptimizeResult(x=x, fun=value, nfev=self.run.evals + 1)
                answer = self.callback(intermediate_result=news)
            else:
                answer = self.callback(x)
            self.has_stopped = isinstance(answer, bool | np.bool_) and bool(answer)
        except StopIteration:
            self.has_stopped = True
        except BaseException as error:
            self.failure = error
        if self.has_stopped or self.failure:
            self.run.cancelled = True


def _as_problem(fun: Any, bounds: Any, args: tuple[Any, ...]) -> Problem:
    if isinstance(fun, Problem):
        problem = fun if bounds is None else fun.within(bounds)
        if args and problem.origin is None:
            raise ValueError(f"args is for your own function; {problem.name} takes none")
        return _as_problem(problem.origin, problem.bounds, args) if args else problem
    if not callable(fun):
        raise ValueError(f"fun must be a function or a paperabc.problem(...), not {fun!r}")
    return user_problem((lambda x: fun(x, *args)) if args else fun, bounds)


def _as_points(x0: Any, box: np.ndarray) -> np.ndarray:
    shape = f"x0 must be one point of {len(box)} numbers, or several in rows"
    try:
        points = np.array(np.ma.filled(np.ma.asarray(x0, dtype=np.float64), np.nan), ndmin=2, order="C")
    except (TypeError, ValueError):
        raise ValueError(shape) from None
    if points.shape[1:] != (len(box),) or not len(points):
        raise ValueError(f"{shape}, not of shape {np.shape(x0)}")
    for k, j in np.argwhere(~((box[:, 0] <= points) & (points <= box[:, 1]))):
        index = f"{k}, {j}" if np.ndim(x0) == 2 else j
        raise ValueError(
            f"x0[{index}] is {points[k, j]}, which is outside the bounds {tuple(box[j].tolist())}"
        )
    return points


def _as_generator(rng: Any) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise ValueError(f"rng must be a non-negative int or a numpy Generator, not {rng!r}") from None


def _execute_interruptibly(execute: Callable[[], None], run: Evaluator) -> None:
    """Compiled code cannot hear Ctrl-C, so it runs in a thread while this one listens."""
    with ThreadPoolExecutor(1) as pool:
        try:
            running = pool.submit(execute)
            while not running.done():
                wait([running], timeout=0.2)
            running.result()
        finally:
            run.cancelled = True


def _result(method: Method, run: Evaluator, success: bool, message: str) -> OptimizeResult:
    history = pd.DataFrame(method.history(run))
    return OptimizeResult(
        x=run.best_x, fun=run.best, nfev=run.evals, success=success, message=message, history=history
    )


def _interrupted(method: Method, run: Evaluator) -> OptimizeResult | None:
    """The run so far, or None before its first evaluation."""
    if not run.evals:
        return None
    run.close()
    message = f"Interrupted after {run.evals:,} evaluations."
    where = "the exception's .result (in a notebook, sys.last_value.result)"
    print(f"{message} The best point so far, with f = {run.best:.6g}, is in {where}.", file=sys.stderr)
    return _result(method, run, False, message)


def _outcome(run: Evaluator, target: float | None, by_callback: bool) -> tuple[bool, str]:
    if run.best == math.inf:
        return False, f"The objective was NaN or +inf at all {run.evals:,} points tried."
    if run.best == -math.inf:
        return False, "The objective returned -inf, so it has no minimum."
    if by_callback and not run.reached_at:
        return False, f"The callback stopped the run after {run.evals:,} evaluations."
    if run.evals < run.max_evals and not run.reached_at:
        return target is None, f"The optimiser stopped by itself after {run.evals:,} evaluations."
    if target is None:
        return True, f"Used the budget of {run.evals:,} evaluations."
    if run.reached_at:
        return True, f"Reached the target after {run.evals:,} evaluations."
    return False, f"Used the budget of {run.evals:,} evaluations without reaching the target."

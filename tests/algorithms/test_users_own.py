import numba
import numpy as np
import pytest
from helpers import Recorder, sphere
from scipy.optimize import differential_evolution

import paperabc
from paperabc import compare, minimize, search_equation
from paperabc.algorithms.equation import EquationError

BOX = [(-5, 5)] * 4


def reference(colony, i, j, scale=1.0):
    k = colony.partner(i)
    return colony.x[i, j] + scale * colony.phi() * (colony.x[i, j] - colony.x[k, j])


def test_an_equation_runs_on_the_same_loop_as_the_built_in_ones():
    mine, problem = search_equation(reference, selection="fitness"), paperabc.problem("griewank", dim=8)

    def best(method, **options):
        return minimize(problem, method=method, max_evals=5000, rng=1, options=options).fun

    assert best(mine) == best("abc") != best(mine, scale=0.5)
    assert best(paperabc.with_ael(mine), limit=100) == best("ael+abc", selection="fitness")


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda colony, i, j: sphere(colony.x[i]), "it uses sphere"),
        (lambda colony, i, j: colony.best[j], "colony has no best"),
        (lambda colony, i, j: colony.x[i], "must return the new value"),
        (lambda x: x, r"must take \(colony, i, j\)"),
    ],
)
def test_an_equation_that_cannot_be_compiled_says_why_in_short(function, message):
    with pytest.raises(EquationError, match=message) as caught:
        search_equation(function)
    assert len(str(caught.value)) < 300


def test_an_index_out_of_range_is_an_error_not_a_crash():
    with pytest.raises(IndexError):
        minimize(sphere, BOX, method=search_equation(lambda colony, i, j: colony.x[i + 10**6, j]))


def test_ael_refuses_what_it_cannot_wrap():
    assert minimize(sphere, BOX, method=paperabc.with_ael("cabc"), max_evals=4000, rng=1).fun < 1e-6
    with pytest.raises(ValueError, match="cannot wrap sdabc"):
        paperabc.with_ael("sdabc")


def scipy_de(fun, bounds, max_evals, rng):
    differential_evolution(fun, bounds, maxiter=10**6, tol=0, polish=False, rng=rng)


def stubborn(fun, bounds, max_evals, rng):
    while True:
        try:
            fun(rng.normal(0, 10, len(bounds)))
        except Exception:
            continue


@pytest.mark.parametrize("optimiser", [scipy_de, stubborn, "cma-es"])
class TestOutsideOptimisers:
    def test_it_is_stopped_at_the_budget_inside_the_box(self, optimiser):
        objective = Recorder(sphere)
        result = minimize(objective, BOX, method=optimiser, max_evals=537, rng=1)
        assert len(objective.values) == result.nfev == 537
        assert (
            result.fun
            == min(objective.values)
            == minimize(sphere, BOX, method=optimiser, max_evals=537, rng=1).fun
        )
        assert np.abs(objective.points).max() <= 5

    def test_the_objectives_exception_passes_through_it(self, optimiser):
        with pytest.raises(ZeroDivisionError):
            minimize(lambda x: 1 / 0, BOX, method=optimiser)


def test_an_optimiser_may_stop_early_but_must_evaluate():
    result = minimize(
        sphere, BOX, method=lambda fun, *rest: [fun([k] * 4) for k in (3, 1, 2)], max_evals=10**6
    )
    assert (result.nfev, result.fun, result.history.evals.iloc[-1]) == (3, 4, 3)
    with pytest.raises(ValueError, match="without calling fun"):
        minimize(sphere, BOX, method=lambda *arguments: None)
    with pytest.raises(ValueError, match="search_equation"):
        minimize(sphere, BOX, method=lambda colony, i, j: 0.0)


def test_a_numba_objective_runs_in_the_compiled_loop():
    def shifted(x, centre=1.0):
        x -= centre
        return np.sum(x**2)

    problem = paperabc.problem(numba.njit(shifted), bounds=BOX)
    assert not problem.interpreted
    assert minimize(problem, rng=1, max_evals=900).fun == pytest.approx(
        minimize(shifted, BOX, rng=1, max_evals=900).fun
    )


def cell(namespace, source):
    """Runs code as a notebook would."""
    exec(source, namespace)


@pytest.mark.parametrize(
    ("first", "edit"),
    [
        ("def f(x): return x @ x + 1", "def f(x): return x @ x + 2"),
        ("c = 1\ndef f(x): return x @ x + c", "c = 2"),
        ("c = np.ones(5000)\ndef f(x): return x @ x + c[2500]", "c[2500] = 2"),
        ("def g(): return 1\ndef f(x): return x @ x + g()", "def g(): return 2"),
        ("def make(c): return lambda x: x @ x + c\nf = make(1)", "f = make(2)"),
        (
            "c = {'a': [1]}\ndef f(x): return sum(t * t for t in x) + sum(c[k][0] for k in 'a')",
            "c['a'][0] = 2",
        ),
        ("class F:\n  c = 1\n  def __call__(self, x): return x @ x + self.c\nf = F()", "F.c = 2"),
        ("class F:\n  def go(self, x): return x @ x + self.c\no = F(); o.c = 1; f = o.go", "o.c = 2"),
        (
            "from functools import partial\ng = lambda x, c: x @ x + c\nf = partial(g, c=1)",
            "f = partial(g, c=2)",
        ),
        ("import types\nm = types.ModuleType('mine'); m.c = 1\ndef f(x): return x @ x + m.c", "m.c = 2"),
        ("f = numba.njit(lambda x: np.sum(x * x) + 1)", "f = numba.njit(lambda x: np.sum(x * x) + 2)"),
    ],
)
def test_an_edited_objective_never_gets_the_old_runs(first, edit, tmp_path):
    namespace = {"np": np, "numba": numba, "__name__": "__main__"}
    cell(namespace, first)

    def study():
        return compare(
            "abc", namespace["f"], bounds=BOX, runs=2, max_evals=200, workers=2, store_dir=tmp_path
        ).runs.best

    before = study()
    files = set(tmp_path.iterdir())
    assert study().equals(before)
    assert set(tmp_path.iterdir()) == files  # it came from the store
    cell(namespace, edit)
    assert list(study()) == pytest.approx(list(before + 1), abs=0.9)
    assert study().min() >= 2


def test_an_objective_that_reads_a_file_is_not_stored(tmp_path):
    path = str(tmp_path / "level.txt")
    for level in (1, 2):
        np.savetxt(path, [level])
        with pytest.warns(UserWarning, match="not stored"):
            assert (
                compare("abc", (lambda x: np.loadtxt(path), BOX), runs=1, max_evals=3).runs.best[0] == level
            )


def test_an_edited_equation_never_gets_the_old_runs():
    namespace = {"search_equation": search_equation, "__name__": "__main__"}
    for source, best in [("c = 1.0\nm = search_equation(lambda colony, i, j: c)", 4), ("c = 2.0", 16)]:
        cell(namespace, source)
        problem = paperabc.problem("sphere", dim=4, bounds=(1, 100))
        assert compare(namespace["m"], problem, runs=1, max_evals=3000).runs.best[0] == pytest.approx(
            best, abs=3
        )

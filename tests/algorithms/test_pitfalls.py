"""Inputs that break similar libraries. A new method inherits all of these."""

import numpy as np
import pytest
from helpers import METHODS, Recorder, sphere
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from scipy.optimize import Bounds

import paperabc
from paperabc import minimize

BOX = [(-5, 5)] * 4
every_method = pytest.mark.parametrize("method", METHODS)


@every_method
class TestEveryMethod:
    def test_a_negative_objective(self, method):
        result = minimize(lambda x: x @ x - 450, BOX, method=method, max_evals=12_000, rng=1)
        assert result.success
        assert -450 <= result.fun < -449.9

    def test_a_constant_objective(self, method):
        result = minimize(lambda x: 3.0, BOX, method=method, max_evals=3_000, rng=1)
        assert (result.fun, result.nfev, result.success) == (3, 3_000, True)
        assert not result.history.isna().any(axis=None)

    @pytest.mark.parametrize("bad", [np.nan, np.inf])
    def test_a_bad_value_on_part_of_the_box(self, method, bad):
        result = minimize(lambda x: bad if x[0] < 1 else x @ x, BOX, method=method, max_evals=6_000, rng=1)
        assert 1 <= result.fun < 2

    @pytest.mark.parametrize("bad", [np.nan, np.inf])
    def test_a_bad_value_everywhere(self, method, bad):
        objective = Recorder(lambda x: bad)
        result = minimize(objective, BOX, method=method, max_evals=2_000, rng=1)
        assert (result.success, result.nfev) == (False, 2_000)
        assert "NaN" in result.message
        assert (np.abs(objective.points) <= 5).all()

    @pytest.mark.parametrize(("max_evals", "dim"), [(5, 4), (1037, 4), (1500, 1), (1500, 2)])
    def test_the_budget_is_exact(self, method, max_evals, dim):
        objective = Recorder(sphere)
        result = minimize(objective, [(-5, 5)] * dim, method=method, max_evals=max_evals, rng=1)
        assert len(objective.values) == result.nfev == result.history.evals.iloc[-1] == max_evals
        assert result.fun == min(objective.values) == result.history.best.iloc[-1]

    def test_the_smallest_colony_works_and_a_smaller_one_is_refused(self, method):
        with pytest.raises(ValueError, match="colony_size must be at least") as refusal:
            minimize(sphere, BOX, method=method, options={"colony_size": 0})
        smallest = int(str(refusal.value).split("at least ")[1].split(",")[0])
        assert (
            minimize(sphere, BOX, method=method, max_evals=3_000, options={"colony_size": smallest}).nfev
            == 3_000
        )

    def test_an_objective_that_changes_and_keeps_its_argument(self, method):
        kept = []

        def vandal(x):
            value = sphere(x)
            x[:] = len(kept)
            kept.append(x)
            return value

        result, clean = (minimize(f, BOX, method=method, max_evals=700, rng=1) for f in (vandal, sphere))
        assert list(result.x) == list(clean.x)
        assert [x[0] for x in kept] == list(range(700))

    def test_the_objectives_exception_reaches_the_caller(self, method):
        failure, calls = KeyError("mine"), iter(range(300))

        def failing(x):
            if next(calls, None) is None:
                raise failure
            return sphere(x)

        with pytest.raises(KeyError) as caught:
            minimize(failing, BOX, method=method, rng=1)
        assert caught.value is failure

    def test_seeds_decide_everything(self, method):
        problem, state = paperabc.problem("rosenbrock", dim=5), np.random.get_state()[1].copy()  # noqa: NPY002
        one, two = (
            paperabc.compare(method, problem, runs=3, max_evals=2_000, workers=w, fresh=True).runs
            for w in (1, 2)
        )
        assert one.equals(two)
        assert one.best.nunique() == 3
        assert (np.random.get_state()[1] == state).all()  # noqa: NPY002

    @settings(
        max_examples=12,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(
        ranges=st.lists(
            st.tuples(st.floats(-1e9, 1e9), st.just(0.0) | st.floats(0, 1e9)), min_size=1, max_size=11
        ),
        max_evals=st.integers(1, 300) | st.integers(300, 1500),
        seed=st.integers(0, 2**64),
    )
    def test_any_box_budget_and_seed(self, method, ranges, max_evals, seed):
        bounds = np.array([(low, low + width) for low, width in ranges])
        objective = Recorder(lambda x: float(np.abs(x - 1).sum()))
        result = minimize(objective, bounds, method=method, max_evals=max_evals, rng=seed)
        points = np.array(objective.points)
        assert len(points) == result.nfev == max_evals
        assert ((bounds[:, 0] <= points) & (points <= bounds[:, 1])).all()
        assert result.fun == min(objective.values)
        assert list(result.x) == list(points[np.argmin(objective.values)])


@pytest.mark.parametrize("wrap", [np.float32, np.int64, np.atleast_1d, lambda value: [[value]]])
def test_numpy_scalars_and_one_element_arrays(wrap):
    assert minimize(lambda x: wrap(2), BOX, max_evals=5).fun == 2


@pytest.mark.parametrize("value", [None, "1", np.ones(2), 1j])
def test_other_return_values(value):
    with pytest.raises(TypeError, match="one real number"):
        minimize(lambda x: value, BOX)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"bounds": [(1, 0)]}, r"bounds\[0\].*low is above high"),
        ({"bounds": [(0, 1), (0, np.inf)]}, r"bounds\[1\].*finite"),
        ({"bounds": [(np.nan, 1)]}, r"bounds\[0\].*finite"),
        ({"bounds": None}, "bounds must be"),
        ({"method": "sdbac"}, "did you mean 'sdabc'"),
        ({"options": {"colony": 5}}, "did you mean 'colony_size'"),
        ({"options": {"colony_size": 10**7}}, "colony_size must be at most"),
        ({"bounds": [(0, 1)] * 10_000, "options": {"colony_size": 10_000}}, "colony_size × dim"),
        ({"max_evals": 0}, "max_evals must be at least 1"),
        ({"max_evals": 10.5}, "max_evals must be a whole number"),
        ({"rng": -1}, "rng must be"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        minimize(sphere, **{"bounds": BOX} | arguments)


def test_other_forms_of_the_arguments_give_the_same_run():
    plain = minimize(sphere, BOX, method="mabc-gao", max_evals=1000, rng=3)
    other = minimize(
        sphere, Bounds([-5] * 4, 5), method=" MABC_Gao", max_evals="1e3", rng=np.random.default_rng(3)
    )
    assert plain.fun == other.fun


def test_a_target_ends_the_run_or_fails_it():
    reached = minimize(sphere, BOX, target=1e-8, rng=1)
    assert reached.success
    assert reached.fun <= 1e-8 < reached.history.best.iloc[-2]
    assert reached.nfev < 40_000
    assert not minimize(sphere, BOX, target=-1, max_evals=100).success

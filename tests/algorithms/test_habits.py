"""The options with which readings change how a colony or a swarm works."""

import json

import numpy as np
import pytest
from helpers import prepared

import paperabc
from paperabc.algorithms.registry import as_method, methods
from paperabc.experiments.plan import Cell

SPHERE = paperabc.problem("sphere", dim=4)


def key(method, **options):
    return Cell(as_method(method), options, SPHERE, 1_000, 0).key


def test_reflection_mirrors_at_the_bound_and_then_clips():
    colony = prepared("abc", SPHERE, repair="reflect")
    values, expected = [30.0, 110.0, -125.0, 450.0], [30, 90, -75, -100]
    assert [colony.repaired(j, value) for j, value in enumerate(values)] == expected
    colony.v[:] = values
    colony.repair(colony.v)
    assert list(colony.v) == expected


@pytest.mark.parametrize("method", ["abc", "abcpw", "ael+abc", "sdabc", "tlbo"])
def test_a_reflecting_method_stays_inside_and_off_the_bounds(method):
    seen = []

    def slope(x):
        seen.append(x.copy())
        return x.sum()

    def on_a_bound(repair):
        seen.clear()
        options = {"repair": repair, "colony_size": 10}
        paperabc.minimize(slope, [(0, 1)] * 3, method=method, max_evals=150, rng=0, options=options)
        assert 0 <= np.min(seen) <= np.max(seen) <= 1
        return (np.array(seen) == 0).sum()

    assert on_a_bound("reflect") == 0 < on_a_bound("clip")


def test_every_method_with_a_limit_of_trials_can_spare_its_best_source():
    colonies = [m for m in methods().values() if {"limit", "selection"} <= set(m.options)]
    assert len(colonies) > 20
    for method in colonies:
        assert method.resolve({"scout": "spare-best", "repair": "reflect"}, 5)["scout"] == "spare-best"


@pytest.mark.parametrize(
    ("scout", "is_best", "moves"),
    [("any", True, True), ("spare-best", True, False), ("spare-best", False, True)],
)
def test_the_scout_spares_only_the_best_source(scout, is_best, moves):
    colony = prepared("abc", SPHERE, colony_size=5, limit=3, scout=scout)
    colony.start()
    tired = colony.f.argmin() if is_best else colony.f.argmax()
    colony.trials[tired], before = 4, colony.x.copy()
    colony.scout_phase()
    assert list((colony.x != before).any(axis=1)) == [moves and i == tired for i in range(5)]
    assert colony.trials[tired] == 0


@pytest.mark.parametrize(
    ("values", "shares"), [([1e-30, 2e-30, 4e-30, np.inf], [4, 2, 1, 0]), ([0, 1, 0, 2], [1, 0, 1, 0])]
)
def test_onlookers_can_weigh_by_the_inverse_of_the_objective(values, shares):
    colony = prepared("abc", SPHERE, colony_size=4, onlooker="inverse")
    colony.f[:] = values
    colony.weigh_by_inverse()
    assert np.diff(colony.p, prepend=0) / colony.p[-1] == pytest.approx(np.divide(shares, sum(shares)))


def test_with_negative_values_such_onlookers_go_by_fitness():
    def best(onlooker):
        options = {"onlooker": onlooker}
        return paperabc.minimize(
            lambda x: x @ x - 9, [(-1, 1)] * 3, max_evals=500, rng=0, options=options
        ).fun

    assert best("inverse") == best("roulette") != best("sweep")


@pytest.mark.parametrize(("pulls", "is_straight"), [("per-move", True), ("per-coordinate", False)])
def test_with_one_draw_per_move_a_particle_flies_straight_at_its_guide(pulls, is_straight):
    swarm = prepared("pso", SPHERE, pulls=pulls, clamp=1)
    swarm.x[0] = swarm.pbest[0] = 1.0
    swarm.b[:] = guide = np.array([2.0, 3.0, 5.0, 9.0])
    swarm.fly(0, 0.0, swarm.b)
    assert (np.ptp((swarm.x[0] - 1) / (guide - 1)) < 1e-12) == is_straight


@pytest.mark.parametrize(("edge", "speed"), [("keep", 1.0), ("stop", 0.0), ("bounce", -1.0)])
def test_the_edge_changes_the_velocity_of_just_the_coordinates_that_left_the_box(edge, speed):
    swarm = prepared("pso", SPHERE, edge=edge, c1=0, c2=0)
    low, high = swarm.low[0], swarm.high[0]
    swarm.x[0], swarm.velocity[0] = [high - 0.5, low + 0.5, 0, high], [1, -1, 1, -1]
    swarm.fly(0, 1.0, swarm.b)
    assert swarm.x[0].tolist() == [high, low, 1, high - 1]
    assert swarm.velocity[0].tolist() == [speed, -speed, 1, -1]


@pytest.mark.parametrize(
    ("method", "name", "value"),
    [
        ("ael+gabc", "scout", "spare-best"),
        ("sdabc", "repair", "reflect"),
        ("tlbo", "repair", "reflect"),
        ("hpa", "pulls", "per-move"),
        ("psabc", "edge", "bounce"),
    ],
)
def test_an_added_option_enters_a_runs_key_only_when_it_is_changed(method, name, value):
    default = as_method(method).options[name].default
    assert key(method) == key(method, **{name: default})
    assert name not in json.loads(key(method))["options"]
    assert json.loads(key(method, **{name: value}))["options"][name] == value


def test_a_search_equation_may_default_to_an_added_option_or_use_its_name():
    @paperabc.search_equation(scout="spare-best")
    def sparing(colony, i, j):
        return colony.b[j]

    @paperabc.search_equation
    def own(colony, i, j, scout=0.5):
        return scout * colony.b[j]

    assert sparing.method().identifying(None, 4)["scout"] == "spare-best"
    assert own.method().identifying(None, 4)["scout"] == 0.5

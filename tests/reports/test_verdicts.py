import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paperabc.experiments.run_set import RunSet
from paperabc.problems.floors import rounding_floor
from paperabc.reports.stats.claims import most_claim
from paperabc.reports.stats.significance import (
    Sample,
    mark,
    mark_between,
    merge_ties,
    rank_sum_p,
    suite_wilcoxon,
)
from paperabc.reports.stats.standings import Standings
from paperabc.reports.stats.verdicts import evaluations_verdict, no_better_than, success_verdict, verdict
from paperabc.studies.study import Study

SPREAD = np.array([-1.0, -1, 0, 1, 1])  # mean 0, SD 1


@pytest.mark.parametrize(
    ("ours", "mean", "sd", "half_unit", "expected"),
    [
        (6e-187, 1e-45, 6e-45, 5e-48, "inconclusive"),
        (1.2e-14, 2.0e11, 9e11, 5e6, "inconclusive"),
        (0.11, 1, 9, 0.005, "match"),
        (0.09, 1, 9, 0.005, "inconclusive"),
        (0.09, 1, 9, 0.5, "match"),  # a printed "1" may be 0.5
        (1e-52, 1e-50, 9e-50, 5e-53, "close"),
        (0, 1e-12, 9e-12, 5e-15, "match"),
        (0, 1e-9, 9e-9, 5e-12, "inconclusive"),
        (-2e-12, 2e-12, 9e-12, 5e-15, "match"),
        (4, 0, 0.1, 5, "match"),  # "1.30E+03" less a bias of 1300
        (np.inf, 1, 1, 0.5, "worse"),
    ],
)
def test_a_wide_error_alone_is_no_match(ours, mean, sd, half_unit, expected):
    assert verdict(np.full(5, float(ours)), mean, sd, 30, half_unit) == expected


@given(st.lists(st.floats(1e-200, 1e20), min_size=5, max_size=9), st.floats(1e-200, 1e20), st.floats(0, 1e30))
def test_no_match_is_tenfold_off(ours, mean, sd):
    if verdict(np.array(ours), mean, sd, 30, 0) == "match":
        assert 0.0999 < np.mean(ours) / mean < 10.001


def test_runs_outside_the_printed_range_do_not_match():
    assert verdict(20 + SPREAD, 10, 50, 30, 0.05, span=(1, 19.5)) == "match"
    assert verdict(20 + SPREAD, 10, 50, 30, 0.05, span=(1, 18.5)) == "worse"


def test_success_rates():
    found = [success_verdict(successes, 25, 100, 25) for successes in (25, 18, 16)]
    assert found == ["match", "match", "worse"]  # Fisher's p is 1, 0.0096 and 0.0016
    assert (success_verdict(25, 25, 40, 25), success_verdict(4, 4, 100, 25)) == ("better", "none")


def test_evaluations():
    ours = 1000 + 10 * SPREAD  # the limit is 3·10·sqrt(1/5 + 1/20) = 15
    found = [evaluations_verdict(ours, mean, 20) for mean in (1014, 1016, 1340, 790)]
    assert found == ["match", "close", "better", "worse"]
    assert evaluations_verdict(np.array([10, 10, 10, 10, 10**6]), 100, 20) == "inconclusive"
    pairs = [("match", "better"), ("close", "match"), ("match", "close"), ("worse", "better")]
    assert [no_better_than(*pair) for pair in pairs] == ["better", "close", "close", "worse"]


@pytest.mark.parametrize(
    ("first", "second", "paired", "expected"),
    [(3, 3, False, ""), (4, 4, False, "+"), (3, 5, False, "+"), (5, 5, True, ""), (6, 6, True, "+")],
)
def test_no_mark_from_a_test_that_cannot_be_significant(first, second, paired, expected):
    low, high = np.arange(first), 100 + 2.0 * np.arange(second)
    assert mark(low, high, paired) == expected
    assert np.isnan(suite_wilcoxon(low, high).p_unadjusted if paired else rank_sum_p(low, high)) == (
        not expected
    )


@pytest.mark.parametrize("paired", [False, True])
def test_no_mark_from_rounding(paired):
    floor, exact = rounding_floor("cec2015-mex/15", 30, 1500), np.full(20, 100.0)
    assert mark(exact, exact + 2e-12, paired, floor) == "="
    assert mark(exact, exact + 1e-9, paired, floor) == "+"
    assert mark(np.full(20, 1e-200), np.full(20, 2e-200), paired, rounding_floor("sphere", 30)) == "+"


def test_floors_follow_the_formula():
    assert 4e-14 < rounding_floor("ackley", 30) < 1e-12 < rounding_floor("schwefel-2.26", 30) < 1e-10
    assert 1e-32 < rounding_floor("penalized-1", 30) < rounding_floor("shifted sphere", 30) < 1e-25
    assert {rounding_floor(name, 30) for name in ("schwefel-2.22", "schwefel-1.2", "my own")} == {0}


def test_alpines_floor_covers_its_roots_away_from_the_origin():
    first = np.arcsin(-0.1)
    roots = np.resize([first, np.pi - first, first + 2 * np.pi, -np.pi - first, first - 2 * np.pi], 30)
    left_over = np.abs(roots * np.sin(roots) + 0.1 * roots)
    assert 0 < left_over.sum() < rounding_floor("alpine", 30) < 1e-13
    assert list(merge_ties(np.array([np.inf, 1.5, 1, np.inf, 3]), 0.5)) == [np.inf, 1, 1, np.inf, 3]


def test_a_quoted_number_ties_with_all_that_rounds_to_it():
    quoted = Sample(105, 0.1, 51, half_unit=0.5)
    near, far = (Sample.of(mean + 0.01 * SPREAD) for mean in (104.62, 104.2))
    assert (mark_between(near, quoted), mark_between(far, quoted)) == ("=", "+")
    field = Standings(["near", "quoted", "far"], [{"near": near, "quoted": quoted, "far": far}])
    assert list(field.ranks.iloc[0]) == [2.5, 2.5, 1]


def test_most_means_more_than_half():
    assert [most_claim("", marks).verdict for marks in ("+++-", "++==", "+=--", "")] == [
        "holds",
        "weaker",
        "fails",
        "none",
    ]


def study(dim=10, **problems):
    run_sets = []
    for key, methods in problems.items():
        name = key.replace("_", "/")
        for method, values in methods.items():
            errors = np.array(values, dtype=float)
            run_set = RunSet(method, name, dim, errors + 1500, errors, errors * np.nan, optimum=1500)
            run_sets.append(run_set.on_built_in(name))
    return Study(run_sets)


def test_a_study_of_three_runs_has_no_marks():
    table = study(p={"a": [1, 2, 3], "b": [7, 8, 9]}).table("a")
    assert list(table.data.mark) == ["", ""]
    assert [row.labels[0] for row in table.rows] == ["p", "Mean rank"]
    assert "too few runs" in table.note


def test_a_study_ties_rounding_and_ranks_only_whole_rows():
    runs = {
        "cec2014_15": {"a": [0.0] * 9, "b": [2.3e-13] * 9, "c": [np.inf] * 9},
        "partial": {"a": [5.0] * 9, "c": [1.0] * 4},
    }
    for dim in (10, None):
        table = study(dim, **runs).table("a")
        assert list(table.data.mark) == ["", "tie", "win", "", "loss"]
        assert list(table.data["rank"].fillna(0)) == [1.5, 1.5, 3, 0, 0]
        assert table.rows[0].labels[0] == "cec2014/15 Rotated Griewank of Rosenbrock"
        assert "1 of 2 rows" in table.note

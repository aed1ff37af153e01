"""A name says which runs belong together, and changes no number, mark or rank."""

import functools
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import paperabc
from paperabc.experiments.run_set import RunSet
from paperabc.studies import views
from paperabc.studies.study import Study

METHODS = [("abc", {"colony_size": 10, "selection": "objective"}), ("gabc", {"colony_size": 10}), "abcmse"]
PROBLEMS = ["ackley", "sphere", "rastrigin"]
MISLEADING = [
    "ackley",
    "sphere (stand-in)",
    "sphere",
    "ABC",
    "ABC [x]",
    "ABC †",
    "AEL+ABC",
    "cec2014/1",
    "nan",
]
three_names = st.lists(st.sampled_from(MISLEADING) | st.text(min_size=1), min_size=3, max_size=3, unique=True)


def compared(methods, problems):
    named = dict(zip(methods, METHODS, strict=True)), dict(zip(problems, PROBLEMS, strict=True))
    return paperabc.compare(*named, dim=5, runs=8, max_evals=12_000, workers=1, progress=False)


def numbers(study):
    (tests,) = views.evidence_on(study.batches, study.batches[0].method)
    frames = study.table().data, tests.tests, tests.rivals
    names = ["problem", "method", "rival"]
    return [frame.drop(columns=names, errors="ignore").reset_index(drop=True) for frame in frames]


@functools.cache
def expected():
    return numbers(compared("abc", PROBLEMS))


@settings(max_examples=15, deadline=None)
@given(three_names, three_names)
@example(["a", "b", "c"], ["Ackley", "ackley", "sphere (stand-in)"])
def test_renaming_methods_and_problems_changes_no_number_mark_or_rank(methods, problems):
    for found, wanted in zip(numbers(compared(methods, problems)), expected(), strict=True):
        pd.testing.assert_frame_equal(found, wanted, check_exact=True)


def test_the_renamed_runs_do_depend_on_their_rounding_floor():
    study = compared("abc", PROBLEMS)
    without = Study([replace(run_set, floor=0.0) for run_set in study.batches])
    assert not numbers(without)[1].equals(expected()[1])


def test_a_users_function_is_not_taken_for_the_built_in_of_its_name():
    def ackley(x):
        return float(x @ x)

    study = paperabc.compare("abc", ackley, bounds=[(-1, 1)] * 2, runs=1, max_evals=60, progress=False)
    assert (study.batches[0].floor, study.batches[0].built_in_problem) == (0, "")


@pytest.mark.parametrize("name", ["GABC2 [c=1]", "ABCPW [three-as-one]", "mine †", "AEL+mine"])
def test_any_name_gets_the_same_column_in_a_papers_table(name):
    def column(name):
        table = paperabc.paper_table("abcpw", 3, "gabc", name=name, scale="smoke", runs=5)
        assert "quoted" not in table.to_markdown()
        return table.data.loc[table.data.algorithm == name, ["mean", "sd", "rank"]]

    found = column(name)
    assert found["mean"].notna().all() and len(found)
    pd.testing.assert_frame_equal(found, column("mine"))


def values(method, problem, results, **fields):
    unknown = np.full(len(results), np.nan)
    return RunSet(method, problem, 2, np.array(results, dtype=float), unknown, unknown, **fields)


def test_where_higher_is_better_the_higher_results_win():
    study = Study(
        [values("high", "p", range(10, 20), maximize=True), values("low", "p", range(10), maximize=True)]
    )
    data = study.table().data
    assert (list(data["mean"]), list(data.best), list(data["rank"])) == ([14.5, 4.5], [19, 9], [1, 2])
    assert list(data.mark) == ["", "win"]
    assert "high is better than low" in study.conclusion()


def test_a_test_of_results_that_all_tie_still_counts_in_holms_correction():
    tied = [values(method, f"flat {k}", [0] * 8) for k in range(4) for method in "ab"]
    study = Study([*tied, values("a", "p", range(8)), values("b", "p", np.arange(8) + 3.5)])
    (evidence,) = views.evidence_on(study.batches, "a")
    assert list(evidence.tests.p[:4]) == [1.0] * 4
    assert evidence.tests.p[4] < 0.05 < evidence.tests.p_holm[4]
    assert re.search("better in 0, worse in 0, and not told apart in 5", study.conclusion())

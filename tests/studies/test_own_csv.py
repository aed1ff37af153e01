"""Our own CSVs come back exactly, whatever the names in them."""

import re
import warnings
from dataclasses import fields, replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from paperabc import read_results
from paperabc.experiments.run_set import RunSet
from paperabc.files import write_atomically
from paperabc.studies import runs_file
from paperabc.studies.study import Study

MISLEADING = ["best", "mean", "1", "01", "1,5", "NA", "nan", "", " a", "a ", "=a", "'=a", "#a", "F1", "F01"]
MISLEADING += ["F1 (x)", "Sphere", "cec2014/9", "cec2014/99", "p (stand-in)", "unnamed", "a\nb", 'a"', "a;b"]
MISLEADING += ["a\rb"]
names = st.lists(
    st.sampled_from(MISLEADING) | st.text(), min_size=1, max_size=3, unique_by=lambda x: x.rstrip("\0")
)
numbers = st.lists(st.floats(-1e300, 1e300) | st.just(np.inf), min_size=1, max_size=3)
optima = st.sampled_from([0.0, -450.0, np.nan])
for_any_study = settings(max_examples=60, deadline=None, suppress_health_check=list(HealthCheck))


def study_of(methods, problems, values, optimum, **facts):
    best = np.array(values)
    histories = [{"evals": np.array([10, 50]), "best": np.array([abs(x) + 1, x])} for x in best]
    shared = {"optimum": optimum, "histories": histories, "numbers": [3 * k + 1 for k in range(len(best))]}
    counts = np.full(len(best), 50)
    return Study(
        [RunSet(m, p, 2, best, best - optimum, counts, **shared, **facts) for m in methods for p in problems]
    )


def read(path):
    with warnings.catch_warnings(action="ignore"):
        return read_results(path)


@pytest.mark.parametrize("frame", ["runs", "history"])
@for_any_study
@given(names, names, numbers, optima, st.booleans())
@example(MISLEADING, MISLEADING, [1.5, 0.1], 0.0, False)
def test_a_studys_frames(tmp_path, frame, methods, problems, values, optimum, has_index):
    study = study_of(methods, problems, values, optimum)
    getattr(study, frame).to_csv(tmp_path / "x.csv", index=has_index)
    back = read(tmp_path / "x.csv")
    pd.testing.assert_frame_equal(back.runs, study.runs, check_exact=True)
    pd.testing.assert_frame_equal(getattr(back, frame), getattr(study, frame), check_exact=True)


@for_any_study
@given(names, names, numbers, optima, st.booleans(), st.booleans())
@example(MISLEADING, MISLEADING, [1.5, 0.1], 0.0, True, False)
def test_a_reports_runs_keep_all_that_a_test_depends_on(
    tmp_path, methods, problems, values, optimum, stand_in, maximize
):
    facts = {
        "floor": 1e-13,
        "budget": 60,
        "built_in_problem": "ackley",
        "half_units": np.full(len(values), 0.5),
    }
    study = study_of(methods, problems, values, optimum, stand_in=stand_in, maximize=maximize, **facts)
    written = runs_file.written(study.batches)
    write_atomically(tmp_path / "runs.csv", written)
    for back, ours in zip(read(tmp_path / "runs.csv").batches, study.batches, strict=True):
        for field in fields(RunSet):
            np.testing.assert_equal(
                getattr(back, field.name), getattr(replace(ours, histories=[]), field.name)
            )
    assert not re.search(r'(^|\r\n)"?=a', written)


def test_a_frame_gets_the_floor_of_the_problem_that_its_name_and_errors_fit(tmp_path):
    for name, optimum, is_ackley in [
        ("Ackley", 0.0, True),
        ("ackley", np.nan, False),
        ("ackley", 7.0, False),
    ]:
        study_of(["a"], [name], [8.5, 9.5], optimum).runs.to_csv(tmp_path / "x.csv")
        (back,) = read(tmp_path / "x.csv").batches
        assert (back.problem, back.built_in_problem) == (name, "ackley" if is_ackley else "")


@pytest.mark.parametrize(
    "edit",
    [
        lambda text: text.replace("sphere", " SPHERE ", 1),
        lambda text: text.replace("a,sphere", "a\u200b,sphere", 1),
        lambda text: text + "Total,,4,5,4.0,4.0,100\n",
    ],
)
def test_a_frame_that_was_edited_is_read_as_any_table(tmp_path, edit):
    study = study_of(["a"], ["sphere"], [1.5, 2.5], 0.0)
    (tmp_path / "x.csv").write_text(edit(study.runs.to_csv(index=False, lineterminator="\n")), "utf-8")
    (back,) = read(tmp_path / "x.csv").batches
    assert (back.method, back.problem, list(back.error)) == ("a", "sphere", [1.5, 2.5])

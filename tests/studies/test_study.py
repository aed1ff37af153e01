import pickle
import threading

import numpy as np
import pandas as pd
import pytest

import paperabc
from paperabc import compare, read_results
from paperabc.studies.remarks import ResultsWarning


def test_a_study_pickles_whatever_its_functions_hold():
    lock = threading.Lock()
    study = compare("abc", lambda x: x @ x + lock.locked(), bounds=[(0, 1)] * 2, runs=2, max_evals=100)
    again = pickle.loads(pickle.dumps(study))
    pd.testing.assert_frame_equal(again.history, study.history)
    assert list(again.best_point()) == list(study.best_point())


def test_each_run_has_its_best_point():
    ackley = paperabc.problem("ackley", dim=3)
    study = compare(["abc", "gabc"], [ackley, "sphere"], runs=3, max_evals=200)
    rows = study.points.query("problem == 'ackley'")
    assert [ackley(x) for x in rows.x] == list(rows.best)
    assert ackley(study.best_point(problem=ackley)) == rows.best.min()
    assert ackley(study.best_point("GABC", "ackley", run=1)) == rows.best.iloc[4]
    with pytest.raises(ValueError, match="several problems"):
        study.best_point("abc")


def test_the_cec_format_comes_back(tmp_path):
    study = compare({"../mine": "abc"}, "rastrigin", dim=2, runs=3)
    (path,) = study.save_cec(tmp_path / "out")
    assert path.parent == tmp_path / "out"
    recorded = study.history.pivot(index="evals", columns="run", values="error")
    assert np.array_equal(
        np.loadtxt(path), recorded.loc[[200, 400, 600, 1_000, *range(2_000, 20_001, 2_000)]]
    )
    columns = ["problem", "dim", "run", "error"]
    pd.testing.assert_frame_equal(read_results(path).runs[columns], study.runs[columns])


def test_the_cec_format_says_what_it_cannot_hold(tmp_path):
    with pytest.warns(ResultsWarning, match="max_evals=500"):
        compare("abc", "sphere", runs=2, max_evals=500).save_cec(tmp_path / "short")
    with pytest.raises(ValueError, match="needs a dimension and errors"):
        compare("abc", ["sphere", sum], bounds=[(0, 1)], dim=1, runs=2, max_evals=50).save_cec(
            tmp_path / "none"
        )
    assert not (tmp_path / "none").exists()

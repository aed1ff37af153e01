"""The studies that a release pickled, and the store that it wrote, open whole. `freeze.py` made them."""

import gzip
import pickle
import shutil
from pathlib import Path

import pandas as pd
import pytest

import paperabc

FROZEN = Path(__file__).with_name("9a7f247")
EXACT = dict.fromkeys(("best", "error"), float)  # older versions of pandas parse the last digit loosely
RUNS = {name: pd.read_csv(FROZEN / f"{name}_runs.csv", converters=EXACT) for name in ("compared", "read")}


def assert_holds(frame, released):
    pd.testing.assert_frame_equal(frame[released.columns], released, check_dtype=False, check_exact=True)


def unpickled(file):
    return pickle.loads(gzip.decompress((FROZEN / f"{file}.pickle.gz").read_bytes()))


@pytest.mark.parametrize("file", ["compared", "compared_with_frames", "read", "read_with_frames"])
def test_a_pickled_study_has_its_numbers_and_does_its_work(file, tmp_path):
    name = file.removesuffix("_with_frames")
    if file != name and int(pd.__version__.partition(".")[0]) < 3:
        pytest.skip("its frames were pickled by pandas 3")
    study = unpickled(file)
    for copy in (study, pickle.loads(pickle.dumps(study))):
        assert_holds(copy.runs, RUNS[name])
        assert_holds(copy.history, pd.read_parquet(FROZEN / f"{name}_history.parquet"))
    assert len(study.summary()) == len(RUNS[name].groupby(["method", "problem"]))
    study.table().save(tmp_path / "table")
    exported = (tmp_path / "table.csv").read_text("utf-8")
    assert all(method in exported for method in RUNS[name].method)
    assert RUNS[name].method[0].casefold() in study.conclusion().casefold()


def test_a_pickled_study_keeps_its_points_and_its_stand_in(tmp_path):
    study = unpickled("compared")
    x = study.best_point("Mine [c=1]", "bowl")
    assert x @ x == pytest.approx(RUNS["compared"].query("method == 'Mine [c=1]'").best.min())
    assert len(study.best_point("abc", "cec2015/1 (stand-in)")) == 30
    page = study.report(tmp_path).read_text("utf-8")
    assert "stand-in" in page
    assert "(stand-in) (stand-in)" not in page


def test_the_runs_of_a_released_store_are_reused(tmp_path, monkeypatch):
    store = shutil.copytree(FROZEN / "store", tmp_path / "store")
    monkeypatch.setattr("paperabc.experiments.plan.Cell.prepare", lambda *_: pytest.fail("computed anew"))
    methods = {"abc": "abc", "Mine [c=1]": ("gabc", {"colony_size": 10}), "sdabc": "sdabc"}
    study = paperabc.compare(methods, {"Ackley": "ackley"}, dim=30, runs=3, max_evals=60, store_dir=store)
    assert_holds(study.runs, RUNS["compared"].query("problem == 'Ackley'"))


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_released_store_is_read_whole():
    assert sorted(paperabc.read_results(FROZEN / "store").runs.best) == sorted(RUNS["compared"].best)

"""The arena on CEC2017 and CEC2022."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import mannwhitneyu

import paperabc
from paperabc import arena, read_results
from paperabc.cli import main
from paperabc.experiments import runner, threads
from paperabc.experiments.progress import progress_bar
from paperabc.papers.arena import gains
from paperabc.studies.remarks import ResultsWarning
from paperabc.studies.suites import SUITES

pytestmark = pytest.mark.filterwarnings("error::paperabc.studies.remarks.ResultsWarning")

CONTENDERS = ["ABCMSE", "ABCPW", "sdABC", "AEL+ABC", "PS-ABC", "ABC", "MPEDE", "L-SHADE"]


@pytest.fixture
def no_new_runs(monkeypatch, no_data):
    monkeypatch.setattr(threads, "run_in_threads", lambda *arguments: pytest.fail("a run was computed"))


def entry(folder, functions, dim, checkpoints):
    """Made-up files in the competitions' format."""
    for number in functions:
        errors = -np.sort(-np.random.default_rng(number).uniform(1, 50, (checkpoints, 8)), axis=0)
        np.savetxt(folder / f"Mine_{number}_{dim}.txt", errors)
    return folder


@pytest.mark.parametrize(
    ("suite", "functions", "runs", "budgets"),
    [
        ("cec2017", [1, *range(3, 31)], 51, {30: 300_000}),
        ("CEC 2022", range(1, 13), 30, {10: 200_000, 20: 1_000_000}),
    ],
)
def test_the_shipped_runs_follow_the_competition(suite, functions, runs, budgets, no_new_runs):
    study, name = arena(suite=suite), suite.lower().replace(" ", "")
    assert [(b.dim, b.problem, b.method) for b in study.batches] == [
        (dim, f"{name}/{k}", method) for dim in budgets for k in functions for method in CONTENDERS
    ]
    for batch in study.batches:
        assert list(batch.nfev) == [budgets[batch.dim]] * runs
        assert list(batch.checkpoints()) == list(SUITES[name].checkpoints(batch.dim, budgets[batch.dim]))
        assert list(batch.results_at(batch.checkpoints())[:, -1]) == list(batch.results)


def test_f2_is_left_out_unless_it_is_asked_for(tmp_path, no_new_runs):
    theirs = read_results(entry(tmp_path, [1, 2, 30], 30, 14), suite="cec2017")
    study = arena(theirs, suite="cec2017")
    assert list(study.runs.problem.unique()) == ["cec2017/1", "cec2017/30"]
    assert any("cec2017/2: left out" in note for note in study.notes)
    assert set(arena(theirs, suite="cec2017", functions="F2").runs.method) == {"Mine", *CONTENDERS}


def test_each_dimension_meets_the_functions_that_the_files_have_there(tmp_path, no_new_runs):
    theirs = read_results(entry(entry(tmp_path, [1, 4], 10, 16), [4], 20, 16), suite="cec2022")
    runs = arena(theirs, suite="cec2022", algorithms="ABC").runs
    assert runs.groupby(["dim", "problem"]).size().to_dict() == {
        (10, "cec2022/1"): 38,
        (10, "cec2022/4"): 38,
        (20, "cec2022/4"): 38,
    }
    with pytest.warns(ResultsWarning, match="left out at D = 20"):
        assert set(arena(theirs, suite="cec2022", dim=10).runs.dim) == {10}


@pytest.mark.filterwarnings("ignore:Using a stand-in")
def test_a_method_gets_the_budget_and_the_checkpoints_of_the_shipped_runs(tmp_path):
    study = arena("gabc", suite="cec2022", dim=10, functions="F4", algorithms="ABC", runs=2, workers=1)
    mine, shipped = study.batches
    assert (len(mine), len(shipped), mine.budget) == (2, 30, 200_000)
    assert list(mine.checkpoints()) == list(shipped.checkpoints())


def test_the_shipped_runs_survive_the_competitions_format(tmp_path, no_new_runs):
    study = arena(suite="cec2022", dim=20, functions="F4", algorithms="sdABC")
    (path,) = study.save_cec(tmp_path)
    rows = np.loadtxt(path)
    assert rows.shape == (17, 30)
    assert set(rows[-1]) == {1_000_000}
    assert list(read_results(tmp_path, suite="cec2022").runs.error) == list(study.runs.error)


def test_the_report_sets_an_entry_beside_the_five_papers(tmp_path, no_new_runs):
    (tmp_path / "results").mkdir()
    folder = entry(tmp_path / "results", [1, 2, 30], 30, 14)
    assert main(["report", str(folder), "--suite", "cec2017", "--out", str(tmp_path / "out")]) == 0
    runs = pd.read_csv(tmp_path / "out" / "runs.csv")
    assert list(runs.method.unique()) == ["Mine", *CONTENDERS]
    assert "cec2017/2: left out" in (tmp_path / "out" / "index.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"suite": "cec2005"}, "cec2017"),
        ({"suite": "cec2022", "dim": 30}, "dim must be 10 or 20 for CEC2022"),
        ({"suite": "cec2022", "functions": "F13"}, "F13"),
        ({"suite": "cec2017", "algorithms": "CMA-ES"}, "CMA-ES"),
        ({"algorithms": "GABC"}, "algorithms must name some of ABCMSE"),
        ({"functions": "sphere"}, "functions must name some of CEC2014's"),
    ],
)
def test_what_a_suite_lacks_is_refused(arguments, words, no_new_runs):
    with pytest.raises(ValueError, match=words):
        arena(**arguments)


@pytest.mark.filterwarnings("ignore:Using a stand-in")
@pytest.mark.parametrize("progress", [False, True])
def test_progress_decides_the_bars_of_your_runs_and_the_contenders(progress, monkeypatch):
    shown = []

    def spy(evaluations, label, is_shown):
        shown.append(is_shown)
        return progress_bar(evaluations, label, is_shown)

    monkeypatch.setattr(runner, "progress_bar", spy)
    arena("gabc", scale="smoke", functions="F1", algorithms="ABC", workers=1, progress=progress)
    assert shown == [progress, progress]


def test_the_gains_are_the_rank_sum_tests_of_the_runs(no_new_runs):
    runs = arena(suite="cec2017", algorithms="ABCPW, ABC").runs
    better = worse = 0
    for _, rows in runs.groupby("problem"):
        ours, plain = (rows.error[rows.method == method] for method in ("ABCPW", "ABC"))
        if rows.error.any():
            better += mannwhitneyu(ours, plain, alternative="less").pvalue < 0.025
            worse += mannwhitneyu(ours, plain, alternative="greater").pvalue < 0.025
    counts = gains.shipped("ABCPW").set_index("suite").loc["cec2017"]
    assert (counts.better, counts.same, counts.worse) == (better, 29 - better - worse, worse)


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        ({}, {"arena_cec2017": [30], "arena_cec2022": [10, 20]}),
        ({"dims": 10}, {"arena_cec2017": [10], "arena_cec2022": [10]}),
        ({"dims": 30}, {"arena_cec2017": [30]}),
        ({"functions": "F17, sphere"}, {"arena_cec2017": [30]}),
        ({"algorithms": "CMA-ES"}, {}),
    ],
)
def test_the_later_suites_follow_the_notebooks_parameters(changed, expected):
    later = gains.on_later_suites(paperabc.Reproduction("arena", seed=3, options="ABC.limit=9", **changed))
    assert {rep.paper.name: rep.plan.levels for rep in later} == expected
    assert all((rep.parameters.seed, rep.parameters.options) == (3, {"ABC": {"limit": 9}}) for rep in later)

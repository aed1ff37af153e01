import re
import warnings

import numpy as np
import pandas as pd
import pytest
from helpers import compile_latex
from scipy import stats

import paperabc
from paperabc import arena, read_results
from paperabc.cli import main
from paperabc.experiments import threads
from paperabc.papers.arena import control, protocol
from paperabc.replication.outcome import Outcome
from paperabc.replication.results import Results
from paperabc.resources import PUBLISHED
from paperabc.studies.control_tests import effect, gather
from paperabc.studies.remarks import ResultsWarning

pytestmark = pytest.mark.filterwarnings("error::paperabc.studies.remarks.ResultsWarning")

SHIPPED = {a.label: count for a in protocol.CONTENDERS if (count := protocol.SHIPPED[a.method])}
HOSTILE = ["<script>alert(1)</script>", r"=1+\input{x}_$a$&%", "_b"]


@pytest.fixture
def no_new_runs(monkeypatch, no_data):
    monkeypatch.setattr(threads, "run_in_threads", lambda *arguments: pytest.fail("a run was computed"))


def cec_files(folder, method="Mine", functions=(1, 9), dim=30, checkpoints=14):
    folder.mkdir(exist_ok=True)
    for number in functions:
        progress = -np.sort(-np.random.default_rng(number).uniform(0, 1e-7, (checkpoints, 8)), axis=0)
        np.savetxt(folder / f"{method}_{number}_{dim}.txt", progress)
    return folder


def table_study(tmp_path, offsets, problems=8, runs=12):
    rng = np.random.default_rng(0)
    rows = [
        (method, f"p{k}", 10, run, offset + rng.random())
        for k in range(problems)
        for method, offset in offsets.items()
        for run in range(runs)
    ]
    pd.DataFrame(rows, columns=["method", "problem", "dim", "run", "error"]).to_csv(tmp_path / "results.csv")
    return read_results(tmp_path / "results.csv")


def test_files_meet_the_shipped_runs_on_their_functions(tmp_path, no_new_runs):
    theirs = read_results(cec_files(tmp_path, "ABC"), suite="cec2014")
    runs = arena(add=theirs, runs=2).runs
    expected = {"ABC": 8} | {
        name.replace("ABC", "ABC (arena)") if name == "ABC" else name: n for name, n in SHIPPED.items()
    }
    for problem in ("cec2014/1", "cec2014/9"):
        assert list(runs[runs.problem == problem].groupby("method", sort=False).size().items()) == list(
            expected.items()
        )
    assert len(runs) == 2 * sum(expected.values())
    assert list(runs.error[runs.method == "ABC"]) == list(
        theirs.runs.error.where(theirs.runs.error >= 1e-8, 0)
    )


def test_a_method_runs_on_the_protocol_beside_files(tmp_path):
    theirs = read_results(cec_files(tmp_path, functions=[9]), suite="cec2014")
    runs = arena(add={"files": theirs, "gbest": "gabc"}, runs=2, algorithms="sdABC").runs
    assert runs.groupby("method", sort=False).size().to_dict() == {
        "gbest": 2,
        "files": 8,
        "sdABC": SHIPPED["sdABC"],
    }
    assert list(runs.method.unique()) == ["files", "gbest", "sdABC"]
    assert set(runs.problem) == {"cec2014/9"}
    assert set(runs.nfev.dropna()) == {300_000}


@pytest.mark.parametrize(
    ("files", "suite", "words"),
    [
        ({}, "cec2017", "on CEC2014"),
        ({"checkpoints": 17}, "cec2015-mex", "on CEC2014"),
        ({"dim": 10}, "cec2014", "dim=10"),
    ],
)
def test_other_suites_and_dimensions_never_meet_the_shipped_runs(tmp_path, no_new_runs, files, suite, words):
    other = read_results(cec_files(tmp_path / "other", "Other", **files), suite=suite)
    with pytest.raises(ValueError, match=words):
        arena(add=other)
    with pytest.warns(ResultsWarning, match=words):
        study = arena(add=[read_results(cec_files(tmp_path / "mine"), suite="cec2014"), other])
    assert "Other" not in set(study.runs.method)


def test_another_or_an_unknown_budget_is_said(tmp_path, no_new_runs):
    with pytest.warns(ResultsWarning, match="100,000 for Mine"):
        study = arena(read_results(cec_files(tmp_path), suite="cec2014", max_evals=100_000))
    assert "100,000 for Mine" in study.table().note
    assert "100,000 for Mine" in study.conclusion()
    (tmp_path / "F9.csv").write_text("error\n1.5\n2.5\n")
    with pytest.warns(ResultsWarning, match="max_evals="):
        study = arena(read_results(tmp_path / "F9.csv", suite="cec2014", dim=30))
    assert "budget is unknown" in study.table().note


@pytest.mark.parametrize(("form", "mark"), [("%.6g", "tie"), ("%.3f", "tie"), ("%.9f", "win")])
def test_a_files_digits_decide_no_mark(tmp_path, form, mark):
    noise = np.random.default_rng(0).random(8) * 1e-7
    np.savetxt(tmp_path / "rounded_F23.txt", 315.24410 + noise, fmt=form)
    np.savetxt(tmp_path / "whole_F23.txt", 315.24411 + noise)
    with warnings.catch_warnings(action="ignore", category=ResultsWarning):  # the rounded runs are identical
        study = read_results(tmp_path, suite="cec2014", dim=30)
    assert list(study.table().data.mark) == ["", mark]
    assert study.table().data["mean"][1] == pytest.approx(315.24411, abs=1e-6)
    assert ("is better than" in study.conclusion()) == (mark == "win")


def test_the_effect_size_counts_pairs():
    ours, theirs = np.array([1.0, 2, 2, 5]), np.array([2.0, 3, 9])
    pairs = np.sign(theirs[None] - ours[:, None])
    assert effect(ours, theirs) == pytest.approx((pairs.mean() + 1) / 2)


def test_the_conclusion_has_holms_p_values(tmp_path):
    study = table_study(tmp_path, {"mine": 1, "twin": 1, "good": 0, "bad": 2, "worst": 3}, problems=20)
    ranks = study.runs.pivot_table(index="problem", columns="method", values="error").rank(axis=1).mean()
    p = 2 * stats.norm.sf((ranks.drop("mine") - ranks["mine"]).abs().sort_values(ascending=False) / 0.5)
    (evidence,) = gather(study.batches, "mine")
    assert list(evidence.rivals.p_holm.dropna().sort_values()) == pytest.approx(
        list(np.minimum(np.maximum.accumulate(p * [4, 3, 2, 1]), 1))
    )
    words = study.conclusion()
    assert re.search(r"significantly worse than good \(p = [\d.e-]+; A = 0.00, large\)", words)
    assert re.search(r"not told apart from twin \([^)]*\)\.", words)
    assert re.search(
        r"significantly better than bad \(.*\) and worst \(p = [\d.e-]+; A = 1.00, large\)", words
    )
    assert "better in 40, worse in 20, and not told apart in 20" in words


@pytest.mark.parametrize(
    ("offsets", "sizes", "words"),
    [
        ({"a": 0}, {}, "nothing is tested"),
        ({"a": 0, "b": 1}, {"problems": 1}, "On p0, a is better than b (p = "),
        ({"a": 0, "b": 1}, {"problems": 2, "runs": 3}, "too few runs for any test"),
        ({"a": 0, "b": 1}, {"problems": 5, "runs": 4}, "too few runs for any of the 5 rank-sum tests"),
    ],
)
def test_little_evidence_is_called_so(tmp_path, offsets, sizes, words):
    page = table_study(tmp_path, offsets, **sizes).report(tmp_path / "out").read_text("utf-8")
    assert words in page
    assert "Friedman" not in page


def test_runs_without_a_finite_value_are_reported(tmp_path):
    problems = {"void": lambda x: np.nan, "slope": lambda x: -x[0]}
    study = paperabc.compare(["abc", "gabc"], problems, bounds=[(1, 2)], runs=4, max_evals=200)
    assert "On void, abc is not told apart from gabc" in study.report(tmp_path).read_text("utf-8")
    assert [ax.get_title() for ax in study.plot().figure.axes] == ["slope, D = 1"]


def test_names_stay_text(tmp_path):
    study = table_study(tmp_path, dict(zip(HOSTILE, range(3), strict=True)))
    page = study.report(tmp_path / "out").read_text("utf-8")
    assert "<script" not in page
    assert "&lt;script&gt;" in page
    for file in (tmp_path / "out").glob("*.csv"):
        assert not re.search(r'(^|,)"?=', file.read_text("utf-8"), re.MULTILINE)
    pd.testing.assert_frame_equal(read_results(tmp_path / "out").runs, study.runs)
    compile_latex(tmp_path, sorted((tmp_path / "out").glob("*.tex")))


def test_the_command_writes_one_page_with_no_new_runs(tmp_path, no_new_runs, capsys):
    folder = cec_files(cec_files(tmp_path / "results"), dim=10)
    assert main(["report", str(folder), "--suite", "cec2014", "--out", str(folder / "out")]) == 0
    assert "Mine" in capsys.readouterr().out
    page = (folder / "out" / "index.html").read_text("utf-8")
    links = set(re.findall('href="([^":]+)"', page))
    assert links | {"index.html", "conclusion.txt"} == {path.name for path in (folder / "out").iterdir()}
    assert {"table_errors.tex", "figure_ranks.pdf", "figure_ecdf.png", "figure_convergence.pdf"} <= links
    assert "figure_boxes.pdf" in links
    assert re.findall('src="(.{10})', page) == ["data:image"] * 4
    runs = pd.read_csv(folder / "out" / "runs.csv")
    assert runs.groupby("dim").method.nunique().to_dict() == {10: 1, 30: len(SHIPPED) + 1}
    assert len(read_results(folder, suite="cec2014").runs) == 32  # the report is no input


def test_a_report_replaces_no_results(tmp_path, capsys):
    study = table_study(tmp_path, {"a": 0})
    (tmp_path / "results.csv").rename(tmp_path / "runs.csv")
    with pytest.raises(ValueError, match="would replace"):
        study.report(tmp_path)
    assert main(["report", str(tmp_path), "--out", str(tmp_path)]) == 2
    assert "another folder" in capsys.readouterr().err


def test_the_control_passes_printed_errors_and_fails_others(no_data):
    rep = paperabc.Reproduction("arena", functions="F1, F9, F11", algorithms="sdABC")
    printed = pd.read_csv(PUBLISHED / "lshade.csv").query("dim == 30").set_index("function")["mean"]
    outcomes = []
    for theirs, number, factor in zip(rep.results.select(), (1, 9, 11), (1, 1, 3), strict=True):
        experiment = next(
            e for e in rep.results.protocol if (e.function, e.part) == (theirs.experiment.function, "entry")
        )
        runs = [run._replace(best=100 * number + factor * printed[number]) for run in theirs.runs]
        outcomes.append(Outcome(experiment, theirs.cell, runs))
    results = Results(rep.paper, outcomes)
    assert list(control.table(results).data.verdict) == ["match", "match", "worse"]
    assert "2 of 3 printed means as it entered the competition (1 of them 0 against 0)" in control.finding(
        results
    )

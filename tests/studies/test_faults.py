"""Layouts that researchers really use, with made-up numbers. Each is read right, or after a question."""

import warnings
from pathlib import Path

import numpy as np
import pytest
from advice import BOTH_WAYS, from_python, means

from paperabc import read_results
from paperabc.cli import main
from paperabc.studies import views
from paperabc.studies.remarks import ResultsWarning

FAULTS = Path(__file__).parent / "faults"
CEC2014, CEC2017 = {"suite": "cec2014"}, {"suite": "cec2017"}
ERRORS_OF_A = {("A", "cec2017/1"): (5, 1.5162), ("A", "cec2017/3"): (5, 1.6071)}
ITERATIONS = {("A", "F1"): (3, 3), ("B", "F1"): (3, 7.5)}
OLD_WORKBOOK = {("Mine", "cec2014/1"): (3, 5), ("Mine", "cec2014/9"): (3, 40.5)}

# The arguments, words of the answer to each question, and the runs and the mean of each result.
RIGHT = {
    "02-milestones": (CEC2017, ["a run's checkpoints"], {("results", "cec2017/5"): (5, 14.2408)}),
    "03-unknown-heading/one_method.csv": (CEC2017, [], ERRORS_OF_A),
    "03-unknown-heading/two_methods.csv": (
        CEC2017,
        [],
        ERRORS_OF_A | {("B", "cec2017/1"): (5, 15.4791), ("B", "cec2017/3"): (5, 11.6939)},
    ),
    "03-unknown-heading/QualityIndicatorSummary.csv": (CEC2017, [], {("A", "sphere"): (5, 0.371516)}),
    "04-counts-row": ({"suite": "cec2022"}, [], {("Weak", "cec2022/6"): (10, 1.4595e8)}),
    "04-counts-row/Weak_6_10.txt": ({"layout": "checkpoints-by-runs"}, [], {("Weak", "F6"): (10, 1.4595e8)}),
    "05-percent-g": (CEC2014, [], {("Alg", "cec2014/1"): (5, 4.184)}),
    "06-folder-per-method": (
        {"dim": 30},
        [],
        {
            ("DE", "F1"): (5, 1251.76),
            ("DE", "F2"): (5, 1655.24),
            ("GA", "F1"): (5, 1405.45),
            ("GA", "F2"): (5, 1629.13),
        },
    ),
    "07-iter-columns/with_point": ({"dim": 30}, [], ITERATIONS),
    "07-iter-columns/without_point": ({"dim": 30}, [], ITERATIONS),
    "07-iter-columns": ({"dim": 30}, ["without_point is to be left out"], ITERATIONS),
    "08-name": (CEC2017 | {"problem": 5}, [], {("Alg", "cec2017/5"): (5, 81.6115)}),
    "09-mat-variables": ({}, [], {("DE", "sphere"): (20, 1.56356)}),
    "12-spaced-thousands/runs_D30.csv": (CEC2014, [], {("A", "cec2014/1"): (3, 2500.25)}),
    "18-times-and-curves": ({"max_evals": 10_000}, [], {("Mine", "rastrigin"): (5, 1.51197)}),
    "24-old-workbooks/Mine.xls": (CEC2014 | {"dim": 30}, [], OLD_WORKBOOK),
    "24-old-workbooks/Mine.ods": (CEC2014 | {"dim": 30}, [], OLD_WORKBOOK),
}


def read(name, **arguments):
    return from_python(FAULTS / name, arguments, [], None)


@BOTH_WAYS
@pytest.mark.parametrize("name", RIGHT)
def test_the_right_runs(follow, name, capsys):
    arguments, answers, right = RIGHT[name]
    assert means(follow(FAULTS / name, arguments, answers, capsys)) == right


def test_a_solved_run_written_as_1e_8_ties_with_one_written_as_0(tmp_path, capsys):
    assert "better in 0, worse in 0" in read("01-floor-1e-8", suite="cec2022").conclusion()
    command = ["report", str(FAULTS / "01-floor-1e-8"), "--suite", "cec2022", "--alone"]
    assert main([*command, "--out", str(tmp_path)]) == 0
    assert "better in 0, worse in 0, and not told apart in 6" in capsys.readouterr().out
    assert set(read_results(tmp_path).runs.error) == {0}


def test_a_dimension_after_a_hyphen():
    assert set(read("08-name", suite="cec2017", problem=5).runs.dim) == {30}


def test_a_sheet_of_statistics_is_skipped_with_a_note():
    study = read("10-statistics-sheet", suite="cec2020")
    assert [(s.method, len(s)) for s in study.batches] == [("abc", 25)] * 10 + [("de", 25)] * 10
    assert any("[Wilcoxon]: skipped" in note for note in study.notes)


@pytest.mark.parametrize(("name", "owner"), [("11-ioh", "IOHprofiler"), ("11-platemo", "PlatEMO")])
def test_another_programs_format_is_named(name, owner):
    with pytest.raises(ValueError, match=f"{owner}'s format.*export a CSV"):
        read(name)


def test_text_cells_with_spaces_between_thousands():
    runs = read("12-spaced-thousands/text_cells_D30.xlsx", suite="cec2014").runs
    assert list(runs.groupby("problem").error.first()) == [10409.1761, 0.4795, 39.821]


@BOTH_WAYS
@pytest.mark.parametrize("form", ["bare", "headed"])
def test_cec2017_in_29_functions(follow, form, capsys):
    runs = follow(FAULTS / "13-cec2017-29" / form, CEC2017 | {"values": "raw"}, ["counts to 29"], capsys).runs
    assert list(runs.problem.unique()) == [f"cec2017/{k}" for k in (1, *range(3, 31))]
    assert runs.error.between(1, 2).all()


def test_cec2017_with_the_optima_of_its_report(tmp_path):
    errors = np.random.default_rng(0).uniform(1, 2, (8, 29))
    np.savetxt(tmp_path / "Alg_D10.txt", errors + 100 * np.arange(1, 30))
    with pytest.warns(ResultsWarning, match="100 lower"):
        runs = read_results(tmp_path, suite="cec2017-29", values="raw", problem=2).runs
    assert set(runs.problem) == {"cec2017/3"}
    assert list(runs.error) == pytest.approx(errors[:, 1])


def test_accuracies_are_maximised_on_request(tmp_path, capsys):
    with pytest.warns(ResultsWarning, match="a smaller score counts as better; pass maximize=True"):
        read_results(FAULTS / "14-maximise", values="raw")
    assert "Good ranks significantly better than Poor" in read("14-maximise", maximize=True).conclusion()

    assert main(["report", str(FAULTS / "14-maximise"), "--maximize", "--out", str(tmp_path)]) == 0
    understood, _, conclusion = capsys.readouterr().out.partition("higher is better")
    assert "Good    7, from data1 to data7  10          10" in understood
    assert "Good ranks significantly better than Poor" in conclusion
    page = (tmp_path / "index.html").read_text("utf-8")
    assert page.index("<td>Poor</td>") < page.index("higher is better") < page.index("Conclusion")
    assert "Good ranks significantly better than Poor" in read_results(tmp_path).conclusion()


def test_a_suite_after_the_functions_number():
    runs = read("15-suffixed-label", suite="cec2014", dim=30, values="raw").runs
    assert list(runs.problem.unique()) == ["cec2014/1", "cec2014/9"]
    assert runs.error.between(1, 2).all()


def test_an_infinite_run_is_warned_of_and_the_conclusion_repeats_it():
    with pytest.warns(ResultsWarning, match="some runs are infinite"):
        study = read_results(FAULTS / "17-infinite-run", suite="cec2017-30")
    assert "Some runs are infinite (Mine on cec2017/1" in study.conclusion()


def test_iterations_become_curves_once_the_budget_is_given():
    assert not read("18-times-and-curves").batches[0].has_checkpoints
    (runs,) = read("18-times-and-curves", max_evals=10_000).batches
    assert list(runs.checkpoints()) == list(range(50, 10_001, 50))


def test_chinese_names_are_read():
    methods = read("19-cjk-names", suite="cec2017").runs.method.unique()
    assert any(not name.isascii() for name in methods)


def test_the_diagram_says_why_it_may_differ_from_the_text():
    study = read("20-diagram-against-text", suite="cec2017")
    diagram = views.critical_differences(views.evidence_on(study.batches, study.batches[0].method))
    assert "may join two that Holm's procedure" in diagram.caption


@BOTH_WAYS
def test_a_struct_array(follow, capsys):
    found = means(follow(FAULTS / "21-struct-array", {}, ["2 methods and 3 functions"], capsys))
    assert list(found) == [(f"results{{{m}}}.err", f"F{f}") for m in (1, 2) for f in (1, 2, 3)]
    assert {count for count, _ in found.values()} == {25}
    assert found["results{1}.err", "F1"] == (25, 0.629808)


def test_functions_that_share_a_number_stay_apart():
    assert {key: count for key, (count, _) in means(read("22-merged-labels")).items()} == {
        (method, f"F1 ({form})"): 5 for method in "AB" for form in ("shifted", "rotated")
    }
    assert set(read("22-merged-labels", problem="F1 (rotated)").runs.problem) == {"F1 (rotated)"}


@pytest.mark.parametrize("arguments", [{}, {"values": "errors"}])
def test_a_method_called_best(arguments):
    with warnings.catch_warnings(action="error"):
        runs = read_results(FAULTS / "23-method-called-best", **arguments).runs
    assert runs.groupby("method", sort=False).size().to_dict() == {"rand": 5, "best": 5, "other": 5}

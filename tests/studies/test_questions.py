"""Where a file can be understood in several ways, the reader asks, and its advice gives the right numbers."""

import re
import warnings

import numpy as np
import pandas as pd
import pytest
from advice import BOTH_WAYS, from_python, means, offered
from scipy.io import savemat

from paperabc import read_results
from paperabc.studies.remarks import ResultsWarning

ONE = {"problem": "sphere", "dim": 2}
LOW, HIGH = [1.5, 3.5, 2.5], [10.5, 30.5, 20.5]
BOTH = {("DE", "sphere"): (3, 2.5), ("PSO", "sphere"): (3, 20.5)}
JUST_DE = {("DE", "sphere"): (3, 2.5)}
SQUARE = np.array([[1.1, 1.9, 1.2], [1.8, 1.3, 1.7], [1.4, 1.6, 1.5], [1.9, 1.1, 1.8]])
CURVES = np.linspace(9, 1, 12)[:, None] * [1.5, 2.5]


def csv(**columns):
    return pd.DataFrame(columns).to_csv(index=False)


def lines(matrix):
    return "".join(" ".join(map(str, np.atleast_1d(row))) + "\n" for row in matrix)


def cell_array(*items):
    array = np.empty(len(items), dtype=object)
    array[:] = [np.array(item) for item in items]
    return array


def save(folder, files):
    for name, content in files.items():
        path = folder / "files" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if name.endswith(".mat"):
            savemat(path, content)
        elif name.endswith(".xlsx"):
            with pd.ExcelWriter(path) as book:
                for sheet, values in content.items():
                    pd.DataFrame(values).to_excel(book, sheet_name=sheet, header=False, index=False)
        else:
            path.write_text(content, "utf-8")
    return folder / "files"


TWO_SETTINGS = {"DE.csv": csv(method="DE", run=[1, 2, 3] * 2, colony=[20] * 3 + [50] * 3, error=LOW + HIGH)}
UNKNOWN_WORDS = {"x.csv": csv(Verfahren=["DE"] * 3 + ["PSO"] * 3, Wert=LOW + HIGH, Dauer=HIGH + LOW)}
INDICATORS = csv(algorithm="DE", run=[1, 2, 3] * 2, name=["Fitness"] * 3 + ["Time"] * 3, value=LOW + HIGH)
TWO_FOLDERS = {"old/DE.txt": lines(LOW), "new/DE.txt": lines(HIGH)}
LOG = {"run": [1, 1, 2, 2, 3, 3], "gen": [0, 1] * 3}
FALLING = np.array([9, 1.5, 9, 3.5, 9, 2.5])
RUNS = np.array([[1.25, 13], [3.5, 17.5], [2.75, 11], [1, 19], [4.5, 12.25]])
UNDER_RUNS = [RUNS.mean(axis=0), RUNS.std(axis=0)]

# The files, the arguments, words of the answer to each question, and the right runs and means.
ASKED = {
    "two unknown columns": (
        {"x.csv": csv(algorithm="DE", gap=LOW, spread=HIGH)},
        ONE,
        ["gap holds"],
        JUST_DE,
    ),
    "two known columns": ({"DE.csv": csv(cost=HIGH, fitness=LOW)}, ONE, ["fitness holds"], JUST_DE),
    "headings that a shell would split": (
        {"x.csv": csv(**{"algorithm": "DE", "f(x), 'last' $": LOW, "other": HIGH})},
        ONE,
        ["'last' $ holds"],
        JUST_DE,
    ),
    "the same heading twice": (
        {"DE.csv": "best,best\n9,1.5\n8,3.5\n9,2.5\n"},
        ONE,
        ["column 2 holds"],
        JUST_DE,
    ),
    "only a heading that seems an aside": ({"DE.csv": csv(best_solution=LOW)}, ONE, ["holds the"], JUST_DE),
    "unknown functions": (
        {"x.csv": csv(algorithm="DE", beam=LOW, spring=HIGH)},
        {},
        ["is a function"],
        {("DE", "beam"): (3, 2.5), ("DE", "spring"): (3, 20.5)},
    ),
    "unknown methods": (
        {"x.csv": csv(ant=LOW, bee=HIGH, time_s=LOW, x1=LOW)},
        ONE,
        ["is a method"],
        {("ant", "sphere"): (3, 2.5), ("bee", "sphere"): (3, 20.5)},
    ),
    "an unknown column beside the results": (
        {"DE.csv": csv(wert=LOW, zeit=HIGH)},
        ONE,
        ["only wert"],
        JUST_DE,
    ),
    "unknown rows": ({"DE.csv": "wert,1.5,3.5,2.5\nzeit,7.5,9.5,8.5\n"}, ONE, ["only wert"], JUST_DE),
    "methods beside their best": ({"x.csv": csv(DE=LOW, PSO=HIGH, best=LOW)}, ONE, ["are methods"], BOTH),
    "no known heading": (UNKNOWN_WORDS, ONE, ["methods apart", "Wert holds"], BOTH),
    "no heading": (
        {"x.csv": UNKNOWN_WORDS["x.csv"].partition("\n")[2]},
        ONE,
        ["methods apart", "column 2 holds"],
        BOTH,
    ),
    "a setting": (
        TWO_SETTINGS,
        ONE,
        ["methods apart"],
        {("DE (colony=20)", "sphere"): (3, 2.5), ("DE (colony=50)", "sphere"): (3, 20.5)},
    ),
    "runs in batches": (TWO_SETTINGS, ONE, ["runs apart"], {("DE", "sphere"): (6, 11.5)}),
    "a setting, with a seed for each line": (
        {"DE.csv": csv(seed=range(6), shifted=[False] * 3 + [True] * 3, problem="p", error=LOW + HIGH)},
        {},
        ["problems apart"],
        {("DE", "p (shifted=False)"): (3, 2.5), ("DE", "p (shifted=True)"): (3, 20.5)},
    ),
    "a column that does not matter": (
        {"DE.csv": csv(node=["n1", "n2"] * 3, error=LOW + HIGH)},
        ONE,
        ["no difference"],
        {("DE", "sphere"): (6, 11.5)},
    ),
    "several indicators": ({"x.csv": INDICATORS}, ONE, ["only Fitness"], JUST_DE),
    "unknown checkpoints of numbered runs": (
        {"DE.csv": csv(run=[1, 2, 3] * 2, stage=[2] * 3 + [1] * 3, error=LOW + HIGH)},
        ONE,
        ["a run's checkpoints"],
        JUST_DE,
    ),
    "unknown checkpoints of one run": (
        {"DE.csv": csv(calls=range(100, 1300, 100), error=CURVES[:, 0])},
        ONE,
        ["counts evaluations"],
        {("DE", "sphere"): (1, 1.5)},
    ),
    "iterations that get worse": (
        {"DE.csv": csv(iteration=[1, 2] * 3, best=[0.5, 1.5, 9, 3.5, 9, 2.5])},
        ONE,
        ["last checkpoint"],
        JUST_DE,
    ),
    "runs numbered twice": (
        {"DE.csv": csv(run=[1, 2, 3] * 2, error=LOW + HIGH)},
        ONE,
        ["different runs"],
        {("DE", "sphere"): (6, 11.5)},
    ),
    "errors to maximise": ({"DE.csv": csv(err=LOW)}, ONE | {"maximize": True}, ["to maximise"], JUST_DE),
    "errors after all": ({"DE.csv": csv(err=LOW)}, ONE | {"maximize": True}, ["are errors"], JUST_DE),
    "points and commas": (
        {"DE.csv": "run;error\n1;1,500\n2;3.500\n"},
        ONE,
        ["a comma marks"],
        {("DE", "sphere"): (2, 751.75)},
    ),
    "errors or values": (
        {"DE_F1.txt": lines(np.add(LOW, 100))},
        {"suite": "cec2014"},
        ["function's values"],
        {("DE", "cec2014/1"): (3, 2.5)},
    ),
    "errors beside values": (
        {"DE.csv": csv(problem="p", error=LOW), "PSO.csv": csv(problem="p", best=HIGH)},
        {},
        ["both hold errors"],
        {("DE", "p"): (3, 2.5), ("PSO", "p"): (3, 20.5)},
    ),
    "a bare matrix": (
        {"DE.txt": lines(SQUARE)},
        {},
        ["4 runs and 3 functions"],
        {("DE", f"F{k + 1}"): (4, SQUARE[:, k].mean()) for k in range(3)},
    ),
    "a bare matrix of one function": (
        {"F1.txt": lines(SQUARE)},
        {},
        ["3 runs and 4 methods"],
        {(f"method {k + 1}", "F1"): (3, SQUARE[k].mean()) for k in range(4)},
    ),
    "curves that rise": (
        {"DE_F1.txt": lines(np.linspace(0, 0.1, 12)[:, None] + [0.1, 0.9, 0.2, 0.8])},
        {},
        ["larger results"],
        {("DE", "F1"): (4, 0.6)},
    ),
    "other checkpoints than the suite's": (
        {"DE_1_30.txt": lines(CURVES)},
        {"suite": "cec2014"},
        ["suite is right"],
        {("DE", "cec2014/1"): (2, 2)},
    ),
    "another suite's checkpoints": (
        {"DE_1_30.txt": lines(CURVES[1:])},
        {"suite": "cec2014"},
        ["of cec2013"],
        {("DE", "cec2013/1"): (2, 2)},
    ),
    "CEC2017 without F30": (
        {"DE.csv": csv(F2=LOW, F29=HIGH)},
        {"suite": "cec2017"},
        ["counts to 30"],
        {("DE", "cec2017/2"): (3, 2.5), ("DE", "cec2017/29"): (3, 20.5)},
    ),
    "unknown variables": ({"DE.mat": {"wert": LOW, "zeit": HIGH}}, ONE, ["only wert"], JUST_DE),
    "variables that are methods": (
        {"x.mat": {"ant": LOW, "bee": HIGH, "CpuTime": LOW}},
        ONE,
        ["is a method"],
        {("ant", "sphere"): (3, 2.5), ("bee", "sphere"): (3, 20.5)},
    ),
    "a cell array": (
        {"DE.mat": {"r": cell_array(LOW, HIGH)}},
        {},
        ["2 functions"],
        {("DE", "F1"): (3, 2.5), ("DE", "F2"): (3, 20.5)},
    ),
    "a cell array of curves": (
        {"DE.mat": {"r": cell_array(CURVES, 2 * CURVES)}},
        {"suite": "cec2014"},
        ["2 functions", "suite is right"],
        {("DE", "cec2014/1"): (2, 2), ("DE", "cec2014/2"): (2, 4)},
    ),
    "a second file of the same runs": (
        {"DE_sphere_D2.txt": lines(LOW), "DE_sphere_D2_zeit.txt": lines(HIGH)},
        {},
        ["DE_zeit is no method"],
        JUST_DE,
    ),
    "a file of a variant": (
        {"DE_sphere_D2.txt": lines(LOW), "DE_sphere_D2_tuned.txt": lines(HIGH)},
        {},
        ["both are methods"],
        JUST_DE | {("DE_tuned", "sphere"): (3, 20.5)},
    ),
    "a stray file": ({"DE.txt": lines(LOW), "z.txt": lines(SQUARE)}, ONE, ["holds no results"], JUST_DE),
    "the same names in two folders": (
        TWO_FOLDERS,
        ONE,
        ["each folder"],
        {("DE (old)", "sphere"): (3, 2.5), ("DE (new)", "sphere"): (3, 20.5)},
    ),
    "a folder too many": (TWO_FOLDERS, ONE, ["new is to be left out"], JUST_DE),
    "unnamed sheets": (
        {"x.xlsx": {"Sheet1": LOW, "Sheet2": HIGH}},
        ONE,
        ["each sheet"],
        {("Sheet1", "sphere"): (3, 2.5), ("Sheet2", "sphere"): (3, 20.5)},
    ),
    "a scale factor that varies": (
        {"x.csv": csv(algorithm="DE", F=[0.5] * 3 + [0.8] * 3, error=LOW + HIGH)},
        ONE,
        ["methods apart"],
        {("DE (F=0.5)", "sphere"): (3, 2.5), ("DE (F=0.8)", "sphere"): (3, 20.5)},
    ),
    "configurations": (
        {"x.csv": csv(algorithm="DE", config=["p"] * 3 + ["q"] * 3, seed=range(6), error=LOW + HIGH)},
        ONE,
        ["only p"],
        JUST_DE,
    ),
    "checkpoints under t": (
        {"DE.csv": csv(run=LOG["run"], t=LOG["gen"], best=FALLING)},
        ONE,
        ["a run's checkpoints"],
        JUST_DE,
    ),
    "a log of a population's statistics": (
        {"DE.csv": csv(**LOG, nevals=50, avg=2 * FALLING, min=FALLING)},
        ONE,
        ["min holds"],
        JUST_DE,
    ),
    "a log for each run, with unknown headings": (
        {
            f"DE_run{k}.csv": csv(epoch=[1, 2, 3], global_best=[9, 8, x], diversity=HIGH)
            for k, x in enumerate(LOW)
        },
        ONE,
        ["global_best holds"],
        JUST_DE,
    ),
    "a short log for each run that gets worse": (
        {f"DE_run{k}.csv": csv(gen=[1, 2, 3], best=[9, 1, x]) for k, x in enumerate(LOW)},
        ONE,
        ["last checkpoint"],
        JUST_DE,
    ),
    "errors and times without headings": (
        {"DE_sphere.txt": lines(np.column_stack([LOW, [0.2, 0.1, 0.3]]))},
        {},
        ["only column 1"],
        JUST_DE,
    ),
    "several variables for each method": (
        {"x.mat": {"DE_fit": LOW, "DE_pop": HIGH, "PSO_fit": HIGH}},
        ONE,
        ["DE_fit, PSO_fit"],
        {("DE_fit", "sphere"): (3, 2.5), ("PSO_fit", "sphere"): (3, 20.5)},
    ),
    "methods beside a stray variable": (
        {"x.mat": {"DE": LOW, "PSO": HIGH, "fit": LOW}},
        ONE,
        ["are methods"],
        BOTH,
    ),
    "a second file for every method": (
        {
            "DE_sphere.txt": lines(LOW),
            "DE_sphere_zeit.txt": lines(HIGH),
            "PSO_sphere.txt": lines(HIGH),
            "PSO_sphere_zeit.txt": lines(LOW),
        },
        {},
        ["DE_zeit is no method"],
        BOTH,
    ),
    "a stray file in every folder": (
        {f"{m}/{name}.txt": lines(x) for m, x in (("DE", LOW), ("PSO", HIGH)) for name in ("cost", "aspect")},
        ONE,
        ["aspect is no method", "each folder"],
        {("cost (DE)", "sphere"): (3, 2.5), ("cost (PSO)", "sphere"): (3, 20.5)},
    ),
    "a sheet too many": ({"DE.xlsx": {"Sheet1": LOW, "Sheet2": HIGH}}, ONE, ["Sheet2 is to be"], JUST_DE),
}


@BOTH_WAYS
@pytest.mark.parametrize("case", ASKED)
def test_following_the_advice_gives_the_right_numbers(follow, case, tmp_path, capsys):
    files, arguments, answers, right = ASKED[case]
    assert means(follow(save(tmp_path, files), arguments, answers, capsys)) == right


@pytest.mark.parametrize("case", ASKED)
def test_no_answer_leads_back_to_its_question(case, tmp_path):
    files, arguments, *_ = ASKED[case]
    folder = save(tmp_path, files)
    with pytest.raises(ValueError) as asked:
        read_results(folder, **arguments)
    assert offered(asked.value)
    for advice in offered(asked.value).values():
        outcome = "read"
        try:
            from_python(folder, arguments | eval(f"dict({advice})"), [], None)
        except ValueError as error:
            outcome = str(error)
        assert outcome.partition("\n")[0] != str(asked.value).partition("\n")[0], advice


def test_a_question_shows_what_was_found(tmp_path):
    with pytest.raises(ValueError) as asked:
        read_results(save(tmp_path, {"x.csv": csv(algorithm="DE", gap=LOW, spread=HIGH)}) / "x.csv")
    assert str(asked.value).splitlines()[:4] == [
        "x.csv: several columns could hold the results.",
        "It begins:",
        "    algorithm  gap  spread",
        "    DE         1.5  10.5",
    ]


CERTAIN = {
    "times and coordinates": ({"x.csv": csv(DE=LOW, PSO=HIGH, time_s=LOW, x1=LOW, DE_time=LOW)}, BOTH),
    "a scale factor F": ({"x.csv": csv(algorithm="DE", F=0.5, best=LOW)}, JUST_DE),
    "an outcome": ({"DE.csv": csv(hit=[0, 1, 1, 0, 1, 0], error=LOW * 2)}, {("DE", "sphere"): (6, 2.5)}),
    "a mean among the runs": ({"x.csv": csv(method="DE", run=[1, 2, 3, "mean"], error=[*LOW, 9])}, JUST_DE),
    "appended runs": ({"DE.csv": csv(nfev=[1, 7, 1, 9, 1, 5], error=[9, 1.5, 9, 3.5, 9, 2.5])}, JUST_DE),
    "a file for each run": ({f"DE_run{k}.txt": lines([9, 8, x]) for k, x in enumerate(LOW)}, JUST_DE),
    "a folder of times": ({"errors/DE.txt": lines(LOW), "times/DE.txt": lines(HIGH)}, JUST_DE),
    "a file of coordinates": ({"DE.txt": lines(LOW), "positions.txt": lines(SQUARE)}, JUST_DE),
    "a sheet of times": ({"DE.xlsx": {"Errors": LOW, "CPU times": HIGH}}, JUST_DE),
    "a struct for each run": (
        {"DE.mat": {"r": np.array([(x, 9.5) for x in LOW], dtype=[("err", "O"), ("time", "O")])}},
        JUST_DE,
    ),
    "a log with a column for each method": ({"x.csv": csv(**LOG, DE=FALLING, PSO=FALLING + 18)}, BOTH),
    "times under t that recur": (
        {"DE.csv": csv(run=range(6), t=[0.1, 0.2] * 3, error=LOW * 2)},
        {("DE", "sphere"): (6, 2.5)},
    ),
    "a log with a column for each function": (
        {"DE.csv": csv(**LOG, sphere=FALLING, ackley=FALLING + 18)},
        JUST_DE,
    ),
    "variants that are called best": (
        {"x.csv": csv(ABC=LOW, ABC_best=HIGH, DE_best=LOW, DE_rand=LOW)},
        {(name, "sphere"): (3, 2.5) for name in ("ABC", "DE_best", "DE_rand")}
        | {("ABC_best", "sphere"): (3, 20.5)},
    ),
    "text that is called .xls": ({"DE.xls": lines(LOW)}, JUST_DE),
    "a title over a list": ({"DE.txt": "Best errors of runs\n" + lines(LOW)}, JUST_DE),
}


@pytest.mark.parametrize("case", CERTAIN)
def test_what_is_certain_needs_no_question_or_warning(case, tmp_path):
    files, right = CERTAIN[case]
    with warnings.catch_warnings(action="error"):
        assert means(read_results(save(tmp_path, files), **ONE)) == right


@pytest.mark.parametrize(
    "files",
    [
        {"x.csv": csv(DE=LOW, zeit=HIGH)},
        {"x.mat": {"DE": LOW, "zeit": HIGH}},
        {"DE.xlsx": {"DE": LOW, "zeit": HIGH}},
        {"DE.txt": lines(LOW), "zeit.txt": lines(HIGH)},
    ],
)
def test_an_unknown_name_beside_a_method_is_warned_of(files, tmp_path):
    with pytest.warns(ResultsWarning, match="only its name makes a method of zeit") as caught:
        read_results(save(tmp_path, files), **ONE)
    (advice,) = re.findall(r"pass (columns=.*)\.", str(caught[0].message))
    assert means(read_results(tmp_path / "files", **ONE, **eval(f"dict({advice})"))) == JUST_DE


def test_a_scale_factor_is_not_the_functions_value(tmp_path):
    study = read_results(save(tmp_path, {"x.csv": csv(method="DE", F=0.5, error=LOW)}), **ONE)
    assert list(study.runs.best) == LOW


def test_columns_may_be_dimensions(tmp_path):
    study = read_results(save(tmp_path, {"DE_sphere.csv": csv(**{"10D": LOW, "30D": HIGH})}))
    assert [(s.method, s.dim, s.results.mean()) for s in study.batches] == [("DE", 10, 2.5), ("DE", 30, 20.5)]


@pytest.mark.parametrize(("gap", "runs"), [("\n", 5), ("", 7)])
def test_statistics_without_a_label_are_no_runs_in_silence(gap, runs, tmp_path):
    folder = save(tmp_path, {"x.txt": "DE PSO\n" + lines(RUNS) + gap + lines(UNDER_RUNS)})
    with pytest.warns(ResultsWarning, match="the mean of"):
        assert [len(s) for s in read_results(folder, **ONE).batches] == [runs, runs]


def test_a_damaged_file_among_others_says_how_to_leave_it_out(tmp_path):
    folder = save(tmp_path, {"DE.txt": lines(LOW), "GA.txt": "1.5\n2.5\ncrashed\n3.5\n"})
    with pytest.raises(ValueError, match="where a number belongs") as refused:
        read_results(folder, **ONE)
    advice = str(refused.value).partition("to leave it out, pass ")[2]
    assert means(read_results(folder, **ONE, **eval(f"dict({advice})"))) == JUST_DE


def test_a_papers_table_of_means_and_deviations_is_no_two_runs(tmp_path):
    table = csv(function=["F1", "F1"], measure=["Mean", "Std"], DE=LOW[:2], PSO=HIGH[:2])
    with pytest.raises(ValueError, match="only statistics"):
        read_results(save(tmp_path, {"x.csv": table}))


MISLEADING = csv(**{"Optimizer": "x", "who": ["DE"] * 3 + ["PSO"] * 3, "error": 7.5, "mean": LOW + HIGH})


@pytest.mark.parametrize(
    "columns",
    [
        {"method": "who", "error": "mean"},
        {"Method": " WHO ", "result": ["Mean"]},
        {"method": 2, "best": 4},
        {"who": "method", "mean": "error"},
        "method=who,error=mean",
        "method = who; error = 4",
    ],
)
def test_columns_overrules_every_heading(columns, tmp_path):
    assert means(read_results(save(tmp_path, {"x.csv": MISLEADING}), columns=columns, **ONE)) == BOTH


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"columns": {"error": "eror"}}, "named 'eror'; did you mean 'error'"),
        ({"columns": {"eror": "x"}}, "unknown role in columns 'eror'; did you mean 'error'"),
        ({"columns": ["error"]}, "columns must pair roles with headings"),
        ({"columns": {"only": "error"}}, "only needs Indicator=Fitness"),
        ({"columns": {"only": "method=GA"}}, "unknown method 'GA'"),
        ({"maximize": True, "values": "errors"}, "maximize goes only with raw values"),
        ({"maximize": "perhaps"}, "maximize must be true or false"),
    ],
)
def test_a_wrong_argument_is_named(arguments, words, tmp_path):
    with pytest.raises(ValueError, match=re.escape(words)):
        read_results(save(tmp_path, {"x.csv": csv(method="DE", error=LOW)}), **ONE, **arguments)

import json
import re
import shutil
import warnings
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat

import paperabc
from paperabc import read_results
from paperabc.experiments.store import Store
from paperabc.studies.reading import cells
from paperabc.studies.reading.formats import sources
from paperabc.studies.remarks import ResultsWarning

pytestmark = pytest.mark.filterwarnings("error::paperabc.studies.remarks.ResultsWarning")

RNG = np.random.default_rng(0)
PROGRESS = -np.sort(-RNG.uniform(1, 300, (14, 5)).round(4), axis=0)
FINALS = pd.DataFrame((RNG.uniform(1, 2, (6, 3)) * [1e4, 1, 1e-4]).round(9), columns=["F1", "F2", "F9"])
TIDY = FINALS.rename_axis("run").reset_index().melt("run", var_name="function", value_name="error")
CEC = {"suite": "cec2014", "dim": 30}
STORE = Path(__file__).parents[1] / "experiments" / "store_v1"


def lines(matrix, separator=" ", form="{}"):
    return "".join(separator.join(form.format(value) for value in row) + "\n" for row in matrix)


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / "files" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


def errors(study):
    return {problem: list(rows.error) for problem, rows in study.runs.groupby("problem")}


EXPECTED = {f"cec2014/{name[1:]}": list(values) for name, values in FINALS.items()}


def test_the_official_format(write):
    study = read_results(write("My_Alg_9_30.txt", lines(PROGRESS)), suite="CEC 2014")
    runs = study.runs
    assert list(runs.columns) == ["method", "problem", "dim", "run", "best", "error", "nfev"]
    assert runs.iloc[0].tolist()[:4] == ["My_Alg", "cec2014/9", 30, 0]
    assert list(runs.error) == list(PROGRESS[-1])
    assert list(runs.best) == list(PROGRESS[-1] + 900)
    assert runs.nfev.isna().all()
    second = study.history.query("run == 1")
    assert list(second.evals) == [3_000, 6_000, 9_000, 15_000, *range(30_000, 300_001, 30_000)]
    assert list(second.error) == list(PROGRESS[:, 1])


COUNTS = [3_000, 6_000, 9_000, 15_000, *range(30_000, 300_001, 30_000)]
SAVED_PROGRESS = {
    "tabs and CRLF": lines(PROGRESS, "\t").replace("\n", "\t\r\n"),
    "semicolons and decimal commas": lines(PROGRESS, ";").replace(".", ","),
    "blanks and decimal commas": lines(PROGRESS).replace(".", ","),
    "commas": lines(PROGRESS, ", "),
    "three-digit exponents": lines(PROGRESS, "  ", "{:.7E}").replace("E+", "E+0"),
    "Fortran": lines(PROGRESS, " ", "{:.7E}").replace("E", "D"),
    "UTF-16": lines(PROGRESS).encode("utf-16"),
    "a title": "Results of F9, D = 30\n\n" + lines(PROGRESS) + "\n\n",
    "transposed": lines(PROGRESS.T),
    "a column of evaluations": lines(np.column_stack([COUNTS, PROGRESS])),
    "labels": "x, Run 1, Run 2, Run 3, Run 4, Run 5\n"
    + "".join(
        f"Error when FEs = {n} , {lines([row], ', ')}" for n, row in zip(COUNTS, PROGRESS, strict=True)
    ),
    "from pandas": pd.DataFrame(PROGRESS).to_csv(),
}


@pytest.mark.parametrize("form", SAVED_PROGRESS)
def test_progress_as_people_save_it(write, form):
    clean = read_results(write("A_9_30.txt", lines(PROGRESS)), suite="cec2014")
    saved = read_results(write("A_F09_D30.txt", SAVED_PROGRESS[form]), suite="cec2014")
    pd.testing.assert_frame_equal(saved.history, clean.history)


WIDE = FINALS.to_csv(index=False)
SAVED_FINALS = {
    "a column per function": WIDE,
    "with an index": FINALS.to_csv(),
    "from R": FINALS.rename(lambda run: run + 1).to_csv(sep=" ").lstrip(" "),
    "from NumPy": "# F1 F2 F9\n" + lines(FINALS.to_numpy()),
    "other spellings": WIDE.replace("F1,F2,F9", 'f01, "F2: Cigar, bent",Function 9'),
    "European Excel": ("Mine;;\n;;\n" + FINALS.to_csv(index=False, sep=";", decimal=",")).encode("utf-8-sig"),
    "quoted decimal commas": FINALS.to_csv(index=False, decimal=","),
    "Unicode text": FINALS.to_csv(index=False, sep="\t", lineterminator="\r\n").encode("utf-16"),
    "a declared separator": "sep=|\n" + FINALS.to_csv(index=False, sep="|"),
    "a row of means": pd.concat([FINALS, FINALS.agg(["mean", "std"])]).to_csv(),
    "a row per function": FINALS.T.rename(columns="Run {}".format).assign(Best=0, Mean=1).to_csv(),
    "rows without a header": FINALS.T.to_csv(header=False),
    "numbered runs and functions": FINALS.T.rename(lambda name: name[1:]).rename_axis("fid").to_csv(),
    "labels with blanks": "Function "
    + " ".join(f"Run {k}" for k in range(6))
    + "\n"
    + FINALS.T.to_csv(header=False, sep=" "),
    "merged cells": TIDY.assign(function=TIDY.function.where(TIDY.run == 0)).to_csv(index=False),
    "a row per run": TIDY.to_csv(index=False),
    "shuffled rows": TIDY.sample(frac=1, random_state=0).rename(columns=str.upper).to_csv(),
    "no run column": TIDY.drop(columns="run").to_csv(index=False, sep="\t"),
}


@pytest.mark.parametrize("form", SAVED_FINALS)
def test_final_results_as_people_save_them(write, form):
    assert errors(read_results(write("mine_2024_05.csv", SAVED_FINALS[form]), **CEC)) == EXPECTED


def test_a_column_per_method_with_unequal_runs(write):
    path = write("F9.csv", "DE,My ABC\n1.5,2.5\n3.5,4.5\n5.5,\n")
    runs = read_results(path, **CEC).runs
    assert runs.groupby("method").error.agg(list).to_dict() == {"DE": [1.5, 3.5, 5.5], "My ABC": [2.5, 4.5]}
    assert list(read_results(path, method="my abc", **CEC).runs.error) == [2.5, 4.5]


def test_one_value_per_line(write):
    runs = read_results(write("ABC_RastriginD30.txt", "74.5\n67.25\n68\n")).runs
    assert runs.iloc[1].tolist()[:6] == ["ABC", "rastrigin", 30, 1, 67.25, 67.25]
    with pytest.warns(ResultsWarning, match="decimal="):
        study = read_results(write("x.txt", "74,5\n67,25\n68\n"), problem="sphere", dim=2, method="Mine")
    assert study.runs[["method", "best"]].to_numpy().tolist() == [["Mine", v] for v in (74.5, 67.25, 68)]


def test_a_number_after_a_functions_name_is_its_dimension(write):
    write("ABC/sphere_30.txt", "1.5\n2.5\n")
    file = write("ABC/sphere_60.txt", "3.5\n4.5\n")
    assert [(s.method, s.dim) for s in read_results(file.parent).batches] == [("ABC", 30), ("ABC", 60)]
    assert list(read_results(file, dim=10).runs.best) == [3.5, 4.5]


def test_a_workbook_with_a_sheet_per_dimension(tmp_path):
    with pd.ExcelWriter(tmp_path / "Mine.xlsx") as book:
        (2 * FINALS).to_excel(book, sheet_name="D=10", index=False)
        FINALS.to_excel(book, sheet_name="30D", startrow=2, startcol=1)
        FINALS.mean().to_excel(book, sheet_name="Mean")
    assert list(read_results(tmp_path / "Mine.xlsx", suite="cec2014").runs.dim.unique()) == [10, 30]
    assert errors(read_results(tmp_path / "Mine.xlsx", **CEC)) == EXPECTED


def test_a_matlab_matrix_either_way_round(tmp_path):
    values = RNG.uniform(1, 2, (51, 30)) * np.logspace(-3, 3, 30)
    savemat(tmp_path / "D10.mat", {"a": values, "all": {"b": values.T}, "runs": 51}, do_compression=True)
    runs = read_results(tmp_path / "D10.mat", suite="cec2017").runs.query("problem == 'cec2017/5'")
    assert runs.groupby("method").error.agg(list).to_dict() == {
        name: list(values[:, 4]) for name in ("a", "all.b")
    }


def test_a_folder_and_its_zip(write, tmp_path):
    for method, factor in {"A": 1, "B": 2}.items():
        for number in (10, 2):
            write(f"{method}/D30/F{number}.txt", lines(factor * PROGRESS))
    write("__MACOSX/._F2.txt", b"\0\5")
    write("plot.png", b"\x89PNG")
    study = read_results(tmp_path / "files", suite="cec2014")
    assert [(s.method, s.case) for s in study.batches] == [
        (m, f"cec2014/{k}, D = 30") for m in "AB" for k in (2, 10)
    ]
    packed = shutil.make_archive(tmp_path / "packed", "zip", tmp_path / "files")
    pd.testing.assert_frame_equal(read_results(packed, suite="cec2014").history, study.history)
    write("README.txt", "Made in 2024 by us.\n")
    with pytest.warns(ResultsWarning, match="README.txt: skipped"):
        pd.testing.assert_frame_equal(read_results(tmp_path / "files", suite="cec2014").runs, study.runs)


def test_one_function_shows_that_a_methods_other_numbers_are_errors_too(write):
    write("A_11_30.txt", lines(PROGRESS + 1_100))
    folder = write("A_9_30.txt", lines(PROGRESS)).parent
    assert read_results(folder, method="Mine", **CEC).runs.error.max() == PROGRESS[-1].max() + 1_100


def test_raw_values_become_errors(write):
    path = write("mine.csv", FINALS.add([100, 200, 900]).to_csv(index=False))
    with pytest.raises(ValueError, match="values='errors' or values='raw'"):
        read_results(path, **CEC)
    assert errors(read_results(path, values="raw", **CEC))["cec2014/2"] == pytest.approx(list(FINALS.F2))


def strayed(change):
    matrix = PROGRESS.copy()
    change(matrix)
    return lines(matrix)


DOUBTFUL = {
    "suite=": ("A_9_30.txt", lines(PROGRESS), {}),
    "dim=": ("A.csv", WIDE, {"suite": "cec2014"}),
    "problem=": ("A.txt", "1.5\n2.5\n", {"dim": 2, "values": "raw"}),
    "values=": ("A.csv", WIDE, {"suite": "ours", "dim": 2}),
    "layout='runs-by-functions'": (
        "A.txt",
        lines(FINALS.to_numpy()),
        {"suite": "ours", "dim": 2, "values": "raw"},
    ),
    "encoding=": ("A.csv", ("Müller\n" + WIDE).encode("cp1252"), CEC),
    "cec2015-mex": ("A.csv", "F12\n1.5\n2.5\n", {"suite": "cec2015", "dim": 30}),
    "may be raw values": ("A_9_30.txt", lines(PROGRESS + 900), CEC),
    "all runs are identical": ("A.csv", "F9\n1.5\n1.5\n1.5\n", CEC),
    "some runs are identical": ("A_9_30.txt", lines(PROGRESS[:, [0, 1, 1]]), CEC),
    "errors rise from one": ("A_9_30.txt", strayed(lambda matrix: matrix.put(30, 999)), CEC),
    "below the optimum": ("A.csv", WIDE, CEC | {"values": "raw"}),
    "F1 has no results": ("A.csv", "F1,F9\n,1.5\n,2.5\n", CEC),
    "NaN were left out": ("A.csv", "F9\n1.5\nNaN\n2.5\n", CEC),
    "dimension before the function": ("A_30_9.txt", lines(PROGRESS), {"suite": "cec2014"}),
    "budgets differ": ("F9.csv", "method,run,error,nfev\na,1,1.5,100\nb,1,2.5,200\n", CEC),
    "differ only in case": ("F9.csv", "method,run,error\nDE,1,1.5\nde,2,2.5\n", CEC),
}


@pytest.mark.parametrize("words", DOUBTFUL)
def test_one_warning_names_what_is_open_or_odd(write, words):
    name, content, arguments = DOUBTFUL[words]
    with pytest.warns(ResultsWarning, match=re.escape(words)) as caught:
        read_results(write(name, content), **arguments)
    assert len(caught) == 1


def test_runs_that_follow_each_other_along_the_lines(write):
    with pytest.warns(ResultsWarning, match="errors rise"):
        study = read_results(write("A_9_30.txt", lines(PROGRESS.T.reshape(14, 5))), **CEC)
    assert list(study.runs.error) == list(PROGRESS[-1])


def test_a_last_row_that_was_never_written(write):
    with pytest.warns(ResultsWarning, match="never to have been written"):
        study = read_results(write("A_9_30.txt", strayed(lambda matrix: matrix[-1].fill(0))), **CEC)
    assert list(study.runs.error) == list(PROGRESS[-2])
    assert study.batches[0].budget == 270_000


def test_a_last_row_of_evaluations(write):
    path = write("A_4_10.txt", lines([*PROGRESS[[0, 0]], *PROGRESS, [200_000] * 4 + [150_000]]))
    runs = read_results(path, suite="cec2022").runs
    assert list(runs.error) == list(PROGRESS[-1])
    assert list(runs.nfev) == [200_000] * 4 + [150_000]


REFUSED = {
    "holds no runs, only statistics": ("A.csv", "f,DE,PSO\n1,1.5 ± 0.1,2e-3 ± 1e-4\n"),
    "statistics of them": ("A.csv", "function,algorithm,mean,sd,best\nF1,DE,1.5,0.1,1.0\n"),
    "table of means": ("A.csv", "function,DE,PSO\nF1,1.5,2.5\nF2,3.5,4.5\n"),
    "no table of numbers": ("A.csv", ""),
    "a falling curve for each name": ("F9.csv", "DE PSO ABC GA ES\n" + lines(PROGRESS)),
    "line 2 has '111": ("A.csv", "F1,F2\n" + "1" * 100_000 + "x,2\n1.5,2\n3.5,4\n"),
    "line 3 has 'oops'": ("A.csv", "F1,F2\n1.5,2.5\noops,3.5\n4.5,5.5\n"),
    "whether its rows or its columns": ("A.txt", lines(RNG.uniform(1, 2, (12, 12)))),
    "rise along both": ("A_9_30.txt", lines(RNG.uniform(1, 2, (14, 20)))),
    "as in cec2015": ("A_9_30.txt", lines([*PROGRESS[[0, 0, 0]], *PROGRESS])),
    "cut short": ("A_9_30.txt", lines(PROGRESS).rsplit(" ", 2)[0]),
    "no F31": ("A_31_30.txt", lines(PROGRESS)),
    "the files say D = 50": ("A_9_50.txt", lines(PROGRESS)),
    "lines 2 and 3 both hold run 1": ("F9.csv", "run,colony,error\n1,20,1.5\n1,50,2.5\n"),
    "decimal=": ("A.csv", "F1;F2\n1,234;1.234\n"),
    "not a whole .xlsx": ("A.xlsx", "text"),
    "not a whole .mat": ("A.mat", "text" * 50),
    "not a whole zip": ("A.zip", "text"),
    "-v7": ("A.mat", "MATLAB 7.3 MAT-file"),
    "not a whole .xls workbook": ("A.xls", b"\xd0\xcf\x11\xe0" + bytes(600)),
    "not a whole .ods": ("A.ods", "text"),
    "JSON format, which is not read; load it with pandas.read_json, and export a CSV": ("A.json", "[1, 2]"),
    "NumPy's format": ("A.npy", "text"),
    "unpack it first": ("A.tar.gz", "text"),
}


@pytest.mark.parametrize("words", REFUSED)
def test_a_refusal_names_the_cause(write, words):
    with pytest.raises(ValueError, match=re.escape(words)):
        read_results(write(*REFUSED[words]), **CEC)


def test_two_files_with_the_same_labels_are_not_pooled(write):
    paths = [write(f"{folder}/A_9_30.txt", lines(PROGRESS)) for folder in ("old", "new")]
    with pytest.raises(ValueError, match="both hold A on cec2014/9"):
        read_results(paths[0].parents[1], **CEC)


def test_size_limits_hold_for_what_is_unpacked(tmp_path, write, monkeypatch):
    with zipfile.ZipFile(tmp_path / "big.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("A.txt", bytes(sources.MAX_FILE_SIZE + 1))
    shutil.copy(tmp_path / "big.zip", tmp_path / "big.xlsx")
    savemat(tmp_path / "big.mat", {"a": np.zeros(sources.MAX_FILE_SIZE // 8 + 1)}, do_compression=True)
    for name in ("big.zip", "big.xlsx", "big.mat"):
        with pytest.raises(ValueError, match="the limit is 50 MB"):
            read_results(tmp_path / name)
    monkeypatch.setattr(cells, "MAX_CELLS", 50)
    with pytest.raises(ValueError, match="more than 50 cells"):
        read_results(write("A_9_30.txt", lines(PROGRESS)))


@pytest.mark.parametrize("frame", ["runs", "history"])
def test_a_studys_own_frames_come_back(tmp_path, frame):
    problems = {"himmelblau": "himmelblau", "mine": (lambda x: x @ x - 1, [(-1, 1)] * 2)}
    study = paperabc.compare({"=a": "abc", "b": "abcpw"}, problems, runs=2, max_evals=200, dim=2)
    getattr(study, frame).to_csv(tmp_path / "runs.csv", index=False)
    pd.testing.assert_frame_equal(read_results(tmp_path / "runs.csv").runs, study.runs)


@pytest.mark.filterwarnings("ignore:Using a stand-in")
def test_a_papers_runs_get_the_names_of_their_problems(tmp_path, no_data):
    rep = paperabc.Reproduction(
        "abcpw", scale="smoke", functions="f1,F1", algorithms="ABC", output_dir=tmp_path
    )
    rep.run()
    rep.scorecard()
    runs = read_results(rep.folder).runs
    assert sorted(runs.best) == sorted(rep.results.runs.best)
    assert list(runs.problem.unique()) == ["sphere", "cec2005/1 (F1) (stand-in)"]


def test_a_released_store_is_read_whole_and_left_alone(tmp_path):
    store = shutil.copytree(STORE, tmp_path / "store", ignore=shutil.ignore_patterns("expected.json"))
    before = sorted(store.iterdir())
    expected = {
        json.loads(key)["method"]: v for key, v in json.loads((STORE / "expected.json").read_text()).items()
    }
    for path in (store, shutil.make_archive(tmp_path / "store", "zip", store)):
        study = read_results(path)
        assert study.runs.groupby("method").error.agg(list).to_dict() == expected
        assert set(study.runs.problem) == {"sphere"}
        assert len(study.best_point("abc")) == 2
    assert sorted(store.iterdir()) == before


def test_a_store_keeps_each_edition_of_a_users_function(tmp_path):
    for level in (1, 2):
        (tmp_path / "level").write_text(str(level))
        problem = paperabc.problem(lambda x: float((tmp_path / "level").read_text()), bounds=[(0, 1)])
        paperabc.compare("abc", problem, runs=2, max_evals=5, store_dir=tmp_path / "store")
    with pytest.warns(ResultsWarning, match="identical"):
        runs = read_results(tmp_path / "store").runs
    assert runs.groupby("method").best.agg(list).to_dict() == {"abc": [2, 2], "abc #2": [1, 1]}


def test_a_stores_revisions_options_and_variants_stay_apart(tmp_path):
    problems = ["sphere", paperabc.problem("sphere", dim=2, bounds=(1, 2))]
    ours = paperabc.compare(
        ["abc", ("abc", {"limit": 3})], problems, dim=2, runs=2, max_evals=50, store_dir=tmp_path
    )
    old = {key: json.loads(key) for key in json.loads((STORE / "expected.json").read_text())}
    with Store(tmp_path) as store:
        for (key, number), run in Store(STORE).find(old, old).items():
            store.add(
                json.dumps(old[key] | {"revision": "0.0", "function": "older", "max_evals": 50}), number, run
            )
    runs = read_results(tmp_path).runs
    assert len(runs) == len(ours.runs) + 4
    assert runs.groupby(["method", "problem"]).size().eq(2).all()
    assert runs[runs.method.str.contains("revision=0.0")].problem.tolist() == ["sphere"] * 2
    assert runs[runs.problem.str.startswith("sphere (variant")].error.isna().tolist() == [True] * 4


@pytest.mark.parametrize(
    ("name", "arguments", "count", "mean"),
    [
        ("cec2014-lshade", {"problem": "cec2014/9"}, 51, 6.784876),
        ("FCDE_9_30.txt", {"suite": "cec2014"}, 51, 135.26528),
        ("b3e3pbest_9_30.txt", {"suite": "cec2014"}, 51, 45.12717),
        ("ABC-X-LS_4_30.txt", {"suite": "cec2015"}, 51, 2.191937),
        ("MOS-CEC2013_5_10.csv", {"suite": "cec2017"}, 51, 16.41588),
        ("NL-SHADE-LBC_4_10.txt", {}, 30, 1.162435),
        ("D10_cPSO_final.mat", {"suite": "cec2017", "problem": 5}, 51, 36.96504),
        ("NBIPOPCMA-ES.xlsx", {"dim": 30, "problem": "F8"}, 51, 20.90561),
        ("OriginalPSO_best_fit.csv", {"problem": "f1"}, 10, 5.487286e10),
        ("F52017.csv", {"method": "PSS"}, 10, 0.01448420),
        ("cec2017-jso", {"suite": "cec2017", "problem": 5}, 51, 8.556780),
        ("entrants/FERDE", {"suite": "cec2014", "problem": 17}, 51, 1741.495607),
        ("ABC-Author-Matlab_RastriginD30.txt", {}, 100, 63.74211),
    ],
)
def test_real_files(data_folder, name, arguments, count, mean):
    path = data_folder / "results" / name
    if not path.exists():
        pytest.skip(f"PAPERABC_DATA lacks results/{name}")
    with warnings.catch_warnings(action="ignore", category=ResultsWarning):
        runs = read_results(path, **arguments).runs
    assert (len(runs), runs.error.fillna(runs.best).mean()) == (count, pytest.approx(mean, rel=1e-6))

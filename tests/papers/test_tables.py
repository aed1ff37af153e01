"""The papers' tables, from the shipped runs."""

import re
from types import SimpleNamespace

import pandas as pd
import pytest
from helpers import compile_latex

import paperabc
from paperabc.papers.registry import PAPERS, Reproduction
from paperabc.problems.descriptions import FORMULAS
from paperabc.problems.latex_formulas import LATEX
from paperabc.replication.tables.notes import on_runs
from paperabc.reports.tables.table import Entry, Row, Table

COUNTS = {"abcmse": 16, "abcpw": 15, "ael": 10, "psabc": 12, "sdabc": 24}
IEEE_COLUMN, IEEE_TEXT = 252, 516  # points


@pytest.fixture(scope="module")
def sdabc(tmp_path_factory):
    return Reproduction("sdabc", dims=30, output_dir=tmp_path_factory.mktemp("sdabc"))


@pytest.mark.parametrize("paper", PAPERS)
def test_each_table_fills_the_width_of_one_journal_page_at_7_pt_or_more(paper, no_data, tmp_path):
    rep = Reproduction(paper, output_dir=tmp_path)
    assert rep.table_numbers == list(range(1, COUNTS[paper] + 1))
    tables = {f"table_{number:02}.tex": (number, rep.table(number)) for number in rep.table_numbers}
    floats = compile_latex(tmp_path, sorted(rep.folder.glob("*.tex")), ["IEEEtran"])
    for (_, name), found in floats.items():
        assert all(one.size >= 7 and one.width == one.line_width for one in found), name
    for name, (number, table) in tables.items():
        (only,) = floats["IEEEtran", name]
        is_large = table and number in rep.paper.tables and len(table.columns) > 2
        assert only.width in ([IEEE_TEXT] if is_large else [IEEE_COLUMN, IEEE_TEXT]), name


def test_every_formula_is_mathematics_that_compiles(tmp_path):
    assert set(FORMULAS) - set(LATEX) == {"lunacek"}  # which is told in words
    rows = [Row((name,), [Entry(FORMULAS[name], latex=source)]) for name, source in LATEX.items()]
    Table("All", ["name"], ["formula"], rows, pd.DataFrame()).save(tmp_path / "t.tex")
    compile_latex(tmp_path, [tmp_path / "t.tex"], ["plain", "IEEEtran"])


def test_a_table_holds_one_reading_and_counts_its_verdicts_in_a_sentence(sdabc):
    described, chosen = sdabc.table(3), sdabc.table("Table 3", reading="Chosen")
    assert [len([row for row in table.rows if not row.total]) for table in (described, chosen)] == [28, 28]
    differ = [
        a.text != b.text for a, b in zip(described.rows[2].entries, chosen.rows[2].entries, strict=True)
    ]
    assert differ == [len(sdabc.results.readings(label)) > 1 for label in sdabc.paper.tables[3].algorithms]
    scores = sdabc.scores.query("table == '3' and reading == 'described'")
    assert described.summary == f"{scores.verdict.isin(['match', 'close']).sum()} of the 196 means reproduce."
    ends = {file.name.removeprefix("table_03") for file in sdabc.folder.glob("table_03*.tex")}
    assert ends == {".tex", "_compared.tex", "_chosen.tex", "_chosen_compared.tex"}


def test_the_csv_has_every_reading_and_one_value_to_a_cell(sdabc):
    sdabc.table(3)
    data = pd.read_csv(sdabc.folder / "table_03.csv")
    assert set(data.mark.dropna()) == {"win", "tie", "loss"}
    assert data.reading.nunique() > 1 and not data.duplicated(["function", "algorithm", "reading"]).any()


def test_latex_never_calls_a_quoted_number_ours(sdabc):
    source = sdabc.table(17).to_latex(printed=True)
    ours, theirs = (re.search(rf"& {name} &(.*)", source)[1].split("&") for name in ("Ours", "Paper"))
    assert [bool(cell.strip()) for cell in ours] == [False] * 6 + [True]
    assert all(cell.strip() for cell in theirs)


def test_bold_type_respects_ties(sdabc):
    rows = {row.labels[0].split()[0]: row.entries for row in sdabc.table(3).rows}
    assert [entry.bold for entry in rows["f3"]] == [False] * 6 + [True]
    assert all(entry.bold == (entry.text == "3.82e-04") for entry in rows["f8"])
    assert all(entry.bold for entry in rows["F15CEC2015"])
    assert rows["f10"][0].bold and rows["f10"][0].text != rows["f10"][-1].text  # both at Ackley's floor


def test_unknown_numbers_and_readings_get_a_suggestion(sdabc):
    with pytest.raises(ValueError, match=r"unknown table 25; did you mean 24\?"):
        sdabc.table(25)
    with pytest.raises(ValueError, match="the paper's tables are 1, 2, 3"):
        sdabc.table("errors")
    with pytest.raises(ValueError, match="did you mean 'chosen'"):
        sdabc.table(3, reading="choosen")
    with pytest.raises(ValueError, match="nothing was run at D = 50; choose from 30"):
        sdabc.main_table(50)


def test_a_table_that_was_not_run_is_empty_and_replaces_its_files(sdabc):
    stale = sdabc.folder / "table_04_compared.tex"
    sdabc.table(3).save(stale, printed=True)
    assert not sdabc.table(4)
    assert "Not run" in stale.read_text("utf-8")
    assert sdabc.table(5).groups == ["D = 30", "D = 30"]


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"max_evals": 2000}, "These runs had 2,000 evaluations and the paper's had 150,000"),
        ({"options": {"colony_size": 10}}, "The options of ABCMSE were changed"),
    ],
)
def test_a_table_says_when_ours_cannot_be_compared(parameters, words, tmp_path):
    few = {"functions": "f1", "dims": 30, "algorithms": "ABCMSE", "runs": 5, "workers": 1}
    rep = Reproduction("abcmse", output_dir=tmp_path, **few, **parameters)
    for table in (rep.table(8), rep.main_table()):
        assert all(words in form for form in (table.to_html(), table.to_latex(), table.to_markdown()))
        assert not table.summary


def test_a_users_name_is_only_a_name(tmp_path):
    table = paperabc.paper_table("abcmse", 8, "gabc", name="GABC2 [c=1]", functions="f1", runs=5, workers=1)
    assert table.columns[0] == "GABC2 [c=1]"
    assert re.fullmatch(r"\d\.\d\de-\d+", table.rows[0].entries[0].text)


def test_a_note_says_which_results_have_fewer_runs():
    def note(*cells):
        made = [
            (SimpleNamespace(algorithm=SimpleNamespace(label=a), dim=dim), runs) for a, dim, runs in cells
        ]
        return on_runs([SimpleNamespace(experiment=e, runs=range(runs)) for e, runs in made])

    usual = [("A", 60, 20), ("B", 60, 20)]
    assert note(*usual) == "Each result is from 20 runs."
    assert note(*usual, ("C", 60, 5)) == "Each result is from 20 runs, but from 5 for C."
    assert note(*usual, ("A", 500, 10)) == "Each result is from 20 runs, but from 10 at D = 500."
    assert note(*usual, ("A", 60, 10)) == "Each result is from 10 to 20 runs."

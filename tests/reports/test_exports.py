import csv
import io
import re
import sys

import numpy as np
import pandas as pd
import pytest
from helpers import PREAMBLES, compile_latex

from paperabc.reports.tables.table import Entry, Row, Table
from paperabc.reports.text import latex, minus, number

NAMES = ["my_ABC 100% & <b>more</b>", "=SUM(A1)", "[x] $1 #2 ~^\\{ | ω", "*", "-2+3", "@me"]


@pytest.fixture
def table():
    frame = pd.DataFrame({"name": NAMES, **{name: np.linspace(-1.5, 1, 6) for name in NAMES}})
    return Table.of(NAMES[0], frame, note=NAMES[2])


def test_names_stay_text_in_latex(table, tmp_path):
    table.save(tmp_path / "t")
    assert r"my\_ABC 100\% \& \textless{}b\textgreater{}" in table.to_latex()
    compile_latex(tmp_path, [tmp_path / "t.tex"])


def test_names_stay_text_in_html_and_markdown(table):
    assert "<b>more" not in table.to_html() + table.to_markdown()
    assert "100% &amp; &lt;b&gt;more" in table.to_html()
    lines = [line.replace("\\|", "") for line in table.to_markdown().splitlines() if line.startswith("|")]
    assert {line.count("|") for line in lines} == {8}


def test_names_stay_text_in_a_spreadsheet_and_numbers_stay_numbers(table):
    header, *rows = csv.reader(io.StringIO(table.to_csv()))
    assert header[1:] == [row[0] for row in rows] == [NAMES[0], "'=SUM(A1)", NAMES[2], "*", "'-2+3", "'@me"]
    assert rows[0][1] == "-1.5"


def test_save_follows_an_extension_but_not_any_dot(table, tmp_path):
    table.save(tmp_path / "new" / "a.tex").save(tmp_path / "new" / "v1.2")
    assert sorted(path.name for path in (tmp_path / "new").iterdir()) == [
        "a.tex",
        "v1.2.csv",
        "v1.2.md",
        "v1.2.tex",
    ]


def test_numbers():
    values = [0.0, -0.0, 1.5e-200, 0.25, 999.7, 100.0, np.inf, np.nan]
    assert list(map(number, values)) == ["0", "0", "1.50e-200", "0.250", "1.00e+03", "100", "inf", "–"]


def results(methods, cases=30, scale=1e-29):
    """Shaped as a paper's table: a row for each function, and totals. The second column misses."""
    rng = np.random.default_rng(0)

    def entry(k, case):
        mean, sd, printed = (number(value) for value in scale * rng.uniform(1, 9, 3))
        verdict = "worse" if k == 1 else "match"
        return Entry(mean, verdict, k == case % 8, sd, str(rng.choice(list("+=-"))), printed=printed)

    rows = [
        Row((f"F{case + 1} Rotated Rastrigin", "30"), [entry(k, case) for k in range(len(methods))])
        for case in range(cases)
    ]
    rows.append(Row(("+/=/-", ""), [Entry("12/10/8", printed="11/11/8")] * len(methods), total=True))
    notes = {"note": "Our note.", "printed_note": "As printed.", "summary": "Most means reproduce."}
    return Table("Table 3. Errors", ["function", "D"], methods, rows, pd.DataFrame({"a": [1]}), **notes)


EIGHT = [
    "ABC",
    "AEL+ABCVSS †",
    "DFSABC_elite",
    "ABCPW [three-as-one]",
    "My new ABC",
    "GABC",
    "qABC",
    "CMA-ES",
]


def test_tables_of_any_shape_fit_every_layout(tmp_path):
    prose = pd.DataFrame({"claim": ["It is better on most functions. " * 9] * 40, "name": "W" * 150})
    tables = [
        results(EIGHT).with_options(printed=True),
        results(EIGHT, scale=1e-200).with_options(printed=False, verdicts=False),
        results([*EIGHT, "ninth"], 3).with_options(printed=False, verdicts=False),
        Table.of("One tall row", pd.DataFrame({"misses": ["f1 (1e-08 against 0); " * 400]}), 0),
        results(EIGHT[:1], scale=-1e3),
        results([f"method {k}" for k in range(20)], 3),
        results(["a_very_long_name" * 6, "M" * 60, *EIGHT[:3]], 2).with_options(caption="W" * 200),
        Table.of("Prose", prose, 0, note="A long note. " * 60),
        Table.of(
            "Names",
            pd.DataFrame({"蜂群": ["Zoë Łącki", "Пчела 🐝", "a\tb\nc", "[x] ‖xᵢ²‖ ½ √π", "e\u0301"], "n": 1}),
        ),
        Table.of("Nothing", pd.DataFrame()),
    ]
    files = [tmp_path / f"{k}.tex" for k in range(len(tables))]
    for table, file in zip(tables, files, strict=True):
        table.save(file)
    compile_latex(tmp_path, files, PREAMBLES)


def test_the_check_notices_a_table_that_is_too_wide(tmp_path):
    (tmp_path / "t.tex").write_text(results(EIGHT).to_latex().replace("table*", "table"), "utf-8")
    with pytest.raises(AssertionError, match=r"twocolumn, t\.tex: Overfull"):
        compile_latex(tmp_path, [tmp_path / "t.tex"])


def on_pages(source):
    """The floats for a journal's page, and those for a small one."""
    return [part.split(r"\begin{table")[1:] for part in source.split("\\else % the same table")]


@pytest.mark.parametrize("printed", [True, False])
def test_eight_algorithms_take_one_journal_page_and_continue_on_a_small_one(printed):
    journal, small = on_pages(results(EIGHT).to_latex(printed=printed))
    assert len(journal) == 1 < len(small)
    assert all("(continued)" in content and r"\caption" not in content for content in small[1:])
    assert re.findall(r"\bF(\d+)", journal[0]) == [str(k) for k in range(1, 31)]
    assert set(re.findall(r"\bF(\d+)", "".join(small))) == {str(k) for k in range(1, 31)}
    for floats in (journal, small):
        assert all(name in "".join(floats) for name in ("AEL+ABCVSS", r"DFSABC\_elite", "CMA-ES"))


def test_a_continued_table_names_its_first_row_in_full():
    frame = pd.DataFrame({"function": "Sphere", "setting": range(100), "mean": 1.5})
    for floats in on_pages(Table.of("", frame, labels=2).to_latex()):
        assert [content.count("Sphere") for content in floats] == [1, 1]


def test_only_a_wide_table_spans_both_columns():
    assert r"\begin{table}" in results(EIGHT[:1], 2).to_latex()
    assert r"\begin{table}" not in results(EIGHT[:4], 2).to_latex()


def test_minus_signs_are_real_and_hyphens_stay():
    typed = ["-1.5e-08", "(-3)", "+/=/-", "-", "+ -", "+, = and -: so", "-inf"]
    assert [minus(words) for words in typed] == [words.replace("-", "−") for words in typed]
    kept = ["PS-ABC", "Tables 2-4", "three-as-one", "run-2", "a - b"]
    assert [minus(words) for words in kept] == kept


def test_a_formula_in_plain_text_is_typeset():
    assert latex("Σ ⌊xᵢ₊₁⌋² 10⁻⁶") == r"$\Sigma$ $\lfloor$x$_{i+1}$$\rfloor$$^{2}$ 10$^{-6}$"


def test_a_column_has_one_notation():
    table = Table.of("", pd.DataFrame({"f": list("abc"), "x": [0.025, 1e-5, 0.0], "y": [1.5, 22.5, 333.0]}))
    assert [[entry.text for entry in row.entries] for row in table.rows] == [
        ["2.50e-02", "1.50"],
        ["1.00e-05", "22.5"],
        ["0", "333"],
    ]


def test_our_numbers_and_the_comparison_are_two_files(tmp_path):
    table = results(EIGHT[:2], 2).save(tmp_path / "my errors")
    own, compared = ((tmp_path / f"my errors{end}.tex").read_text("utf-8") for end in ("", "_compared"))
    entry = table.rows[0].entries[0]
    sd, printed = (latex(minus(text)) for text in (entry.sd, entry.printed))
    assert "\\caption{Errors}\n\\label{tab:my-errors}" in own
    assert "paper's Table 3: Most means reproduce.}\n\\label{tab:my-errors-compared}" in compared
    assert sd in own and sd not in compared
    assert all(words in compared and words not in own for words in (printed, "As printed", "bigtriangleup"))


def test_options(tmp_path):
    table = results(EIGHT[:2], 2)
    table.save(tmp_path / "b", caption="50%", label="tab:b_1", printed=False)
    table.save(tmp_path / "c.tex", printed=True)
    assert sorted(file.name for file in tmp_path.glob("*.tex")) == ["b.tex", "c.tex"]
    assert "\\caption{50\\%}\n\\label{tab:b_1}" in (tmp_path / "b.tex").read_text("utf-8")
    assert "Paper" in (tmp_path / "c.tex").read_text("utf-8")
    assert "▲" in table.to_markdown()
    assert "▲" not in table.to_markdown(verdicts=False) + table.to_html(verdicts=False)
    assert "▲" in table.to_markdown(printed=False, verdicts=True)
    assert "As printed" in table.with_options(printed=False).to_markdown(printed=True)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("t.xlsx", {}, r"format \.xlsx: end the name in \.csv, \.md, \.tex"),
        ("t", {"label": "a}%"}, "label may hold"),
        ("t", {"printed": "no"}, "printed must be True or False"),
        ("t", {"caption": 3}, "caption must be text"),
    ],
)
def test_bad_input_writes_nothing(table, tmp_path, name, options, message):
    with pytest.raises(ValueError, match=message):
        table.save(tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_excel_is_told_the_encoding_only_where_it_matters(tmp_path):
    for name, start in {"ABC": b"name", "ABCM † ω": b"\xef\xbb\xbfname"}.items():
        frame = pd.DataFrame({"name": [name], "mean": [-1e-300]})
        Table.of("", frame).save(tmp_path / "t.CSV")
        assert (tmp_path / "t.CSV").read_bytes().startswith(start)
        pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "t.CSV"), frame)


def test_a_tally_is_not_a_date():
    assert Table.of("", pd.DataFrame({"tally": ["12/3/5"]})).to_csv() == "tally\n 12/3/5\n"


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii", "utf-8"])
def test_printing_on_any_console(encoding, monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr(sys, "stdout", console)
    print(results(["ω 蜂", "b"], 1), flush=True)
    shown = console.buffer.getvalue().decode(encoding)
    expected = ["ω 蜂", "▲ ours is worse"] if encoding == "utf-8" else ["omega (U+8702)", "^ ours is worse"]
    assert all(words in shown for words in expected)


def test_html_shows_every_number_and_tints_only_misses_without_a_style_sheet():
    table = results(EIGHT)
    page = table.to_html()
    assert "<style" not in page and "<details" not in page
    cells = re.findall("<td(.*?)>(.*?)</td>", page)
    tinted = "".join(content for style, content in cells if "background" in style)
    for entry in (entry for row in table.rows for entry in row.entries):
        assert minus(entry.text) in page and minus(entry.printed) in page
    assert tinted.count("▲") == tinted.count("<small") == 30
    assert page.index("12/10/8") < page.index("F1 ")
    lines = [re.sub("<.*?>", "", content) for _, content in cells]
    assert not [line for line in lines if "-" in line or " " in line]  # where a browser would break


def test_a_table_without_results_is_false_and_shows_as_one_line():
    empty = Table.of("Table 9. Errors", pd.DataFrame(columns=["function", "mean"]))
    assert empty.is_empty and not empty and results(EIGHT, 1)
    assert empty.to_html() == "<p><i>Table 9. Errors: not run with these parameters.</i></p>"

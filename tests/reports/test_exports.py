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
    """Shaped as a paper's table: our row and the printed one for each function, and totals."""
    rng, rows = np.random.default_rng(0), []

    def entry(**signs):
        mean, sd = (number(value) for value in scale * rng.uniform(1, 9, 2))
        return Entry(mean, sd=sd, mark=str(rng.choice(list("+=-"))), **signs)

    for case in range(cases):
        labels = (f"F{case + 1} Rotated Rastrigin", "30")
        ours = [entry(verdict="match", bold=k == case % 8, rank=str(k + 1)) for k in range(len(methods))]
        rows += [Row((*labels, "ours"), ours), Row((*labels, "printed"), [entry() for _ in methods], True)]
    rows.append(Row(("+/=/-", "", "ours"), [Entry("12/10/8")] * len(methods), total=True))
    notes = {"note": "Mean (SD).", "printed_note": "As printed.", "verdict_note": "✓ match."}
    return Table("Table 3. Errors", ["function", "D", ""], methods, rows, pd.DataFrame({"a": [1]}), **notes)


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
        results(EIGHT),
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


@pytest.mark.parametrize("printed", [True, False])
def test_eight_algorithms_stand_side_by_side_and_rows_continue(printed):
    source = results(EIGHT).to_latex(printed=printed, verdicts=printed)
    floats = source.split(r"\begin{table*}")[1:]
    assert len(floats) > 1
    assert all("GABC & qABC" in content and "AEL+" in content and "CMA-" in content for content in floats)
    assert all("(continued)" in content for content in floats[1:])
    assert re.findall(r"\bF(\d+)", source) == [str(k) for k in range(1, 31)]
    assert source.count(r"\caption") == source.count(r"\label") == 1


def test_a_continued_table_names_its_first_row_in_full():
    frame = pd.DataFrame({"function": "Sphere", "setting": range(100), "mean": 1.5})
    floats = Table.of("", frame, labels=2).to_latex().split(r"\midrule")[1:]
    assert [content.count("Sphere") for content in floats] == [1, 1]


def test_only_a_wide_table_spans_both_columns():
    assert r"\begin{table}" in results(EIGHT[:1], 2).to_latex()


def test_minus_signs_are_real_and_hyphens_stay():
    typed = ["-1.5e-08", "(-3)", "+/=/-", "-", "+ -", "+, = and -: so", "-inf"]
    assert [minus(words) for words in typed] == [words.replace("-", "−") for words in typed]
    kept = ["PS-ABC", "Tables 2-4", "three-as-one", "run-2", "a - b"]
    assert [minus(words) for words in kept] == kept


def test_a_formula_in_plain_text_is_typeset():
    assert latex("Σ ⌊xᵢ₊₁⌋² 10⁻⁶") == r"$\Sigma$ $\lfloor$x$_{i+1}$$\rfloor$$^{2}$ 10$^{-6}$"


def test_points_stand_under_each_other():
    source = Table.of("", pd.DataFrame({"f": list("abc"), "x": [-1.5, 22.5, 333.0]})).to_latex()
    assert r"a & \hphantom{00}\llap{$-$}1.50 \\" in source
    assert r"b & \hphantom{0}22.5 \\" in source


def test_means_share_one_notation_and_keep_their_digits():
    entries = [Entry("0.0250", sd="1.00e-05"), Entry("12569.5", sd="0"), Entry("120", sd="20.0")]
    source = Table("", [], list("abc"), [Row((), entries)], pd.DataFrame()).to_latex()
    assert re.findall(r"[\d.]+e(?:\+|\$-\$)\d+", source) == [
        *("2.50e$-$02", "1.00e$-$05", "1.25695e+04", "1.20e+02", "2.00e+01")
    ]


def test_options(tmp_path):
    table = results(EIGHT[:2], 2)
    table.save(tmp_path / "my errors").save(tmp_path / "b", caption="50%", label="tab:b_1", printed=False)
    whole, own = ((tmp_path / name).read_text("utf-8") for name in ("my errors.tex", "b.tex"))
    assert "\\caption{Errors (the paper's Table 3)}\n\\label{tab:my-errors}" in whole
    assert "\\caption{50\\%}\n\\label{tab:b_1}" in own
    assert all(word in whole and word not in own for word in ("printed", "ours"))
    assert "✓" in table.to_markdown()
    assert "✓" not in table.to_markdown(verdicts=False) + table.to_html(verdicts=False)
    assert "printed" in table.with_options(printed=False).to_markdown(printed=True)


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
    print(results(["ω 蜂"], 1), flush=True)
    shown = console.buffer.getvalue().decode(encoding)
    expected = ["ω 蜂", "✓ match"] if encoding == "utf-8" else ["omega (U+8702)", "ok match"]
    assert all(words in shown for words in expected)


def test_html_needs_no_style_sheet():
    page = re.sub("<style>.*?</style>", "", results(EIGHT, 2).to_html())
    cells = re.findall("<td(.*?)>(.*?)</td>", page)
    assert sum("background-color" in attributes and "🟩" in content for attributes, content in cells) == 16
    lines = [line for _, content in cells for line in re.sub("<(?!br).*?>", "", content).split("<br>")]
    assert not [line for line in lines if "-" in line or " " in line]  # where a browser would break
    assert max(len(re.findall(r"\s(✓|#|[+=−])", line)) for line in lines) == 1


def test_the_summary_has_no_empty_column():
    rows = [Row((str(k),), [Entry("1", "match"), Entry("2")], muted=k % 2) for k in range(30)]
    above, folded = Table("", ["f"], ["mean", "best"], rows, pd.DataFrame()).to_html().split("<details>")
    assert ">mean<" in above and ">best<" not in above and ">best<" in folded


def test_the_summary_counts_each_reading_apart():
    verdicts = {"described": "worse", "other": "match", "printed": ""}
    rows = [
        Row((f"f{k}", reading), [Entry("1", verdict)], muted=not verdict)
        for k in range(10)
        for reading, verdict in verdicts.items()
    ]
    above = Table("", ["f", ""], ["a"], rows, pd.DataFrame()).to_html().split("<details>")[0]
    counts = re.findall(r"<th>(\w+)</th><th>(\w+)</th>.*?</span>(\d+)", above)
    assert counts == [("match", "other", "10"), ("worse", "described", "10")]


def test_html_shows_totals_first_and_folds_only_a_long_comparison():
    table = results(EIGHT)
    above, folded = table.to_html().split("<details>")
    assert "12/10/8" in above and "30\N{NO-BREAK SPACE}✓" in above and "F1 " not in above
    assert "F30 " in folded
    for page in (table.to_html(fold=False), table.to_html(printed=False), results(EIGHT, 3).to_html()):
        assert "<details>" not in page
        assert page.index("12/10/8") < page.index("F1 ")

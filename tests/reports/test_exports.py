import csv
import io

import numpy as np
import pandas as pd
import pytest
from helpers import compile_latex

from paperabc.reports.curves import Curve, convergence, ecdf
from paperabc.reports.tables import Table
from paperabc.reports.text import number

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


def test_zero_is_drawn_at_a_labelled_floor(tmp_path):
    plot = convergence("$x", {"f": [Curve("_a$", np.arange(3), np.array([[1, 1e-9, 0.0]]))]}).save(
        tmp_path / "f"
    )
    (ax,) = plot.figure.axes
    (floor,) = (text.get_position()[1] for text in ax.texts if text.get_text() == "0")
    assert 0 < floor < 1e-9
    assert list(ax.lines[-1].get_ydata()) == [1, 1e-9, floor]
    assert len(plot.figure.legends[0].texts) == 1
    assert (tmp_path / "f.pdf").read_bytes().startswith(b"%PDF")


def test_the_ecdf_counts_pairs_of_run_and_target():
    errors = np.array([[50, 5, 0.5], [50, 50, 5]])
    (ax,) = ecdf("", {"": [Curve("a", np.array([1, 10, 100]), errors)]}, np.array([10, 1])).figure.axes
    assert list(ax.lines[0].get_ydata()) == [0, 0.25, 0.75]

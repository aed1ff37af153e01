import itertools
import math
import re

import matplotlib
import numpy as np
import pandas as pd
import pytest
from figure_checks import exported, faults, recorded
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from PIL import Image

from paperabc.reports.figures import final_results, verdict_maps
from paperabc.reports.figures.plot import Plot, panels
from paperabc.reports.figures.progress_curves import convergence
from paperabc.reports.figures.scales import log_floor
from paperabc.reports.figures.series import Panel
from paperabc.reports.figures.styles import line_styles


def falling(names, cases=1):
    traces = [np.outer([1, 2, 3], [1, 1e-3, 10.0 ** -(k + 4)]) for k in range(len(names))]
    shown = [
        Panel(f"case {k}", [recorded(*pair, problem=str(k)) for pair in zip(names, traces, strict=True)])
        for k in range(cases)
    ]
    return convergence(shown, "Fig. 3. Convergence")


def test_lines_differ_in_colour_and_without_it():
    styles = line_styles(["abc", "cabc", "abcpw", "abcpw", "pso", "cma-es", "", ""])
    assert len({style["color"] for style in styles}) == len({style["marker"] for style in styles}) == 8
    assert len({(style["marker"], style["linestyle"]) for style in line_styles([""] * 40)}) == 40


@pytest.mark.parametrize(
    ("values", "labels"),
    [
        ([3e-187, 4e4], ["10⁻¹⁵⁰", "10⁻¹⁰⁰", "10⁻⁵⁰", "10⁰"]),
        ([1e-17, 20], ["10⁻¹⁵", "10⁻¹⁰", "10⁻⁵", "10⁰"]),
        ([1.5, 23], ["2", "5", "10", "20"]),
        ([20.1, 20.9], ["20.2", "20.4", "20.6", "20.8"]),
        ([2.1e-7, 7.5e-7], ["2×10⁻⁷", "4×10⁻⁷", "6×10⁻⁷", "8×10⁻⁷"]),
    ],
)
def test_log_axes_have_round_ticks(values, labels):
    ax = Figure().add_subplot()
    log_floor(ax, np.array(values))
    found = [label.get_text() for label in ax.get_yticklabels()]
    assert found == labels
    lowered = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
    numbers = [re.sub("(×|^)10(?=[⁻⁰])", lambda m: "e" if m[1] else "1e", label) for label in found]
    read = [float(number.translate(lowered)) for number in numbers]
    assert read == pytest.approx(ax.get_yticks(), rel=1e-9, abs=0)


def test_a_column_is_laid_out_anew_and_the_original_stays():
    plot = falling(["ABC", "mine"], 4)
    before = plot.to_svg()
    (page, page_texts), (column, column_texts) = exported(plot, "page"), exported(plot, " Column")
    assert (page[0], column[0], exported(plot, 5)[0][0]) == pytest.approx((7, 3.4, 5))
    assert column[1] > 1.5 * page[1]
    assert {size for _, size in page_texts + column_texts} == {8}
    assert plot.to_svg() == before


def test_exports_leave_the_title_to_the_document():
    plot = falling(["ABC"])
    assert plot.caption == "Convergence at D = 2 (3 runs)"
    assert plot.caption not in dict(exported(plot)[1])
    assert plot.caption in dict(exported(plot, title=True)[1])


def test_charts_fit_a_column():
    means = pd.DataFrame(np.random.default_rng(0).random((9, 7)), columns=[f"method {k}" for k in range(7)])
    plots = [
        final_results.critical_differences("", {"a": means, "b": means}),
        final_results.paired_dots("", means.T[[0, 1]], "x"),
    ]
    assert not [fault for plot in plots for fault in faults(plot, "column")]


def test_long_names_in_a_rank_diagram_keep_apart():
    names = [f"method-{k} [random-bases] †" for k in range(7)]
    means = pd.DataFrame(np.random.default_rng(0).random((28, 7)) + np.arange(7) / 9, columns=names)
    plot = final_results.critical_differences("", {"a": means, "b": means})
    assert not faults(plot, "page") + faults(plot, "column")


def test_many_rank_diagrams_outgrow_a_column_rather_than_collide():
    names = [f"method-{k} [random-bases] †" for k in range(7)]
    means = pd.DataFrame(np.random.default_rng(0).random((28, 7)) + np.arange(7) / 9, columns=names)
    plot = final_results.critical_differences("", dict.fromkeys("abcd", means))
    assert not faults(plot, "page")
    assert [fault for fault in faults(plot, "column") if not fault.startswith("3.40 by")] == []


def test_a_map_is_drawn_anew_for_a_column():
    places = itertools.product(["D = 30", "D = 50", "D = 100"], ["ABC", "GABC"], map(str, range(30)))
    cells = pd.DataFrame(places, columns=["block", "row", "column"]).assign(part="main", verdict="match")
    plot = verdict_maps.verdict_map("", cells)
    bands = [[words for words, _ in exported(plot, width)[1]].count("GABC") for width in ("page", "column")]
    assert bands == [1, 3]


def test_the_check_notices_small_and_colliding_text():
    with panels("", 1) as (plot, (ax,)):
        ax.text(0, 0, "tiny", fontsize=5)
        ax.set_xticks([0.5, 0.51], ["one", "two"])
    assert faults(plot, None) == ["'tiny' at 5.0 pt", "'one' runs into 'two'"]


def test_the_users_settings_and_changes_are_kept():
    with matplotlib.rc_context({"font.family": "DejaVu Serif", "font.size": 9, "lines.linewidth": 3}):
        plot = falling(["ABC"])
    plot.figure.axes[0].title.set_text("changed")
    assert plot.figure.axes[0].lines[0].get_linewidth() == 3
    assert dict(exported(plot, "column")[1])["changed"] == 9
    assert "DejaVuSerif" in plot.to_svg() and "DejaVuSans" not in plot.to_svg()
    assert matplotlib.rcParams["font.size"] == matplotlib.rcParamsDefault["font.size"]


def test_a_bars_label_stays_on_its_bar():
    with panels("", 1, 1, (7, 2)) as (plot, (ax,)):
        ax.bar_label(ax.barh([0, 1], [5, 9]), label_type="center")
    figure = plot._at(3.4).figure
    figure.draw_without_rendering()
    (ax,) = figure.axes
    centres = [item.get_window_extent().intervalx.mean() for item in (ax.patches[1], ax.texts[1])]
    assert centres[0] == pytest.approx(centres[1], abs=2)


def test_a_size_set_by_hand_is_kept():
    plot = falling(["ABC"])
    plot.figure.set_size_inches(5, 4)
    assert exported(plot)[0] == pytest.approx([5, 4])


def test_matplotlibs_own_tick_formulas_are_typeset():
    with matplotlib.rc_context({"axes.formatter.use_mathtext": True}), panels("", 1) as (plot, (ax,)):
        ax.semilogy([1, 1e6])
        ax.set_title("$a$")
    words = dict(exported(plot, "page")[1])
    assert "$a$" in words
    assert not any("mathdefault" in text for text in words)


@pytest.mark.filterwarnings("error")
def test_too_many_panels_outgrow_the_page_rather_than_collapse():
    assert exported(falling(["ABC"], 22), "column")[0][1] > 10


@pytest.mark.filterwarnings("error")
def test_an_empty_figure_says_so():
    plot = falling([], 0)
    assert list(dict(exported(plot)[1])) == ["Not run with these parameters"]
    assert plot.is_empty and not plot and falling(["ABC"])
    assert plot._repr_png_() is None
    assert repr(plot) == "Convergence: not run with these parameters."


def test_a_figure_is_laid_out_once_unless_it_is_changed(tmp_path, monkeypatch):
    layouts, execute = [], ConstrainedLayoutEngine.execute
    monkeypatch.setattr(ConstrainedLayoutEngine, "execute", lambda *given: layouts.append(execute(*given)))
    plot = falling(["ABC"], 2).save(tmp_path / "f")
    assert plot._repr_png_() and len(layouts) == 1
    left = plot.figure.axes[0].get_position().x0
    plot.figure.axes[0].set_ylabel("a\nlabel\nof\nfour lines")
    plot.save(tmp_path / "f.svg")
    assert plot.figure.axes[0].get_position().x0 > left + 0.03


def test_formats(tmp_path):
    plot = (
        falling(["ABC"]).save(tmp_path / "a.svg").save(tmp_path / "b.SVG").save(tmp_path / "v1.2", "column")
    )
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.svg", "b.SVG", "v1.2.pdf", "v1.2.png"]
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.SVG").read_bytes()
    assert b"/Type3" not in (tmp_path / "v1.2.pdf").read_bytes()
    with Image.open(tmp_path / "v1.2.png") as image:
        assert (image.width, round(image.info["dpi"][0])) == (1020, 300)
    bad = [("f.docx", {}, r"\.pdf, \.png, \.svg"), ("f", {"dpi": 0}, "dpi must")]
    bad += itertools.product(["f"], [{"width": "wide"}, {"width": math.nan}, {"width": 85}], ["width must"])
    for name, options, message in bad:
        with pytest.raises(ValueError, match=message):
            plot.save(tmp_path / name, **options)
    assert not list(tmp_path.glob("f*"))


def test_a_figure_of_the_users_own_is_resized():
    figure = Figure((12, 6))
    figure.add_subplot()
    assert exported(Plot(figure), "column")[0] == pytest.approx([3.4, 1.7])

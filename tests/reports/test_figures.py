import itertools
import math

import matplotlib
import numpy as np
import pandas as pd
import pytest
from figure_checks import exported, faults
from matplotlib.figure import Figure
from PIL import Image

from paperabc.reports.figures import final_results, verdict_maps
from paperabc.reports.figures.plot import Plot, line_styles, log_floor, panels
from paperabc.reports.figures.progress_curves import Curve, convergence, ecdf

EVALS = np.arange(3)


def falling(names, cases=1, **options):
    curves = [
        Curve(name, EVALS, np.outer([1, 2, 3], [1, 1e-3, 10.0 ** -(k + 4)])) for k, name in enumerate(names)
    ]
    return convergence("Fig. 3. Convergence", {f"case {k}": curves for k in range(cases)}, **options)


def test_zero_is_drawn_at_a_labelled_floor(tmp_path):
    plot = convergence("$x", {"f": [Curve("_a$", EVALS, np.array([[1, 1e-9, 0.0]]))]}).save(tmp_path / "f")
    (ax,) = plot.figure.axes
    (floor,) = (text.get_position()[1] for text in ax.texts if text.get_text() == "0")
    assert 0 < floor < 1e-9
    assert [1, 1e-9, floor] in [list(line.get_ydata()) for line in ax.lines]
    assert plot.figure.legends[0].texts[0].get_text().strip() == "_a$"
    assert (tmp_path / "f.pdf").read_bytes().startswith(b"%PDF")


def test_the_ecdf_counts_pairs_of_run_and_target():
    errors = np.array([[50, 5, 0.5], [50, 50, 5]])
    (ax,) = ecdf("", {"": [Curve("a", np.array([1, 10, 100]), errors)]}, np.array([10, 1])).figure.axes
    assert list(ax.lines[0].get_ydata()) == [0, 0.25, 0.75]


@pytest.mark.parametrize("mean", [False, True])
def test_one_stalled_run_does_not_set_the_curve(mean):
    runs = np.outer([1, 2, 3, 4, 990], np.ones(3))
    (ax,) = convergence("", {"": [Curve("a", EVALS, runs)]}, mean=mean).figure.axes
    assert {y for line in ax.lines for y in line.get_ydata()} == ({3, 200} if mean else {3})
    assert set(ax.collections[0].get_paths()[0].vertices[:, 1]) == {2, 4}


def test_sixteen_curves_take_two_panels_on_one_scale():
    first, second = falling([f"method {k}" for k in range(16)]).figure.axes
    drawn = [[line for line in ax.lines if len(line.get_ydata())] for ax in (first, second)]
    assert list(map(len, drawn)) == [8, 8]
    assert first.get_ylim() == second.get_ylim()


def test_lines_differ_in_colour_and_without_it():
    names = ["ABC", "CABC", "ABCPW", "ABCPW [three-as-one]", "PSO", "CMA-ES", "mine", "yours"]
    styles = line_styles(names).values()
    assert len({style["color"] for style in styles}) == len({style["marker"] for style in styles}) == 8
    many = line_styles(list(map(str, range(40)))).values()
    assert len({(style["marker"], style["linestyle"]) for style in many}) == 40


@pytest.mark.parametrize(
    ("values", "labels"),
    [
        ([3e-187, 4e4], ["1e−150", "1e−100", "1e−50", "1e0"]),
        ([0, 1e-15, 20], ["1e−15", "1e−10", "1e−5", "1e0"]),
        ([0.9, 23], ["1", "2", "5", "10", "20"]),
        ([20.1, 20.9], ["20.2", "20.4", "20.6", "20.8"]),
        ([2.1e-7, 7.5e-7], ["2e−7", "4e−7", "6e−7", "8e−7"]),
    ],
)
def test_log_axes_have_round_ticks(values, labels):
    ax = Figure().add_subplot()
    log_floor(ax, np.array(values))
    found = [label.get_text() for label in ax.get_yticklabels()]
    assert found == labels
    assert [float(label.replace("−", "-")) for label in found] == pytest.approx(
        ax.get_yticks(), rel=1e-9, abs=0
    )


@pytest.mark.parametrize(
    "values", [[0.0], [5.0], [5e-324, 1.7e308], [0, 5e-324], [math.inf, 1.0], [-3.0, 1.0]]
)
@pytest.mark.filterwarnings("error")
def test_any_values_can_be_drawn(values):
    runs = np.array([values * 3] * 2)
    assert convergence("", {"": [Curve("a", np.arange(runs.shape[1]), runs)]}, mean=True)._repr_png_()


def test_a_column_is_laid_out_anew_and_the_original_stays():
    plot = falling(["ABC", "mine"], 4)
    before = [ax.get_position().bounds for ax in plot.figure.axes], list(plot.figure.legends)
    (page, page_texts), (column, column_texts) = exported(plot, "page"), exported(plot, " Column")
    assert (page[0], column[0], exported(plot, 5)[0][0]) == pytest.approx((7, 3.4, 5))
    assert column[1] > 1.5 * page[1]
    assert {size for _, size in page_texts + column_texts} == {8}
    assert ([ax.get_position().bounds for ax in plot.figure.axes], plot.figure.legends) == before


def test_exports_leave_the_title_to_the_document():
    plot = falling(["ABC"])
    assert plot.caption == "Convergence"
    assert "Convergence" not in dict(exported(plot)[1])
    assert "Convergence" in dict(exported(plot, title=True)[1])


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
    figure = plot._laid_out(3.4, title=False)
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
    assert list(dict(exported(falling([], 0))[1])) == ["Not run with these parameters"]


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

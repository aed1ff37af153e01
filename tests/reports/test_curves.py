"""Convergence curves, strategy plots and box plots, drawn from made-up records."""

import math
import warnings

import numpy as np
import pytest
from figure_checks import faults, legend, recorded
from matplotlib.colors import to_hex

from paperabc.reports.figures.adaptive_state import QUANTITIES, strategies
from paperabc.reports.figures.box_plots import boxes
from paperabc.reports.figures.progress_curves import convergence, ecdf
from paperabc.reports.figures.series import Panel, panel_for_each_problem

EVALS = np.arange(1, 101) * 10


def curves(*run_sets, **options):
    return convergence(panel_for_each_problem(run_sets), **options)


def line(ax, label):
    (found,) = (line for line in ax.lines if line.get_label().strip() == label)
    return found


def ticks(ax):
    return {label.get_text(): label.get_position()[1] for label in ax.get_yticklabels()}


def note(plot):
    return " ".join(plot._grid.note.get_text().split())


def test_zero_is_drawn_at_a_labelled_floor():
    plot = curves(recorded("_a$", [[1, 1e-9, 0.0]]))
    (ax,) = plot.figure.axes
    floor = ticks(ax)["0"]
    assert 0 < floor < 1e-9
    assert list(line(ax, "_a$").get_ydata()) == [1, 1e-9, floor]
    assert legend(plot) == ["_a$"]


@pytest.mark.parametrize(("statistic", "height"), [("median", 3), ("mean", 200)])
def test_a_line_shows_one_statistic_and_only_a_mean_meets_the_printed_one(statistic, height):
    run_set = recorded("a", np.outer([1, 2, 3, 4, 990], [1e9, 1, 1]))
    plot = curves(run_set, statistic=statistic, printed={run_set: 150})
    (ax,) = plot.figure.axes
    assert line(ax, "a").get_ydata()[-1] == height
    assert ax.get_ylabel() == f"{statistic} error"
    assert ("the paper's mean" in legend(plot)) == (statistic == "mean")


def test_a_band_that_would_flood_its_panel_becomes_bars():
    falling = np.logspace(0, -10, 100)
    together = recorded("a", np.outer([1, 2, 3, 4], falling), evals=EVALS)
    apart = recorded("a", [falling, falling, np.ones(100), np.ones(100)], evals=EVALS)
    kinds = [type(curves(r).figure.axes[0].collections[0]).__name__ for r in (together, apart)]
    assert kinds[0].endswith("PolyCollection") and kinds[1] == "LineCollection"


def test_a_steep_opening_does_not_flatten_what_follows():
    trace = np.append(1e9, np.linspace(900, 200, 99))
    assert curves(recorded("a", [trace], evals=EVALS)).figure.axes[0].get_ylim()[1] < 1100


def test_sixteen_curves_take_two_panels_on_one_scale():
    first, second = curves(*(recorded(f"m{k}", [[1, 10.0**-k]]) for k in range(16))).figure.axes
    assert (len(first.lines), len(second.lines)) == (8, 8)
    assert first.get_ylim() == second.get_ylim()


def test_names_that_look_alike_stay_apart_and_take_no_colour():
    run_sets = [
        recorded("abc", [[9, 1]], label="ABC", built_in_method="abc"),
        recorded("ABC", [[9, 2]]),
        recorded("X", [[9, 3]], reading="r"),
        recorded("X [r]", [[9, 4]]),
    ]
    plot = curves(*run_sets)
    (ax,) = plot.figure.axes
    assert legend(plot) == ["abc", "ABC", "X [r]", "X [r] (2)"]
    assert [line(ax, name).get_ydata()[-1] for name in legend(plot)] == [1, 2, 3, 4]
    assert line(ax, "abc").get_color() == "#444444" != line(ax, "ABC").get_color()


def test_unequal_budgets_are_stated_in_the_export():
    fair, greedy = recorded("a", [[9, 1]], budget=2), recorded("b", [[9, 1]], budget=2, budget_factor=2)
    longer = recorded("c", [[9, 2, 2, 2]], budget=4)
    assert note(curves(fair)) == ""
    assert "b really used twice the evaluations" in note(curves(fair, greedy))
    assert "2 for a; 4 for c" in note(boxes([Panel("", [fair, longer])]))
    assert "really used twice" in curves(fair, greedy).to_svg()


def test_a_method_that_a_panel_lacks_is_named():
    plot = curves(recorded("a", [[9, 1]]), recorded("b", [[9, 1]]), recorded("a", [[9, 1]], "q"))
    assert note(plot) == "Not every panel has runs of b."


def test_maximised_results_rise_on_a_plain_scale():
    run_set = recorded("a", [[0.5, 0.8, 0.9], [0.4, 0.7, 0.95]], optimum=math.nan, maximize=True)
    (curve,), (box,) = curves(run_set).figure.axes, boxes([Panel("", [run_set])]).figure.axes
    assert line(curve, "a").get_ydata() == pytest.approx([0.45, 0.75, 0.925])
    for ax in (curve, box):
        assert ax.get_yscale() == "linear" and "higher is better" in " ".join(ax.get_ylabel().split())


@pytest.mark.parametrize(
    "values", [[0.0], [5.0], [5e-324, 1.7e308], [0, 5e-324], [math.inf, 1.0], [math.inf], [-3.0, 1.0]]
)
@pytest.mark.filterwarnings("error")
def test_any_values_can_be_drawn(values):
    run_set = recorded("a", [values * 3, values[::-1] * 3])
    assert curves(run_set)._repr_png_() and boxes([Panel("", [run_set])])._repr_png_()


def test_the_ecdf_counts_pairs_of_run_and_target_and_weighs_problems_alike():
    two_runs = recorded("a", [[50, 5, 0.5], [50, 50, 5]], evals=[2, 20, 200])
    one_run = recorded("a", [[1, 1, 1]], "q", evals=[2, 20, 200])
    shown = [Panel("", [two_runs]), Panel("", [two_runs, one_run])]
    one, both = ecdf(shown, np.array([10, 1])).figure.axes
    assert list(one.lines[0].get_ydata()) == [0, 0.25, 0.75]
    assert list(both.lines[0].get_ydata()) == [0.5, 0.625, 0.875]


def test_boxes_span_zeros_and_many_orders_of_magnitude():
    run_sets = [recorded("a", [[0], [0], [1e-90]]), recorded("b", [[1e-3], [1], [1e5]])]
    plot = boxes([Panel("", run_sets)])
    (ax,) = plot.figure.axes
    medians = [line.get_ydata()[0] for line in ax.lines if line.get_gid() == "median"]
    assert medians == [ticks(ax)["0"], 1]
    assert medians[0] < 1e-90 and not faults(plot, "column")


def test_the_names_of_few_boxes_wrap_and_those_of_many_slant():
    run_sets = [recorded(f"method {k}", [[1], [2]], reading="three-as-one") for k in range(9)]
    few, many = (boxes([Panel("", run_sets[:n])]).figure.axes[0].get_xticklabels()[0] for n in (2, 9))
    assert (few.get_text().count("\n"), few.get_rotation()) == (1, 0)
    assert (many.get_text().count("\n"), many.get_rotation()) == (0, 50)


def test_a_panel_whose_runs_all_end_alike_gives_way_to_a_sentence():
    flat, varied = Panel("f1", [recorded("a", [[0], [0]])]), Panel("f2", [recorded("a", [[1], [2]], "q")])
    plot = boxes([flat, varied])
    assert [ax.get_title() for ax in plot.figure.axes] == ["f2"]
    assert note(plot) == "Every run ends at 0 on f1."
    assert [ax.get_title() for ax in boxes([flat]).figure.axes] == ["f1"]


def adaptive(problem="p"):
    first = np.where(EVALS <= 500, 0.6, 0.2)
    state = {"p_rand": first, "p_pbest": 0.8 - first, "p_current_to_rand": np.full(100, 0.2)}
    state |= {"mu_f": np.full(100, 0.7), "mu_cr": np.full(100, 0.1), "temperature": EVALS}
    return recorded("a", [np.ones(100)], problem, EVALS, state)


def test_the_strip_above_the_shares_says_who_leads_and_when():
    shares, *others = strategies([Panel("", [adaptive()])]).figure.axes
    assert [ax.get_ylabel() for ax in others] == ["μF", "μCR", "temperature"]
    strip = shares.collections[-1]
    spans = [path.get_extents().intervalx for path in strip.get_paths()]
    assert np.array(spans) == pytest.approx(np.array([[0, 505], [505, 1000]]))
    assert [to_hex(shade).upper() for shade in strip.get_facecolor()] == list(QUANTITIES[0].colours[:2])


def test_in_a_column_each_problem_keeps_its_panels_above_one_another():
    plot = strategies(panel_for_each_problem(adaptive(name) for name in "pqrs"))
    lefts = np.reshape([ax.get_position().x0 for ax in plot._at(3.4).figure.axes], (4, 4))
    assert np.ptp(lefts, axis=1) == pytest.approx(0) and len(set(lefts[:, 0].round(3))) == 2


def test_a_name_gets_a_font_that_has_its_letters_or_one_warning():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        plot = curves(recorded("𝒜", [[2, 1]]))  # Matplotlib's STIX has it, and DejaVu Sans does not
        assert "STIX" in plot.to_svg() and not caught
        for _ in range(2):
            curves(recorded("\U00012000\U000187f7", [[2, 1]])).to_svg()
    assert ["No installed font" in str(warning.message) for warning in caught] == [True]

"""rep.figure, rep.convergence, rep.strategies and rep.boxes."""

import numpy as np
import pytest
from figure_checks import legend

import paperabc
from paperabc.experiments import runner
from paperabc.papers.registry import PAPERS, _figures
from paperabc.reports.figures.plot import Plot


@pytest.fixture
def saved(monkeypatch):
    """The names under which figures are exported, without the work of it."""
    names = []
    monkeypatch.setattr(Plot, "save", lambda plot, path, **options: names.append(path.name))
    return names


@pytest.fixture
def no_new_runs(monkeypatch):
    monkeypatch.setattr(runner, "_work", lambda *given: pytest.fail("a run was computed"))


def titles(plot):
    return [" ".join(ax.get_title().split()) for ax in plot.figure.axes if ax.get_title()]


@pytest.mark.parametrize("name", PAPERS)
def test_the_default_figures_need_no_new_run(name, saved, no_new_runs, no_data):
    rep = paperabc.Reproduction(name)
    curves = rep.convergence()
    assert legend(curves)[0].startswith(rep.paper.label)
    assert rep.strategies() and rep.boxes()
    assert saved == ["figure_convergence", "figure_strategies", "figure_boxes"]


@pytest.mark.parametrize("name", PAPERS)
def test_every_numbered_figure_is_drawn_or_described(name, saved):
    last = {"abcmse": 2, "abcpw": 4, "ael": 6, "psabc": 2, "sdabc": 5}[name]
    rep = paperabc.Reproduction(name)
    for number in range(1, last + 1):
        if isinstance(_figures(rep.paper)[number], str):
            with pytest.raises(ValueError, match=r"pseudocode|flowchart|diagram"):
                rep.figure(number)
        else:
            assert rep.figure(f"Fig. {number}") and saved[-1] == f"figure_{number:02}"
    with pytest.raises(ValueError, match=f"no Fig. {last + 1}"):
        rep.figure(last + 1)


def test_a_curve_that_is_not_shipped_is_computed_once_and_ends_on_the_shipped_value(tmp_path, monkeypatch):
    rep = paperabc.Reproduction("abcpw", functions="f3", dims=15, runs=5, store_dir=tmp_path, workers=1)
    shipped = rep.runs.query("part == 'main' and algorithm == 'GABC'").result
    elsewhere = paperabc.Reproduction("abcpw", runs=5, store_dir=tmp_path / "other", workers=1)
    (ax,) = elsewhere.convergence("sum squares", "gabc", dim=15).figure.axes
    assert ax.get_title() == "f3 Sum of squares, D = 15"
    assert ax.lines[0].get_ydata()[-1] == np.median(shipped)
    monkeypatch.setattr(runner, "_work", lambda *given: pytest.fail("it was not stored"))
    assert elsewhere.convergence("f3", "GABC", 15)


def test_a_panel_holds_one_reading_and_states_its_budget(saved, no_new_runs):
    rep = paperabc.Reproduction("abcpw")
    described, chosen = (rep.convergence("f1", ["ABC", "ABCPW"], reading=r) for r in ("described", "chosen"))
    assert legend(described)[:2] == ["ABC", "ABCPW"] and "twice" not in described.to_svg()
    assert legend(chosen)[:2] == ["ABC", "ABCPW [three-as-one]"] and "twice" in chosen.to_svg()
    assert legend(rep.convergence("f1", "ABCPW", reading="all"))[:2] == ["ABCPW", "ABCPW [three-as-one]"]
    assert not saved
    rep.figure(3, reading="chosen")
    assert saved == ["figure_03_chosen"]


def test_any_function_can_be_named_in_any_order(no_new_runs):
    rep = paperabc.Reproduction("abcpw", functions="f1")
    assert titles(rep.boxes("rosenbrock, 2", dim="60")) == ["f10 Rosenbrock", "f2 Elliptic"]
    assert titles(rep.boxes("f2", dim=[15, 30])) == ["f2 Elliptic, D = 15", "f2 Elliptic, D = 30"]
    assert [title.split(", ")[-1] for title in titles(rep.boxes("FM"))] == ["D = 6"]


def test_a_dimension_outside_the_paper_is_run(tmp_path):
    rep = paperabc.Reproduction("sdabc", scale="smoke", store_dir=tmp_path, workers=1)
    plot = rep.strategies("f9", dim=4)
    assert titles(plot) == ["f9 Rastrigin, D = 4"]
    assert [ax.get_ylabel() for ax in plot.figure.axes] == ["probability", "μF", "μCR"]


def test_a_figure_without_runs_is_false(saved, no_new_runs):
    rep = paperabc.Reproduction("sdabc", algorithms="ABC", functions="f1", dims=30)
    assert not rep.strategies() and not rep.figure(5)
    assert legend(rep.convergence())[0] == "ABC"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda rep: rep.convergence("rastrign"), "did you mean 'Rastrigin'|did you mean 'rastrigin'"),
        (lambda rep: rep.boxes("f9", "sdABX"), "did you mean 'sdabc'|did you mean 'sdABC'"),
        (lambda rep: rep.convergence(reading="choosen"), "did you mean 'chosen'"),
        (lambda rep: rep.convergence(statistic="means"), "did you mean 'mean'"),
        (lambda rep: rep.convergence(dim="big"), "must be a number"),
        (lambda rep: rep.convergence([]), "empty"),
        (lambda rep: rep.boxes("SDM", dim=50), "only at D = 5"),
        (lambda rep: rep.boxes("SDM", "MPEDE"), "does not run MPEDE on SDM"),
        (lambda rep: rep.strategies("f9", "ABC"), "no adaptive state"),
        (lambda rep: rep.figure("mvoe"), "did you mean 'move'"),
        (lambda rep: rep.figure(5, reading="chosen"), "the same under every reading"),
    ],
)
def test_a_wrong_name_gets_a_suggestion(call, message, no_new_runs):
    with pytest.raises(ValueError, match=message):
        call(paperabc.Reproduction("sdabc"))

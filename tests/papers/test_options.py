import json

import pytest

import paperabc
from paperabc import Reproduction
from paperabc.experiments import runner
from paperabc.replication import tables

BOTH = {"sdABC": {"colony_size": 30}, "ABC": {"limit": 1000}}


@pytest.mark.parametrize(
    "typed",
    [
        BOTH,
        {"colony_size": 30, "abc": {"limit": 1e3}},
        {"colony_size": "30", "ABC.limit": 1000},
        "colony_size=30, ABC.limit=1000",
        " ABC.limit = 1,000; sdabc.colony-size = 30, ",
        "colony_size=30 ABC.limit=1000",
        ["colony_size=30", "ABC.limit=1000"],
        json.dumps(BOTH),
    ],
)
def test_every_way_to_write_options(typed):
    assert Reproduction("sdabc", options=typed).parameters.options == BOTH


@pytest.mark.parametrize(
    ("paper", "typed", "message"),
    [
        ("abcmse", "colony_sise=30", "option of ABCMSE 'colony_sise'; did you mean 'colony_size'"),
        ("abcmse", "PSO.limit=30", "unknown algorithm 'PSO'"),
        ("abcmse", "ABC.limit=many", "ABC.limit must be a number"),
        ("abcmse", "colony_size=0", "ABCMSE.colony_size must be at least"),
        ("abcmse", "limit=5, ABCMSE.limit=6", "given twice"),
        *[("abcmse", typed, "must be such as") for typed in ("colony_size", "limit=", 30, "{limit: 5}")],
        ("arena", "colony_size=30", "must name the algorithm"),
    ],
)
def test_a_mistake_in_options_is_named_at_once(paper, typed, message):
    with pytest.raises(ValueError, match=message):
        Reproduction(paper, options=typed)


def lacking(rep):
    return {cell.method.name for cell, _ in runner.missing(*rep.plan.resolve(rep.plan.experiments))}


def test_only_a_changed_column_is_computed_and_it_is_labelled_and_gets_no_verdict(tmp_path):
    small = {"functions": "f1", "dims": 30, "algorithms": "ABCMSE, ABCVSS", "runs": 5, "output_dir": tmp_path}
    rep, shipped = Reproduction("abcmse", options="colony_size=7", **small), Reproduction("abcmse", **small)
    assert lacking(rep) == {"abcmse"}
    ours = rep.results.get("f1", 30, "ABCMSE")
    assert ours.cell.identity()["options"]["colony_size"] == 7
    assert list(ours.values) != list(shipped.results.get("f1", 30, "ABCMSE").values)

    assert set(rep.scores.query("verdict != 'none'").algorithm) == {"ABCVSS"}
    assert set(shipped.scores.query("verdict != 'none'").algorithm) == {"ABCMSE", "ABCVSS"}
    assert ours.run_set.label == "ABCMSE (colony_size=7)"
    assert "colony_size=7" in rep.table(3)._repr_html_()
    assert "colony_size=7" in rep.run().caption
    assert "ABCMSE (colony_size=7)" in rep.boxes("f1").to_svg()
    for frame in (rep.runs, rep.results.scorecard, rep.table(3).data):
        assert set(frame.query("changed_options == 'colony_size=7'").algorithm) == {"ABCMSE"}
    assert "changed_options" not in shipped.runs
    assert "colony_size=7" in tables.settings(rep.results, "Settings", ["ABCMSE"]).data.options[0]
    assert rep.provenance()["parameters"]["options"] == {"ABCMSE": {"colony_size": 7}}


def test_the_papers_own_value_changes_nothing():
    rep = Reproduction("abcmse", functions="f1", dims=30, options="colony_size=20")
    assert not lacking(rep)
    assert not any(e.algorithm.changed for e in rep.plan.experiments)


def test_a_study_of_an_option_keeps_its_own_values():
    experiments = Reproduction("sdabc", functions="f1", options="pa_min=0.3, colony_size=30").plan.experiments
    study = [e for e in experiments if e.part == "pa_min"]
    assert len(study) > 1
    for e in study:
        assert (str(e.algorithm.options["pa_min"]), e.algorithm.changed) == (e.variant, {"colony_size": 30})


def test_a_papers_way_of_counting_follows_the_size_of_the_colony():
    experiments = Reproduction("abcpw", options="colony_size=20").plan.experiments
    assert {e.algorithm.start for e in experiments if e.algorithm.clock > 1} == {20}


def test_a_papers_table_keeps_its_options_from_the_added_method():
    small = {"scale": "smoke", "functions": "f1", "algorithms": "ABCMSE"}
    page = paperabc.paper_table("abcmse", 3, "gabc", options="colony_size=7", **small)._repr_html_()
    assert "ABCMSE (colony_size=7)" in page
    assert "gabc (colony_size=7)" not in page

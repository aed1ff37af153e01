"""The verdicts on what each paper's text reports of its figures."""

import functools
from dataclasses import replace

import pytest

from paperabc import Reproduction
from paperabc.papers.sdabc.figure_claims import adaptation
from paperabc.replication.claim_judging import Evidence
from paperabc.replication.protocol import Case
from paperabc.replication.results import Results

shipped = functools.cache(Reproduction)

# As described, in the order of the claims. The figures that are left out are pseudocode or diagrams.
VERDICTS = {
    "abcmse": {2: "holds holds"},
    "abcpw": {3: "weaker", 4: "weaker"},
    "ael": dict.fromkeys(range(1, 7), "holds"),
    "psabc": {1: "holds", 2: "fails fails fails fails fails fails"},
    "sdabc": {3: "holds holds holds weaker holds holds weaker", 5: "holds holds fails"},
}


def on_figures(rep, reading="described"):
    claims = rep.claim_scores.query("reading == @reading and verdict != 'none'")
    return claims.groupby("figure").verdict.agg(" ".join).to_dict()


@pytest.mark.parametrize("paper", VERDICTS)
def test_every_figure_that_reports_a_result_has_its_verdict(paper, no_data):
    assert on_figures(shipped(paper)) == VERDICTS[paper]


def test_abcpws_curves_lead_everywhere_only_with_twice_the_budget(no_data):
    assert on_figures(shipped("abcpw"), "three-as-one") == {3: "holds", 4: "holds"}


def test_a_race_is_won_by_the_lower_curve_and_needs_histories(no_data):
    results, sphere = shipped("abcmse").results, [Case("f1", 30)]
    evidence = Evidence.described(results, ["ABC", "ABCMSE"])
    pairs = [("ABCMSE", "ABC"), ("ABC", "ABCMSE"), ("ABC", "ABC")]
    assert [evidence.races(sphere, *pair) for pair in pairs] == [["+"], ["-"], ["="]]

    bare = [replace(o, runs=[run._replace(history=None) for run in o.runs]) for o in results.select(30)]
    assert replace(evidence, results=Results(results.paper, bare)).races(sphere, "ABCMSE", "ABC") == []


def test_sdabcs_crossover_rate_falls_on_f4_and_splits_on_f10(no_data):
    results = shipped("sdabc").results
    f4, f10 = (adaptation(results.get(f"F{k}CEC2015", 30, "sdABC")) for k in (4, 10))
    assert [(runs.mu_cr < 0.2).sum() for runs in (f4, f10)] == [50, 19]
    assert f10.mu_cr.median() > 0.9


def test_the_functions_left_out_of_sdabcs_figure_5_are_solved_under_every_setting(no_data):
    runs = shipped("sdabc").runs.query("part == 'pa_min'")
    worst = runs.groupby("function").result.max()
    assert set(worst.index[worst == 0]) == {"f1", "f9"}

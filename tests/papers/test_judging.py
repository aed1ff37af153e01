"""The verdicts, marks, ranks and claims of whole papers, mostly on runs that are made up for the purpose."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import paperabc
from paperabc import Reproduction
from paperabc.experiments.plan import Run
from paperabc.papers.psabc import views as psabc_views
from paperabc.papers.registry import PAPERS
from paperabc.problems import descriptions
from paperabc.problems.data import loader
from paperabc.replication import scorecard, tables
from paperabc.replication.outcome import Outcome
from paperabc.replication.protocol import Case
from paperabc.replication.results import Results
from paperabc.replication.tables.side_studies import stalled


@pytest.fixture
def made_up(tmp_path):
    """Its runs come from `make(experiment, printed cell)`: a value, a Run, a list of them, or None."""

    def build(paper, make, runs=8, change=lambda paper: paper, **parameters):
        rep = Reproduction(paper, scale="paper", output_dir=tmp_path, **parameters)
        rep.paper = change(rep.paper)
        rep.plan = replace(rep.plan, paper=rep.paper)
        cells, outcomes = Results(rep.paper, []).printed, []
        for e, request in zip(
            rep.plan.experiments, rep.plan.requests(rep.plan.experiments, loader.promised), strict=True
        ):
            if (made := make(e, cells.at(e.case, e.algorithm.label))) is not None:
                listed = made if isinstance(made, list) else [made] * runs
                done = [
                    r if isinstance(r, Run) else Run(r + e.function.baseline, e.max_evals, 0) for r in listed
                ]
                outcomes.append(Outcome(e, request.cell, done))
        rep.results = Results(rep.paper, outcomes)
        return rep

    return build


def as_printed(e, cell):
    return cell.value("mean") if cell.sample() else None


def claim(rep, words, reading="described"):
    scores = rep.claim_scores
    (row,) = scores[scores.claim.str.contains(words, regex=False) & (scores.reading == reading)].itertuples()
    return row


def test_an_inconclusive_mean_is_counted_but_not_reproduced(made_up):
    rep = made_up("abcmse", lambda e, cell: 6e-187, functions="f4", dims=100, algorithms="ABCMSE")
    tally = scorecard.counts(rep.scores)
    assert (tally["compared"], tally["better"]) == (1, 1)  # far below the printed best
    rep = made_up(
        "abcmse", lambda e, cell: [1e-100] * 7 + [8e-80], functions="f4", dims=100, algorithms="ABCMSE"
    )
    tally = scorecard.counts(rep.scores)
    assert (tally["compared"], tally["inconclusive"], scorecard.grade(tally)) == (1, 1, "no")
    assert "1 inconclusive" in scorecard.one_line(rep.scores)
    assert "○ too scattered to tell" in rep.table(14).to_markdown()
    assert "our median 1.00e-100" in rep.misses("ABCMSE").to_markdown()


def test_runs_outside_the_printed_range_are_named(made_up):
    rep = made_up("abcmse", lambda e, cell: 1e-110, functions="f1", dims=60, algorithms="ABCMSE")
    scores = rep.scores.query("runs > 0")
    assert (len(scores), set(scores.verdict), set(scores.disjoint)) == (4, {"close"}, {True})
    assert "no run within the printed range" in rep.misses("ABCMSE").to_markdown()


def test_matches_of_zero_against_zero_are_counted_apart(made_up):
    rep = made_up("abcmse", as_printed, functions="f1, f7", dims=30, algorithms="ABC")
    tally = scorecard.counts(rep.scores)
    assert (tally["match"], tally["zeros"], scorecard.grade(tally)) == (2, 1, "yes")


@pytest.mark.parametrize(("share", "expected"), [(1, "match"), (0.9, "close"), (0.02, "better")])
def test_a_run_that_stops_at_a_threshold_is_judged_by_its_evaluations(share, expected, made_up):
    def make(e, cell):
        return (
            Run(cell.value("mean"), round(share * cell.value("mean_fes")), 1) if e.part == "limits" else None
        )

    rep = made_up("psabc", make, functions="f13", dims=60, algorithms="PS-ABC")
    assert (
        set(rep.scores.query("runs > 0").verdict)
        == set(rep.other_scores.query("runs > 0").verdict)
        == {expected}
    )


def test_no_threshold_for_zero_where_the_paper_has_none(made_up):
    rep = made_up("psabc", lambda e, cell: 9e-61, functions="f1", dims=60, algorithms="PS-ABC")
    assert rep.runs.groupby("part").result.max()[["main", "limits"]].tolist() == [0, 9e-61]


def test_success_rates_and_their_evaluations_get_verdicts(made_up):
    def make(e, cell):
        reached = round(cell.value("aven")) if e.algorithm.label == "CABC" else 0
        return Run(0.0, e.max_evals, reached)

    rep = made_up("abcpw", make, functions="f1", dims=15, algorithms="CABC, ABC")
    rep.scorecard()
    scores = pd.read_csv(rep.folder / "other_results.csv").query("runs > 0")
    assert scores.groupby("algorithm").verdict.agg(list).to_dict() == {
        "ABC": ["worse", "none"],
        "CABC": ["match", "match"],
    }
    assert [entry.verdict for entry in rep.table(5).rows[0].entries] == ["match", "match", "worse", ""]


def test_five_pairs_give_no_marks_but_a_note(made_up):
    rep = made_up(
        "ael",
        lambda e, cell: [cell.value("mean") * k for k in (1, 2, 3, 4, 5)] if e.part == "main" else None,
        dims=50,
        algorithms="ABC, AEL+ABC",
    )
    table = rep.table(6)
    assert set(table.data.mark) == {""}
    assert not any(entry.text for row in table.rows if row.total for entry in row.entries)
    assert "no test could be significant" in table.note
    part = claim(rep, "over the suite at D = 50")
    assert (part.verdict, part.paper_verdict) == ("none", "holds")
    assert "7 cases lack runs" in part.ours


def test_marks_and_ranks_beside_quoted_columns_ignore_rounding(made_up):
    values = {"F9CEC2015": 104.62, "F15CEC2015": 100 + 2.3e-13}
    rep = made_up(
        "sdabc", lambda e, cell: values[e.function.label], functions=list(values), dims=50, algorithms="sdABC"
    )
    data = rep.table(18).data
    level = data[(data.published_mean == data.function.map(values).round()) & (data.algorithm != "sdABC")]
    assert (set(level.function), set(level.mark)) == (set(values), {"tie"})
    means = rep.results.field(50, [*level.query("function == 'F9CEC2015'").algorithm, "sdABC"])
    assert set(means.loc["F9CEC2015"]) == {105}


@pytest.mark.parametrize(
    ("parameters", "has_ours", "has_printed"),
    [({}, True, True), ({"algorithms": "PS-ABC, ABC"}, False, True), ({"functions": "f1, f2"}, True, False)],
)
def test_no_rank_stands_beside_one_from_another_field(parameters, has_ours, has_printed, made_up):
    rep = made_up("psabc", lambda e, cell: float(len(e.algorithm.label)), dims=100, **parameters)
    totals = [entry for row in rep.table(3).rows if row.total for entry in row.entries]
    assert (any(e.text for e in totals), any(e.printed for e in totals)) == (has_ours, has_printed)
    cases = psabc_views.means_by_reading(rep.results, 100)
    assert all(means.empty != has_ours for _, means in cases.values())  # so no diagram either
    ranks, tests = tables.friedman_ranks(rep.results, 5, cases), tables.post_hoc(rep.results, 6, cases)
    assert list(ranks.data[["rank", "printed rank"]].notna().any()) == [has_ours, has_printed]
    assert [source in set(tests.data.source) for source in ("ours", "printed")] == [has_ours, has_printed]
    assert (claim(rep, "first of five at D = 100").verdict != "none") == (has_ours and has_printed)


def test_the_printed_numbers_as_runs_get_the_papers_own_verdicts(made_up):
    rep = made_up("abcmse", as_printed)
    scores = rep.claim_scores[rep.claim_scores.claim.str.contains("lower mean")]
    recounts = scores.paper_numbers.str.split("; ").str[1].str.removesuffix(" by our stricter count")
    assert list(scores.ours) == list(recounts)
    assert claim(rep, "than ABCVSS").paper_verdict == "weaker"


@pytest.mark.parametrize(
    ("paper", "words", "numbers", "verdict"),
    [
        ("ael", "order of magnitude", "23 of 24", "weaker"),
        ("psabc", "Holm", "2 of 4", "weaker"),
        ("psabc", "than OXDE at D = 60", "5/0/2", "none"),  # six cases are lost
        ("psabc", "than the largest at D = 60", "13/0/0", "holds"),
        ("sdabc", "over GBSO at D = 50", "17/3/8", "weaker"),
        ("abcpw", "fewer evaluations than CABC", "62 of 62; 1 lost", "none"),
        ("abcpw", "beats CABC in Table 2", "14/8/0 (win/tie/loss); 10/12/0", "holds"),
        ("abcpw", "beats ABC in Table 2", "10/1/0 (win/tie/loss); 11 lost", "none"),
        ("sdabc", "over TEBO at D = 30", "8/1/6 (win/tie/loss); 6/3/6", "holds"),
        ("sdabc", "over MVMO at D = 30", "3/2/10", "holds"),
        ("abcmse", "than ABCVSS", "33/31/20", "weaker"),
        ("abcpw", "Table 9", "40 of 40", "holds"),
        ("abcpw", "than LOA", "7/2/0", "holds"),
    ],
)
def test_claims_are_judged_on_the_papers_numbers_without_any_run(paper, words, numbers, verdict):
    rep = Reproduction(paper)
    rep.results = Results(rep.paper, [])
    row = claim(rep, words)
    assert (row.paper_numbers[: len(numbers)], row.paper_verdict, row.verdict) == (numbers, verdict, "none")


def test_the_abcpw_papers_own_numbers_fall_short_of_none_of_its_claims():
    rep = Reproduction("abcpw")
    rep.results = Results(rep.paper, [])
    assert set(rep.claim_scores.paper_verdict) == {"holds", "none"}


def test_an_assumed_protocol_gets_claims_but_no_verdicts(made_up):
    rep = made_up(
        "abcpw", lambda e, cell: 1e6 if e.part in ("table 11", "table 12") else None, algorithms="ABCPW"
    )
    assert set(rep.scores.verdict) == {"none"}
    assert [claim(rep, words).verdict for words in ("CMA-ES", "than LOA")] == ["fails", "fails"]
    assert "2 times its rivals' budget" in rep.claims().note
    assert "2 times its rivals' budget" in rep.table(11, "chosen").note


def test_any_algorithm_may_have_further_readings(made_up):
    def with_readings(paper):
        def experiments(levels):
            for e in (e for e in paper.experiments(levels) if e.algorithm.reading != "reflect"):
                yield e
                if e.algorithm.label in ("ABC", "GABC") and e.part == "main":
                    yield replace(e, algorithm=replace(e.algorithm, reading=f"like {e.algorithm.label}"))

        return replace(paper, experiments=experiments)

    def make(e, cell):
        return 1e9 if e.algorithm.reading.startswith("like") else float(e.algorithm.label == "sdABC") + 1

    rep = made_up("sdabc", make, change=with_readings, dims=50)
    first, second = (rep.table(4, reading).rows[0] for reading in ("described", "chosen"))
    assert "".join(entry.mark for entry in first.entries) == "------"
    assert "".join(entry.mark for entry in second.entries) == "++----"
    assert "".join(entry.mark for entry in rep.table(4, "like ABC").rows[0].entries) == "+-----"
    assert [claim(rep, "Table 5 at D = 50", view).ours for view in ("described", "chosen")] == [
        "place 7",
        "place 5",
    ]
    assert claim(rep, "over ABC at D = 50", "like ABC").verdict == "holds"


def test_rare_stalls_are_counted():
    assert stalled(np.array([1e-60, 2e-60, 3e-60, 1e-58, 1e-13]), 0) == 1
    assert stalled(np.array([0, 0, 0, 1e-15, 0.007]), 1e-14) == 1


def test_ours_and_the_printed_value_share_their_notation(made_up):
    rep = made_up("sdabc", as_printed, dims=30, algorithms="sdABC")
    table = rep.table(8)
    entries = [row.entries[-1] for row in table.rows if not row.total]
    assert [entry.text for entry in entries] == [entry.printed for entry in entries]
    assert table.rows[0].labels[0] == "f1 Sphere"


def test_a_user_meets_only_equal_budgets_in_the_first_column():
    def guess(fun, bounds, max_evals, rng):
        fun(rng.uniform(*bounds.T))

    table = paperabc.paper_table("abcpw", 3, add=guess, functions="f1")
    assert (table.columns[0], set(table.data.reading)) == ("guess", {"described"})
    assert "paper's" not in table.to_markdown()
    assert "The paper's numbers are in brackets" in table.to_markdown(printed=True)
    beside_other_budgets = paperabc.paper_table("abcpw", 8, add=guess, functions="f1")
    assert list(beside_other_budgets.data.dropna(subset="rank").algorithm) == ["guess", "ABCPW"]


def test_a_side_studys_reading_is_no_column_of_the_main_table():
    assert Results(Reproduction("arena").paper, []).readings("PS-ABC") == ["described"]


@pytest.mark.parametrize("paper", PAPERS)
def test_function_tables_give_formulas(paper):
    results = Results(PAPERS[paper], [])
    data = tables.functions(results, "Functions").data
    classic = data[~data.problem.str.contains("/")]
    assert all(problem.split(",")[0] in descriptions.FORMULAS for problem in classic.problem)
    assert data.formula.str.contains("Σ").any()
    assert ("separability" in data) == (paper == "sdabc")


def test_the_history_ends_at_each_runs_result():
    rep = Reproduction("abcpw", functions="f1", dims=30, algorithms="ABCPW")
    labels = ["part", "function", "dim", "algorithm", "variant", "reading", "run"]
    ends = rep.history.groupby(labels).last().merge(rep.runs, on=labels, suffixes=("", "_of_run"))
    assert len(ends) == 2 * 25
    assert ends.result.equals(ends.result_of_run)
    assert set(ends.evals) == {100_000}
    assert ends.nfev.max() > 199_000


def test_an_interrupt_leaves_the_last_provenance(tmp_path, monkeypatch):
    parameters = {"functions": "f1", "dims": 30, "algorithms": "ABC", "output_dir": tmp_path}
    Reproduction("abcmse", **parameters).run()

    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(Reproduction, "compute", interrupt)
    rep = Reproduction("abcmse", **parameters)
    with pytest.raises(KeyboardInterrupt):
        rep.run()
    assert json.loads((rep.folder / "provenance.json").read_text())["paper"] == "abcmse"
    assert {file.name for file in rep.folder.iterdir()} == {"provenance.json", "runs.csv"}


@pytest.mark.parametrize("paper", PAPERS)
def test_no_shipped_match_stands_on_means_tenfold_apart(paper, no_data):
    results = Reproduction(paper).results
    half_units = {
        (case, row.algorithm): row.half_unit for case, row in results.printed.rows if row.statistic == "mean"
    }
    matches = results.scores.query(
        "verdict == 'match' and mean > 0 and published_mean > 0 and part == 'main'"
    )
    assert len(matches)
    for row in matches.itertuples():
        half_unit = half_units[Case(row.function, row.level), row.algorithm]
        assert (row.published_mean - half_unit) / 10 <= row.mean <= (row.published_mean + half_unit) * 10
    assert not results.scores.query("verdict == 'match'").disjoint.any()

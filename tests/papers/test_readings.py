from dataclasses import replace

import pandas as pd
import pytest
from candidate_readings import CANDIDATES
from figure_checks import faults
from helpers import prepared
from try_readings import RECORD

import paperabc
from paperabc import Reproduction
from paperabc.papers.abcmse import views as abcmse_views
from paperabc.papers.abcpw.variants import NO_COPIES
from paperabc.papers.psabc import first_scout
from paperabc.papers.registry import PAPERS
from paperabc.replication import scorecard, tables
from paperabc.replication.results import Results


@pytest.mark.parametrize(
    ("method", "copies"), [("abcpw", True), (NO_COPIES, False)], ids=["abcpw", "no-copies"]
)
def test_only_the_described_abcpw_offers_an_exact_copy_of_a_best_coordinate(method, copies):
    colony = prepared(method, paperabc.problem("sphere", dim=4), colony_size=5)
    colony.start()
    colony.weigh_by_rank()
    copied = []
    for i in [*range(5)] * 40:
        colony.make_candidates(i)
        is_inside = abs(colony.values[1]) < 100
        copied.append(is_inside and colony.values[1] == colony.b[colony.columns[1]])
    assert any(copied) == copies


def test_the_record_of_trials_has_every_candidate_of_its_papers():
    for paper, rows in pd.read_csv(RECORD).groupby("paper"):
        candidates = [(c.algorithm, c.change, c.fate) for c in CANDIDATES[paper]()]
        assert list(rows[["algorithm", "change", "fate"]].itertuples(index=False, name=None)) == candidates


@pytest.mark.parametrize("paper", PAPERS)
def test_an_algorithm_has_at_most_one_reading_besides_the_described_one(paper):
    results = Results(PAPERS[paper], [])
    for label, part in {(e.algorithm.label, e.part) for e in results.protocol}:
        assert results.readings(label, part)[0] == "described"
        assert len(results.readings(label, part)) <= 2


@pytest.mark.parametrize("paper", PAPERS)
def test_the_split_by_dimension_counts_each_printed_mean_once_in_each_view(paper, no_data):
    rep = Reproduction(paper)
    whole = scorecard.counts(rep.scores.query("reading == 'described'"))
    stages = scorecard.split(rep.results, rep.scores).values()
    assert sum(stage.described["printed"] for stage in stages) == whole["printed"]
    assert sum(stage.chosen["printed"] for stage in stages) == whole["printed"]
    assert sum(stage.described["match"] for stage in stages) == whole["match"]


def test_the_chosen_reading_is_the_last_and_the_lowest_dimension_stands_apart(no_data):
    rep = Reproduction("abcpw")
    own = rep.scores.query("algorithm == 'ABCPW'")
    split = scorecard.split(rep.results, own)
    assert {role: stage.heading for role, stage in split.items()} == {
        "choice": "D = 15",
        "test": "D = 30 and 60",
    }
    assert split["choice"].chosen == scorecard.counts(own.query("level == 15 and reading == 'three-as-one'"))
    assert split["choice"].chosen != split["choice"].described


def test_a_dimension_without_runs_of_a_reading_does_not_count_as_its_test(no_data):
    rep = Reproduction("ael", functions="F1, F2")
    kept = [e for e in rep.plan.experiments if e.level < 100 or e.algorithm.reading == "described"]
    results = rep.compute(kept)
    assert scorecard.counts(results.scores.query("level == 100"))["compared"] == 32
    main = scorecard.split(results, results.scores)
    assert main["test"].heading == "D = 50"
    assert main["test"].described["compared"] == main["test"].chosen["compared"]
    last_row = scorecard.by_dimension(results).to_csv().splitlines()[-1]
    assert "D = 100 (no second reading compared)" in last_row and last_row.endswith("–")


def test_results_can_be_cut_to_the_runs_that_every_reading_has(no_data):
    rep = Reproduction("ael", dims=30, algorithms="ABC", functions="F1")
    fewer = [replace(e, runs=10) if e.algorithm.reading == "reflect" else e for e in rep.plan.experiments]
    results = rep.compute(fewer)
    whole = results.get("F1", 30, "ABC").values
    assert len(whole) == 51
    assert list(results.at_equal_runs().get("F1", 30, "ABC").values) == list(whole[:10])


@pytest.mark.parametrize("paper", ["abcpw", "sdabc", "ael", "psabc"])
def test_a_reading_is_shipped_with_as_many_runs_as_the_described_version(paper, no_data):
    runs = Reproduction(paper).runs.query("part == 'main'")
    counts = runs.groupby(["function", "dim", "algorithm", "reading"]).size().unstack()
    for reading in counts.columns.drop("described"):
        algorithms = counts[reading].dropna().index.unique("algorithm")
        own = counts[counts.index.isin(algorithms, level="algorithm")]
        assert own[reading].tolist() == own.described.tolist()


def test_psabcs_printed_counts_lie_just_after_the_first_scout():
    counts = first_scout.counts().query("function in ('f4', 'f9') and dim < 500")
    assert ((counts.ratio >= 1).sum(), len(counts)) == (34, 36)
    late_scouts = counts[(counts.l2 >= 0.4) & (counts.l1 < 0.1)]
    assert len(late_scouts) == 12
    assert late_scouts.ratio.between(1, 1.2).all()
    assert faults(first_scout.picture(), "page") == []


def test_no_scout_appears_before_the_moment_that_the_figure_gives():
    moment = first_scout.earliest_scout(0.05, dim=4)

    def scouts(max_evals):
        return paperabc.minimize(
            lambda x: 1.0, [(0, 1)] * 4, method="psabc", max_evals=max_evals
        ).history.scout.max()

    assert moment == 1_000
    assert scouts(1_100) == 0 < scouts(1_101)  # the start takes 100 more


def test_naming_an_algorithm_asks_for_no_runs_beyond_its_shipped_ones(no_data):
    assert Reproduction("psabc", algorithms="PS-ABC").forecast().startswith("0 evaluations")


def test_onlookers_that_weigh_by_the_inverse_clear_every_cell_whose_runs_lie_apart(no_data):
    rep = Reproduction("abcmse")
    apart = scorecard.distinct(rep.scores).query("algorithm == 'ABCMSE' and disjoint")
    listed = abcmse_views.onlooker_ranges(rep.results).data
    assert set(zip(listed.function, listed.D, strict=True)) == set(
        zip(apart.function, apart.level, strict=True)
    )
    assert list(listed.iloc[:, -1]) == ["by fitness"] * 11
    shares = tables.variants(rep.results, "", "onlookers", "by fitness").data["match or close"]
    assert list(shares) == ["73 of 84", "76 of 84"]

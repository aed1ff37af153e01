"""The sample that `paperabc reproduce` runs when it is given no scale."""

import pytest

from paperabc import Reproduction
from paperabc.papers.registry import PAPERS
from paperabc.problems.data import loader
from paperabc.reports.stats.verdicts import FEWEST_RUNS


def quick_plan(paper, **parameters):
    return Reproduction(paper, scale="quick", **parameters).plan


def test_the_sample_of_all_papers_stays_small():
    experiments = [e for paper in PAPERS for e in quick_plan(paper).experiments]
    assert sum(e.runs * e.algorithm.real_evals(e.max_evals) for e in experiments) < 1_150_000_000


@pytest.mark.filterwarnings("ignore:Using a stand-in")
@pytest.mark.parametrize("paper", PAPERS)
def test_each_paper_gets_verdicts_without_the_benchmark_data(paper, no_data):
    plan = quick_plan(paper)
    own = [e for e in plan.experiments if e.part == "main" and e.algorithm.label == plan.paper.label]
    judged = {
        e.function.label
        for e, request in zip(own, plan.requests(own, loader.load), strict=True)
        if e.comparable and e.runs >= FEWEST_RUNS and not request.cell.problem.stand_in
    }
    assert len(judged) >= 4


@pytest.mark.parametrize("paper", PAPERS)
def test_a_side_study_runs_on_its_own_few_functions(paper):
    plan = quick_plan(paper)
    for part, functions in plan.paper.quick_studies.items():
        assert {e.function.label for e in plan.experiments if e.part == part} == set(functions)
        assert set(functions) < set(plan.functions)


def test_a_function_that_is_asked_for_gets_every_side_study():
    assert "limits" in {e.part for e in quick_plan("psabc", functions="f8").experiments}

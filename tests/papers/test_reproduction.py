import numpy as np
import pytest
from helpers import compile_latex

import paperabc
from paperabc import Reproduction
from paperabc.papers.abcpw.protocol import READINGS
from paperabc.papers.registry import PAPERS
from paperabc.replication.published import printed
from paperabc.replication.results import SCORECARD_COLUMNS


def verdicts(paper, runs=8, reading=None, **parameters):
    rep = Reproduction(paper, scale="quick", runs=runs, **parameters)
    main = [e for e in rep.plan.experiments if e.part == "main" and reading in (None, e.algorithm.reading)]
    card = rep.compute(main).scorecard
    return card[card.runs > 0]


@pytest.mark.parametrize(
    ("paper", "functions", "algorithms"),
    [
        ("abcmse", "f1, f11, f16, f19", "ABC, ABCMSE"),
        ("sdabc", "f5, f9, f12", "sdABC, ABC, MPEDE"),
        ("ael", "F2, F9", "AEL+ABC"),
    ],
)
def test_new_runs_reproduce_a_few_printed_cells(paper, functions, algorithms):
    """With the paper's number of runs: in a few, Rosenbrock's local minimum decides the mean."""
    card = verdicts(paper, PAPERS[paper].runs, "described", functions=functions, algorithms=algorithms)
    assert set(card.verdict) in ({"match"}, {"match", "close"})


@pytest.mark.parametrize(
    ("paper", "function", "fitting"), [("abcpw", "f5", "three-as-one"), ("psabc", "f8", "origin-scout")]
)
def test_only_the_other_reading_gives_the_printed_cell(paper, function, fitting):
    card = verdicts(paper, functions=function, algorithms=paper)
    assert set(card[card.reading == "described"].verdict) == {"worse"}
    assert set(card[card.reading == fitting].verdict) <= {"match", "close"}


def test_the_two_clocks_of_abcpw():
    described, folded = READINGS
    assert [described.real_evals(100_000), folded.real_evals(50 + 3 * 100)] == [100_000, 50 + 3 * 200]
    assert list(folded.counted_evals(np.array([20, 650]))) == [20, 350]


@pytest.mark.filterwarnings("ignore:Using a stand-in")
@pytest.mark.parametrize(
    ("paper", "parameters"),
    [
        ("abcmse", {"functions": "f1", "max_evals": 1000}),
        ("abcmse", {"functions": "f1", "runs": 4}),
        ("abcmse", {"functions": "f1", "dims": 5}),
        ("sdabc", {"functions": "SDM"}),  # a stand-in
    ],
)
def test_no_verdict_where_the_protocol_differs(paper, parameters, no_data):
    results = Reproduction(paper, scale="quick", algorithms="ABC", **parameters).results
    assert len(results.runs)
    assert set(results.scorecard.verdict) == {"none"}


def test_the_scorecard_has_a_row_for_each_printed_mean_and_reading():
    card, means = Reproduction("abcpw", functions="f1").results.scorecard, printed("abcpw", statistic="mean")
    assert list(card.columns) == SCORECARD_COLUMNS
    assert len(card) == len(means) + (means.algorithm == "ABCPW").sum()
    assert set(card[card.algorithm == "JADE"].runs) == {0}


def test_printed_precision_and_bias():
    (row,) = printed("ael", table=5, function="F13", algorithm="qABC", statistic="mean").itertuples()
    assert (row.printed, row.value, row.half_unit) == ("1.30E+03", 0, 5)
    (row,) = printed("abcpw", table=3, function="f10", algorithm="ABCbest", statistic="mean").itertuples()
    assert row.half_unit == pytest.approx(0.05)


def test_shipped_runs_are_reused_and_only_the_rest_is_computed(no_data):
    chosen = {"functions": "F4CEC2015", "dims": 30, "algorithms": "ABC"}
    assert Reproduction("sdabc", scale="paper", **chosen).forecast().startswith("0 evaluations")
    chosen = {"functions": "f1", "dims": 30, "algorithms": "GABC"}
    assert Reproduction("abcmse", runs=32, **chosen).forecast().startswith("2 runs need 300,000 evaluations")
    assert Reproduction("abcmse", seed=1, **chosen).forecast().startswith("30 runs need")


def test_a_users_column_in_a_papers_table(tmp_path):
    def guess(fun, bounds, max_evals, rng):
        fun(rng.uniform(*bounds.T))

    table = paperabc.paper_table("abcpw", 3, add=guess, name="=my_ABC & co", functions="f1, f5")
    mine = table.data[table.data.algorithm == "=my_ABC & co"]
    assert (list(mine.runs), list(mine["rank"])) == ([25, 25], [6, 6])
    assert set(table.data.mark) == {"loss", ""}
    assert "'=my_ABC & co" in table.to_csv()
    compile_latex(tmp_path, [table.save(tmp_path / "t.tex") and tmp_path / "t.tex"])
    with pytest.raises(ValueError, match="compares algorithms"):
        paperabc.paper_table("ael", 10, add="abc")

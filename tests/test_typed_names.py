"""A name that is typed a little differently is understood, but never taken for another."""

import pytest

import paperabc
from paperabc import checks


@pytest.mark.parametrize("typed", ["Schwefel 2.22", "schwefel_2_22", "schwefel222"])
def test_punctuation_does_not_matter(typed):
    assert checks.one_of("problem", typed, ["schwefel-2.22", "schwefel-2.21"]) == "schwefel-2.22"


@pytest.mark.parametrize("typed", ["f1.5", "f1 5", "f1-5", "-1", ".1", "3.0", "cec2014/1.7"])
def test_punctuation_makes_no_other_number(typed):
    with pytest.raises(ValueError, match="unknown name"):
        checks.one_of("name", typed, ["f15", "1", "30", "cec2014/17"])


def test_a_best_point_is_chosen_by_numbers():
    study = paperabc.compare("abc", "sphere", dim=30, runs=2, max_evals=10)
    assert list(study.best_point(run=1.0, dim="30")) == list(study.points.x[1])
    with pytest.raises(ValueError, match="run must be at least 0"):
        study.best_point(run=-1)
    with pytest.raises(ValueError, match="unknown dim 3"):
        study.best_point(dim=3.0)


def test_misses_are_of_all_algorithms_or_of_those_named():
    rep = paperabc.Reproduction("abcmse", dims=30)
    every, own = rep.misses()._repr_html_(), rep.misses("abcmse")._repr_html_()
    assert own == rep.misses("ABCMSE")._repr_html_()
    assert ("ABCMSE" in own, "GABC" in own) == (True, False)
    assert ("ABCMSE" in every, "GABC" in every) == (True, True)
    with pytest.raises(ValueError, match="unknown algorithm 'nonsense'"):
        rep.misses("nonsense")

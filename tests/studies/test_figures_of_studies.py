import numpy as np
import pytest
from figure_checks import legend

import paperabc


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    options = {"runs": 3, "max_evals": 2000, "workers": 1, "store_dir": tmp_path_factory.mktemp("store")}
    problems = [paperabc.problem(name, dim) for name in ("sphere", "rastrigin") for dim in (5, 8)]
    return paperabc.compare(["abc", "sdabc", "abcmse"], problems, **options)


def test_any_part_of_a_study_can_be_drawn(study):
    plot = study.convergence("Rastrigin", ["sdABC", "abc"], dim=8)
    (ax,) = plot.figure.axes
    assert (ax.get_title(), legend(plot)[:2]) == ("Rastrigin, D = 8", ["sdABC", "ABC"])
    errors = study.runs.query("problem == 'rastrigin' and dim == 8 and method == 'sdabc'").error
    assert next(line for line in ax.lines if line.get_label() == "sdABC").get_ydata()[-1] == np.median(errors)
    assert len(study.plot().figure.axes) == len(study.boxes().figure.axes) == 4


def test_strategies_show_each_method_that_adapts(study):
    sides = [" ".join(ax.get_ylabel().split()) for ax in study.strategies("sphere", dim=5).figure.axes]
    assert sides == ["sdABC: probability", "μF", "μCR", "weight ω"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda study: study.plot("spere"), "did you mean 'sphere'"),
        (lambda study: study.boxes(methods="sdabx"), "did you mean 'sdABC'"),
        (lambda study: study.boxes(dim=30), "it has D = 5, 8"),
        (lambda study: study.strategies(methods="abc"), "no adaptive state is recorded for abc"),
    ],
)
def test_a_wrong_name_gets_a_suggestion(study, call, message):
    with pytest.raises(ValueError, match=message):
        call(study)

import importlib.util
import json
import subprocess
import sys

import numpy as np
import pytest

import paperabc
from paperabc.problems.cec_suites import DIMS, RECIPES
from paperabc.problems.descriptions import formula, short_name


@pytest.mark.parametrize("suite", ["cec2005", "cec2014", "cec2015", "cec2015-mex", "cec2017", "cec2022"])
def test_the_organisers_values_at_every_dimension(suite, data_folder):
    base = suite.removesuffix("-mex")
    oracle = np.load(data_folder / "cec" / f"oracle_{base}.npz")
    for k in RECIPES[base]:
        for dim in DIMS[base]:
            problem = paperabc.problem(f"{suite}/{k}", dim=dim)
            expected = oracle[f"{'y' if suite == base else 'ymex'}_f{k}_d{dim}"]
            assert [problem(x) for x in oracle[f"x_f{k}_d{dim}"]] == pytest.approx(
                expected, rel=1e-10, abs=1e-10
            )
            assert problem.optimum == pytest.approx(expected[0], abs=1e-9)


MINIONPY = """
import json, sys, minionpy
functions = getattr(minionpy, sys.argv[1])
cases = json.load(sys.stdin)
print(json.dumps([list(functions(function_number=k, dimension=dim)(x)) for k, dim, x in cases]))
"""


@pytest.mark.skipif(not importlib.util.find_spec("minionpy"), reason="needs minionpy")
@pytest.mark.parametrize("suite", ["cec2014", "cec2017", "cec2022"])
def test_a_suite_equals_minionpys_without_a_data_folder(suite, no_data):
    """In a process of its own: on Python 3.14, importing minionpy breaks Matplotlib's export to PDF."""
    drawn = {dim: np.random.default_rng(dim).uniform(-100, 100, (4, dim)).tolist() for dim in DIMS[suite]}
    cases = [(k, dim, points) for dim, points in drawn.items() for k in RECIPES[suite]]
    command = [sys.executable, "-c", MINIONPY, f"{suite.upper()}Functions"]
    theirs = subprocess.run(command, input=json.dumps(cases), capture_output=True, text=True, check=True)
    for (k, dim, points), expected in zip(cases, json.loads(theirs.stdout), strict=True):
        problem = paperabc.problem(f"{suite}/{k}", dim=dim)
        assert problem.source == "the minionpy package"
        assert [problem(x) for x in points] == pytest.approx(expected, rel=1e-10)


@pytest.mark.filterwarnings("ignore::paperabc.problems.data.loader.StandInWarning")
@pytest.mark.parametrize(
    ("dim", "budget", "first"), [(10, 200_000, [200, 316, 502, 796]), (20, 1_000_000, [125, 227, 414, 754])]
)
def test_a_run_on_cec2022_records_the_competitions_checkpoints(dim, budget, first):
    result = paperabc.minimize(paperabc.problem("cec2022/1", dim=dim), method="abc", max_evals=budget, rng=0)
    assert set(first) <= set(result.history.reset_index().evals)


@pytest.mark.filterwarnings("ignore::paperabc.problems.data.loader.StandInWarning")
def test_cec2022_has_no_thirty_dimensions():
    assert paperabc.problem("cec2022/6").dim == 20
    with pytest.raises(ValueError, match="dim must be 10 or 20 for cec2022/6"):
        paperabc.problem("cec2022/6", dim=30)


def test_every_function_has_a_name_and_a_formula_for_tables():
    names = [f"{suite}/{k}" for suite, recipes in RECIPES.items() for k in recipes]
    assert not [name for name in names if not short_name(name) or formula(name).startswith("Shifted")]
    assert [short_name(f"cec2017/{k}") for k in (6, 9, 20, 21)] == [
        "Shifted Schaffer F7",
        "Rotated Levy",
        "Hybrid 10",
        "Composition 1",
    ]


def test_without_the_bias_tiny_errors_survive(data_folder):
    x = np.load(data_folder / "cec" / "cec2005.npz")["shift_f1"][0, :30] + 1e-12
    assert paperabc.problem("cec2005/1")(x) == -450
    assert paperabc.problem("CEC2005/F01", bias=False)(x) == pytest.approx(30e-24, rel=0.05, abs=0)

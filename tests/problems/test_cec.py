import numpy as np
import pytest

import paperabc
from paperabc.problems.cec_suites import DIMS, RECIPES


@pytest.mark.parametrize("suite", ["cec2005", "cec2014", "cec2015", "cec2015-mex"])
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


@pytest.mark.parametrize("dim", [10, 30, 100])
def test_cec2014_equals_minionpy_without_a_data_folder(dim, no_data):
    minionpy = pytest.importorskip("minionpy")
    points = np.random.default_rng(dim).uniform(-100, 100, (4, dim))
    for k in range(1, 31):
        problem = paperabc.problem(f"cec2014/{k}", dim=dim)
        assert problem.source == "the minionpy package"
        expected = minionpy.CEC2014Functions(function_number=k, dimension=dim)(points.tolist())
        assert [problem(x) for x in points] == pytest.approx(expected, rel=1e-10)


def test_without_the_bias_tiny_errors_survive(data_folder):
    x = np.load(data_folder / "cec" / "cec2005.npz")["shift_f1"][0, :30] + 1e-12
    assert paperabc.problem("cec2005/1")(x) == -450
    assert paperabc.problem("CEC2005/F01", bias=False)(x) == pytest.approx(30e-24, rel=0.05, abs=0)

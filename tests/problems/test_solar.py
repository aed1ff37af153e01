import numpy as np
import pytest

import paperabc
from paperabc.problems.solar import model_current, thermal_voltage


@pytest.mark.parametrize(
    ("name", "x", "rmse"),
    [
        ("sdm/pvm752", [0.103312245, 6.75836664e-11, 0.5, 100, 1.84086957], 2.2609958e-3),
        ("sdm/pwp201", [1.0305143, 3.48226271e-6, 1.20127102, 981.98221, 48.6428346], 2.4250749e-3),
        (
            "ddm/rtc_france",
            [0.760781079, 2.2597401e-7, 7.49349307e-7, 0.0367404318, 55.4854407, 1.45101667, 2],
            9.8248485e-4,
        ),
    ],
)
def test_the_best_known_fits(name, x, rmse, data_folder):
    assert paperabc.problem(name)(x) == pytest.approx(rmse, rel=1e-7)


def test_sdabc_reaches_the_printed_optimum(data_folder):
    study = paperabc.compare("sdabc", "sdm/pvm752", runs=10, max_evals=20_000)
    assert study.runs.best.min() == pytest.approx(2.2610e-3, abs=5e-8)


def test_a_users_own_curve():
    volts, x = np.linspace(0, 0.55, 12), np.array([0.7, 3e-7, 0.03, 50, 1.5])
    amperes = model_current(x, volts, 30)
    problem = paperabc.problem("sdm", voltage=list(volts), current=amperes[:, None], celsius=30)
    assert problem(x) < 1e-12
    u = volts + amperes * 0.04
    residuals = 0.6 - 2e-7 * (np.exp(u / (1.4 * thermal_voltage(30))) - 1) - u / 40 - amperes
    assert problem([0.6, 2e-7, 0.04, 40, 1.4]) == pytest.approx(np.sqrt(np.mean(residuals**2)))
    assert problem([0.7, 3e-7, 0.03, 0, 1.5]) == np.inf


@pytest.mark.parametrize(
    ("current", "message"),
    [([1, 2], "list of 3"), ([1, np.nan, 2], r"current\[1\]"), (["a"] * 3, "only numbers")],
)
def test_a_bad_curve_is_refused(current, message):
    with pytest.raises(ValueError, match=message):
        paperabc.problem("ddm", voltage=[0, 1, 2], current=current)

"""A Python objective behaves under `compare` as it does under `minimize`."""

import contextlib
import decimal
import signal
import sqlite3
import time

import numpy as np
import pytest
from helpers import wait_until

import paperabc
from paperabc.algorithms.registry import as_method
from paperabc.experiments import threads
from paperabc.experiments.plan import Cell

BOX = [(1, 2)] * 2


def minimized(objective):
    return paperabc.minimize(objective, BOX, method="abc", max_evals=20).fun


def compared(objective, workers=None):
    return paperabc.compare("abc", (objective, BOX), runs=2, max_evals=20, workers=workers).runs.best[0]


def in_two_threads(objective):
    return compared(objective, workers=2)


@pytest.mark.parametrize("best", [minimized, compared])
def test_an_open_database_connection_can_be_used(best):
    with contextlib.closing(sqlite3.connect(":memory:")) as database:
        assert best(lambda x: database.execute("select 7").fetchone()[0]) == 7


@pytest.mark.skipif(not hasattr(signal, "alarm"), reason="needs signal.alarm")
@pytest.mark.parametrize("best", [minimized, compared])
def test_an_alarm_can_limit_an_evaluation(best):
    def give_up(*_):
        raise TimeoutError

    def limited(x):
        before = signal.signal(signal.SIGALRM, give_up)
        try:
            signal.setitimer(signal.ITIMER_REAL, 0.001)
            time.sleep(5)
        except TimeoutError:
            return 7
        finally:
            signal.signal(signal.SIGALRM, before)

    assert best(limited) == 7


@pytest.mark.parametrize("best", [minimized, compared, in_two_threads])
def test_the_callers_numpy_and_decimal_settings_hold(best):
    with np.errstate(over="raise"), pytest.raises(FloatingPointError):
        best(lambda x: np.exp(1000 * x[0]))
    with decimal.localcontext(prec=2):
        assert best(lambda x: float(decimal.Decimal(1) / 3)) == 0.33


def test_progress_is_heard_in_the_middle_of_a_run():
    heard, calls = [], []

    def slow(x):
        calls.append(x)
        if len(calls) == 6:
            wait_until(lambda: 5 in heard)
        return 0.0

    cell = Cell(as_method("abc"), {}, paperabc.problem(slow, bounds=BOX), max_evals=10, seed=0)
    threads.run_in_threads([(cell, 0)], 1, lambda *_: heard.append("delivered"), heard.append)
    assert heard.index(5) < heard.index("delivered")


def test_ctrl_c_keeps_the_finished_runs(capsys):
    class Interrupted:
        calls = iter(range(1000))  # an edit to a counter is none to the function

        def __call__(self, x):
            if next(self.calls) == 30:
                raise KeyboardInterrupt
            return x[0]

    objective = Interrupted()
    with pytest.raises(KeyboardInterrupt):
        compared(objective)
    compared(objective)
    assert "1 reused from the store, 1 to compute" in capsys.readouterr().err

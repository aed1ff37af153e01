import threading

import pytest
from helpers import sphere, wait_until
from tqdm import tqdm

import paperabc
from paperabc import compare

SMALL = {"runs": 3, "max_evals": 500}


def test_one_row_per_run():
    study = compare(["abc", "sdabc"], [paperabc.problem("himmelblau", dim=3), "sphere"], **SMALL)
    runs = study.runs
    assert list(runs.columns) == ["method", "problem", "dim", "run", "best", "error", "nfev"]
    assert len(runs) == 12
    assert (runs.best - runs.error).round(4).unique().tolist() == [-78.3323, 0]
    assert list(study.history.groupby(["problem", "method", "run"], sort=False).best.last()) == list(
        runs.best
    )
    assert len(study.plot().figure.axes) == 2


def test_a_run_does_not_depend_on_what_else_is_in_the_study():
    alone = compare("gabc", "ackley", runs=2, max_evals=500).runs
    among = compare("abc, gabc", ["sphere", "ackley"], **SMALL, fresh=True).runs
    assert list(among.query("method == 'gabc' and problem == 'ackley' and run < 2").best) == list(alone.best)
    assert not set(compare("gabc", "ackley", runs=2, max_evals=500, seed=1).runs.best) & set(alone.best)


def test_things_of_one_name_stay_apart():
    methods = ["abc", ("abc", {"limit": 3}), "abc"]
    runs = compare(methods, [lambda x: 1.0, lambda x: 2.0], bounds=[(0, 1)], **SMALL).runs
    assert list(runs.method.unique()) == ["abc", "abc (limit=3)", "abc #2"]
    assert dict(runs.groupby("problem").best.mean()) == {"<lambda>": 1, "<lambda> #2": 2}


def test_a_dict_gives_the_names():
    study = compare(
        {"mine": "abcmse", "plain": "abc"}, {"bowl": (sphere, [(-1, 1)] * 9)}, runs=6, max_evals=3000
    )
    assert list(study.table().data.mark) == ["", "win"]
    assert list(study.table("plain").data.mark) == ["loss", ""]
    assert list(study.table().data["rank"]) == [1, 2]


def test_an_exception_in_a_worker_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        compare("abc", lambda x: 1 / 0, bounds=[(0, 1)], workers=2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"runs": 10**9}, "runs must be at most 10,000"),
        ({"workers": 0}, "workers must be at least 1"),
        ({"methods": []}, "methods is empty"),
        ({"problems": [3]}, "problems must hold"),
        ({"scheduler": "my cluster"}, "scheduler must be an address"),
        ({"options": {"colony_size": 1}}, "colony_size must be at least 2"),
    ],
)
def test_bad_requests_are_refused_at_once(arguments, message):
    with pytest.raises(ValueError, match=message):
        compare(**{"methods": "abc", "problems": "sphere"} | arguments)


def test_an_outside_optimiser_gets_one_thread_unless_asked(monkeypatch):
    monkeypatch.setattr("paperabc.experiments.threads.cores", lambda: 4)
    threads, meeting = set(), threading.Barrier(2)

    def outside(fun, bounds, max_evals, rng):
        if max_evals == 3_000:  # not its short run
            threads.add(threading.get_ident())
            if must_meet:
                meeting.wait(60)
        for _ in range(max_evals):
            fun(rng.uniform(*bounds.T))

    for workers in (None, 2):
        must_meet = workers == 2
        threads.clear()
        compare(outside, "sphere", runs=4, max_evals=3_000, workers=workers, fresh=True)
        assert len(threads) == 2 if workers else threads == {threading.get_ident()}


def test_the_bar_follows_the_evaluations_within_a_run(monkeypatch):
    shown, calls, update = [], iter(range(20)), tqdm.update
    monkeypatch.setattr(tqdm, "update", lambda bar, n: (update(bar, n), shown.append(bar.n)))

    def slow(x):
        if next(calls) == 7:
            wait_until(lambda: 7 in shown)
        return sphere(x)

    compare("abc", (slow, [(0, 1)]), runs=2, max_evals=10)
    assert shown == sorted(shown)
    assert shown[-1] == 20

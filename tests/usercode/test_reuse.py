"""Stored runs of the user's code come back only while that code gives the same values."""

import functools
import os
import random
import sqlite3
import subprocess
import sys
import threading
import warnings

import numba
import numpy as np
import pandas as pd
import pytest
from helpers import Recorder, sphere

from paperabc import compare, search_equation
from paperabc.experiments.store import Store
from paperabc.usercode.code_hash import fingerprint

BOX = [(-5, 5)] * 2
SMALL = {"bounds": BOX, "runs": 3, "max_evals": 120}


@pytest.fixture
def computed(monkeypatch):
    """The numbers of the runs that are computed and stored."""
    numbers, add = [], Store.add
    monkeypatch.setattr(Store, "add", lambda store, key, k, run: numbers.append(k) or add(store, key, k, run))
    return numbers


@pytest.fixture
def namespace(tmp_path, monkeypatch):
    """That of a notebook, with some places to keep a number."""
    monkeypatch.setenv("LEVEL", "0")
    monkeypatch.setattr(np, "level", 0, raising=False)
    database = sqlite3.connect(":memory:", check_same_thread=False)
    names = {"__name__": "__main__", "file": str(tmp_path / "level"), "db": database}
    exec("import ctypes, functools, os, pathlib, types, numba, numpy as np, pandas as pd", names)
    yield names
    database.close()


# Where a number may live: how `level()` is defined, and how the number is then changed to {k}.
PLACES = {
    "constant": ("", "def level(): return {k}"),
    "global": ("def level(): return K", "K = {k}"),
    "default": ("", "def level(k={k}): return k"),
    "closure": ("make = lambda k: lambda: k", "level = make({k})"),
    "array": ("a = np.zeros(3000); level = lambda: a[1500]", "a[1500] = {k}"),
    "frame": ("t = pd.DataFrame({'k': [0.0]}); level = lambda: t.iat[0, 0]", "t.iat[0, 0] = {k}"),
    "class": ("class C:\n  k = 0\nlevel = lambda: C().k", "C.k = {k}"),
    "hidden field": (
        "class C:\n  def __getstate__(self): return {}\n  def __call__(self): return self.k\nlevel = C()",
        "level.k = {k}",
    ),
    "slot": ("class C:\n  __slots__ = 'k'\no = C(); level = lambda: o.k", "o.k = {k}"),
    "static call": ("", "class C:\n  @staticmethod\n  def __call__(): return {k}\nlevel = C()"),
    "named partial": (
        "def same(k): return k",
        "level = functools.update_wrapper(functools.partial(same, {k}), same)",
    ),
    "ufunc": ("level = lambda: u(0)", "u = np.frompyfunc(lambda t: {k}, 1, 1)"),
    "generated": ("", "level = eval('lambda: {k}', dict(vars(np)))"),
    "module": ("m = types.ModuleType('mine'); level = lambda: m.k", "m.k = {k}"),
    "library": ("level = lambda: np.level", "np.level = {k}"),
    "compiled": ("inner = numba.njit(lambda: K); level = numba.njit(lambda: inner())", "K = {k}"),
    "file": (
        "level = lambda: float(pathlib.Path(file).read_text('ascii'))",
        "pathlib.Path(file).write_text('{k}', 'ascii')",
    ),
    "environment": ("level = lambda: float(os.getenv('LEVEL'))", "os.environ['LEVEL'] = '{k}'"),
    "database": (
        "level = lambda: db.execute('pragma user_version').fetchone()[0]",
        "db.execute('pragma user_version = {k}')",
    ),
    "pointer": ("p = ctypes.pointer(ctypes.c_double()); level = lambda: p[0]", "p[0] = {k}"),
}
EFFECTS = [
    "x @ x + {}",
    "(x - {} / 7) @ (x - {} / 7)",
    "{} * max(x @ x - 1, 0.0)",  # the best values are 0, whatever the level
    "x @ x + 1e-12 * {}",
]


@pytest.mark.parametrize("place", PLACES)
def test_random_edits_never_bring_a_stale_run_back(place, namespace, computed, tmp_path):
    chance, (definition, edit) = random.Random(place), PLACES[place]
    exec(definition, namespace)
    level, last_runs = 1, 0
    for effect in chance.sample(EFFECTS, 2):
        exec(f"def f(x): return {effect.replace('{}', 'level()')}", namespace)
        for step in range(5):
            is_edit = step in (0, 1) or chance.random() < 0.5
            if is_edit:
                level = chance.choice([k for k in (1, 2, 3) if k != level])
                exec(edit.format(k=level), namespace)
            size = SMALL | {"runs": chance.randint(1, 4), "progress": False}
            fresh = chance.random() < 0.15
            computed.clear()
            found = compare("abc", namespace["f"], fresh=fresh, **size)
            if not (is_edit or fresh):
                assert len(computed) <= max(size["runs"] - last_runs, 0)
            last_runs = size["runs"]
            plain = {}
            exec(f"def f(x): return {effect.replace('{}', str(level))}", plain)
            right = compare("abc", plain["f"], fresh=True, store_dir=tmp_path / "other", **size)
            assert found.history.equals(right.history), (effect, step)


def test_another_programs_input_counts(tmp_path, capsys):
    deck = str(tmp_path / "deck")

    def simulate(x):
        command = [sys.executable, "-ISc", "import sys; print(open(sys.argv[1]).read())", deck]
        return float(subprocess.check_output(command))

    for level in (1, 2):
        np.savetxt(deck, [level])
        assert compare("abc", (simulate, BOX), runs=1, max_evals=1).runs.best[0] == level
    assert "simulate no longer gives the values of its stored runs" in capsys.readouterr().err


def test_a_change_that_only_the_hash_can_see_counts(computed):
    def fenced(corner):
        return lambda x: sphere(x) + 100 * (min(x) > corner)

    for corner in (4.999, 4.998):
        compare("abc", fenced(corner), **SMALL)
    assert len(computed) == 6


def test_runs_beyond_those_recomputed_do_not_come_back(tmp_path):
    path = str(tmp_path / "level")
    for level, runs in [(1, 5), (2, 2), (2, 5)]:
        np.savetxt(path, [level])
        best = compare("abc", (lambda x: np.loadtxt(path), BOX), runs=runs, max_evals=3).runs.best
        assert list(best) == [level] * runs
    keys = Store().keys()
    stored = Store().find(keys)
    assert sorted(sorted({run.best for (k, _), run in stored.items() if k == key}) for key in keys) == [
        [1],
        [2],
    ]


def test_reuse_is_said_and_costs_few_evaluations(capsys):
    objective = Recorder(sphere)  # which changes its own state
    first = compare("abc", objective, **SMALL)
    assert len(objective.values) == 360
    assert "reused" not in capsys.readouterr().err
    assert compare("abc", objective, **SMALL).history.equals(first.history)
    assert len(objective.values) == 360 + 6
    assert "3 reused from the store, 0 to compute" in capsys.readouterr().err
    compare("abc", objective, **SMALL | {"runs": 4})
    assert "3 reused from the store, 1 to compute" in capsys.readouterr().err
    compare("abc", objective, **SMALL, progress=False)
    assert not capsys.readouterr().err


def test_runs_are_reused_after_a_restart_but_not_across_an_edit(tmp_path):
    program = """if True:
        import sys, numba, paperabc
        STEP, SEEN = float(sys.argv[1]), {"a", "b", "c"}
        scaled = numba.njit(lambda d: STEP * d)
        mine = paperabc.search_equation(lambda colony, i, j: colony.b[j] + scaled(colony.phi()))
        def best(**changes):
            problem = lambda x: x @ x + len(SEEN), [(-5, 5)] * 2
            return paperabc.compare(mine, problem, runs=1, max_evals=300, **changes).runs.best[0]
        first, STEP = best(), 0.01
        print(first, best(), best(fresh=True, store_dir=sys.argv[2]))
    """
    before, after = (
        subprocess.run(
            [sys.executable, "-c", program, step, tmp_path / "other"],
            capture_output=True,
            text=True,
            check=True,
        )
        for step in ("1", "0.01")
    )
    old, *new = before.stdout.split() + after.stdout.split()
    assert len({*new}) == 1
    assert old not in new
    assert (before.stderr.count("reused"), after.stderr.count("reused")) == (0, 2)


def test_two_entries_share_runs_only_if_they_are_one_object(computed):
    def opaque(level):
        database = sqlite3.connect(":memory:", check_same_thread=False)
        database.execute(f"pragma user_version = {level}")
        return lambda x: database.execute("pragma user_version").fetchone()[0]

    one, twin, two = opaque(1), opaque(1), opaque(2)
    assert fingerprint(one) == fingerprint(two)
    for fresh, count in [(True, 9), (False, 9)]:
        runs = compare("abc", {"a": one, "b": two, "c": one, "d": twin}, fresh=fresh, **SMALL).runs
        assert dict(runs.groupby("problem").best.mean()) == {"a": 1, "b": 2, "c": 1, "d": 1}
        assert len(computed) == count


def test_ordinary_and_unpicklable_objectives_are_stored(computed):
    table, load, lock = pd.DataFrame({"y": [1.0, 2.0]}), 3.0, threading.Lock()

    class Stubborn:
        def __reduce_ex__(self, protocol):
            raise RuntimeError("no")

        def __getattr__(self, name):
            raise AttributeError(name)

        def cost(self, x):
            with lock:
                return sphere(x)

    deep = functools.reduce(lambda inner, _: [inner], range(5_000), [])
    objectives = [lambda x: (table["y"] @ x - load) ** 2, Stubborn().cost, lambda x: x[0] + len(deep)]
    with warnings.catch_warnings(action="error"):
        for _ in range(2):
            compare("abc", objectives, **SMALL)
    assert len(computed) == 9


def test_a_noisy_objective_is_computed_anew_and_told_why(computed, capsys):
    for _ in range(2):
        compare("abc", lambda x: float(int.from_bytes(os.urandom(6))), **SMALL)
    assert len(computed) == 6
    assert "or it is noisy" in capsys.readouterr().err


def test_a_method_proves_itself_by_a_short_run(monkeypatch, computed, capsys):
    def walk(fun, bounds, max_evals, rng):
        for k in range(max_evals):
            is_late = k > 0.9 * max_evals
            fun(rng.normal(0, float(os.environ["STEP"]) if is_late else 1, len(bounds)))

    def study(step, **changes):
        monkeypatch.setenv("STEP", step)
        return compare(walk, "sphere", dim=2, runs=2, max_evals=700, **changes).history

    assert study("1").equals(study("1"))
    assert len(computed) == 2
    edited = study("0.001")
    assert "walk no longer makes the moves" in capsys.readouterr().err
    assert edited.equals(study("0.001", fresh=True))


def test_a_method_without_a_short_run_is_not_stored_and_told_why(computed):
    def fussy(fun, bounds, max_evals, rng):
        assert max_evals >= 10_000, "too few"
        fun(bounds[:, 0])

    with pytest.warns(UserWarning, match="fussy are not stored.*too few"):
        assert compare(fussy, sphere, bounds=BOX, runs=1, max_evals=10_000).runs.best[0] == 50
    assert not computed


def test_compiled_code_of_the_users_is_reused(computed):
    mine = search_equation(lambda colony, i, j: colony.b[j] + colony.phi())
    objective = numba.njit(lambda x: x[0] ** 2 + x[1] ** 2)
    assert compare(mine, objective, **SMALL).history.equals(compare(mine, objective, **SMALL).history)
    assert len(computed) == 3

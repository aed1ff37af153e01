"""Runs us and the peers back to back on one thread, and prints CPU times and their ratios.

With arguments, it runs only those groups of rows, such as `minionpy`.
"""

import contextlib
import functools
import importlib.metadata
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import minionpy
import numpy as np
import psutil
import pygmo
from builds import AVX2, RELEASE, SECOND_RELEASE, build, unpack_release
from llvmlite import binding
from run_all import run_all
from scipy.optimize import differential_evolution
from threadpoolctl import threadpool_limits

import paperabc
from paperabc import checks
from paperabc.algorithms.registry import as_method
from paperabc.experiments.threads import cores
from paperabc.papers.registry import PAPERS
from paperabc.problems.problem import Problem
from paperabc.resources import ROOT

SOURCES, REPEATS = 50, 5
Timer = Callable[[int], float]  # from a seed to microseconds per evaluation
Row = tuple[str, str, str, float, str, bool]


def ours(problem: Problem, evals: int, method: str = "abc", size: int = SOURCES) -> Timer:
    def timer(seed: int) -> float:
        start = time.process_time()
        paperabc.minimize(problem, method=method, max_evals=evals, rng=seed, options={"colony_size": size})
        return (time.process_time() - start) / evals * 1e6

    paperabc.minimize(problem, method=method, max_evals=1)  # compiles
    return timer


def pygmo_abc(problem: Any, dim: int, evals: int) -> Timer:
    def timer(seed: int) -> float:
        population = pygmo.population(problem, SOURCES, seed=seed)
        colony = pygmo.algorithm(pygmo.bee_colony(gen=evals // (2 * SOURCES), limit=SOURCES * dim, seed=seed))
        start = time.process_time()
        used = colony.evolve(population).problem.get_fevals() - SOURCES
        return (time.process_time() - start) / used * 1e6

    return timer


def minionpy_abc(number: int, dim: int, evals: int) -> Timer:
    """Its C++ colony on its C++ function. Each generation's points pass through Python on their way."""
    function = minionpy.CEC2017Functions(number, dim)
    options = {"population_size": SOURCES, "limit": SOURCES * dim}

    def timer(seed: int) -> float:
        colony = minionpy.ABC(function, function.bounds, maxevals=evals, seed=seed, options=options)
        start = time.process_time()
        used = colony.optimize().nfev
        return (time.process_time() - start) / used * 1e6

    timer(0)  # reads the function's data
    return timer


def minionpy_driver(seed: int) -> float:
    """All of CEC2017 without leaving C++. It prints its progress, so it gets a process of its own."""
    evals = 20_000
    code = f"""import minionpy, sys, time
start = time.process_time()
minionpy.benchmark("cec", 1, 30, "ABC", {SOURCES}, 2017, {evals}, dump_results=False)
print(time.process_time() - start, file=sys.stderr)"""
    seconds = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stderr.split()[-1]
    return float(seconds) / (30 * evals) * 1e6


def scipy_de(seed: int) -> float:
    evals = []

    def rastrigin(x: np.ndarray) -> np.ndarray:
        evals.append(x.shape[1])
        return np.sum(x * x - 10 * np.cos(2 * np.pi * x) + 10, axis=0)

    first = np.random.default_rng(seed).uniform(-5.12, 5.12, (SOURCES, 30))
    settings = {"maxiter": 1000, "tol": 0, "polish": False, "vectorized": True, "updating": "deferred"}
    start = time.process_time()
    differential_evolution(rastrigin, [(-5.12, 5.12)] * 30, init=first, rng=seed, **settings)
    return (time.process_time() - start) / sum(evals) * 1e6


def sphere(x: np.ndarray) -> float:
    return x @ x


class PythonSphere:
    def fitness(self, x: np.ndarray) -> list[float]:
        return [sphere(x)]

    def get_bounds(self) -> tuple[list[float], list[float]]:
        return [-100] * 30, [100] * 30


def medians(*timers: Timer, repeats: int = REPEATS) -> np.ndarray:
    """The timers take turns, so that a busy moment of the machine hits them alike."""
    return np.median([[timer(seed) for timer in timers] for seed in range(repeats)], axis=0)


def at_least(work: str, mine: float, theirs: float, goal: float, unit: str = "µs") -> Row:
    return (
        work,
        f"{mine:.3g} {unit}",
        f"{theirs:.3g} {unit}",
        theirs / mine,
        f"≥ {goal}",
        theirs / mine >= goal,
    )


def against_peers() -> Iterator[Row]:
    rastrigin = paperabc.problem("rastrigin", dim=30)
    pair = medians(ours(rastrigin, 300_000), pygmo_abc(pygmo.rastrigin(30), 30, 300_000))
    yield at_least("ABC on Rastrigin, D = 30, against pygmo", *pair, 5)
    for dim in (30, 100):
        problems = [(paperabc.problem(f"cec2014/{k}", dim=dim), pygmo.cec2014(k, dim)) for k in range(1, 31)]
        times = np.array(
            [medians(ours(a, 100_000), pygmo_abc(b, dim, 3_000), repeats=3) for a, b in problems]
        )
        means, worst = map(statistics.geometric_mean, times.T), np.argmin(times[:, 1] / times[:, 0])
        yield at_least(f"ABC on CEC2014, D = {dim}, against pygmo: geometric mean", *means, 6)
        yield at_least(f"The worst function at D = {dim}, F{worst + 1}", *times[worst], 3)
    python = paperabc.problem(sphere, bounds=[(-100, 100)] * 30)
    pair = medians(ours(python, 100_000), pygmo_abc(PythonSphere(), 30, 100_000))
    yield at_least("The same Python objective on both sides", *pair, 1)
    pair = medians(ours(rastrigin, 300_000, "sdabc"), scipy_de)
    yield at_least("sdABC on Rastrigin, D = 30, against SciPy's vectorised DE", *pair, 15)
    suite = [paperabc.problem(f"cec2014/{k}", dim=30) for k in range(1, 31)]
    times = np.array(
        [medians(*(ours(p, 100_000, m, 60) for m in ("abc", "ael+abc")), repeats=3) for p in suite]
    )
    plain, wrapped = map(statistics.geometric_mean, times.T)
    work = "ABC against AEL+ABC, CEC2014, D = 30, SN = 60: geometric mean"
    yield work, f"{plain:.3g} µs", f"{wrapped:.3g} µs", wrapped / plain, "≤ 3", wrapped <= 3 * plain


def against_minionpy() -> Iterator[Row]:
    timers = [ours(paperabc.problem(f"cec2017/{k}", dim=30), 100_000) for k in range(1, 31)]
    times = np.array(
        [medians(mine, minionpy_abc(k, 30, 5_000), repeats=3) for k, mine in enumerate(timers, 1)]
    )
    work = "ABC on CEC2017, D = 30, against minionpy"
    yield at_least(f"{work}: geometric mean", *map(statistics.geometric_mean, times.T), 8)

    def whole_suite(seed: int) -> float:
        return statistics.mean(timer(seed) for timer in timers)

    pair = medians(whole_suite, minionpy_driver, repeats=3)
    yield at_least("The same against its driver, which is all C++: arithmetic mean", *pair, 8)


def for_avx2() -> Iterator[Row]:
    if "+avx2" not in binding.get_host_cpu_features().flatten():
        return
    with build(**AVX2) as seconds:

        def timer(k: int, seed: int) -> float:
            return seconds("abc", {}, (f"cec2014/{k}", 30, {}), 100_000, seed) / 100_000 * 1e6

        pairs = [
            (functools.partial(timer, k), pygmo_abc(pygmo.cec2014(k, 30), 30, 3_000)) for k in range(1, 31)
        ]
        times = np.array([medians(*pair, repeats=3) for pair in pairs])
    work = "ABC on CEC2014, D = 30, compiled for AVX2, against pygmo: geometric mean"
    yield at_least(work, *map(statistics.geometric_mean, times.T), 12)


def against_release(scratch: Path) -> Iterator[Row]:
    """The start of one run of each cell of a paper's main tables."""
    with build() as today, build(unpack_release(scratch / "release")) as release:
        for name, dim, evals, goal in (("ael", 100, 50_000, 0.6), ("psabc", 500, 20_000, 0.8)):
            cells = [
                e
                for e in PAPERS[name].experiments([dim])
                if e.part == "main" and e.algorithm.reading == "described"
            ]
            totals = np.zeros(2)
            for e in cells:
                options = as_method(e.algorithm.method).resolve(e.algorithm.options, dim)
                work = e.algorithm.method, options, (e.function.problem, dim, e.function.settings), evals, 0
                totals += today(*work), release(*work)
            ours, theirs = totals / (len(cells) * evals) * 1e6
            title = f"The algorithms of the {PAPERS[name].label} paper at D = {dim}, against commit {RELEASE}"
            yield (
                title,
                f"{ours:.3g} µs",
                f"{theirs:.3g} µs",
                ours / theirs,
                f"≤ {goal}",
                ours <= goal * theirs,
            )


def notebooks(scratch: Path) -> Iterator[Row]:
    """The median of three turns leaves out the first, in which the code is compiled."""
    release = unpack_release(scratch / "second", SECOND_RELEASE)

    def timer(checkout: Path, name: str) -> Timer:
        return lambda seed: run_all(checkout, name, Path(tempfile.mkdtemp(dir=scratch)))

    for name, paper in PAPERS.items():
        today, before = medians(timer(ROOT, name), timer(release, name), repeats=3)
        work = f"Run All of the {paper.label} notebook, against commit {SECOND_RELEASE}"
        yield work, f"{today:.1f} s", f"{before:.1f} s", today / before, "≤ 0.5", today <= before / 2


def in_new_process(code: str, cache: str) -> tuple[float, float]:
    """Seconds from start to end, and the most memory in MB, looked at every 10 ms."""
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(
        [sys.executable, "-c", f"import paperabc; {code}"], env=os.environ | {"NUMBA_CACHE_DIR": cache}
    )
    while (status := process.poll()) is None:
        with contextlib.suppress(psutil.NoSuchProcess):
            peak = max(peak, process.memory_info().rss)
        time.sleep(0.01)
    if status:
        raise subprocess.CalledProcessError(status, code)
    return time.perf_counter() - start, peak / 2**20


def scaling(scratch: Path) -> Iterator[Row]:
    def study(workers: int) -> Timer:
        def timer(seed: int) -> float:
            start = time.perf_counter()
            paperabc.compare(
                "abc", "cec2014/17", runs=40, workers=workers, store_dir=scratch, fresh=True, progress=False
            )
            return time.perf_counter() - start

        return timer

    yield at_least("Two workers against one", *medians(study(2), study(1)), 1.7, "s")
    rastrigin = paperabc.problem("rastrigin", dim=30)
    short, long = medians(ours(rastrigin, 4 * 10**6), ours(rastrigin, 4 * 10**7)) * [4, 40]
    yield (
        "A budget against ten times that",
        f"{short:.3g} s",
        f"{long:.3g} s",
        long / short,
        "8 to 12",
        8 <= long / short <= 12,
    )
    call = "paperabc.minimize(paperabc.problem('rastrigin'), max_evals={})"
    (first, _), (later, small), (_, large) = (
        in_new_process(call.format(n), str(scratch)) for n in (1e4, 1e4, 1e7)
    )
    yield (
        "Peak memory at a budget, and at 1,000 times that",
        f"{small:.0f} MB",
        f"{large:.0f} MB",
        large / small,
        "≤ 1.05",
        large < 1.05 * small,
    )
    yield "The first `minimize` after installing", f"{first:.1f} s", "", np.nan, "≤ 20 s", first <= 20
    yield "The first `minimize` of a later process", f"{later:.1f} s", "", np.nan, "≤ 3 s", later <= 3


if __name__ == "__main__":
    print(f"{cores()} cores, Python {platform.python_version()}, pygmo {pygmo.__version__},", end=" ")
    print(f"minionpy {importlib.metadata.version('minionpy')}\n")
    print("| Work | First | Second | Ratio | Goal | |\n| --- | --: | --: | --: | --- | --- |")
    with threadpool_limits(1), tempfile.TemporaryDirectory() as folder:
        groups = {
            "peers": against_peers(),
            "minionpy": against_minionpy(),
            "avx2": for_avx2(),
            "release": against_release(Path(folder)),
            "notebooks": notebooks(Path(folder)),
            "scaling": scaling(Path(folder)),
        }
        for name in [checks.one_of("group", typed, groups) for typed in sys.argv[1:]] or groups:
            for work, first, second, ratio, goal, is_met in groups[name]:
                shown = "" if np.isnan(ratio) else f"{ratio:.2f}"
                print(
                    f"| {work} | {first} | {second} | {shown} | {goal} | {'met' if is_met else 'MISSED'} |",
                    flush=True,
                )

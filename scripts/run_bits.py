"""Hashes a short seeded run of every compiled method, and of ABC on every function.

    python scripts/run_bits.py [NAME ...]          prints the hashes; every CPU must print the same lines
    python scripts/run_bits.py --pin [NAME ...]    records them in tests/compiled/pinned_bits.csv

A NAME is a method, a problem or a suite such as cec2014; without any, all are taken. The tests compare
today's runs with the pinned ones, and `--pin` refuses a run that has changed while its revisions have not.
"""

import argparse
import csv
import functools
import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import paperabc
from paperabc.algorithms.registry import methods
from paperabc.experiments import plan
from paperabc.fingerprints import digest
from paperabc.problems.catalog import built_in, entries
from paperabc.problems.data import loader
from paperabc.problems.data.dataset import Dataset
from paperabc.problems.data.stand_ins import stand_in

PIN = Path(__file__).resolve().parent.parent / "tests" / "compiled" / "pinned_bits.csv"
COMMON_METHOD, COMMON_PROBLEM = "abc", "cec2014/17"  # each problem meets the one, and each method the other
NEED_A_CURVE = ("sdm", "ddm")


class ShortRun(NamedTuple):
    method: str
    problem: str
    max_evals: int
    data: str  # none, official or made-up


class Bits(NamedTuple):
    method_revision: str
    problem_revision: str
    best: str
    hash: str  # of the best point and the history


def short_runs(names: Sequence[str] = ()) -> list[ShortRun]:
    """The runs of these methods, problems and suites; a problem that needs data has two."""
    problems = [name for name in entries() if name not in NEED_A_CURVE]
    suites = {name: name.partition("/")[0] for name in problems}
    if unknown := set(names) - {*methods(), *problems, *suites.values()}:
        raise ValueError(f"no method, problem or suite is called {', '.join(sorted(unknown))}")
    cases = [(method, COMMON_PROBLEM, 20_000) for method in methods() if not names or method in names]
    cases += [(COMMON_METHOD, p, 3_000) for p in problems if not names or p in names or suites[p] in names]
    return [
        ShortRun(method, problem, max_evals, data)
        for method, problem, max_evals in cases
        for data in (("official", "made-up") if entries()[problem].dataset else ("none",))
    ]


def revisions(run: ShortRun) -> tuple[str, str]:
    """As a store's keys hold them. A problem's is a hash of its REVISION and of which data it needs."""
    problem = built_in(run.problem, None, {}, loader.promised)
    return f"{plan.CORE_REVISION}.{methods()[run.method].revision}", str(problem.fingerprint)[:8]


@functools.cache
def _made_up(name: str) -> Dataset:
    """The stand-in, rounded so coarsely that no build of LAPACK gives another digit."""
    arrays = {key: array.round(4) for key, array in stand_in(name).items()}
    return Dataset(arrays, "made up", "made up")


def measure(run: ShortRun) -> Bits | None:
    """Make the run. None if it needs official data that are not at hand."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", loader.StandInWarning)
        problem = built_in(run.problem, None, {}, _made_up if run.data == "made-up" else loader.load)
    if problem.stand_in:
        return None
    result = paperabc.minimize(problem, method=run.method, max_evals=run.max_evals, rng=1)
    return Bits(*revisions(run), repr(result.fun), digest(result.x, result.history.to_numpy()))


def read_pin() -> dict[ShortRun, Bits]:
    _, *rows = csv.reader(PIN.read_text("utf-8").splitlines())
    return {
        ShortRun(method, problem, int(max_evals), data): Bits(*bits)
        for method, problem, max_evals, data, *bits in rows
    }


def write_pin(pinned: Mapping[ShortRun, Bits]) -> None:
    with PIN.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(ShortRun._fields + Bits._fields)
        writer.writerows(run + pinned[run] for run in short_runs() if run in pinned)


def update_pin(runs: Iterable[ShortRun]) -> None:
    """Pin new runs and those whose revision was raised. If any other has changed, nothing is written."""
    pinned, changed = read_pin(), []
    for run in runs:
        old, new = pinned.get(run), measure(run)
        is_revised = old is None or (old.method_revision, old.problem_revision) != revisions(run)
        if is_revised and new is None:
            raise ValueError(f"pinning {run.problem} needs the official data; set PAPERABC_DATA")
        if is_revised:
            pinned[run] = new
        elif new is not None and new != old:
            changed.append(f"{run.method} on {run.problem}")
    if changed:
        raise ValueError(
            f"these runs have changed, but their revisions have not: {', '.join(dict.fromkeys(changed))}."
            " Undo the change, or raise Method.revision, the problem's REVISION or CORE_REVISION."
        )
    write_pin(pinned)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--pin", action="store_true")
    arguments = parser.parse_args()
    try:
        runs = short_runs(arguments.names)
        if arguments.pin:
            update_pin(runs)
            return
    except ValueError as error:
        sys.exit(str(error))
    for run in runs:
        if bits := measure(run):
            print(run.method, run.problem, run.data, bits.best, bits.hash, flush=True)


if __name__ == "__main__":
    main()

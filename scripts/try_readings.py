"""Runs the trials of readings that data/readings.csv lacks, and records what each mends and breaks."""

import argparse
from dataclasses import replace

import numpy as np
import pandas as pd
from candidate_readings import CANDIDATES, Candidate

from paperabc import Reproduction
from paperabc.replication.protocol import Experiment
from paperabc.replication.results import Results
from paperabc.replication.scorecard import distinct
from paperabc.replication.tables.side_studies import stalled
from paperabc.resources import REFERENCE

RECORD = REFERENCE.parent / "readings.csv"
NAMING = ["paper", "algorithm", "given", "change", "dim", "runs"]
MEASURED = ["means", "before", "mended", "broken", "remark"]
STALL_RUNS = 1_000


def naming(rep: Reproduction, candidate: Candidate) -> dict[str, object]:
    """The columns that tell one trial from another."""
    dim, runs = candidate.dim or rep.paper.levels[0], candidate.runs or rep.paper.runs
    values = rep.paper.name, candidate.algorithm, candidate.setting, candidate.change, dim, runs
    return dict(zip(NAMING, values, strict=True))


def _base(rep: Reproduction, candidate: Candidate) -> list[Experiment]:
    return [
        replace(e, algorithm=e.algorithm.but(**candidate.given), runs=candidate.runs or e.runs)
        for e in rep.plan.experiments
        if (e.algorithm.label, e.algorithm.reading) == (candidate.algorithm, candidate.reading)
        if e.level == (candidate.dim or rep.paper.levels[0]) and e.part in ("main", "solar")
    ]


def _changed(experiment: Experiment, candidate: Candidate) -> Experiment:
    algorithm = experiment.algorithm.but(**candidate.options)
    return replace(experiment, algorithm=replace(algorithm, method=candidate.method or algorithm.method))


def _reproduces(results: Results) -> pd.Series:
    scores = distinct(results.scores)
    return scores[scores.verdict != "none"].verdict.isin(["match", "close"])


def _stalls(rep: Reproduction, sphere: Experiment) -> int:
    (outcome,) = rep.compute([replace(sphere, runs=STALL_RUNS)]).outcomes
    return stalled(outcome.values, outcome.floor)


def _typical_mean(results: Results) -> float:
    """The geometric mean over the functions, with means below 1e-8 counted as 1e-8."""
    return float(np.exp(np.mean([np.log(max(o.sample.mean, 1e-8)) for o in results.outcomes])))


def trial(rep: Reproduction, candidate: Candidate) -> dict[str, object]:
    base = _base(rep, candidate)
    changed = [_changed(experiment, candidate) for experiment in base]
    old, new = rep.compute(base), rep.compute(changed)
    before, after = _reproduces(old), _reproduces(new)
    remark = ""
    if candidate.algorithm == "ABCPW" and candidate.dim is None:
        remark = f"stalls: {_stalls(rep, base[0])} → {_stalls(rep, changed[0])} of {STALL_RUNS:,}"
    if candidate.algorithm == "PS-ABC":
        remark = f"typical mean: {_typical_mean(old):.2g} → {_typical_mean(new):.2g}"
    counts = len(before), before.sum(), (after & ~before).sum(), (before & ~after).sum()
    return dict(zip(MEASURED, (*counts, remark), strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("papers", nargs="*")
    parser.add_argument("--again", action="store_true", help="also run the trials that are recorded")
    parser.add_argument("--store-dir")
    arguments = parser.parse_args()
    for name in arguments.papers or CANDIDATES:
        rep = Reproduction(name, scale="paper", store_dir=arguments.store_dir)
        record = pd.read_csv(RECORD, keep_default_na=False)
        known = {} if arguments.again else record.set_index(NAMING)[MEASURED].to_dict("index")
        rows = []
        for candidate in CANDIDATES[name]():
            names = naming(rep, candidate)
            measured = known.get(tuple(names.values())) or trial(rep, candidate)
            rows.append(names | measured | {"fate": candidate.fate})
        trials = pd.DataFrame(rows)
        record = pd.concat([record[record.paper != name], trials])
        record.sort_values("paper", kind="stable").to_csv(RECORD, index=False)
        print(trials.to_string(index=False), flush=True)


if __name__ == "__main__":
    main()

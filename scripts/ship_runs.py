"""Brings data/reference up to date: computes the runs that are lacking, and measures the timings anew."""

import argparse

from paperabc import Reproduction
from paperabc.experiments import runner
from paperabc.papers.registry import PROTOCOLS, modules
from paperabc.problems.data import loader
from paperabc.replication import reference
from paperabc.resources import REFERENCE

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("papers", nargs="*")
parser.add_argument("--keep-timings", action="store_true", help="for a machine that is busy with other work")
parser.add_argument("--store-dir")
arguments = parser.parse_args()

for name in arguments.papers or PROTOCOLS:
    rep = Reproduction(name, scale="reference", store_dir=arguments.store_dir)
    requests = rep.plan.requests(rep.plan.experiments, loader.load)
    found = runner.compute(requests, rep.parameters.execution, reference.find(name, requests))
    reference.ship(name, requests, found)
    if (timing := modules("timing").get(name)) and not arguments.keep_timings:
        timing.measure(rep).to_csv(REFERENCE / name / "timing.csv", index=False, float_format="%.4g")

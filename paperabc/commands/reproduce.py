"""`paperabc reproduce`."""

import sys
from argparse import Namespace
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from paperabc import checks
from paperabc.commands.execution import NotebookError, execute
from paperabc.experiments import cluster
from paperabc.experiments.store import Store
from paperabc.papers.registry import PAPERS, Reproduction
from paperabc.problems.data import loader
from paperabc.replication import parameters, scorecard
from paperabc.studies import tutorial


class Job(NamedTuple):
    notebook: str
    parameters: dict[str, Any]
    folder: Path
    rep: Reproduction


def _typed(arguments: Namespace) -> dict[str, Any]:
    typed = {parameters.known_name(name): value for name, value in arguments.parameter}
    for name, value in {
        "scale": arguments.scale,
        "output_dir": arguments.out,
        "scheduler": arguments.scheduler,
    }.items():
        if value is not None and typed.setdefault(name, value) != value:
            raise ValueError(f"{name} is given twice, as {value!r} and as {typed[name]!r}")
    return {"scale": "quick"} | typed


def _job(name: str, typed: dict[str, Any]) -> Job:
    """Checks the parameters."""
    lesson = tutorial.named(name)
    if lesson == tutorial.START:
        if unused := [key for key in typed if key not in tutorial.START_PARAMETERS]:
            print(f"start: has no use for {', '.join(unused)}", file=sys.stderr)
        typed = {key: value for key, value in typed.items() if key not in unused}
    rep = Reproduction(tutorial.PAPER if lesson else name, **typed)
    rep.plan.requests(rep.plan.experiments, loader.promised)
    Store(rep.parameters.execution.store_dir)
    notebook = lesson or rep.paper.name
    return Job(
        notebook, typed | {"output_dir": str(rep.parameters.output_dir)}, rep.folder.with_name(notebook), rep
    )


def run(arguments: Namespace) -> int:
    typed = _typed(arguments)
    names = [name for item in arguments.papers for name in checks.items(item)]
    jobs = {
        job.notebook: job
        for job in (_job(name, typed) for name in (PAPERS if names in ([], ["all"]) else names))
    }
    if arguments.dry_run:
        for job in jobs.values():
            cost = "a few small studies" if tutorial.named(job.notebook) else job.rep.forecast()
            print(f"{job.notebook}: {cost}", flush=True)
        return 0
    if address := next(iter(jobs.values())).rep.parameters.execution.scheduler:
        with cluster.connect(address):
            pass
    failed = False
    for job in jobs.values():
        try:
            execute(job.notebook, job.parameters, job.folder)
        except NotebookError as error:
            print(f"{job.notebook}: failed: {error}", file=sys.stderr, flush=True)
            failed = True
            continue
        print(f"{job.notebook}: outputs in {job.folder}", flush=True)
        if job.notebook in PAPERS:
            card = pd.read_csv(job.folder / "scorecard.csv", dtype={"variant": str})
            print(f"{job.notebook}: scorecard: {scorecard.one_line(card)}", flush=True)
            if (others := job.folder / "other_results.csv").exists():
                line = scorecard.other_line(pd.read_csv(others))
                print(f"{job.notebook}: success rates and evaluations: {line}", flush=True)
    return int(failed)

"""`paperabc reproduce`."""

import sys
from argparse import Namespace
from pathlib import Path
from typing import Any, NamedTuple

from paperabc import checks
from paperabc.commands import summary
from paperabc.commands.execution import NotebookError, execute
from paperabc.commands.pages import site
from paperabc.experiments import cluster
from paperabc.experiments.store import Store
from paperabc.papers.registry import PAPERS, Reproduction
from paperabc.problems.data import loader
from paperabc.replication import parameters
from paperabc.reports import text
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
    folder = next(iter(jobs.values())).folder.parent
    finished = []
    try:
        for job in jobs.values():
            if _executes(job):
                finished.append(job)
    except KeyboardInterrupt:
        if finished:
            site.publish(folder)
        raise
    _conclude(finished, site.publish(folder))
    return int(len(finished) < len(jobs))


def _executes(job: Job) -> bool:
    print(f"{job.notebook}: running, with its outputs in {job.folder}", flush=True)
    try:
        execute(job.notebook, job.parameters, job.folder)
    except NotebookError as error:
        print(f"{job.notebook}: failed: {error}", file=sys.stderr, flush=True)
        return False
    return True


def _conclude(finished: list[Job], page: Path) -> None:
    if lines := [summary.plain_line(job.folder) for job in finished if job.notebook in PAPERS]:
        if caveat := summary.CAVEATS.get(finished[0].rep.parameters.scale):
            print(f"\n{caveat}")
        print(text.console("\n" + "\n".join(lines)))
    is_printable = text.console(str(page)) == str(page)
    print(f"\nOpen {page if is_printable else page.as_uri()}")

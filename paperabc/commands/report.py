"""`paperabc report`."""

import warnings
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from paperabc import checks
from paperabc.reports import text
from paperabc.studies import arena, inventory, suites
from paperabc.studies.reading.read import read
from paperabc.studies.reading.request import ReadRequest
from paperabc.studies.remarks import ResultsWarning
from paperabc.studies.study import Study


def run(arguments: Namespace) -> int:
    folder = checks.folder("--out", arguments.out)
    if any(folder.resolve() == Path(path).expanduser().resolve() for path in arguments.paths):
        raise ValueError("--out must be another folder than the one that holds the results")
    typed = vars(arguments) | {"columns": ",".join(arguments.columns or [])}
    study, doubts = read(arguments.paths, ReadRequest.of(typed, is_command=True))
    print(text.console(f"The files were understood as:\n\n{inventory.as_text(study.batches)}\n"), flush=True)
    for sentence in doubts:
        warnings.warn(sentence, ResultsWarning, stacklevel=1)
    study = _by_the_competitions_rule(study)
    if not arguments.alone:
        study = arena.beside_shipped_runs(study)
    page = study.report(folder, arguments.control)
    conclusion = page.with_name("conclusion.txt").read_text("utf-8-sig")
    print(text.console(f"{conclusion}\nThe report is {page}"))
    return 0


def _by_the_competitions_rule(study: Study) -> Study:
    """Some teams write errors below 1e-8 as 0 and some do not, which must not decide a test."""
    batches = [
        replace(s, zero_below=suites.ZERO_BELOW)
        if s.has_errors and suites.split(s.built_in_problem)[0] in suites.SUITES
        else s
        for s in study.batches
    ]
    return replace(study, batches=batches)

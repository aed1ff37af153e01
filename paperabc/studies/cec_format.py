"""Writing the CEC competitions' format: a file per function, a row per checkpoint, a column per run."""

import re
import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from paperabc.experiments.run_set import RunSet
from paperabc.files import write_atomically
from paperabc.studies import suites
from paperabc.studies.remarks import Remarks, ResultsWarning, some


def write(batches: Sequence[RunSet], folder: Path) -> list[Path]:
    """Nothing is written unless all can be."""
    if unfit := [
        f"{s.method} on {s.problem}" for s in batches if not (s.has_checkpoints and s.has_errors and s.dim)
    ]:
        raise ValueError(
            f"the CEC format needs a dimension and errors at checkpoints, which {some(unfit)} lacks"
        )
    remarks = Remarks()
    files = {folder / _file_name(batch): _content(batch, remarks) for batch in batches}
    if len({str(path).casefold() for path in files}) < len(batches):
        raise ValueError("two methods or problems would share a file's name; rename one, or save them apart")
    for path, content in files.items():
        write_atomically(path, content)
    for sentence in remarks.sentences(serious=True):
        warnings.warn(sentence, ResultsWarning, stacklevel=3)
    return list(files)


def _file_name(batch: RunSet) -> str:
    parts = batch.method, str(suites.split(batch.built_in_problem)[1] or batch.problem), str(batch.dim)
    return "_".join(re.sub(r'[<>:"/\\|?*\x00-\x1f]|^[.~]', "-", part)[:80] for part in parts) + ".txt"


def _content(batch: RunSet, remarks: Remarks) -> str:
    suite = suites.SUITES.get(suites.split(batch.built_in_problem)[0], suites.SUITES["cec2014"])
    budget = batch.budget or int(batch.checkpoints()[-1])
    evals = suite.checkpoints(batch.dim or 1, budget)
    if budget != suite.budget(batch.dim):
        remark = (
            f"the format implies the competition's budget, not {budget:,}; read it with max_evals={budget}"
        )
        remarks.warn(batch.method, remark)
    recorded = batch.checkpoints()
    if any(count < recorded[-1] and np.abs(recorded - count).min() > 1 for count in evals):
        remarks.warn(batch.method, "checkpoints that were not recorded hold the error at the last one before")
    lines = [" ".join(f"{error:.16e}" for error in row) for row in batch.results_at(evals).T]
    used = batch.nfev[: len(batch.histories)]
    if suite is suites.SUITES["cec2022"] and np.isfinite(used).all():  # its last row has the evaluations used
        lines.append(" ".join(f"{count:.0f}" for count in used))
    return "".join(f"{line}\n" for line in lines)

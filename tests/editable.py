"""Running a notebook's editable algorithm, as it stands or after an edit, beside its compiled twin."""

from functools import partial
from types import SimpleNamespace

import nbformat
import numpy as np
from scipy.stats import mannwhitneyu

import paperabc
from paperabc.resources import NOTEBOOKS

AGREES, DIFFERS = 0.01, 0.001  # the p-values above which runs agree, and below which they differ
_QUIETLY = {"workers": 1, "progress": False}


def tagged(notebook, tag):
    """The source of the one cell with this tag."""
    cells = nbformat.read(NOTEBOOKS / f"{notebook}.ipynb", 4).cells
    (source,) = (cell.source for cell in cells if tag in cell.metadata.get("tags", ()))
    return source


def editable(notebook, edits=None):
    """The function `my_<notebook>` of the cell tagged `algorithm`. `edits` maps old text to new."""
    source = tagged(notebook, "algorithm")
    for old, new in (edits or {}).items():
        assert source.count(old) == 1, f"the cell should have {old!r} once"
        source = source.replace(old, new)
    namespace = {}
    exec(source, namespace)
    return namespace[f"my_{notebook}"]


def results(method, problem, **protocol):
    """The best value of each run. `protocol` is `dim`, `runs` and `max_evals`, as for `compare`."""
    study = paperabc.compare({"it": method}, [problem], **protocol | _QUIETLY)
    return study.runs.best.to_numpy()


def check_twin(notebook, twin, problem, without, settings=None, **protocol):
    """The cell agrees with the compiled `twin`, on runs that tell each edit in `without` from it.

    `without` maps each of the paper's ideas to the edits that drop it. `settings` are arguments of the
    cell's function, for a `twin` that has other options than the default ones.
    """
    compiled = results(twin, problem, **protocol)

    def compared(edits):
        ours = results(partial(editable(notebook, edits), **(settings or {})), problem, **protocol)
        p = mannwhitneyu(ours, compiled).pvalue
        return p, f"medians {np.median(ours):.2g} and {np.median(compiled):.2g}, p = {p:.2g}"

    p, numbers = compared({})
    assert p > AGREES, f"the cell differs from its compiled twin: {numbers}"
    for idea, edits in without.items():
        p, numbers = compared(edits)
        assert p < DIFFERS, f"these runs would not notice if the cell lacked {idea}: {numbers}"


def race(notebook, edits=None, problems=None):
    """The study of the cell tagged `race`, after these edits to the algorithm, or on other problems."""

    def compare(methods, own_problems, **protocol):
        return paperabc.compare(methods, problems or own_problems, **protocol | _QUIETLY)

    return study_of(notebook, "race", compare, **{f"my_{notebook}": editable(notebook, edits)})


def study_of(notebook, tag, compare=paperabc.compare, **names):
    """The study that the cell with this tag keeps under the tag's name. Its last line only shows it."""
    namespace = {"paperabc": SimpleNamespace(compare=compare, problem=paperabc.problem), **names}
    exec(tagged(notebook, tag).rpartition("\n")[0], namespace)
    return namespace[tag]


def finals(study, method, problem):
    """The best value of each of these runs."""
    return study.runs.query("method == @method and problem == @problem").best.to_numpy()


def agree(first, second):
    return mannwhitneyu(first, second).pvalue > AGREES

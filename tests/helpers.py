import re
import shutil
import subprocess
import time
from typing import NamedTuple

import numpy as np
import pytest

import paperabc
from paperabc.algorithms.registry import as_method

METHODS = list(paperabc.list_methods().index)


class Recorder:
    """An objective that keeps each point and value."""

    def __init__(self, function):
        self.function, self.points, self.values = function, [], []

    def __call__(self, x):
        self.points.append(x.copy())
        self.values.append(self.function(x))
        return self.values[-1]


def sphere(x):
    return float(x @ x)


def prepared(method, problem, max_evals=10**6, seed=0, **options):
    """A search that has not started, for tests of single steps."""
    return as_method(method).prepare(problem, options, max_evals, np.random.default_rng(seed))


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)


PREAMBLES = {
    "plain": r"\documentclass{article}",
    "twocolumn": r"\documentclass[twocolumn]{article}",
    "IEEEtran": r"\documentclass[journal]{IEEEtran}\usepackage{graphicx}",
    "elsarticle": r"\documentclass[review,12pt]{elsarticle}",
}


class Typeset(NamedTuple):
    """One float of a table, as LaTeX has set it."""

    size: float
    width: float
    line_width: float


_MEASURED = (
    r"\sbox2{\begin{tabular*}{\linewidth}{#2}#3\end{tabular*}}"
    r"\typeout{SET \csname f@size\endcsname, \the\wd2, \the\linewidth}\usebox2"
)


def compile_latex(folder, files, layouts=("plain", "twocolumn")):
    """Fails on an error, on a table that is too wide, narrow or tall, and on type below 6 pt.

    Returns the floats of each layout and file's name.
    """
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    body = "".join(f"\\typeout{{FILE {file.name}}}{file.read_text('utf-8')}\\clearpage\n" for file in files)
    body = body.replace(r"\begin{tabular*}{\linewidth}{#2}#3\end{tabular*}", _MEASURED)
    floats, faults = {}, []
    for layout in layouts:
        source = f"{PREAMBLES[layout]}\\usepackage{{booktabs}}\\begin{{document}}\n{body}\\end{{document}}"
        (folder / f"{layout}.ltx").write_text(source, "utf-8")
        command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", f"{layout}.ltx"]
        done = subprocess.run(command, cwd=folder, capture_output=True)
        log = done.stdout.decode(errors="replace")
        if f"File `{layout}.cls' not found" in log:
            pytest.skip(f"needs the class {layout}")
        assert done.returncode == 0, log[-1500:]
        for part in log.split("FILE ")[1:]:
            name = part.split()[0]
            measures = re.findall(r"SET ([\d.]+), ([\d.]+)pt, ([\d.]+)pt", part)
            floats[layout, name] = [Typeset(*map(float, found)) for found in measures]
            found = re.findall("(?:Overfull|Float too large|Underfull.*in alignment).*", part)
            found += [f"type of {one.size} pt" for one in floats[layout, name] if one.size < 6]
            faults += [f"{layout}, {name}: {fault}" for fault in found]
    assert not faults, "\n".join(faults)
    return floats

import shutil
import subprocess
import time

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


def compile_latex(folder, files):
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    body = "".join(f"{file.read_text('utf-8')}\\clearpage\n" for file in files)
    source = f"\\documentclass{{article}}\\usepackage{{booktabs}}\\begin{{document}}\n{body}\\end{{document}}"
    (folder / "all.tex").write_text(source, "utf-8")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"], cwd=folder, capture_output=True
    )
    assert done.returncode == 0, done.stdout.decode(errors="replace")[-1500:]

"""Other builds of paperabc, each in a process of its own: the releases, and code for another CPU."""

import contextlib
import io
import json
import os
import subprocess
import sys
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path

from paperabc.resources import ROOT

RELEASE, SECOND_RELEASE = "1a6fa95", "9a7f247"
AVX2 = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": "+avx,+avx2,+fma,+bmi,+bmi2"}
Build = Callable[..., float]  # from what timer.py reads to CPU seconds


@contextlib.contextmanager
def build(folder: Path = ROOT, **environment: str) -> Iterator[Build]:
    command = [sys.executable, Path(__file__).with_name("timer.py")]
    variables = os.environ | {"PYTHONPATH": str(folder), "OPENBLAS_NUM_THREADS": "1"} | environment
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, env=variables, text=True, **pipes) as process:

        def seconds(*work: object) -> float:
            print(json.dumps(work), file=process.stdin, flush=True)
            return float(process.stdout.readline())

        yield seconds


def unpack_release(folder: Path, commit: str = RELEASE) -> Path:
    """Needs a clone with its history."""
    archive = subprocess.check_output(["git", "archive", "--format=zip", commit], cwd=ROOT)
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    return folder

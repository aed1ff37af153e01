"""Tries the project as a newcomer gets it: with the newest libraries, no benchmark data and no network.

    check_environments.py conda FOLDER           builds environment.yml, and runs `paperabc reproduce` in it
    check_environments.py 3.14 FOLDER [TEST...]  runs the tests, or only these, on that version of Python

The environments are built in FOLDER. A check that lacks its tool is skipped, with a message.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
UV = (sys.executable, "-m", "uv", "--quiet")
CONDA_FORGE_ONLY = ("--override-channels", "--channel", "conda-forge")


def run(*command: str | Path, **variables: str) -> None:
    newcomer = {"PAPERABC_DATA": "", "PAPERABC_OFFLINE": "1", "PYTHONPATH": ""}
    subprocess.run(command, cwd=PROJECT, env=os.environ | newcomer | variables, check=True)


def micromamba_create(prefix: Path, *what: str) -> None:
    run("micromamba", "create", "--yes", "--quiet", "--prefix", prefix, *CONDA_FORGE_ONLY, *what)


def check_conda(folder: Path) -> None:
    if not shutil.which("micromamba"):
        print("Skipped the conda environment: micromamba is not installed.")
        return
    prefix = folder / "conda"
    micromamba_create(prefix, "--file", "environment.yml")
    with tempfile.TemporaryDirectory() as cache:
        reproduce = ("paperabc", "reproduce", "--out", folder / "conda-figures")
        run("micromamba", "run", "--prefix", prefix, *reproduce, PAPERABC_CACHE=cache, NUMBA_CACHE_DIR=cache)
    index = (folder / "conda-figures" / "quick" / "index.html").read_text("utf-8")
    if index.count("our runs agree with the paper") != len(list(PROJECT.glob("paperabc/papers/*/claims.py"))):
        sys.exit("not every paper got a verdict")
    print("The conda environment works.")


def find_python(version: str, folder: Path) -> Path | None:
    """One that is installed already, or else one from conda-forge."""
    found = subprocess.run([*UV, "python", "find", "--system", version], capture_output=True, text=True)
    if found.returncode == 0:
        return Path(found.stdout.strip())
    python = folder / f"python-{version}" / "bin" / "python"
    if not python.exists() and shutil.which("micromamba"):
        micromamba_create(python.parent.parent, f"python={version}")
    return python if python.exists() else None


def check_python(version: str, folder: Path, tests: list[str]) -> None:
    base = find_python(version, folder)
    if base is None:
        print(f"Skipped Python {version}: neither it nor micromamba is installed.")
        return
    environment = folder / f"venv-{version}"
    run(*UV, "venv", "--allow-existing", "--python", base, environment)
    run(*UV, "pip", "install", "--python", environment, "--upgrade", "--editable", ".[dev]")
    run(environment / "bin" / "python", "-m", "pytest", "-q", "-p", "no:cacheprovider", *tests)
    print(f"Python {version} works.")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    which, where, *chosen = sys.argv[1:]
    if which == "conda":
        check_conda(Path(where).resolve())
    else:
        check_python(which, Path(where).resolve(), chosen)

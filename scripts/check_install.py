"""Installs the project into a new environment, and reproduces a paper and makes a report in an empty folder.

By default it installs a wheel and borrows this environment's dependencies, which is quick.
With `clean` it installs them too; with `git` it does so from a URL of the last commit.
"""

import os
import subprocess
import sys
import sysconfig
import tempfile
import venv
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent


def check(route: str, scratch: Path) -> None:
    venv.create(scratch / "env", with_pip=True)
    python, empty = scratch / "env" / "bin" / "python", scratch / "empty"
    empty.mkdir()
    environment = os.environ | {
        "PAPERABC_CACHE": str(scratch / "cache"),
        "PAPERABC_DATA": "",
        "PYTHONPATH": "",
    }

    def run(*command: str | Path) -> str:
        return subprocess.check_output(command, cwd=empty, env=environment, text=True)

    if route == "git":
        run(python, "-m", "pip", "install", "-q", f"git+{PROJECT.as_uri()}")
    else:
        run(sys.executable, "-m", "build", "-q", "--outdir", scratch, PROJECT)
        flags = [] if route == "clean" else ["--no-deps"]
        run(python, "-m", "pip", "install", "-q", *flags, *scratch.glob("*.whl"))
    if route == "wheel":
        (packages,) = scratch.glob("env/lib/*/site-packages")
        (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
        environment["JUPYTER_PATH"] = str(Path(sys.prefix, "share", "jupyter"))  # nbconvert's templates
    if not run(python, "-c", "import paperabc; print(paperabc.__file__)").startswith(str(scratch)):
        sys.exit("the new environment does not use its own paperabc")
    command = python.with_name("paperabc")
    print(run(command, "reproduce", "abcmse", "--scale", "smoke"), end="")
    run(command, "notebooks", "copies")
    (empty / "mine.csv").write_text("function,error\n" + "".join(f"F{k % 3 + 1},{k}.5\n" for k in range(30)))
    run(command, "report", "mine.csv", "--suite", "cec2014", "--dim", "30", "--out", "report")
    for output in (
        "figures/smoke/abcmse/table_03.tex",
        "figures/smoke/abcmse/figure_02.pdf",
        "figures/smoke/index.html",
        "figures/smoke/paperabc-files/docs/verdicts.md.html",
        "copies/arena.ipynb",
        "report/index.html",
    ):
        if not (empty / output).is_file():
            sys.exit(f"{output} is missing")
    if ": 0 evaluations" not in run(command, "reproduce", "abcmse", "--scale", "reference", "--dry-run"):
        sys.exit("the reference runs did not travel with the package")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        check(sys.argv[1] if len(sys.argv) > 1 else "wheel", Path(folder).resolve())

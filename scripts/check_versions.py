"""Checks the bounds of pyproject.toml: wheels exist for each platform, and the lowest versions work."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
PYTHONS = ("3.11", "3.14", "3.15")
PLATFORMS = {
    "x86_64-pc-windows-msvc": PYTHONS,
    "x86_64-apple-darwin": ("3.11", "3.13"),  # Numba's last version for Intel Macs has no later wheels
    "aarch64-apple-darwin": PYTHONS,
    "aarch64-manylinux_2_28": PYTHONS,
}
SAMPLE = [
    "tests/compiled/test_kernels.py",
    "tests/problems/test_classic.py",
    "tests/reports/test_statistics.py",
    "tests/experiments/test_compare.py",
]


def uv(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", "uv", "-q", *arguments], stdout=subprocess.DEVNULL, check=True)


def check_wheels() -> None:
    for platform, pythons in PLATFORMS.items():
        for python in pythons:
            target = ["--python-platform", platform, "--python-version", python]
            uv("pip", "compile", "--only-binary", ":all:", *target, PROJECT / "pyproject.toml")
        print(f"{platform}: wheels resolve", flush=True)


def check_lowest(scratch: Path) -> None:
    """One of the shipped runs must also come out bit for bit."""
    uv("venv", "--python", sys.executable, scratch / "env")
    (python,) = (*scratch.glob("env/bin/python"), *scratch.glob("env/Scripts/python.exe"))
    install = ("pip", "install", "--python", python, "--only-binary", ":all:")
    uv(*install, "--resolution", "lowest-direct", "-r", PROJECT / "pyproject.toml")
    uv(*install, "pytest", "hypothesis")
    uv("pip", "install", "--python", python, "--no-deps", "-e", PROJECT)
    own = {"PAPERABC_CACHE": str(scratch / "cache"), "NUMBA_CACHE_DIR": str(scratch / "compiled")}
    for command in (
        ["pytest", "-q", "-p", "no:cacheprovider", *SAMPLE],
        ["paperabc", "reproduce", "abcmse", "--scale", "smoke", "--out", scratch / "figures"],
        ["paperabc", "verify", "abcmse", "--sample", "1"],
    ):
        subprocess.run([python, "-m", *command], cwd=PROJECT, env=os.environ | own, check=True)
    print("the lowest versions work")


if __name__ == "__main__":
    check_wheels()
    with tempfile.TemporaryDirectory() as folder:
        check_lowest(Path(folder))

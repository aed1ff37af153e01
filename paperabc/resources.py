"""Where the notebooks and data are: inside an installed wheel, or beside the package in a checkout."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent
IN_CHECKOUT = not (_PACKAGE / "bundled").is_dir()
ROOT = _PACKAGE.parent if IN_CHECKOUT else _PACKAGE / "bundled"
NOTEBOOKS = ROOT / "notebooks"
PUBLISHED = ROOT / "data" / "published"
REFERENCE = ROOT / "data" / "reference"


def project_file(path: Path) -> Path | None:
    """The file that a checkout has at a relative path, such as docs/api.md, if this installation has it."""
    if path.is_absolute() or ".." in path.parts:
        return None
    file = (_PACKAGE.parent if path.parts[:1] == (_PACKAGE.name,) else ROOT) / path
    return file if file.is_file() else None


def folder_from_environment(variable: str) -> Path | None:
    """The folder that an environment variable names, or None where it is unset or blank."""
    text = os.environ.get(variable, "").strip().strip('"')  # cmd.exe keeps the quotes
    return Path(text).expanduser() if text else None


def cache_dir() -> Path:
    """The user's cache, for downloaded data and stored runs. It may not exist yet."""
    return folder_from_environment("PAPERABC_CACHE") or platformdirs.user_cache_path("paperabc", False)


def default_output_dir() -> Path:
    """`figures` in the working directory, or beside it where that is a folder called `notebooks`."""
    here = Path.cwd()
    return (here.parent if here.name == "notebooks" else here) / "figures"

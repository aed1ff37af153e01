"""Writing a file so that a crash or a full disk leaves the old one whole."""

import contextlib
import os
import uuid
from collections.abc import Collection
from pathlib import Path


def write_atomically(path: Path, content: bytes | str) -> None:
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise type(error)(error.errno, f"cannot write {path}: {error.strerror}") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def with_extension(path: str | Path, extensions: Collection[str]) -> list[Path]:
    """The path itself if it has one of the extensions, else the path with each of them."""
    file = Path(path).expanduser()
    return (
        [file] if file.suffix in extensions else [file.with_name(file.name + ending) for ending in extensions]
    )

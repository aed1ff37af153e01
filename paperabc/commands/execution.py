"""Executing one notebook through papermill, in a kernel of this very interpreter."""

import logging
import sys
from pathlib import Path
from typing import Any

import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import DeadKernelError

from paperabc.resources import NOTEBOOKS


class NotebookError(Exception):
    """A notebook stopped before its end."""


class _OwnInterpreter(AsyncKernelManager):
    """Whatever `python3` kernel the user has installed may belong to another environment."""

    @property
    def kernel_spec(self) -> KernelSpec:
        command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}", "--log-level=ERROR"]
        return KernelSpec(argv=command, display_name="Python 3", language="python")


def _literal(path: Path) -> str:
    """papermill reads a path as a format string."""
    return str(path).replace("{", "{{").replace("}", "}}")


def execute(name: str, parameters: dict[str, Any], folder: Path) -> Path:
    """Leaves the executed notebook in `folder`."""
    executed = folder / f"{name}.ipynb"
    folder.mkdir(parents=True, exist_ok=True)
    logging.getLogger("papermill").setLevel(logging.ERROR)
    try:
        notebook = papermill.execute_notebook(
            _literal(NOTEBOOKS / executed.name),
            _literal(executed),
            parameters,
            kernel_name="python3",
            kernel_manager_class=_OwnInterpreter,
            progress_bar=False,
            request_save_on_cell_execute=False,
            shutdown_kernel="immediate",
        )
    except papermill.PapermillExecutionError as error:
        raise NotebookError(
            f"{error.ename}: {' '.join(str(error.evalue).split())} (see {executed})"
        ) from None
    except DeadKernelError:
        raise NotebookError("its kernel died; finished runs are stored") from None
    if any(cell.metadata.papermill.status != "completed" for cell in notebook.cells):
        raise KeyboardInterrupt
    return executed

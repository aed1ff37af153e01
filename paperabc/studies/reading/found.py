"""What the user says of the files, and the runs found in them before their labels are settled."""

from dataclasses import dataclass, field

import numpy as np

from paperabc.algorithms.method import History
from paperabc.studies.reading.names import Labels
from paperabc.studies.remarks import Remarks

LAYOUTS = (
    "checkpoints-by-runs",
    "runs-by-checkpoints",
    "runs-by-functions",
    "functions-by-runs",
    "runs-by-methods",
    "methods-by-runs",
)


@dataclass(frozen=True)
class Arguments:
    """Those of `read_results`, cleaned."""

    labels: Labels
    values: str | None
    layout: str | None
    max_evals: int | None
    encoding: str | None
    decimal: str | None


@dataclass(frozen=True)
class Place:
    """A file or a sheet that is being read."""

    name: str
    hints: Labels  # from its path
    arguments: Arguments
    remarks: Remarks
    is_official: bool = False  # named as the competitions ask

    def known(self, labels: Labels) -> Labels:
        return labels.over(self.hints).over(self.arguments.labels)

    def warn(self, remark: str) -> None:
        self.remarks.warn(self.name, remark)

    def note(self, remark: str) -> None:
        self.remarks.note(self.name, remark)


@dataclass(frozen=True)
class Finding:
    """The runs of one method on one problem. `kind` says whether their values are "errors" or "raw"."""

    place: Place
    labels: Labels  # those inside the file
    values: np.ndarray
    kind: str | None = None
    raw: np.ndarray | None = None  # where the file has these beside the errors
    nfev: np.ndarray | None = None
    budget: int | None = None
    histories: list[History] = field(default_factory=list)  # of `evals` and `values`

"""The runs of one method on one problem, as a file gives them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from paperabc.algorithms.method import History
from paperabc.studies.reading.names import Labels
from paperabc.studies.reading.place import Place


@dataclass(frozen=True, eq=False)
class FileRuns:
    place: Place
    inside: Labels  # those that stand in the file itself
    values: np.ndarray  # the result of each run
    kind: str | None = None  # "errors" or "raw", where the file says which
    raw: np.ndarray | None = None  # where the file has raw values beside the errors
    nfev: np.ndarray | None = None
    budget: int | None = None
    histories: Sequence[History] = ()  # of `evals` and `values`
    has_heading: bool = False  # one that says that these numbers are results

    @property
    def labels(self) -> Labels:
        return self.place.known(self.inside)

    @property
    def are_curves(self) -> bool:
        """Whether several runs improve from checkpoint to checkpoint, as times and coordinates do not."""
        traces = [self.place.request.sign * history["values"] for history in self.histories]
        return len(traces) > 1 and all(trace[-1] <= trace[0] for trace in traces)

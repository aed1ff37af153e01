"""The run times behind Fig. 5."""

import pandas as pd

from paperabc.replication.reproduction import BaseReproduction
from paperabc.replication.timing import cells, run_seconds

AEL_EVALS = 30_000  # enough for a ratio


def measure(rep: BaseReproduction) -> pd.DataFrame:
    """The time of one run of each algorithm on each function."""
    timed = cells(rep, rep.plan.levels[0], None, AEL_EVALS)
    rows = [
        (*labels, cell.problem.dim, cell.max_evals, run_seconds(cell, 1)) for labels, cell in timed.items()
    ]
    return pd.DataFrame(rows, columns=["function", "algorithm", "dim", "evals", "seconds"])

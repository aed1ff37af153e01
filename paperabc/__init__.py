"""Five Artificial Bee Colony papers, reproduced on a compiled core.

`minimize` makes one run, and `compare` makes many and returns a `Study`. `problem` gives a function to run
on, and `search_equation` turns your own move into a bee colony. `Reproduction` repeats a paper's experiments,
`paper_table` adds your method to one of its tables, and `arena` sets it beside all five papers' algorithms.
`read_results` reads the result files of other programs.
"""

import importlib
from typing import TYPE_CHECKING, Any

from paperabc import old_paths
from paperabc.algorithms.equation import search_equation
from paperabc.algorithms.registry import list_methods, with_ael
from paperabc.optimize import minimize
from paperabc.problems.catalog import list_problems, problem
from paperabc.problems.problem import Problem
from paperabc.studies.compare import compare
from paperabc.studies.study import Study

__version__ = "0.1.0"
__all__ = [
    "Plot",
    "Problem",
    "Reproduction",
    "Study",
    "Table",
    "__version__",
    "arena",
    "compare",
    "list_methods",
    "list_problems",
    "minimize",
    "paper_table",
    "problem",
    "read_results",
    "search_equation",
    "with_ael",
]

# These bring in the statistics and plotting libraries, which `minimize` should not wait for.
_ON_USE = {
    "Plot": "paperabc.reports.figures.plot",
    "Reproduction": "paperabc.papers.registry",
    "Table": "paperabc.reports.tables.table",
    "arena": "paperabc.studies.arena",
    "paper_table": "paperabc.studies.paper_table",
    "read_results": "paperabc.studies.reading.read",
}

if TYPE_CHECKING:
    from paperabc.papers.registry import Reproduction
    from paperabc.reports.figures.plot import Plot
    from paperabc.reports.tables.table import Table
    from paperabc.studies.arena import arena
    from paperabc.studies.paper_table import paper_table
    from paperabc.studies.reading.read import read_results
else:

    def __getattr__(name: str) -> Any:
        if name not in _ON_USE:
            raise AttributeError(f"module 'paperabc' has no attribute {name!r}")
        globals()[name] = getattr(importlib.import_module(_ON_USE[name]), name)
        return globals()[name]


def __dir__() -> list[str]:
    """Completion offers the public names, also those that are not imported yet."""
    return [*__all__, *(name for name in globals() if name.startswith("__") and name not in __all__)]


old_paths.install()

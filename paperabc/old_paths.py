"""The import paths of earlier releases, which users' programs, notebooks and pickles still name."""

import functools
import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_FOLDERS = ("abcmse", "abcpw", "ael", "arena", "psabc", "sdabc")  # each was one module, its protocol
_MACHINERY = "figures parameters planning protocol published reference results timing verification"
# Each old module, and the one that has its names now. None is a package that only held modules.
MOVED = {
    **{f"papers.{name}": f"replication.{name}" for name in _MACHINERY.split()},
    **{f"papers.views.{name}": f"papers.{name}.views" for name in _FOLDERS},
    **{f"papers.claims.{name}": f"papers.{name}.claims" for name in _FOLDERS if name != "arena"},
    "papers.claims": None,
    "papers.views": None,
    "papers.challenge": "studies.paper_table",
    "papers.reproduction": "papers.registry",
    "papers.result_tables": "replication.tables.layouts",
    "papers.scores": "replication.scorecard",
    "papers.summaries": "replication.tables",
    "papers.tutorial": "studies.tutorial",
    "studies.doubts": "studies.remarks",
    "studies.reading.found": "studies.reading.file_runs",
    "studies.reading.settling": "studies.reading.records.run_sets",
    "studies.reading.checkpoints": "studies.reading.tables.checkpoints",
    "studies.reading.grids": "studies.reading.tables.grids",
    "studies.reading.matrices": "studies.reading.tables.matrices",
    "studies.reading.reproductions": "studies.reading.ours.reproductions",
    "studies.reading.sources": "studies.reading.formats.sources",
    "studies.reading.stores": "studies.reading.ours.stores",
    "studies.reading.text": "studies.reading.formats.text",
    "study": "studies.compare",
    "reports.statistics": "reports.stats.significance",
    "reports.ranking": "reports.stats.ranking",
    "reports.field": "reports.stats.standings",
    "reports.verdicts": "reports.stats.verdicts",
    "reports.claims": "reports.stats.claims",
    "reports.cells": "reports.tables.cells",
    "reports.html_tables": "reports.tables.html_tables",
    "reports.latex_tables": "reports.tables.latex_tables",
    "reports.latex_columns": "reports.tables.latex_columns",
    "reports.comparison": "reports.tables.comparison",
    "reports.plots": "reports.figures.plot",
    "reports.charts": "reports.figures.final_results",
    "reports.curves": "reports.figures.progress_curves",
    "reports.maps": "reports.figures.verdict_maps",
    "reports.layout": "reports.figures.panel_grid",
    "reports.styles": "reports.figures.styles",
    "replication.evidence": "replication.claim_judging",
    "studies.evidence": "studies.control_tests",
    "usercode.contents": "usercode.code_hash",
}


def _look_up(module: str, name: str) -> Any:
    if name.startswith("__"):
        raise AttributeError(name)
    return getattr(importlib.import_module(f"paperabc.{module}"), name)


class _Importer:
    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        is_ours = name.startswith("paperabc.") and name.removeprefix("paperabc.") in MOVED
        return ModuleSpec(name, self, is_package=True) if is_ours else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if new := MOVED[module.__name__.removeprefix("paperabc.")]:
            names = vars(importlib.import_module(f"paperabc.{new}"))
            vars(module).update({name: value for name, value in names.items() if not name.startswith("__")})


def install() -> None:
    sys.meta_path.append(_Importer())
    for name in _FOLDERS:
        folder = importlib.import_module(f"paperabc.papers.{name}")
        vars(folder)["__getattr__"] = functools.partial(_look_up, f"papers.{name}.protocol")

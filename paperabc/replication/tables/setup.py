"""The tables that describe a protocol: its functions, and its algorithms' settings."""

from collections.abc import Sequence

import pandas as pd

from paperabc.algorithms.registry import as_method
from paperabc.problems import descriptions
from paperabc.problems.catalog import entries
from paperabc.replication.protocol import Experiment
from paperabc.replication.results import Results
from paperabc.reports.tables.table import Table


def functions(results: Results, caption: str, labels: Sequence[str] = (), part: str = "main") -> Table:
    by_label: dict[str, list[Experiment]] = {}
    for e in results.protocol:
        if e.part == part and e.function.label in (labels or [e.function.label]):
            by_label.setdefault(e.function.label, []).append(e)
    rows = []
    for label, experiments in by_label.items():
        function = experiments[0].function
        settings = dict(function.settings)
        box = (
            "[{:g}, {:g}]".format(*settings.pop("bounds"))
            if "bounds" in settings
            else entries()[function.problem].box
        )
        formula = descriptions.formula(function.problem)
        rows.append(
            {
                "label": label,
                "function": function.name,
                "formula": f"{formula}, at x − shift" if "shift" in settings else formula,
                "separability": function.separability,
                "range": box,
                "D": ", ".join(dict.fromkeys(str(e.dim) for e in experiments)),
                "threshold": ", ".join(
                    dict.fromkeys(f"{e.target:g}" for e in experiments if e.target is not None)
                ),
                "problem": ", ".join([function.problem, *(f"{k}={value}" for k, value in settings.items())]),
            }
        )
    frame = pd.DataFrame(rows)
    legends = {
        descriptions.LEGEND: frame.formula.str.contains("(D)", regex=False).any(),
        descriptions.CEC_LEGEND: frame.problem.str.startswith("cec").any(),
        "The separability is as the paper classes it.": (frame.separability != "").any(),
    }
    note = " ".join(legend for legend, applies in legends.items() if applies)
    return Table.of(caption, frame.loc[:, (frame != "").any()], note=note)


def settings(results: Results, caption: str, labels: Sequence[str]) -> Table:
    rows = []
    for algorithm in (algorithm for label in labels for algorithm in results.algorithms(label)):
        method = as_method(algorithm.method)
        options = {name: option.default for name, option in method.options.items()} | dict(algorithm.options)
        listed = ", ".join(f"{name}={value}" for name, value in options.items())
        rows.append((results.marked(algorithm.name), method.name, listed))
    frame = pd.DataFrame(rows, columns=["algorithm", "method", "options"])
    return Table.of(caption, frame, note="† marks a reconstruction.")

"""The tables that describe a protocol: its functions, and its algorithms' settings."""

from collections.abc import Iterable, Sequence

import pandas as pd

from paperabc.algorithms.registry import as_method
from paperabc.problems import descriptions
from paperabc.problems.catalog import entries
from paperabc.replication.protocol import DESCRIBED, Algorithm, Experiment
from paperabc.replication.results import Results
from paperabc.replication.tables.notes import RECONSTRUCTION
from paperabc.reports.tables.cells import spaced
from paperabc.reports.tables.table import Entry, Row, Table


def _each_once(texts: Iterable[str]) -> str:
    return ", ".join(dict.fromkeys(texts))


def _described(experiments: Sequence[Experiment]) -> dict[str, str]:
    """One function, from the experiments on it."""
    function = experiments[0].function
    settings = dict(function.settings)
    box = (
        "[{:g}, {:g}]".format(*settings.pop("bounds"))
        if "bounds" in settings
        else entries()[function.problem].box
    )
    formula = descriptions.formula(function.problem)
    return {
        "label": function.label,
        "function": function.name,
        "formula": f"{formula}, at x − o" if "shift" in settings else formula,
        "separability": function.separability,
        "range": box,
        "D": _each_once(str(e.dim) for e in experiments),
        "threshold": _each_once(f"{e.target:g}" for e in experiments if e.target is not None),
        "problem": ", ".join([function.problem, *(f"{name}={value}" for name, value in settings.items())]),
    }


def functions(results: Results, caption: str, labels: Sequence[str] = (), part: str = "main") -> Table:
    """The paper's test functions. What they all share stands in the note, and their names in the CSV."""
    by_label: dict[str, list[Experiment]] = {}
    for e in results.protocol:
        if e.part == part and e.function.label in (labels or [e.function.label]):
            by_label.setdefault(e.function.label, []).append(e)
    frame = pd.DataFrame(map(_described, by_label.values()))
    frame = frame.loc[:, (frame != "").any()]
    shared = [name for name in ("range", "D") if len(frame) > 1 and frame[name].nunique() == 1]
    others = [
        name for name in ("separability", "range", "D", "threshold") if name in frame and name not in shared
    ]

    rows, are_shifted = [], []
    for record, (e, *_) in zip(frame.to_dict("records"), by_label.values(), strict=True):
        are_shifted.append("shift" in e.function.settings)
        latex = descriptions.latex_formula(e.function.problem)
        formula = Entry(
            record["formula"], latex=f"{latex}, at $x - o$" if latex and are_shifted[-1] else latex
        )
        rows.append(
            Row(
                (e.function.heading,),
                [formula, *(Entry(record[name].replace("3.14159", "π")) for name in others)],
            )
        )
    legends = {
        f"Each coordinate lies in {frame['range'].iloc[0]}.": "range" in shared,
        f"The functions are used at D = {frame['D'].iloc[0]}.": "D" in shared,
        "The shift o is a random point, drawn from a fixed seed.": any(are_shifted),
        descriptions.CEC_LEGEND: any(e.function.problem.startswith("cec") for e, *_ in by_label.values()),
        "The separability is as the paper classes it.": "separability" in frame,
        "A run succeeds if it reaches the threshold.": "threshold" in frame,
    }
    note = " ".join(legend for legend, applies in legends.items() if applies)
    return Table(
        caption, ["function"], [name.capitalize() for name in ["formula", *others]], rows, frame, note
    )


def _options(results: Results, algorithm: Algorithm) -> dict[str, object]:
    defaults = {name: option.default for name, option in as_method(algorithm.method).options.items()}
    users = results.changed[algorithm.label].changed if algorithm.label in results.changed else {}
    return defaults | dict(algorithm.options) | dict(users)


def _listed(options: dict[str, object]) -> str:
    return ", ".join(f"{name}={value}" for name, value in options.items())


def settings(results: Results, caption: str, labels: Sequence[str]) -> Table:
    """Every option of these algorithms. A further reading shows only what it changes; the CSV has all."""
    by_label = {label: _options(results, results.algorithms(label)[0]) for label in labels}
    first, *others = by_label.values()
    shared = {
        name: value for name, value in first.items() if others and all(o.get(name) == value for o in others)
    }
    records, rows = [], []
    for label, described in by_label.items():
        for algorithm in results.algorithms(label):
            method, options = as_method(algorithm.method), _options(results, algorithm)
            records.append((results.marked(algorithm.version), method.name, _listed(options)))
            if algorithm.reading == DESCRIBED:
                own = {name: value for name, value in options.items() if name not in shared}
                rows.append(Row((results.marked(label),), [Entry(method.name), Entry(_listed(own) or "–")]))
            elif changes := {name: value for name, value in options.items() if described.get(name) != value}:
                words = f"The reading “{algorithm.reading}” has {_listed(changes)}."
                rows.append(Row(("",), [Entry(), Entry(words)]))
    frame = pd.DataFrame(records, columns=["algorithm", "method", "options"])
    note = spaced(
        f"All have {_listed(shared)}." if shared else "",
        "The methods and options have the names that paperabc.minimize takes.",
        RECONSTRUCTION if any(map(results.is_reconstruction, labels)) else "",
    )
    return Table(caption, ["algorithm"], ["Method", "Options"], rows, frame, note)

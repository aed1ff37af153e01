"""The parameters of a paper's notebook: from what was typed to clean values."""

import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from paperabc import checks
from paperabc.experiments.runner import Execution
from paperabc.problems.catalog import entries
from paperabc.replication import changed_options, parameters_cell
from paperabc.replication.changed_options import OptionsByLabel
from paperabc.replication.protocol import Experiment, Paper
from paperabc.resources import default_output_dir

SCALES = ("smoke", "quick", "reference", "paper")
_RANGE = re.compile(r"([a-z]*)(\d{1,3})\s*(?:[-–—:…]|\.{2,3}|\sto\s)\s*[a-z]*(\d{1,3})", re.IGNORECASE)
DEFAULTS: dict[str, Any] = {
    "scale": "reference",
    "functions": None,
    "dims": None,
    "algorithms": None,
    "runs": None,
    "max_evals": None,
    "options": None,
    "seed": 0,
    "workers": None,
    "scheduler": None,
    "fresh": False,
    "output_dir": None,
    "store_dir": None,
}


@dataclass(frozen=True)
class Parameters:
    """None stands for the scale's default."""

    scale: str
    functions: list[str] | None
    dims: list[int] | None
    algorithms: list[str] | None
    runs: int | None
    max_evals: int | None
    seed: int
    output_dir: Path
    execution: Execution
    options: OptionsByLabel


def known_name(typed: str) -> str:
    """The parameter that a name means. An algorithm's setting is none, so the error points to `options`."""
    try:
        return checks.one_of("parameter", typed, DEFAULTS)
    except ValueError as error:
        advice = f'a setting of an algorithm goes into options, as in options="{typed}=..."'
        raise ValueError(f"{error} ({advice})") from None


def parse(paper: Paper, typed: Mapping[str, Any]) -> Parameters:
    given = DEFAULTS | {known_name(name): value for name, value in typed.items()}
    given = {name: DEFAULTS[name] if checks.is_blank(value) else value for name, value in given.items()}
    experiments = paper.protocol

    def unless_default(name: str, convert: Callable[[Any], Any]) -> Any:
        return None if given[name] is None else convert(given[name])

    def count(name: str, most: int) -> int | None:
        return unless_default(name, lambda value: checks.whole_number(name, value, 1, most))

    return Parameters(
        checks.one_of("scale", given["scale"], SCALES),
        unless_default("functions", lambda value: _labels("function", value, _function_names(experiments))),
        unless_default("dims", lambda value: _dims(value, paper)),
        unless_default(
            "algorithms", lambda value: _labels("algorithm", value, _algorithm_names(experiments))
        ),
        count("runs", checks.MAX_RUNS),
        count("max_evals", checks.MAX_EVALS),
        checks.whole_number("seed", given["seed"]),
        checks.folder("output_dir", given["output_dir"] or default_output_dir()),
        Execution.parse(given["workers"], given["scheduler"], given["store_dir"], given["fresh"]),
        unless_default("options", lambda value: _options(value, paper, experiments)) or {},
    )


def from_notebook(namespace: Mapping[str, Any]) -> dict[str, Any]:
    """A notebook's parameters, from its `globals()`. Any other name in their cell is an error."""
    names = parameters_cell.names_set(namespace.get("In", ()))
    for name in names:
        if name not in DEFAULTS:
            raise ValueError(f"unknown parameter {name!r}; did you mean {known_name(name)!r}?")
    given = {name: namespace.get(name, default) for name, default in DEFAULTS.items()}
    if names and "options" not in names:  # an older notebook may use that name for something else
        given["options"] = None
    _refuse_numbers_as_folders(given)
    return given


def _refuse_numbers_as_folders(given: Mapping[str, Any]) -> None:
    """papermill's -p reads 2026_10_01 as 20261001, and 1.10 as 1.1. What was typed cannot be told from that.

    A year or a run's number is most likely as it was typed, so it passes with a warning.
    """
    for name in ("output_dir", "store_dir"):
        if type(given[name]) in (int, float):
            problem = (
                f"{name} arrived as the number {given[name]}, which may not be the name that you typed."
                f" With papermill, use -r {name} in place of -p {name}; in the notebook, put it in quotes."
            )
            if type(given[name]) is float or not 0 <= given[name] <= 9999:
                raise ValueError(problem)
            warnings.warn(problem, stacklevel=4)


def algorithm_labels(paper: Paper, typed: Any) -> list[str]:
    """The labels of the paper's algorithms that were meant, such as ["ABCMSE"] for "abcmse"."""
    return _labels("algorithm", typed, _algorithm_names(paper.protocol))


def _options(typed: Any, paper: Paper, experiments: Sequence[Experiment]) -> OptionsByLabel:
    """Checked settings by label. One that names no algorithm is for the paper's own."""
    names = _algorithm_names(experiments)
    options: dict[str, dict[str, Any]] = {}
    for algorithm, option, value in changed_options.entries(typed):
        if not algorithm and paper.label not in names:
            raise ValueError(f"options must name the algorithm here, as in {next(iter(names))}.{option}")
        for label in _labels("algorithm", [algorithm or paper.label], names):
            described = next(e.algorithm for e in experiments if e.algorithm.label == label)
            name, clean = changed_options.checked(described, option, value)
            earlier = options.setdefault(label, {}).setdefault(name, clean)
            if earlier != clean:
                raise ValueError(f"{label}.{name} is given twice, as {earlier!r} and as {clean!r}")
    return options


def _dims(typed: Any, paper: Paper) -> list[int]:
    words = [word for item in checks.items(typed) for word in str(item).split()]
    if [word.lower() for word in words] == ["all"]:
        return list(paper.levels)
    if not words:
        raise ValueError("dims is empty; leave it out for the scale's default")
    return sorted({checks.whole_number("dims", word, 2, checks.MAX_DIM) for word in words})


def _function_names(experiments: Sequence[Experiment]) -> dict[str, set[str]]:
    names: dict[str, set[str]] = {}
    for function in (experiment.function for experiment in experiments):
        prefix = "shifted " if "shift" in function.settings else ""
        aliases = {function.problem, function.problem.replace("-mex", ""), entries()[function.problem].title}
        names.setdefault(function.label, {prefix + alias for alias in aliases})
    return names


def _algorithm_names(experiments: Sequence[Experiment]) -> dict[str, set[str]]:
    algorithms = {experiment.algorithm for experiment in experiments}
    order = dict.fromkeys(experiment.algorithm.label for experiment in experiments)
    return {
        label: {a.method for a in algorithms if a.label == label and isinstance(a.method, str)}
        for label in order
    }


def _labels(kind: str, typed: Any, names: Mapping[str, set[str]]) -> list[str]:
    """The paper's labels that were meant, in the paper's order. `names` gives each label's other names."""

    def meant(text: str) -> list[str]:
        if text.lower() == "all":
            return list(names)
        if span := _RANGE.fullmatch(text):
            prefix, first, last = span[1], int(span[2]), int(span[3])
            if first > last:
                raise ValueError(f"the range {text!r} runs backwards; write {prefix}{last}-{prefix}{first}")
            return [label for k in range(first, last + 1) for label in meant(f"{prefix}{k}")]
        text = re.sub(r"^([fF]?)0*(\d+)$", lambda number: (number[1] or "f") + number[2], text)
        if text in names and re.fullmatch(r"[fF]\d+", text):  # in one paper, f4 and F4 differ
            return [text]
        found = [
            label
            for label, others in names.items()
            if any(checks.is_same_name(text, name) for name in {label, *others})
        ]
        if not found and " " in text and all(_is_known(word, meant) for word in text.split()):
            return [label for word in text.split() for label in meant(word)]
        return found or [checks.one_of(kind, text, [*names, *sorted(set().union(*names.values()))])]

    chosen = {label for item in checks.items(typed) for label in meant(str(item).strip())}
    if not chosen:
        raise ValueError(f"{kind}s is empty; leave it out for the scale's default")
    return [label for label in names if label in chosen]


def _is_known(word: str, meant: Callable[[str], list[str]]) -> bool:
    try:
        return bool(meant(word))
    except ValueError:
        return False

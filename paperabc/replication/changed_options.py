"""The parameter `options`: other settings for a paper's algorithms than the paper's own."""

import ast
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from paperabc import checks
from paperabc.algorithms.registry import as_method
from paperabc.replication.protocol import Algorithm, Experiment

OptionsByLabel = Mapping[str, Mapping[str, Any]]

_FORMS = 'options must be such as "colony_size=30, ABC.limit=100" or {"ABC": {"limit": 100}}'
_BEFORE_A_NAME = re.compile(r"[,;\n](?=[^,;\n=]*=)")  # so that 1,000 stays one number
_SPACE_BEFORE_A_NAME = re.compile(r"\s+(?=[^\s=]+\s*=)")


def entries(typed: Any) -> Iterator[tuple[str, str, Any]]:
    """Each setting as its algorithm, its option and its value. The algorithm is "" where none is named."""
    if isinstance(typed, str):
        typed = _from_text(typed)
    if isinstance(typed, list | tuple):
        for item in typed:
            yield from entries(item)
    elif isinstance(typed, Mapping):
        for key, value in typed.items():
            if isinstance(value, Mapping):
                yield from ((str(key), str(option), inner) for option, inner in value.items())
            else:
                algorithm, _, option = str(key).rpartition(".")
                yield algorithm.strip(), option.strip(), value
    else:
        raise ValueError(f"{_FORMS}, not {typed!r}")


def _from_text(typed: str) -> Any:
    """A dict where the text spells one, or else a dict for each `name=value` in it."""
    text = typed.strip(" \t\n,;")
    if text.startswith("{"):
        try:
            return ast.literal_eval(text.replace("true", "True").replace("false", "False"))
        except (ValueError, SyntaxError):
            raise ValueError(f"{_FORMS}, not {typed!r}") from None
    assignments = []
    for part in _BEFORE_A_NAME.split(text):
        assignments += _SPACE_BEFORE_A_NAME.split(part.strip()) if part.count("=") > 1 else [part]
    settings = []
    for assignment in assignments:
        name, _, value = (word.strip(" \t\n,;'\"") for word in assignment.partition("="))
        if not name or not value:
            raise ValueError(f"{_FORMS}, not {typed!r}")
        settings.append({name: value})
    return settings


def checked(algorithm: Algorithm, option: str, value: Any) -> tuple[str, Any]:
    """The option's proper name and its clean value."""
    known = as_method(algorithm.method).options
    name = checks.one_of(f"option of {algorithm.label}", option, known)
    return name, known[name].check(f"{algorithm.label}.{name}", value)


def apply(experiments: Sequence[Experiment], options: OptionsByLabel) -> list[Experiment]:
    """The experiments with these options. A study that varies an option itself keeps its own values."""
    if not options:
        return list(experiments)
    studies = defaultdict(list)
    for e in experiments:
        studies[_study_of(e)].append(e.algorithm)
    result = []
    for e in experiments:
        variants = studies[_study_of(e)]
        given = options.get(e.algorithm.label, {})
        wanted = {name: value for name, value in given.items() if not _is_varied(name, variants)}
        result.append(replace(e, algorithm=_changed(e.algorithm, wanted, e.dim)) if wanted else e)
    return result


def _study_of(e: Experiment) -> tuple[Any, ...]:
    """What the variants of one study have in common."""
    return e.part, e.function.label, e.level, e.algorithm.version


def _is_varied(option: str, variants: Sequence[Algorithm]) -> bool:
    return any(variant.options.get(option) != variants[0].options.get(option) for variant in variants)


def _changed(algorithm: Algorithm, wanted: Mapping[str, Any], dim: int) -> Algorithm:
    """The algorithm itself where it has these values already, so that it keeps its runs and its verdicts."""
    method = as_method(algorithm.method)
    wanted = {name: value for name, value in wanted.items() if name in method.options}
    before = method.resolve(algorithm.options, dim)
    after = method.resolve({**algorithm.options, **wanted}, dim)
    changed = {name: after[name] for name in wanted if after[name] != before[name]}
    if not changed:
        return algorithm
    start = algorithm.start
    if "colony_size" in changed:  # `start` counts the evaluations of the first colony
        start = start * after["colony_size"] // before["colony_size"]
    return replace(algorithm.but(**wanted), changed=changed, start=start)

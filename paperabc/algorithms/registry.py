"""Finding a method by its name. Each module lists its own in `METHODS`."""

import functools
from typing import Any

import pandas as pd

from paperabc import checks
from paperabc.algorithms.method import Method
from paperabc.discovery import declared


@functools.cache
def methods() -> dict[str, Method]:
    return {m.name: m for m in sorted(declared("paperabc.algorithms", "METHODS"), key=lambda m: m.name)}


def as_method(method: Any) -> Method:
    """The method that a user means by a name or an object."""
    if isinstance(method, Method):
        return method
    return methods()[checks.one_of("method", method, methods())]


def list_methods() -> pd.DataFrame:
    """Every built-in method, with its source, its default options and the evidence for our version."""
    rows = {
        name: {
            "label": method.label,
            "citation": method.citation,
            "defaults": {key: option.default for key, option in method.options.items()},
            "evidence": method.evidence,
            "reconstruction": method.reconstruction,
        }
        for name, method in methods().items()
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("name")

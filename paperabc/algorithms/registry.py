"""Finding a method by its name. Each module lists its own in `METHODS`."""

import functools
import itertools
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from paperabc import checks
from paperabc.algorithms.ael import wrap
from paperabc.algorithms.cma_es import CMA_ES
from paperabc.algorithms.equation import SearchEquation
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import Options
from paperabc.algorithms.outside import outside_method
from paperabc.discovery import declared


@functools.cache
def methods() -> dict[str, Method]:
    return {m.name: m for m in sorted(declared("paperabc.algorithms", "METHODS"), key=lambda m: m.name)}


def as_method(method: Any) -> Method:
    """The method that a user means by a name or an object."""
    if isinstance(method, Method):
        return method
    if isinstance(method, SearchEquation):
        return method.method()
    if callable(method):
        return outside_method(method)
    known = methods() | {CMA_ES.name: CMA_ES}
    return known[checks.one_of("method", method, known)]


def with_ael(method: Any) -> Method | SearchEquation:
    """Add adaptive encoding learning (AEL) to a bee colony.

    AEL learns axes that suit the function, and lets the colony make some of its moves along them.

    Parameters
    ----------
    method : str or SearchEquation
        A `search_equation`, or the name of a built-in colony whose move is a single step, such as "gabc".

    Returns
    -------
    Method or SearchEquation
        A method for `minimize`, `compare`, `arena` and `paper_table`.

    Examples
    --------
    >>> turned = paperabc.with_ael("gabc")
    >>> paperabc.minimize(paperabc.problem("rosenbrock", dim=5), method=turned, max_evals=2_000, rng=1).nfev
    2000
    """
    if isinstance(method, SearchEquation):
        return replace(method, has_ael=True)
    base = as_method(method)
    if f"ael+{base.name}" in methods():
        return methods()[f"ael+{base.name}"]
    if base.name not in (
        "abcmse",
        "cabc",
        "abcbest1",
        "abcbest2",
        "mabc-akay",
        "gbabc",
        "dfsabc-elite",
        "sabcgb",
    ):
        raise ValueError(f"AEL cannot wrap {base.name}, whose moves do not all go through the shared loop")
    return wrap(base)


def labelled_methods(given: Any, shared: Options | None = None) -> dict[str, tuple[Method, Options]]:
    """Methods and options by name, from one, a list or a dict of methods or (method, options) pairs."""

    def is_pair(item: Any) -> bool:
        return isinstance(item, tuple | list) and len(item) == 2 and isinstance(item[1], Mapping)

    listed = [given] if is_pair(given) else given
    items = given.values() if isinstance(given, Mapping) else checks.items(listed)
    names = iter(given if isinstance(given, Mapping) else ())
    labelled: dict[str, tuple[Method, Options]] = {}
    for item in items:
        method = as_method(item[0] if is_pair(item) else item)
        own = method.chosen(item[1] if is_pair(item) else None)
        details = ", ".join(f"{key}={value}" for key, value in own.items())
        name = first = str(next(names, f"{method.name} ({details})" if own else method.name))
        for repeat in itertools.count(2):
            if name not in labelled:
                break
            name = f"{first} #{repeat}"
        labelled[name] = method, method.chosen(shared) | own
    if not labelled:
        raise ValueError("methods is empty")
    return labelled


def list_methods() -> pd.DataFrame:
    """List the built-in methods.

    Returns
    -------
    pandas.DataFrame
        A row for each name that `minimize` and `compare` take, with its label in the literature, its
        citation and the `defaults` of its options. `evidence` says what our version is checked against, and
        `reconstruction` marks one built from a description that we could not confirm.

    Examples
    --------
    >>> paperabc.list_methods().loc["abc", "defaults"]["colony_size"]
    50
    """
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

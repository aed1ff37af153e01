"""Finding a built-in problem by its name. Each module lists its own in `PROBLEMS`."""

import functools
import inspect
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from paperabc import arguments, checks
from paperabc.discovery import declared
from paperabc.problems.data import loader
from paperabc.problems.data.dataset import Dataset
from paperabc.problems.problem import Problem
from paperabc.problems.user import user_problem


@dataclass(frozen=True)
class CatalogEntry:
    name: str
    title: str
    build: Callable[..., Problem]  # (dim, its Dataset if it has one, *, settings...)
    box: str  # the default range, for reading
    citation: str
    evidence: str  # what its values are checked against
    dims: tuple[int, ...] = ()  # empty: any dimension
    dataset: str | None = None

    @property
    def default_dim(self) -> int:
        return 30 if not self.dims or 30 in self.dims else self.dims[-1]

    @property
    def settings(self) -> dict[str, Any]:
        parameters = inspect.signature(self.build).parameters.values()
        return {p.name: p.default for p in parameters if p.kind is p.KEYWORD_ONLY}


@functools.cache
def entries() -> dict[str, CatalogEntry]:
    return {entry.name: entry for entry in declared("paperabc.problems", "PROBLEMS")}


def problem(name: str | Callable[..., Any], /, dim: int | None = None, **settings: Any) -> Problem:
    """Get a built-in test function, or make a problem of your own function.

    Parameters
    ----------
    name : str or callable
        A name from `list_problems()`, such as "rastrigin" or "cec2014/17"; or your own function of a 1-D
        array that returns one number.
    dim : int, optional
        The number of variables. Most built-in problems have 30 by default.
    **settings
        For a built-in problem, those that `list_problems()` shows, such as `bounds` or `shift`.
        Your own function needs `bounds`, a (low, high) pair for each variable. It may also get a `name`
        for the results, and its least value as `optimum`, from which errors are then measured.

    Returns
    -------
    Problem
        Call it on a point, or pass it to `minimize` or `compare`.

    Examples
    --------
    >>> rastrigin = paperabc.problem("rastrigin", dim=2)
    >>> rastrigin([0, 0]), rastrigin.bounds.tolist()
    (0.0, [[-5.12, 5.12], [-5.12, 5.12]])
    >>> mine = paperabc.problem(lambda x: abs(x).sum(), bounds=[(-1, 1)] * 4, name="mine", optimum=0)
    >>> mine.dim
    4
    """
    if callable(name):
        known = {key: settings.pop(key) for key in ("bounds", "name", "optimum") if key in settings}
        arguments.refuse(user_problem, settings, "problem")
        return user_problem(name, dim=dim, **known)
    return built_in(name, dim, settings, loader.load)


def built_in(name: str, dim: Any, settings: Mapping[str, Any], get_data: Callable[[str], Dataset]) -> Problem:
    typed = re.sub(r"/\s*f?0*(?=\d)", "/", str(name), flags=re.IGNORECASE)  # cec2014/F01
    entry = entries()[checks.one_of("problem", typed, entries())]
    dim = entry.default_dim if dim is None else checks.whole_number("dim", dim, 1, checks.MAX_DIM)
    if entry.dims and dim not in entry.dims:
        raise ValueError(f"dim must be {' or '.join(map(str, entry.dims))} for {entry.name}, not {dim}")
    kind = f"setting of {entry.name}"
    chosen = {checks.one_of(kind, key, entry.settings): value for key, value in settings.items()}
    return entry.build(dim, *([get_data(entry.dataset)] if entry.dataset else []), **chosen)


def list_problems() -> pd.DataFrame:
    """List the built-in problems.

    Returns
    -------
    pandas.DataFrame
        A row for each name that `problem` takes, with its title, dimensions, usual box, default settings
        and citation. `evidence` says what our values are checked against.

    Examples
    --------
    >>> paperabc.list_problems().loc["rastrigin", "dims"]
    'any'
    """
    rows = {
        name: {
            "title": entry.title,
            "dims": ", ".join(map(str, entry.dims)) or "any",
            "box": entry.box,
            "defaults": {"dim": entry.default_dim} | entry.settings,
            "citation": entry.citation,
            "evidence": entry.evidence,
        }
        for name, entry in entries().items()
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("name")

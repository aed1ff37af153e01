"""How a method declares its options: a default, and the check that a user's value must pass."""

import functools
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from paperabc import checks

Options = Mapping[str, Any]


@dataclass(frozen=True, repr=False)
class Formula:
    """A default that depends on the dimension, or on the options declared before it."""

    text: str
    compute: Callable[[Options, int], Any]

    def __repr__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Option:
    default: Any
    check: Callable[[str, Any], Any]  # (name, value) -> the clean value
    implied: str | None = None  # the value that the key of a stored run leaves unsaid


def integer(default: int | Formula, low: int = 1, high: int = checks.MAX_EVALS) -> Option:
    return Option(default, functools.partial(checks.whole_number, low=low, high=high))


def real(default: float | Formula, low: float = 0, high: float = 1e6) -> Option:
    """Pass `high=math.inf` to allow infinity."""
    return Option(default, functools.partial(checks.real_number, low=low, high=high))


def probability(default: float) -> Option:
    return real(default, 0, 1)


def choice(default: str, *others: str) -> Option:
    return Option(default, functools.partial(checks.one_of, known=(default, *others)))


def added_choice(default: str, *others: str) -> Option:
    """A choice that older stores do not know. Their runs took its default, which therefore changes no key."""
    return replace(choice(default, *others), implied=default)


def switch(default: bool) -> Option:
    return Option(default, checks.flag)


def colony_size(default: int | Formula, low: int) -> Option:
    """SN, or the population size of a method that is no colony."""
    return integer(default, low, checks.MAX_COLONY_SIZE)


def times_size_and_dim(factor: float = 1) -> Formula:
    """factor·SN·D, the usual `limit`."""
    text = "SN·D" if factor == 1 else f"{factor}·SN·D"
    return Formula(text, lambda options, dim: math.ceil(factor * options["colony_size"] * dim))

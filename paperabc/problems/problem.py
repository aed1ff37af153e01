"""A problem: a function, its box and its least value."""

import math
import threading
import weakref
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paperabc import checks
from paperabc.compiled import Struct, Vector, method, virtual

_THREAD = threading.local()  # the objectives behind direct calls, whose scratch arrays threads cannot share


class Objective(Struct):
    """The compiled form of a function. Each run gets its own, so it may keep scratch arrays."""

    @virtual
    def value(self, x: Vector) -> float:
        """f(x). It must leave x unchanged."""
        raise NotImplementedError

    @method
    def at(self, x: Vector) -> float:
        """`value` for calls from Python: compiled once for all functions."""
        return self.value(x)


@dataclass(frozen=True, eq=False)
class Problem:
    """A function to minimise over a box, as `paperabc.problem` returns it.

    Call it on a point to get its value there, or pass it to `minimize` or `compare`.

    Attributes
    ----------
    name : str
        What results call it.
    bounds : numpy.ndarray
        One (low, high) row for each variable.
    optimum : float
        The least value, or NaN where that is unknown. A run's error is its best value minus this.
    source : str
        Where its data came from.
    stand_in : bool
        Whether made-up data stand in for official ones that were not to be had.

    Examples
    --------
    >>> sphere = paperabc.problem("sphere", dim=3)
    >>> sphere([1, 2, 2]), sphere.optimum
    (9.0, 0.0)
    """

    name: str
    bounds: np.ndarray = field(repr=False)  # one (low, high) row per variable
    # Makes the compiled function; a noisy one draws from the generator that it is given.
    objective: Callable[[np.random.Generator], Objective] = field(repr=False)
    optimum: float = math.nan  # the least value, NaN where it is unknown
    # Changes whenever the function's values do: its revision, settings and a hash of its data.
    # None means that this cannot be told, so that runs on it are never stored.
    fingerprint: str | None = field(default=None, repr=False)
    source: str = field(default="built in", repr=False)  # where its data came from
    stand_in: bool = False  # the official data were not to be had
    interpreted: bool = field(default=False, repr=False)  # it calls back into Python
    origin: Any = field(default=None, repr=False)  # the user's own function, which may change at any time
    # Shares of the budget at which its competition records the error. Every run's history includes them.
    checkpoints: tuple[float, ...] = field(default=(), repr=False)

    @property
    def dim(self) -> int:
        """The number of variables."""
        return len(self.bounds)

    def within(self, bounds: Any) -> "Problem":
        """Return the same function on another box.

        Parameters
        ----------
        bounds : sequence of (low, high) pairs, or scipy.optimize.Bounds
            A pair for each variable, or one pair for all.

        Returns
        -------
        Problem
            Its `optimum` is NaN, since the least value in the new box is unknown.
        """
        box = checks.box(bounds, self.dim)
        return self if np.array_equal(box, self.bounds) else replace(self, bounds=box, optimum=math.nan)

    def __call__(self, x: ArrayLike) -> float:
        """Evaluate the function.

        Parameters
        ----------
        x : array_like
            One point, with a number for each variable.

        Returns
        -------
        float
            The function's value there.
        """
        point = np.array(x, dtype=np.float64, ndmin=1)
        if point.shape != (self.dim,):
            raise ValueError(f"{self.name} takes a point of {self.dim} numbers, not of shape {point.shape}")
        if np.isnan(point).any():
            return math.nan
        return self._value(point)

    def _value(self, point: np.ndarray) -> float:
        ready = vars(_THREAD).setdefault("ready", weakref.WeakKeyDictionary())
        if self not in ready:
            ready[self] = self.objective(np.random.default_rng()).at
        return float(ready[self](point))

"""The user's own function as a problem."""

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from paperabc import checks
from paperabc.compiled import Vector, virtual
from paperabc.compiled.arrays import copy
from paperabc.compiled.callback import call_python
from paperabc.problems.problem import Objective, Problem


def _as_float(value: Any) -> float:
    array = np.asarray(value)
    if array.size == 1 and array.dtype.kind in "biuf":
        return float(array.item())
    if array.ndim == 0 and array.dtype == object and hasattr(value, "__float__"):
        return float(value)
    got = f"an array of shape {array.shape}" if array.size != 1 else repr(value)
    raise TypeError(f"the objective must return one real number, but returned {got}")


class PythonObjective(Objective):
    """Calls any Python function, each time on a new copy of the point."""

    point: Vector
    callback_address: int

    def __init__(self, function: Callable[[np.ndarray], Any], dim: int, rng: np.random.Generator) -> None:
        self.point = point = np.zeros(dim)

        def callback() -> float:
            value = function(point.copy())
            return value if isinstance(value, float) else _as_float(value)

        self.callback = callback
        self.callback_address = id(callback)

    @virtual
    def value(self, x: Vector) -> float:
        copy(x, self.point)
        return call_python(self.callback_address)


def user_problem(
    function: Callable[[np.ndarray], Any], bounds: Any, name: str | None = None, optimum: float = math.nan
) -> Problem:
    box = checks.box(bounds)
    objective = functools.partial(PythonObjective, function, len(box))
    name = name or getattr(function, "__name__", type(function).__name__)
    return Problem(name, box, objective, optimum, source="user", interpreted=True)

"""How finely double precision resolves a function's values near its optimum."""

import math
import re

from paperabc.problems.catalog import entries

# The size of the terms that cancel in a formula, by a word of the problem's name or title.
_CANCELLING = {
    "rastrigin": 20.0,
    "ackley": 20.0 + math.e,
    **dict.fromkeys(
        ("griewank", "grierosen", "exponential", "schaffer", "scaffer", "happycat", "hgbat"), 1.0
    ),
    "alpine": 10.0,  # it is also 0 wherever sin x = −0.1, and x·sin x is rounded at the size of x
    # These square the distance from an optimum at ±1, which is itself rounded.
    **dict.fromkeys(("penalized", "levy", "rosenbrock"), math.ulp(1.0)),
}
_CANCELLING_PER_COORDINATE = {"schwefel": 419.0, "weierstrass": 2.0}
# A shifted optimum can only be met to the spacing of the numbers around it.
_STEPS_WHEN_SHIFTED = {"sphere": math.ulp(100.0) ** 2}


def rounding_floor(problem: str, dim: int, optimum: float = 0.0) -> float:
    """What rounding can add to a sum of `dim` terms: `dim` steps at the size of the largest.

    Of a problem that is not built in, only the optimum is known. With an optimum of 0 its floor is 0.
    """
    entry = entries().get(problem.removeprefix("shifted "))
    is_shifted = entry is not None and (problem != entry.name or problem.startswith("cec"))
    text = f"{entry.name} {entry.title}".lower() if entry else ""
    words = set(re.findall("[a-z]+", re.sub(r"schwefel.(1\.2|2\.2[12])", "", text)))  # these cancel nothing
    sizes = [size for word, size in _CANCELLING.items() if word in words]
    sizes += [size * dim for word, size in _CANCELLING_PER_COORDINATE.items() if word in words]
    sizes += [abs(optimum)] if optimum and math.isfinite(optimum) else []
    steps = [step for word, step in _STEPS_WHEN_SHIFTED.items() if is_shifted and word in words]
    return dim * max([*map(math.ulp, sizes), *steps], default=0.0)

"""A user's search equation, compiled into the shared colony loop."""

import contextlib
import dis
import functools
import inspect
import math
import numbers
import os
import re
import traceback
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, overload

import numba
import numpy as np

from paperabc import checks
from paperabc.algorithms.ael import wrap
from paperabc.algorithms.colony import Colony, colony_options
from paperabc.algorithms.colony_view import COLONY_VIEW, READ_ONLY, view
from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import Option, Options, real, switch
from paperabc.compiled import virtual
from paperabc.compiled.jit import PACKAGE, dispatcher, require_jit
from paperabc.fingerprints import digest
from paperabc.usercode import twins
from paperabc.usercode.safeguards import place

_WRITE = re.compile(
    r"colony is read-only|modify readonly|read-only|setitem\(readonly array"
    r"|'NoneType' object has no attribute 'args'"  # how Numba fails on `+=`
)


class EquationError(ValueError):
    """A search equation cannot be compiled, or gives no number."""


def _constants(function: Callable[..., Any]) -> dict[str, Any]:
    """The arguments after (colony, i, j), which become options."""
    parameters = list(inspect.signature(function).parameters.values())
    is_plain = all(p.kind is p.POSITIONAL_OR_KEYWORD for p in parameters)
    has_numbers = all(isinstance(p.default, numbers.Real) for p in parameters[3:])
    if len(parameters) < 3 or not is_plain or not has_numbers:
        raise EquationError(f"{function.__name__} must take (colony, i, j), then only numbers with defaults")
    return {p.name: p.default for p in parameters[3:]}


def _integer_if_whole(name: str, value: Any) -> float:
    number = checks.real_number(name, value, -1e300, 1e300)
    return (
        checks.whole_number(name, value, -math.inf) if number.is_integer() and abs(number) < 2**63 else number
    )


def _option(default: Any) -> Option:
    """It keeps the type of its default, but `pull=1` may still be given 1.5."""
    if isinstance(default, bool):
        return switch(default)
    if isinstance(default, numbers.Integral):
        return Option(default, _integer_if_whole)
    return real(default, -1e300, 1e300)


def _why(function: Callable[..., Any], error: Exception) -> str:
    text = re.sub(r"\x1b\[[\d;]*m", "", str(error))
    lines = [line.strip() for line in text.splitlines() if line.strip() and not line.startswith("Failed in")]
    reason = lines[0] if lines else type(error).__name__
    if name := re.search(r"Untyped global name '(\w+)'", text):
        reason = f"it uses {name[1]}, which is neither a number, an array nor a function under @numba.njit"
    elif name := re.search(r"(?:Unknown attribute '(\w+)' of type |resolve setattr: \()View", text):
        offer = "x, f, b, size, dim, rng, phi, pick, partner, partners, progress"
        reason = f"colony has no {name[1]}; it has {offer}" if name[1] else READ_ONLY
    elif _WRITE.search(text):
        reason = f"it writes to an array that is not its own: {READ_ONLY}"
    elif call := re.search(r">>> (.*)", text):
        reason = f"Numba cannot compile {call[1]}"
    return f"{function.__name__} cannot be compiled: {reason[:200]} ({_where(function, error, text)})"


def _where(function: Callable[..., Any], error: Exception, text: str) -> str:
    """The innermost line of the user's that Numba names, or was working on."""
    mentions = re.finditer(r'File "(.+)", line (\d+)|^During: .* at (.+) \((\d+)\)', text, re.MULTILINE)
    places = [tuple(filter(None, mention.groups())) for mention in mentions]
    for frame, _ in reversed(list(traceback.walk_tb(error.__traceback__))):
        if loc := getattr(frame.f_locals.get("constraint"), "loc", None):
            places.append((loc.filename, loc.line))
    libraries = tuple(f"{folder}{os.sep}" for folder in (os.path.dirname(numba.__file__), PACKAGE))
    for name, line in places:
        file = name if name.startswith("<") else os.path.abspath(name)
        if not file.startswith(libraries):
            return place(file, int(line))
    return place(function.__code__.co_filename, function.__code__.co_firstlineno)


def _returns(function: Callable[..., Any]) -> str:
    """The lines of a function's `return` statements."""
    steps = (step for step in dis.get_instructions(function) if step.opname.startswith("RETURN_"))
    lines = sorted({step.positions.lineno for step in steps if step.positions and step.positions.lineno})
    return " or ".join(place(function.__code__.co_filename, line) for line in lines)


@contextlib.contextmanager
def _numba_seeded(rng: np.random.Generator) -> Iterator[None]:
    """In compiled code, `np.random` and `random` are Numba's own generators, a pair for each thread."""
    helpers: Any = numba._helperlib
    states = helpers.rnd_get_np_state_ptr(), helpers.rnd_get_py_state_ptr()
    before = [helpers.rnd_get_state(state) for state in states]
    try:
        for k, state in enumerate(states):  # without a draw from `rng`, which would change the run
            helpers.rnd_seed(state, int(digest(k, rng.bit_generator.state)[:8], 16))
        yield
    finally:
        for state, words in zip(states, before, strict=True):
            helpers.rnd_set_state(state, words)


@functools.lru_cache(maxsize=None, typed=True)  # compiled code is never freed anyway
def _colony_class(compiled: Any, *constants: float) -> type[Colony]:
    function = compiled.py_func
    kinds = (COLONY_VIEW, numba.int64, numba.int64, *map(numba.typeof, constants))
    try:
        compiled.compile(kinds)
    except Exception as error:  # not all of those that Numba raises are its own
        raise EquationError(_why(function, error)) from None
    returned = compiled.overloads[kinds].signature.return_type
    if not isinstance(returned, numba.types.Float | numba.types.Integer):
        raise EquationError(
            f"{function.__name__} must return the new value of coordinate j, not {returned}"
            f" ({_returns(function)})"
        )
    no_number = f"{function.__name__} returned NaN ({_returns(function)}), as from 0/0 or inf - inf"

    class Variant(Colony):
        def execute(self) -> None:
            with _numba_seeded(self.rng):
                super().execute()

        @virtual
        def equation(self, i: int, j: int) -> float:
            value = compiled(view(self), i, j, *constants)
            if math.isnan(value):
                raise EquationError(no_number)
            return value

    Variant.__new__(Variant)  # compiles it, while the helpers are redirected
    return Variant


def _variant(compiled: Any, options: Options) -> type[Colony]:
    with twins.redirected(compiled):
        constants = (options[name] for name in _constants(compiled.py_func))
        return _colony_class(twins.twin_of(compiled), *constants)


def _build(compiled: Any, run: Evaluator, options: Options) -> Colony:
    shared = {name: value for name, value in options.items() if name not in _constants(compiled.py_func)}
    return _variant(compiled, options)(run, shared)


@dataclass(frozen=True)
class SearchEquation:
    """An ABC variant. It is read anew at each use, so it follows edits to the values that it refers to."""

    compiled: Any = field(repr=False)  # the function under Numba; only its twin is ever compiled
    name: str
    defaults: Options = field(repr=False)
    has_ael: bool = False

    @property
    def function(self) -> Callable[..., float]:
        return self.compiled.py_func

    def method(self) -> Method:
        options, constants = colony_options(), _constants(self.function)
        reserved = {name for name, option in options.items() if not option.implied}  # an added one gives way
        for name in {*reserved, "learning_period", "xi"} & set(constants):
            raise EquationError(f"{self.name} has an argument {name}, which is an option of the colony")
        options |= {name: _option(default) for name, default in constants.items()}
        build = functools.partial(_build, self.compiled)
        method = Method(self.name, self.name, build, options, "user", "is the user's", origin=self.compiled)
        chosen = method.chosen(self.defaults)
        method = replace(
            method, options=options | {k: replace(options[k], default=v) for k, v in chosen.items()}
        )
        _variant(self.compiled, method.resolve(None, 1))
        return wrap(method, **chosen) if self.has_ael else method


@overload
def search_equation(
    function: Callable[..., float], /, *, name: str | None = None, **defaults: Any
) -> SearchEquation: ...


@overload
def search_equation(
    *, name: str | None = None, **defaults: Any
) -> Callable[[Callable[..., float]], SearchEquation]: ...


def search_equation(function: Any = None, /, *, name: str | None = None, **defaults: Any) -> Any:
    """Make a bee colony of your own move; use it as a decorator.

    The move is compiled by Numba into the loop that the built-in colonies share, so it runs at their speed.

    Parameters
    ----------
    function : callable
        `function(colony, i, j)` returns the new value of coordinate `j` of food source `i`. Any further
        parameters need numbers as their defaults, and become options of the method.
    name : str, optional
        What results call the method. The default is the function's name.
    **defaults
        Other defaults for its options, such as `colony_size=20` or `limit=100`.

    Returns
    -------
    SearchEquation
        A method for `minimize`, `compare`, `arena`, `paper_table` and `with_ael`.

    Notes
    -----
    The function may read these, and write to none of them:

    - `colony.x`, `colony.f`: the food sources, one in each row, and their values.
    - `colony.b`: the best point so far.
    - `colony.partner(i)`, `colony.partners(i, n)`: one random source other than `i`, or `n` different ones.
    - `colony.phi()`, `colony.pick(n)`: a random number from -1 to 1, and a random index below `n`.
    - `colony.rng`: the run's NumPy generator.
    - `colony.size`, `colony.dim`: the numbers of sources and of variables.
    - `colony.progress()`: the share of the budget that is spent.

    Examples
    --------
    >>> @paperabc.search_equation(colony_size=20)
    ... def towards_best(colony, i, j, pull=1.5):
    ...     x, k = colony.x, colony.partner(i)
    ...     step = colony.phi() * (x[i, j] - x[k, j])
    ...     return x[i, j] + step + pull * colony.rng.random() * (colony.b[j] - x[i, j])
    >>> sphere = paperabc.problem("sphere", dim=5)
    >>> paperabc.minimize(sphere, method=towards_best, options={"pull": 1.0}, target=1e-8, rng=1).success
    True
    """
    if function is None:
        return functools.partial(search_equation, name=name, **defaults)
    function = getattr(function, "py_func", function)
    if not inspect.isfunction(function):
        raise EquationError(f"search_equation takes a function of (colony, i, j), not {function!r}")
    require_jit()
    compiled = dispatcher(function, _nrt=True, no_cpython_wrapper=True)
    equation = SearchEquation(compiled, name or function.__name__, defaults)
    equation.method()  # so that a mistake shows in the cell that made it
    return equation

"""A user's search equation, compiled into the shared colony loop."""

import functools
import inspect
import re
import types
import uuid
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numba
from numba.core.errors import NumbaError, UnsupportedBytecodeError

from paperabc.algorithms.ael import wrap
from paperabc.algorithms.colony import Colony, colony_options
from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import Option, Options, real
from paperabc.compiled import virtual
from paperabc.compiled.jit import dispatcher
from paperabc.compiled.lowering import StructType
from paperabc.fingerprints import of_callable

_COLONIES: dict[tuple[Any, ...], type[Colony]] = {}


class EquationError(ValueError):
    """A search equation cannot be compiled."""


def _constants(function: Callable[..., Any]) -> dict[str, float]:
    """The arguments after (colony, i, j), which become options."""
    parameters = list(inspect.signature(function).parameters.values())
    is_plain = all(p.kind is p.POSITIONAL_OR_KEYWORD for p in parameters)
    if (
        len(parameters) < 3
        or not is_plain
        or not all(isinstance(p.default, int | float) for p in parameters[3:])
    ):
        raise EquationError(f"{function.__name__} must take (colony, i, j), then only numbers with defaults")
    return {p.name: p.default for p in parameters[3:]}


def _why(function: Callable[..., Any], error: Exception) -> str:
    text = re.sub(r"\x1b\[[\d;]*m", "", str(error))
    lines = [line.strip() for line in text.splitlines() if line.strip() and not line.startswith("Failed in")]
    reason = lines[0] if lines else type(error).__name__
    if name := re.search(r"Untyped global name '(\w+)'", text):
        reason = f"it uses {name[1]}, which is neither a number, an array nor a function under @numba.njit"
    elif name := re.search(r"Unknown attribute '(\w+)' of type Colony", text):
        reason = (
            f"colony has no {name[1]}; it has x, f, b, size, dim, rng, phi, pick, partner, partners, progress"
        )
    elif call := re.search(r">>> (.*)", text):
        reason = f"Numba cannot compile {call[1]}"
    where = re.search(r"^\s*(\S.*)\n\s*\^", text, re.MULTILINE)
    place = f" (in `{where[1]}`)" if where and "<source" not in where[1] else ""
    return f"{function.__name__} cannot be compiled: {reason[:200]}{place}"


def _compile(function: Any, constants: tuple[float, ...]) -> type[Colony]:
    compiled = dispatcher(
        types.FunctionType(function.__code__, function.__globals__, closure=function.__closure__),
        _nrt=True,
        boundscheck=True,
    )
    signature = (StructType(Colony), numba.int64, numba.int64, *[numba.float64] * len(constants))
    try:
        compiled.compile(signature)
    except (NumbaError, UnsupportedBytecodeError) as error:
        raise EquationError(_why(function, error)) from None
    returned = compiled.overloads[signature].signature.return_type
    if not isinstance(returned, numba.types.Float | numba.types.Integer):
        raise EquationError(f"{function.__name__} must return the new value of coordinate j, not {returned}")
    compiled.disable_compile()

    class Variant(Colony):
        @virtual
        def equation(self, i: int, j: int) -> float:
            return compiled(self, i, j, *constants)

    return Variant


def _colony_class(function: Any, version: str, options: Options) -> type[Colony]:
    constants = tuple(float(options[name]) for name in _constants(function))
    if (version, constants) not in _COLONIES:
        _COLONIES[version, constants] = _compile(function, constants)
    return _COLONIES[version, constants]


def _build(function: Any, version: str, run: Evaluator, options: Options) -> Colony:
    shared = {name: value for name, value in options.items() if name not in _constants(function)}
    return _colony_class(function, version, options)(run, shared)


@dataclass(frozen=True)
class SearchEquation:
    """An ABC variant. It is read anew at each use, so it follows edits to the values that it refers to."""

    function: Callable[..., float] = field(repr=False)
    name: str
    defaults: Options = field(repr=False)
    has_ael: bool = False

    def method(self) -> Method:
        revision, constants = of_callable(self.function), _constants(self.function)
        version = revision or uuid.uuid4().hex
        options = colony_options()
        for name in {*options, "learning_period", "xi"} & set(constants):
            raise EquationError(f"{self.name} has an argument {name}, which is an option of the colony")
        options |= {name: real(value, -1e300, 1e300) for name, value in constants.items()}
        build = functools.partial(_build, self.function, version)
        method = Method(self.name, self.name, build, options, "user", "is the user's", revision=revision)
        chosen = method.chosen(self.defaults)
        method = replace(
            method, options=options | {k: Option(v, options[k].check) for k, v in chosen.items()}
        )
        _colony_class(self.function, version, method.resolve(None, 1))
        return wrap(method, **chosen) if self.has_ael else method


def search_equation(function: Any = None, /, *, name: str | None = None, **defaults: Any) -> Any:
    """Make an ABC variant of `function(colony, i, j)`, the new value of coordinate j of source i.

    Use it as a decorator, bare or with a `name` and default options such as `colony_size=20`.
    """
    if function is None:
        return functools.partial(search_equation, name=name, **defaults)
    function = getattr(function, "py_func", function)
    if not inspect.isfunction(function):
        raise EquationError(f"search_equation takes a function of (colony, i, j), not {function!r}")
    equation = SearchEquation(function, name or function.__name__, defaults)
    equation.method()  # so that a mistake shows in the cell that made it
    return equation

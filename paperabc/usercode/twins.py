"""Each Numba function of the user's has a twin: compiled anew, with safeguards and today's globals.

While a run is prepared or made, the function passes every use on to its twin, however it is reached: by
compiled code or by Python, through a global, a closure, a module or an object. Then it is as it was.
"""

import contextlib
import itertools
import types
import weakref
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numba
import numpy as np
from numba.core.compiler_lock import global_compiler_lock
from numba.core.errors import NumbaError
from numba.core.typing.templates import builtin_registry
from numba.np.ufunc.dufunc import DUFunc

from paperabc.usercode import code_hash, safeguards
from paperabc.usercode.code_hash import own, python_function
from paperabc.usercode.safeguards import THREAD, Abandoned, SafeCompiler, is_safeguarded, name_the_line

MOST_VARIANTS = 16  # of a declared signature


@dataclass
class _Twin:
    function: Any
    fingerprint: str
    arrays: list[np.ndarray]  # compiled code holds a large global array by its address alone
    signatures: list[Any]  # declared, and not compiled yet
    forwarding_class: type | None  # the class that the original has while it is redirected


_TWINS: weakref.WeakKeyDictionary[Any, _Twin] = weakref.WeakKeyDictionary()
_REDIRECTED: dict[Any, tuple[type, int]] = {}  # each function's own class, and its number of users


def _needs_a_twin(value: Any) -> bool:
    """Whether it is a Numba function of the user's, and no twin itself."""
    function = python_function(value)
    if function is None or code_hash.library_of(function.__module__) in code_hash.CORE_LIBRARIES:
        return False
    if issubclass(type(value), DUFunc):
        return True
    is_twin = value not in _REDIRECTED and is_safeguarded(value)
    return not (is_twin or own(value, "targetoptions").get("forceobj"))


def _jitable() -> set[int]:
    """The ids of the plain functions under `@register_jitable`."""
    ids = set()
    for function, kind in builtin_registry.globals:
        for template in getattr(kind, "templates", ()):
            overload = getattr(template, "_overload_func", None)
            if getattr(overload, "__qualname__", "").startswith("register_jitable"):
                ids.add(id(function))
    return ids


def _numba_functions(root: Any) -> list[Any]:
    """The user's Numba functions that can be reached from `root`, and the plain ones that those may call."""
    values = list(code_hash.nearby(root))
    compiled = [value for value in values if _needs_a_twin(value)]
    if not compiled:
        return []
    wrapped = {id(python_function(function)) for function in compiled}
    plain = [value for value in values if type(value) is types.FunctionType and id(value) not in wrapped]
    users_plain = [function for function in plain if not code_hash.library_of(function.__module__)]
    jitable = _jitable() if users_plain else set()
    return compiled + [function for function in users_plain if id(function) in jitable]


def _forwarding_class(cls: type, twin: Any) -> type:
    """A subclass of a Numba function's class, whose instance passes every call and look-up on to `twin`."""

    def call(self: Any, *args: Any, **kwargs: Any) -> Any:
        try:
            return twin(*args, **kwargs)
        except Exception as error:
            name_the_line(error)
            raise

    def attribute(self: Any, name: str) -> Any:
        if name == "_numba_type_" and isinstance(twin, DUFunc):  # Numba finds a ufunc's type elsewhere
            return twin._dispatcher.targetdescr.typing_context.resolve_value_type(twin)
        return getattr(twin, name)

    return type(cls.__name__, (cls,), {"__slots__": (), "__call__": call, "__getattribute__": attribute})


def _ufunc_twin(function: Any) -> Any:
    """A ufunc cannot be given a compiler, so its kernel only calls a function that can."""
    options, inner = dict(own(function, "_dispatcher").targetoptions), python_function(function)
    safe = {"boundscheck": True, "pipeline_class": SafeCompiler, "error_model": "numpy"}
    kernel = numba.njit(fastmath=options.get("fastmath", False), **safe)(inner)
    names = ", ".join(f"a{k}" for k in range(inner.__code__.co_argcount))
    caller = eval(f"lambda {names}: kernel({names})", {"kernel": kernel, "__name__": __name__})
    return DUFunc(caller, own(function, "identity"), targetoptions=options)


def _new_twin(function: Any, cls: Any, fingerprint: str) -> _Twin:
    arrays = [value for value in code_hash.nearby(function) if isinstance(value, np.ndarray)]
    if cls is types.FunctionType:
        twin = numba.njit(boundscheck=True, pipeline_class=SafeCompiler)(function)
        return _Twin(twin, fingerprint, arrays, [], None)
    if issubclass(cls, DUFunc):
        twin = _ufunc_twin(function)
    else:
        # Numba loses errors in parallel loops, and may abort if two threads enter one.
        options = own(function, "targetoptions") | {"boundscheck": True, "parallel": False}
        twin = cls(python_function(function), own(function, "locals"), options, SafeCompiler)
    signatures = code_hash.declared_signatures(function)
    return _Twin(twin, fingerprint, arrays, signatures, _forwarding_class(cls, twin))


def _redirect(function: Any) -> None:
    """Make a function act as its twin, which is made anew if anything that it refers to has changed."""
    cls, users = _REDIRECTED.get(function, (type(function), 0))
    fingerprint = code_hash.fingerprint(function)
    if function not in _TWINS or _TWINS[function].fingerprint != fingerprint:
        _TWINS[function] = _new_twin(function, cls, fingerprint)
    twin = _TWINS[function]
    _REDIRECTED[function] = cls, users + 1
    if twin.forwarding_class:
        object.__setattr__(function, "__class__", twin.forwarding_class)
    else:
        function._numba_type_ = twin.function._numba_type_


def _restore(function: Any) -> None:
    """Undo one `_redirect`. The function is itself again when its last user has done so."""
    cls, users = _REDIRECTED.pop(function)
    if users > 1:
        _REDIRECTED[function] = cls, users - 1
    elif cls is types.FunctionType:
        del function._numba_type_
    else:
        object.__setattr__(function, "__class__", cls)


def _read_only_first(signature: Any) -> Iterator[Any]:
    """A declared array is writable, but the colony's are not. So leave writable only those that need it."""
    forms = [
        (kind.copy(readonly=True), kind) if isinstance(kind, numba.types.Array) else (kind,)
        for kind in signature.args
    ]
    for arguments in itertools.islice(itertools.product(*forms), MOST_VARIANTS):
        if arguments != signature.args:
            yield signature.return_type(*arguments)


def _compile_for(twin: Any, signature: Any) -> None:
    """Compile a twin for a declared signature, with as many read-only arrays as its code allows."""
    if isinstance(twin, DUFunc):
        twin.add(signature)
        return
    for variant in _read_only_first(signature):
        with contextlib.suppress(NumbaError):
            twin.compile(variant)
            return
    twin.compile(signature)


def _compile_declared(function: Any) -> None:
    """Confine a twin to the signatures that its function declares. Those that it calls come first."""
    twin = _TWINS[function]
    signatures, twin.signatures = twin.signatures, []
    if not signatures:
        return
    try:
        for callee in _numba_functions(function):
            _compile_declared(callee)
        for signature in signatures:
            _compile_for(twin.function, signature)
        twin.function.disable_compile()
    except BaseException:
        del _TWINS[function]
        raise


@contextlib.contextmanager
def redirected(root: Any) -> Iterator[list[Any]]:
    """Meanwhile, the Numba functions that can be reached from `root` act as their twins."""
    functions, done = _numba_functions(root), []
    if not functions:
        yield []
        return
    try:
        with global_compiler_lock:
            for function in functions:
                _redirect(function)
                done.append(function)
            for function in functions:
                _compile_declared(function)
        yield functions
    finally:
        with global_compiler_lock:
            for function in done:
                _restore(function)


def twin_of(function: Any) -> Any:
    """The twin of a function that is redirected; one that has none stands for itself."""
    return _TWINS[function].function if function in _TWINS else function


@contextlib.contextmanager
def running(run: Any, *origins: Any) -> Iterator[None]:
    """Around a run that involves these functions of the user's. None stands for built-in code."""
    if all(origin is None for origin in origins):
        yield
        return
    outer, THREAD.run = THREAD.run, run
    safeguards.take_failure()
    try:
        with redirected(origins) as functions, contextlib.suppress(Abandoned):
            yield
            if any(issubclass(type(function), DUFunc) for function in functions):
                safeguards.raise_dropped_error()
    except Exception as error:
        name_the_line(error)
        raise
    finally:
        THREAD.run = outer

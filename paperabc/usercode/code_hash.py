"""All that a user's function refers to, as far as Python shows it, and a hash of that.

The hash cannot see files, other programs or the inside of a C object, so it never decides alone that a
stored run is current: see `experiments/reuse.py`.
"""

import contextlib
import dis
import functools
import gc
import hashlib
import importlib.metadata
import sys
import sysconfig
import types
from collections import deque
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numba.core.dispatcher import Dispatcher
from numba.experimental.jitclass.base import JitClassType
from numba.np.ufunc.dufunc import DUFunc

MOST_OBJECTS = 200_000  # the nearest count
LONG_CONTAINER = 100  # one with more items holds data, not code
CORE_LIBRARIES = ("paperabc", "numpy", "scipy", "numba")

_PLAIN = (type(None), bool, int, float, complex, str, bytes)
_SETTINGS = (int, float, tuple, np.number, np.ndarray)
_CONTAINERS = (list, tuple, set, frozenset, dict, types.MappingProxyType)


def fingerprint(root: Any) -> str:
    """A hash of the code and the values that can be reached from `root`. It never fails."""
    hasher = hashlib.sha256()
    for value in _Walk(with_data=True).values(root):
        hasher.update(_as_bytes(value))
    return hasher.hexdigest()[:24]


def _as_bytes(value: Any) -> bytes:
    """What the hash takes from one value. Of a compound one it takes the type; the members follow."""
    if _is_plain_array(value):
        return f"{value.dtype}{value.shape}".encode() + value.tobytes()
    if type(value) is int:
        return f"{value:#x}\0".encode()  # Python refuses to write a huge integer in decimals
    if type(value) in _PLAIN:
        return f"{value!a}\0".encode()
    return f"<{type(value).__qualname__}>".encode()


def nearby(root: Any) -> Iterator[Any]:
    """The code and the arrays that can be reached from `root`, quickly: no library's object is opened."""
    return _Walk(with_data=False).values(root)


def own(value: Any, name: str) -> Any:
    """An attribute, past any `__getattribute__` or `__getattr__`; None if there is none."""
    try:
        return object.__getattribute__(value, name)
    except AttributeError:
        return None


def python_function(value: Any) -> Any:
    """The function under `@numba.njit` or `@numba.vectorize`, or None."""
    if issubclass(type(value), DUFunc):
        return own(value, "_dispatcher").py_func
    return own(value, "py_func") if issubclass(type(value), Dispatcher) else None


def declared_signatures(function: Any) -> list[Any]:
    """Those to which a Numba function is confined, as by `@numba.njit("f8(f8[:])")`."""
    if issubclass(type(function), DUFunc):
        dispatcher = own(function, "_dispatcher")
        takes_any_types = not own(function, "_frozen")
    else:
        dispatcher = function
        takes_any_types = own(function, "_can_compile")
    if takes_any_types:
        return []
    return [result.signature for result in own(dispatcher, "overloads").values()]


def _is_plain_array(value: Any) -> bool:
    return type(value) is np.ndarray and not value.dtype.hasobject


@functools.cache
def _distributions() -> Any:
    return importlib.metadata.packages_distributions()


@functools.cache
def _version(library: str) -> str:
    """Text that changes whenever the installed library does."""
    if library in sys.stdlib_module_names:
        return sysconfig.get_python_version()
    if library in CORE_LIBRARIES:
        return importlib.metadata.version(library)
    # The user's own package may be reinstalled under the same version, but not with the same record.
    installed = map(importlib.metadata.distribution, _distributions().get(library, ()))
    return hashlib.sha256(repr([(d.version, d.read_text("RECORD")) for d in installed]).encode()).hexdigest()


def library_of(module_name: Any) -> str | None:
    """The installed library that a module is part of. None for the user's own, whose code is read."""
    root = str(module_name).partition(".")[0]
    return root if _is_library(root, own(sys.modules.get(root), "__file__")) else None


@functools.cache
def _is_library(root: str, file: str | None) -> bool:
    if root == "__main__":  # even where a tool such as a Dask worker started the process
        return False
    if root in CORE_LIBRARIES or {"site-packages", "dist-packages"} & set(Path(file or "").parts):
        return True
    return root in sys.stdlib_module_names


def _codes(code: types.CodeType) -> Iterator[types.CodeType]:
    """A function's code, and that of the functions defined inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _codes(constant)


@functools.lru_cache(maxsize=1024)
def _names(code: types.CodeType) -> tuple[list[str], list[str]]:
    """The globals and attributes that a function names, and the modules that it imports."""
    steps = (step for inner in _codes(code) for step in dis.get_instructions(inner))
    imports = [step.argval for step in steps if step.opname == "IMPORT_NAME"]
    return sorted({name for inner in _codes(code) for name in inner.co_names}), imports


def _flat(mapping: Any) -> list[Any]:
    """Keys and values in turn."""
    return [item for pair in list(mapping.items()) for item in pair]


def _named_in_modules(values: Iterable[Any], names: list[str]) -> Iterator[Any]:
    """The settings and Numba functions with these names in the modules among `values`, or their submodules.

    A library's code counts only by its version, but a user may set such an attribute of it.
    """
    modules = [value for value in values if issubclass(type(value), types.ModuleType)]
    for module in modules:  # the list grows as submodules are found
        for name in names:
            value = vars(module).get(name)
            if issubclass(type(value), types.ModuleType) and value not in modules:
                modules.append(value)
            elif issubclass(type(value), _SETTINGS) or python_function(value):
                yield value


def _is_defined_by_library(function: types.FunctionType) -> bool:
    """Generated code, such as SymPy's, is not: it runs in a copy of a library's namespace."""
    home = function.__globals__.get("__name__")
    namespace = own(sys.modules.get(str(home)), "__dict__")
    return bool(library_of(home)) and namespace is function.__globals__


def _slot_values(value: Any) -> Iterator[Any]:
    for cls in type(value).__mro__:
        for member in vars(cls).values():
            if type(member) is types.MemberDescriptorType:
                yield own(value, member.__name__)


def _pickled_parts(value: Any) -> Iterator[Any]:
    """What `pickle` would save of an object, which also shows the state of one written in C."""
    reduced = value.__reduce_ex__(4)
    for part in [reduced] if isinstance(reduced, str) else reduced:
        yield list(part) if isinstance(part, Iterator) else part


class _Walk:
    """Visits all that an object refers to. Stored hashes depend on the order, so it must not change.

    Without `with_data`, it leaves out long containers and the state of libraries' objects.
    """

    def __init__(self, with_data: bool) -> None:
        self.with_data = with_data

    def values(self, root: Any) -> Iterator[Any]:
        """Breadth first. An object is followed by its number of members, or replaced by its first place."""
        waiting = deque([root])
        opened: list[Any] = []  # they are kept alive, so that no other object can take their ids
        places: dict[int, int] = {}  # in `opened`, by id
        while waiting:
            value = waiting.popleft()
            if type(value) in _PLAIN or _is_plain_array(value):
                yield value
            elif id(value) in places:
                yield f"again {places[id(value)]}"
            elif len(opened) < MOST_OBJECTS:
                # Whether equal tuples are one object differs between processes, so each counts as new.
                if type(value) is not tuple:
                    places[id(value)] = len(opened)
                opened.append(value)
                members = self._readable_members(value)
                yield value
                yield len(members)
                waiting += members

    def _readable_members(self, value: Any) -> list[Any]:
        """The members up to the first that cannot be read, since a foreign object may raise anything."""
        members = []
        with contextlib.suppress(Exception):
            for member in self._members(value):
                members.append(member)
        return members

    def _members(self, value: Any) -> Iterator[Any]:
        kind = type(value)
        if kind in _CONTAINERS:
            yield from self._of_container(value)
        elif kind is types.CodeType:
            yield from (value.co_code, value.co_consts, value.co_names, value.co_exceptiontable)
            yield from (value.co_argcount, value.co_varnames, value.co_freevars)
        elif kind is types.FunctionType:
            yield from self._of_function(value)
        elif kind in (types.MethodType, staticmethod, classmethod):
            yield from (value.__func__, getattr(value, "__self__", None))
        elif kind is functools.partial:
            yield from (value.func, value.args, value.keywords)
        elif kind in (property, functools.cached_property):
            yield value.fget if kind is property else value.func
        elif issubclass(kind, types.ModuleType):
            yield from self._of_module(value)
        elif issubclass(kind, type):
            yield from self._of_class(value)
        elif python_function(value):
            yield from self._of_numba_function(value)
        else:
            yield from self._of_instance(value)

    def _of_container(self, value: Any) -> list[Any]:
        if not self.with_data and len(value) > LONG_CONTAINER:
            return []
        if isinstance(value, set | frozenset):
            return sorted(value, key=repr)
        return list(value) if isinstance(value, list | tuple) else _flat(value)

    def _version_of(self, library: str | None) -> str | None:
        return _version(library) if library and self.with_data else None

    def _of_function(self, function: types.FunctionType) -> Iterator[Any]:
        yield from (function.__defaults__, function.__kwdefaults__)
        yield {name: value for name, value in vars(function).items() if name != "_numba_type_"}
        for cell in function.__closure__ or ():
            with contextlib.suppress(ValueError):  # not filled yet
                yield cell.cell_contents
        if _is_defined_by_library(function):
            home = function.__globals__["__name__"]
            yield from (home, function.__qualname__, self._version_of(library_of(home)))
        else:
            yield function.__code__ if self.with_data else None
            yield from self._globals(function)

    def _of_numba_function(self, value: Any) -> Iterator[Any]:
        function = python_function(value)
        options = own(own(value, "_dispatcher") or value, "targetoptions")
        yield from (options.get("fastmath"), options.get("error_model"), str(declared_signatures(value)))
        yield function
        if library_of(function.__module__) not in (None, *CORE_LIBRARIES):
            yield from self._globals(function)  # Numba freezes them, whoever installed it

    @staticmethod
    def _globals(function: types.FunctionType) -> Iterator[Any]:
        names, imports = _names(function.__code__)
        used = {name: function.__globals__[name] for name in names if name in function.__globals__}
        yield from _flat(used)
        yield from (sys.modules.get(name) for name in imports if not library_of(name))
        yield from _named_in_modules(used.values(), names)

    def _of_module(self, module: types.ModuleType) -> list[Any]:
        if library := library_of(module.__name__):
            return [module.__name__, self._version_of(library)]
        return _flat({name: value for name, value in vars(module).items() if not name.startswith("__")})

    def _of_class(self, cls: Any) -> list[Any]:
        if isinstance(cls, JitClassType):
            return _flat(cls.class_type.jit_methods)
        if library := library_of(cls.__module__):
            return [cls.__module__, cls.__qualname__, self._version_of(library)]
        kept = {
            name: value
            for name, value in vars(cls).items()
            if callable(value) or isinstance(value, classmethod) or not name.startswith(("__", "_abc_"))
        }
        return [cls.__bases__, *_flat(kept)]

    def _of_instance(self, value: Any) -> Iterator[Any]:
        yield from (type(value), own(value, "__wrapped__"))
        if isinstance(value, np.ufunc):  # np.frompyfunc keeps its function out of sight
            yield value.__name__
            yield from (member for member in gc.get_referents(value) if callable(member))
            return
        is_users = not library_of(type(value).__module__)
        may_wrap_users_code = callable(value) and not self.with_data
        if is_users or isinstance(value, types.SimpleNamespace) or may_wrap_users_code:
            yield from _flat(own(value, "__dict__") or {})  # whatever its `__getstate__` leaves out
        if is_users:
            yield from _slot_values(value)
        if self.with_data:
            yield from _pickled_parts(value)

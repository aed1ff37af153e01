"""Hashes that change whenever a value, or what a user's function does, may have changed."""

import dis
import functools
import hashlib
import importlib.metadata
import inspect
import pickle
import sys
import sysconfig
import types
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

# A function that mentions one of these depends on something that no hash of its code can see.
_OUTSIDE_WORLD = frozenset(
    {"open", "load", "loadtxt", "genfromtxt", "fromfile", "loadmat", "memmap", "environ", "getenv"}
    | {"subprocess", "system", "popen", "socket", "requests", "urllib", "urlopen", "ctypes", "input"}
    | {"eval", "exec", "globals", "getattr", "__import__", "import_module"}
)


def digest(*values: Any) -> str:
    """A short hash of arrays, and of values that have a stable `repr`."""
    hasher = hashlib.sha256()
    for value in values:
        if isinstance(value, np.ndarray):
            hasher.update(repr(value.shape).encode() + value.astype("<f8").tobytes())
        else:
            hasher.update(repr(value).encode() + b"\0")
    return hasher.hexdigest()[:24]


class _Unknowable(Exception):
    pass


def of_callable(function: Any) -> str | None:
    """A hash of a function's code and of all that it refers to, or None where that cannot be told."""
    hasher = hashlib.sha256()
    try:
        for part in _Walk().parts(function):
            hasher.update((part if isinstance(part, bytes) else repr(part).encode()) + b"\0")
    except (_Unknowable, TypeError, ValueError, RecursionError, pickle.PickleError):
        return None
    return hasher.hexdigest()[:24]


@functools.cache
def _distributions() -> Any:
    return importlib.metadata.packages_distributions()


def _library_version(module_name: str | None) -> str | None:
    """The version of an installed library. None for the user's own modules, whose code must be read."""
    root = (module_name or "__main__").partition(".")[0]
    if root in sys.stdlib_module_names:
        return sysconfig.get_python_version()
    module = sys.modules.get(root)
    if root in ("paperabc", "numpy", "scipy", "numba"):
        return importlib.metadata.version(root)
    if {"site-packages", "dist-packages"} & set(Path(getattr(module, "__file__", None) or "").parts):
        # The user's own package may be reinstalled under the same version, but not with the same record.
        found = [importlib.metadata.distribution(name) for name in _distributions().get(root, ())]
        return digest(*((d.version, d.read_text("RECORD")) for d in found)) if found else None
    return None


def _codes(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _codes(constant)


class _Walk:
    def __init__(self) -> None:
        self.seen: dict[int, tuple[int, Any]] = {}

    def parts(self, value: Any) -> Iterator[Any]:
        if value is None or type(value) in (bool, int, float, complex, str, bytes):
            yield value
        elif isinstance(value, np.ndarray) and value.dtype != object:
            yield from (value.dtype.str, value.shape, value.tobytes())
        elif id(value) in self.seen:
            yield ("again", self.seen[id(value)][0])
        else:
            self.seen[id(value)] = (len(self.seen), value)
            yield type(value).__qualname__
            for member in self._members(value):
                yield from self.parts(member)

    def _members(self, value: Any) -> list[Any]:
        if type(value) in (list, tuple):
            return [len(value), *value]
        if type(value) in (set, frozenset):
            return sorted(value, key=repr)
        if type(value) in (dict, types.MappingProxyType):
            return [len(value), *(item for pair in value.items() for item in pair)]
        if isinstance(value, types.CodeType):
            return [value.co_code, value.co_consts, value.co_names, value.co_varnames, value.co_freevars]
        if isinstance(value, types.FunctionType):
            return self._of_function(value)
        if isinstance(value, types.ModuleType):
            return self._of_module(value)
        if isinstance(value, types.MethodType):
            return [value.__func__, value.__self__]
        if isinstance(value, property):
            return [value.fget]
        if isinstance(value, functools.cached_property):
            return [value.func]
        if isinstance(value, type):
            return self._of_class(value)
        if wrapped := inspect.getattr_static(value, "__wrapped__", None):  # Numba, lru_cache, staticmethod
            return [getattr(value, "__wrapped__", wrapped)]
        reduced = (value.__name__,) if isinstance(value, np.ufunc) else value.__reduce_ex__(4)
        rest = [reduced] if isinstance(reduced, str) else reduced
        return [type(value), *(list(part) if isinstance(part, Iterator) else part for part in rest)]

    def _of_function(self, function: types.FunctionType) -> list[Any]:
        closure = [cell.cell_contents for cell in function.__closure__ or ()]
        if version := _library_version(function.__globals__.get("__name__")):
            return [function.__module__, function.__qualname__, version, closure]
        names = sorted({name for code in _codes(function.__code__) for name in code.co_names})
        if _OUTSIDE_WORLD.intersection(names) or any(name.startswith("read") for name in names):
            raise _Unknowable
        used = {name: function.__globals__[name] for name in names if name in function.__globals__}
        imported = [self._imported(name) for name in _imports(function.__code__)]
        defaults = [function.__defaults__, function.__kwdefaults__, vars(function)]
        return [function.__code__, defaults, closure, used, imported]

    @staticmethod
    def _imported(name: str) -> Any:
        if name not in sys.modules and not _library_version(name):
            raise _Unknowable
        return _library_version(name) or sys.modules[name]

    @staticmethod
    def _of_module(module: types.ModuleType) -> list[Any]:
        if version := _library_version(module.__name__):
            return [module.__name__, version]
        if not (getattr(module, "__file__", None) or ".py").endswith(".py"):
            raise _Unknowable  # the user's own extension module
        return [{name: value for name, value in vars(module).items() if not name.startswith("__")}]

    @staticmethod
    def _of_class(cls: type) -> list[Any]:
        if version := _library_version(cls.__module__):
            return [cls.__module__, cls.__qualname__, version]
        own = {
            name: value
            for name, value in vars(cls).items()
            if (isinstance(value, types.FunctionType) or not name.startswith(("__", "_abc_")))
            and not isinstance(value, types.MemberDescriptorType)
        }
        return [cls.__bases__, own]


def _imports(code: types.CodeType) -> list[str]:
    """The modules that a function imports in its body."""
    steps = (step for inner in _codes(code) for step in dis.get_instructions(inner))
    return [step.argval for step in steps if step.opname == "IMPORT_NAME"]

"""Collecting what the modules of a package declare, so that a new method or problem is one new file."""

import importlib
import pkgutil
from typing import Any


def declared(package: str, attribute: str) -> list[Any]:
    """The items of the list called `attribute` in each module under `package` that has one."""
    root = importlib.import_module(package)
    modules = (importlib.import_module(m.name) for m in pkgutil.walk_packages(root.__path__, f"{package}."))
    return [item for module in modules for item in getattr(module, attribute, ())]

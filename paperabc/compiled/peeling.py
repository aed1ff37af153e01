"""Writes each loop over packs twice, so that only its last pack pays for a mask."""

import ast
import copy
import functools
import inspect
import textwrap
import types
from collections.abc import Callable
from typing import Any

from paperabc.compiled.lanes import last_pack, whole_packs

_HALVES = {"_whole_packs": whole_packs, "_last_pack": last_pack}


class _Peeler(ast.NodeTransformer):
    def visit_For(self, loop: ast.For) -> Any:
        self.generic_visit(loop)
        if not (isinstance(loop.iter, ast.Call) and ast.unparse(loop.iter.func) == "packs"):
            return loop
        if loop.orelse or any(isinstance(node, ast.Break) for node in ast.walk(loop)):
            return loop
        halves: list[Any] = [copy.deepcopy(loop) for _ in _HALVES]
        for half, name in zip(halves, _HALVES, strict=True):
            half.iter.func.id = name
        return halves


def peeled(function: Callable[..., Any]) -> Callable[..., Any]:
    """The same function, with a loop over the whole packs and one over the rest for each `packs` loop."""
    code = function.__code__
    if "packs" not in code.co_names:
        return function
    tree = _Peeler().visit(ast.parse(textwrap.dedent(inspect.getsource(code))))
    ast.increment_lineno(tree, code.co_firstlineno - 1)
    constants = compile(tree, code.co_filename, "exec").co_consts
    # From Python 3.14 on, the annotations are compiled to a code object of their own.
    compiled = [constant for constant in constants if isinstance(constant, types.CodeType)]
    (new_code,) = (candidate for candidate in compiled if candidate.co_name == code.co_name)
    function.__globals__.update(_HALVES)
    return functools.update_wrapper(types.FunctionType(new_code, function.__globals__), function)

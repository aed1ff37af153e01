"""Numba's compiler with safeguards, for the user's functions.

An error knows its line, endless recursion is an error, and an endless loop hears Ctrl-C. They also close
the gaps in Numba's own checks of bounds and of read-only arrays.
"""

import contextlib
import ctypes
import linecache
import operator
import threading
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from llvmlite import ir as llvm
from numba import types
from numba.core import cgutils, ir
from numba.core.analysis import compute_cfg_from_blocks
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import register_pass
from numba.core.errors import TypingError
from numba.core.lowering import Lower
from numba.core.typed_passes import NativeLowering

from paperabc.compiled.callback import call_python

MAX_DEPTH = 10_000  # of recursive calls, in all threads together
TURNS_PER_POLL = 2**18  # of a while loop

_WORD = llvm.IntType(64)
_DEPTH = np.zeros(1, np.int64)
_PLACES: list[tuple[str, bool]] = []  # where an error can arise, and whether by the user's own `raise`


class _Thread(threading.local):
    run: Any = None  # the evaluator of the run that this thread is making


THREAD = _Thread()

# Each thread's latest failure, as a place's number from 1. C's thread-local storage needs no GIL.
_ADDRESS = ctypes.c_void_p
_allocate = ctypes.PYFUNCTYPE(_ADDRESS)(("PyThread_tss_alloc", ctypes.pythonapi))
_create = ctypes.PYFUNCTYPE(ctypes.c_int, _ADDRESS)(("PyThread_tss_create", ctypes.pythonapi))
_get = ctypes.PYFUNCTYPE(_ADDRESS, _ADDRESS)(("PyThread_tss_get", ctypes.pythonapi))
_set = ctypes.PYFUNCTYPE(ctypes.c_int, _ADDRESS, _ADDRESS)(("PyThread_tss_set", ctypes.pythonapi))
_FAILURE = _allocate()
_create(_FAILURE)


class Abandoned(BaseException):
    """Leaves a loop of the user's, in a run that was cancelled."""


def place(filename: str, line: int) -> str:
    """A line's number, and its text if that is at hand."""
    text = linecache.getline(filename, line).strip()
    return f"line {line}: `{text[:100]}`" if text else f"line {line}"


def take_failure() -> tuple[str, bool] | None:
    """The place of this thread's latest error in the user's compiled code, which is then forgotten."""
    number = _get(_FAILURE)
    _set(_FAILURE, None)
    return _PLACES[number - 1] if number else None


def name_the_line(error: BaseException) -> None:
    """If an error has just come out of the user's compiled code, make it say from where."""
    if not (failure := take_failure()):
        return
    where, is_own = failure
    if is_own:
        error.add_note(f"Raised {where}")
    elif type(error) is ValueError and not error.args:
        error.args = (f"there are not as many values to unpack as names, {where}",)
    else:
        cause = str(error).partition("\nFile ")[0]
        error.args = (f"{cause}, {where}",)


def raise_dropped_error() -> None:
    """Compiled code goes on after an error in a function under `@numba.vectorize`, with a value of 0."""
    if failure := take_failure():
        where, is_own = failure
        raise RuntimeError(f"an error {where}") if is_own else IndexError(f"index is out of bounds, {where}")


def _poll() -> float:
    """Being Python, this also lets Ctrl-C and the other threads in."""
    if THREAD.run is not None and THREAD.run.cancelled:
        raise Abandoned
    return 0.0


_POLL = id(_poll)


def _call_poll() -> None:
    call_python(_POLL)


def _check_power(base: int, exponent: int) -> None:
    if exponent < 0 and abs(base) > 1:
        raise ValueError("Numba makes 0 of an integer to a negative power; write the base as a float")


def _check_flat_index(items: Any, index: int) -> None:
    if not 0 <= index < len(items):
        raise IndexError("index is out of bounds")


def _unshared(result: np.ndarray, argument: np.ndarray) -> np.ndarray:
    """Numba may hand a read-only argument back as a writable result; that must be a copy."""
    if result.ctypes.data != argument.ctypes.data:
        return result
    copy = np.empty_like(result)
    copy[...] = result
    return copy


def _is_read_only(kind: Any) -> bool:
    kind = kind.array_type if isinstance(kind, types.NumpyFlatType) else kind
    return isinstance(kind, types.Array) and not kind.mutable


class _SafeLower(Lower):
    """Turns Numba's instructions into LLVM's as usual, and adds the checks around them."""

    def pre_lower(self) -> None:
        super().pre_lower()
        headers = (self.blocks[label] for label in compute_cfg_from_blocks(self.blocks).loops())
        self.while_loops = {id(block) for block in headers if not any(block.find_exprs("iternext"))}
        self.turns = cgutils.alloca_once_value(self.builder, _WORD(0))

    def pre_block(self, block: Any) -> None:
        """Count the turns of a while loop, and now and then look whether the run was cancelled."""
        super().pre_block(block)
        if id(block) in self.while_loops:
            builder = self.builder
            counted = builder.add(builder.load(self.turns), _WORD(1))
            turns = builder.and_(counted, _WORD(TURNS_PER_POLL - 1))  # modulo that power of two
            builder.store(turns, self.turns)
            with cgutils.if_unlikely(builder, cgutils.is_null(builder, turns)):
                self.context.compile_internal(builder, _call_poll, types.none(), [])

    def lower_inst(self, inst: Any) -> None:
        """Let an instruction that fails note its line."""
        is_call = isinstance(inst, ir.Assign) and getattr(inst.value, "op", None) == "call"
        callee = self.typeof(inst.value.func.name) if is_call else None
        if isinstance(callee, types.RecursiveCall):
            self._lower_recursive_call(inst)
        elif isinstance(callee, types.Dispatcher) and is_safeguarded(callee.dispatcher):
            super().lower_inst(inst)  # it notes its own line
        else:
            with self._on_failure(lambda: self._note_line(inst)):
                super().lower_inst(inst)

    def _lower_recursive_call(self, inst: Any) -> None:
        """Count the depth up before the call, and down again after it, whether or not it fails."""
        with self._on_failure(lambda: self._add_to_depth(-1)):
            is_too_deep = self.builder.icmp_signed(">", self._add_to_depth(1), _WORD(MAX_DEPTH))
            with (
                self._on_failure(lambda: self._note_line(inst)),
                cgutils.if_unlikely(self.builder, is_too_deep),
            ):
                self.call_conv.return_user_exc(self.builder, RecursionError, ("too many nested calls",))
            super().lower_inst(inst)
        self._add_to_depth(-1)

    def lower_binop(self, resty: Any, expr: Any, op: Any) -> Any:
        if op in (operator.pow, operator.ipow) and isinstance(resty, types.Integer) and resty.signed:
            self._check(_check_power, expr.lhs, expr.rhs)
        return super().lower_binop(resty, expr, op)

    def lower_getitem(self, resty: Any, expr: Any, value: Any, index: Any, signature: Any) -> Any:
        if isinstance(self.typeof(value.name), types.NumpyFlatType):
            self._check(_check_flat_index, value, index)
        return super().lower_getitem(resty, expr, value, index, signature)

    def lower_setitem(self, target: Any, index: Any, value: Any, signature: Any) -> Any:
        if isinstance(self.typeof(target.name), types.NumpyFlatType):
            self._check_writable(target)
            self._check(_check_flat_index, target, index)
        return super().lower_setitem(target, index, value, signature)

    def lower_call(self, resty: Any, expr: Any) -> Any:
        function = getattr(self.typeof(expr.func.name), "typing_key", None)
        if function is np.dot:
            for out in (*expr.args[2:], *(value for name, value in expr.kws if name == "out")):
                self._check_writable(out)
        result = super().lower_call(resty, expr)
        kind = self.typeof(expr.args[0].name) if expr.args else None
        if function in (np.ascontiguousarray, np.asfortranarray) and _is_read_only(kind) and resty.mutable:
            shared, arguments = result, [result, self.loadvar(expr.args[0].name)]
            result = self.context.compile_internal(self.builder, _unshared, resty(resty, kind), arguments)
            self.decref(resty, shared)
        return result

    def _check(self, check: Callable[..., None], *variables: Any) -> None:
        signature = types.none(*(types.unliteral(self.typeof(variable.name)) for variable in variables))
        values = [self.loadvar(variable.name) for variable in variables]
        self.context.compile_internal(self.builder, check, signature, values)

    def _check_writable(self, variable: Any) -> None:
        if _is_read_only(self.typeof(variable.name)):
            raise TypingError("Cannot modify readonly array", loc=self.loc)

    @contextlib.contextmanager
    def _on_failure(self, act: Callable[[], Any]) -> Iterator[None]:
        """Put an action before each exit by an error from the code that is lowered meanwhile."""
        first, count = self.builder.block, len(self.function.blocks)
        yield
        for block in (first, *self.function.blocks[count:]):
            if isinstance(block.terminator, llvm.Ret):
                status = block.terminator.return_value
                if not isinstance(status, llvm.Constant) or status.constant > 0:
                    with self.builder.goto_block(block):
                        act()

    def _note_line(self, inst: Any) -> None:
        """Emit code that makes this instruction's place the thread's latest failure."""
        where = f"in {self.func_ir.func_id.func_name}, {place(inst.loc.filename, inst.loc.line)}"
        _PLACES.append((where, isinstance(inst, ir.StaticRaise | ir.DynamicRaise)))
        kind = llvm.FunctionType(llvm.IntType(32), [_WORD, _WORD]).as_pointer()
        store = self.builder.inttoptr(_WORD(ctypes.cast(_set, _ADDRESS).value), kind)
        self.builder.call(store, [_WORD(_FAILURE), _WORD(len(_PLACES))])

    def _add_to_depth(self, step: int) -> Any:
        depth = self.builder.inttoptr(_WORD(_DEPTH.ctypes.data), _WORD.as_pointer())
        return self.builder.atomic_rmw("add", depth, _WORD(step), "monotonic")


@register_pass(mutates_CFG=True, analysis_only=False)
class _SafeLowering(NativeLowering):
    _name = "paperabc_safe_lowering"
    lowering_class = _SafeLower


class SafeCompiler(CompilerBase):
    def define_pipelines(self) -> list[Any]:
        pipeline = DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [
            (_SafeLowering if step is NativeLowering else step, title) for step, title in pipeline.passes
        ]
        pipeline.finalize()
        return [pipeline]


def is_safeguarded(function: Any) -> bool:
    return function._compiler.pipeline_class is SafeCompiler

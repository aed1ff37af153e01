"""The colony as a user's search equation sees it: everything can be read, and nothing written."""

from typing import Any

from numba import types
from numba.core.errors import TypingError
from numba.core.imputils import lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import intrinsic, models, overload_method, register_model

from paperabc.algorithms.colony import Colony
from paperabc.compiled.lowering import StructType

READ_ONLY = "the colony is read-only; work on a .copy(), and return the new value"
_HARMLESS = ("pick", "phi", "progress", "partner", "rank")  # methods that are safe with any argument


class ViewType(types.Type):
    """A pointer to a struct that may not be changed."""

    def __init__(self, struct: StructType) -> None:
        self.struct = struct
        super().__init__(f"View[{struct}]")

    @property
    def key(self) -> Any:
        return self.struct


COLONY_VIEW = ViewType(StructType(Colony))


@register_model(ViewType)
class _ViewModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: ViewType) -> None:
        super().__init__(manager, kind, manager.lookup(kind.struct).get_value_type())


def _same_pointer(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    return args[0]


@intrinsic
def view(typing_context: Any, colony: Any) -> Any:
    return COLONY_VIEW(colony), _same_pointer


@intrinsic
def _behind(typing_context: Any, seen: Any) -> Any:
    return seen.struct(seen), _same_pointer


@infer_getattr
class _ViewAttributes(AttributeTemplate):
    key = ViewType

    def generic_resolve(self, seen: ViewType, name: str) -> Any:
        if seen.struct.cls.compiled_method(name) and name not in _HARMLESS:
            return None
        kind = self.context.resolve_getattr(seen.struct, name)
        if isinstance(kind, types.Array):
            return kind.copy(readonly=True)
        return ViewType(kind) if isinstance(kind, StructType) else kind


@lower_getattr_generic(ViewType)
def _get(context: Any, builder: Any, seen: ViewType, pointer: Any, name: str) -> Any:
    return context.get_getattr(seen.struct, name)(context, builder, seen.struct, pointer, name)


@lower_setattr_generic(ViewType)
def _set(context: Any, builder: Any, sig: Any, args: Any, name: str) -> None:
    raise TypingError(READ_ONLY)


@overload_method(ViewType, "partners", strict=False)
def _partners(colony: Any, i: Any, count: Any) -> Any:
    return lambda colony, i, count: _behind(colony).partners(i, count).copy()


@overload_method(ViewType, "uniform_coordinate", strict=False)
def _uniform_coordinate(colony: Any, j: Any) -> Any:
    def checked(colony: Any, j: Any) -> float:
        if not 0 <= j < colony.dim:
            raise IndexError("index is out of bounds")
        return _behind(colony).uniform_coordinate(j)

    return checked


@overload_method(ViewType, "reference_equation", strict=False)
def _reference_equation(colony: Any, i: Any, j: Any) -> Any:
    def checked(colony: Any, i: Any, j: Any) -> float:
        if not (0 <= i < colony.size and 0 <= j < colony.dim):
            raise IndexError("index is out of bounds")
        return _behind(colony).reference_equation(i, j)

    return checked

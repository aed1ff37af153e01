"""Array operations that work in place, for code that may not allocate."""

from paperabc.compiled.jit import compiled
from paperabc.compiled.kinds import Indices, Vector


@compiled
def copy(source: Vector, target: Vector) -> None:
    for j in range(len(source)):
        target[j] = source[j]


@compiled
def argmin(values: Vector) -> int:
    """The first index of the least value."""
    least = 0
    for i in range(1, len(values)):
        if values[i] < values[least]:
            least = i
    return least


@compiled
def sort_indices(values: Vector, order: Indices) -> None:
    """Rearrange the indices in `order` by rising value. Stable, and fast when they are nearly in order."""
    for position in range(1, len(order)):
        index = order[position]
        hole = position
        while hole > 0 and values[order[hole - 1]] > values[index]:
            order[hole] = order[hole - 1]
            hole -= 1
        order[hole] = index

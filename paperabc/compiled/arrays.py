"""Array operations that work in place, for code that may not allocate."""

from paperabc.compiled.jit import compiled, inlined
from paperabc.compiled.kinds import Indices, Matrix, Vector
from paperabc.compiled.lanes import packs
from paperabc.compiled.packmath import lane_sum, square


@inlined
def copy(source: Vector, target: Vector) -> None:
    for j in packs(len(source)):
        target[j] = source[j]


@inlined
def fill(target: Vector, value: float) -> None:
    for j in packs(len(target)):
        target[j] = value


@inlined
def total(values: Vector) -> float:
    partial = 0.0
    for j in packs(len(values)):
        partial += values[j]
    return lane_sum(partial)


@inlined
def dot(a: Vector, b: Vector) -> float:
    partial = 0.0
    for j in packs(len(a)):
        partial += a[j] * b[j]
    return lane_sum(partial)


@inlined
def squared_distance(a: Vector, b: Vector) -> float:
    partial = 0.0
    for j in packs(len(a)):
        partial += square(a[j] - b[j])
    return lane_sum(partial)


@compiled
def combine(weights: Vector, rows: Matrix, target: Vector) -> None:
    """target = Σ weights[k]·rows[k]."""
    count = len(weights)
    for j in packs(len(target)):
        even = weights[count - 1] * rows[count - 1, j] if count % 2 else 0.0
        odd = 0.0  # two sums, so that neither waits for the other
        for pair in range(count // 2):
            even += weights[2 * pair] * rows[2 * pair, j]
            odd += weights[2 * pair + 1] * rows[2 * pair + 1, j]
        target[j] = even + odd


@compiled
def mean_of_rows(rows: Matrix, members: Indices, target: Vector) -> None:
    share = 1.0 / len(members)
    for j in packs(len(target)):
        partial = 0.0
        for k in members:
            partial += share * rows[k, j]
        target[j] = partial


@compiled
def accumulate(weights: Vector, running: Vector) -> None:
    """The running sums of the weights, as `Optimizer.spin` takes them."""
    so_far = 0.0
    for k in range(len(weights)):
        so_far += weights[k]
        running[k] = so_far


@compiled
def argmin(values: Vector) -> int:
    """The first index of the least value."""
    least = 0
    for i in range(1, len(values)):
        if values[i] < values[least]:
            least = i
    return least


@compiled
def argmax(values: Vector) -> int:
    """The first index of the largest value."""
    largest = 0
    for i in range(1, len(values)):
        if values[i] > values[largest]:
            largest = i
    return largest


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

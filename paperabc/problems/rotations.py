"""g(M·(x − shift) + offset) + bias, in the faster of two ways for the size of M."""

import functools
from collections.abc import Callable

import numpy as np
from scipy.sparse.csgraph import connected_components

from paperabc.compiled import Cube, Indices, Matrix, Vector, packs, virtual
from paperabc.compiled.lanes import WIDTH
from paperabc.problems.problem import Objective
from paperabc.problems.wrappers import Shifted

Wrap = Callable[..., Shifted]  # (g, bias=0)
_SMALL = 4 * WIDTH


def rotation(matrix: np.ndarray, shift: np.ndarray, offset: np.ndarray) -> Wrap:
    """Lays the matrix out once, for all runs."""
    if len(matrix) <= _SMALL:
        spare = (0, _SMALL - len(matrix))
        padded = np.pad(matrix.T, ((0, 0), spare)).reshape(-1, 4, WIDTH)
        return functools.partial(SmallRotation, shift, _aligned(padded), np.pad(offset, spare))
    used = (matrix != 0).astype(float)
    order = np.argsort(connected_components(used @ used.T > 0)[1], kind="stable")
    bands = np.pad(matrix[order], ((0, -len(matrix) % WIDTH), (0, 0))).reshape(-1, WIDTH, len(matrix))
    band, columns = np.nonzero(bands.any(axis=1))
    ends = np.cumsum(np.bincount(band, minlength=len(bands)))
    layout = _aligned(bands[band, :, columns]), columns.copy(), ends, order.argsort()
    return functools.partial(BlockRotation, shift, layout, offset)


def _aligned(values: np.ndarray) -> np.ndarray:
    """A copy that starts on a cache line, so that no pack straddles two."""
    memory = np.zeros(values.size + WIDTH)
    start = -memory.ctypes.data % (8 * WIDTH) // 8
    copy = memory[start : start + values.size].reshape(values.shape)
    copy[:] = values
    return copy


class SmallRotation(Shifted):
    """For up to 32 coordinates, whose four packs of sums stay in registers."""

    columns: Cube  # of M, each as four packs
    offsets: Matrix
    sums: Matrix

    def __init__(
        self, shift: np.ndarray, columns: np.ndarray, offset: np.ndarray, inner: Objective, bias: float = 0.0
    ) -> None:
        super().__init__(inner, shift, bias=bias)
        self.columns, self.offsets, self.sums = (
            columns,
            offset.reshape(4, WIDTH),
            _aligned(np.zeros((4, WIDTH))),
        )
        self.z = self.sums.ravel()[: len(shift)]

    @virtual
    def value(self, x: Vector) -> float:
        shift, offsets, sums = self.shift, self.offsets, self.sums
        for j in packs(WIDTH):
            a = b = c = d = 0.0
            for k in range(len(x)):
                y, m = x[k] - shift[k], self.columns[k]
                a, b, c, d = a + y * m[0, j], b + y * m[1, j], c + y * m[2, j], d + y * m[3, j]
            sums[0, j], sums[1, j] = a + offsets[0, j], b + offsets[1, j]
            sums[2, j], sums[3, j] = c + offsets[2, j], d + offsets[3, j]
        return self.inner.value(self.z) + self.bias


class BlockRotation(Shifted):
    """The CEC matrices are block-diagonal once their rows are sorted, so a band of eight uses few columns."""

    coefficients: Matrix  # one row of eight for each column that a band uses
    columns: Indices
    band_ends: Indices
    places: Indices  # where each row of M went
    bands: Matrix
    flat_bands: Vector

    def __init__(
        self,
        shift: np.ndarray,
        layout: tuple[np.ndarray, ...],
        offset: np.ndarray,
        inner: Objective,
        bias: float = 0.0,
    ) -> None:
        super().__init__(inner, shift, 1.0, offset, bias)
        self.coefficients, self.columns, self.band_ends, self.places = layout
        self.bands = _aligned(np.zeros((len(self.band_ends), WIDTH)))
        self.flat_bands = self.bands.ravel()

    @virtual
    def value(self, x: Vector) -> float:
        z, shift, offset, places, flat = self.z, self.shift, self.offset, self.places, self.flat_bands
        coefficients, columns, bands, ends = self.coefficients, self.columns, self.bands, self.band_ends
        for j in packs(len(x)):
            z[j] = x[j] - shift[j]
        k = np.uint64(0)  # unsigned indices spare the check for negative ones
        for band in range(len(ends)):
            for lanes in packs(WIDTH):
                partial = 0.0
                while k < np.uint64(ends[band]):
                    partial += coefficients[k, lanes] * z[np.uint64(columns[k])]
                    k += np.uint64(1)
                bands[band, lanes] = partial
        for row in range(len(z)):
            z[row] = flat[np.uint64(places[row])] + offset[row]
        return self.inner.value(z) + self.bias

"""The eigenvectors of a small symmetric matrix (Golub & Van Loan, Matrix Computations, section 8.3).

AEL needs them once per cycle. At its sizes a call to LAPACK costs more than the cycle's evaluations, and
brings a thread pool of its own.
"""

import math

import numpy as np

from paperabc.compiled.arrays import combine, dot, fill
from paperabc.compiled.kinds import Matrix, Vector
from paperabc.compiled.lanes import packs
from paperabc.compiled.structs import Struct, method

_EPSILON = float(np.finfo(float).eps)


class EigenSolver(Struct):
    """Fill `matrix`, with entries of order 1 at most, and call `solve`, which overwrites it."""

    matrix: Matrix
    axes: Matrix  # one eigenvector per row
    diagonal: Vector  # in the end, the eigenvalues
    beside: Vector  # the entries next to the diagonal
    mirror: Vector
    product: Vector

    def __init__(self, dim: int) -> None:
        self.matrix, self.axes = np.zeros((dim, dim)), np.eye(dim)
        self.diagonal, self.beside, self.mirror, self.product = np.zeros((4, dim))

    @method
    def solve(self) -> None:
        d, e, dim, norm = self.diagonal, self.beside, len(self.diagonal), 0.0
        for k in range(dim):
            fill(self.axes[k], 0.0)
            self.axes[k, k] = 1.0
        for k in range(dim):
            d[k] = self.matrix[k, k]
            e[k] = self.reflect(k) if k + 1 < dim else 0.0
            norm = max(norm, abs(d[k]) + abs(e[k]))
        last = dim - 1
        for _ in range(30 * dim):
            while last > 0 and not abs(e[last - 1]) > _EPSILON * norm:
                last -= 1
            if last == 0:
                break
            first = last - 1
            while first > 0 and abs(e[first - 1]) > _EPSILON * norm:
                first -= 1
            self.qr_step(first, last)

    @method
    def reflect(self, k: int) -> float:
        """Householder's reflection, which leaves row k one entry right of the diagonal. Returns it."""
        a, axes, v, p, dim = self.matrix, self.axes, self.mirror, self.product, len(self.mirror)
        for column in range(dim):
            v[column] = a[k, column] if column > k else 0.0
        length = math.copysign(math.sqrt(dot(v, v)), v[k + 1])
        if abs(length) < 1e-100:
            return 0.0
        v[k + 1] += length
        beta = 1.0 / (length * v[k + 1])
        combine(v[k + 1 :], a[k + 1 :], p)
        along = 0.5 * beta * dot(p, v)
        for j in packs(dim):
            p[j] = beta * (p[j] - along * v[j])
        for j in packs(dim):
            w, u = p[j], v[j]
            for row in range(k + 1, dim):
                a[row, j] -= v[row] * w + p[row] * u
        combine(v[k + 1 :], axes[k + 1 :], p)
        for j in packs(dim):
            w = beta * p[j]
            for row in range(k + 1, dim):
                axes[row, j] -= v[row] * w
        return -length

    @method
    def qr_step(self, first: int, last: int) -> None:
        """One implicit QR step with Wilkinson's shift, on a block of the tridiagonal matrix."""
        d, e, axes, cosines, sines = self.diagonal, self.beside, self.axes, self.mirror, self.product
        half, corner = 0.5 * (d[last - 1] - d[last]), e[last - 1] * e[last - 1]
        shift = d[last] - corner / (half + math.copysign(math.sqrt(half * half + corner), half))
        x, bulge, upper, between = d[first] - shift, e[first], d[first], e[first]
        for k in range(first, last):
            r2 = x * x + bulge * bulge
            r = math.sqrt(r2)
            c, s = (x / r2 * r, bulge / r2 * r) if r2 > 1e-280 else (1.0, 0.0)  # need not wait for the root
            cosines[k], sines[k] = c, s
            if k > first:
                e[k - 1] = r
            mixed = s * (d[k + 1] - upper) + 2.0 * c * between
            d[k], upper = upper + s * mixed, d[k + 1] - s * mixed
            x, bulge, between = c * mixed - between, s * e[k + 1], c * e[k + 1]
        d[last], e[last - 1] = upper, x
        for j in packs(len(d)):
            u = axes[first, j]
            for k in range(first, last):
                v = axes[k + 1, j]
                axes[k, j], u = cosines[k] * u + sines[k] * v, cosines[k] * v - sines[k] * u
            axes[last, j] = u

"""The thin layer over Numba that lets algorithms and functions be written as plain classes."""

from paperabc.compiled.jit import allocating, compiled
from paperabc.compiled.kinds import Cube, IndexMatrix, Indices, Matrix, Vector
from paperabc.compiled.structs import Struct, method, virtual

__all__ = [
    "Cube",
    "IndexMatrix",
    "Indices",
    "Matrix",
    "Struct",
    "Vector",
    "allocating",
    "compiled",
    "method",
    "virtual",
]

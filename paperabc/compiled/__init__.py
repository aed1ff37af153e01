"""The thin layer over Numba that lets algorithms and functions be written as plain classes."""

from paperabc.compiled.jit import compiled, inlined
from paperabc.compiled.kinds import Cube, IndexMatrix, Indices, Matrix, Vector
from paperabc.compiled.lanes import Pack, packs
from paperabc.compiled.structs import Struct, method, virtual

__all__ = [
    "Cube",
    "IndexMatrix",
    "Indices",
    "Matrix",
    "Pack",
    "Struct",
    "Vector",
    "compiled",
    "inlined",
    "method",
    "packs",
    "virtual",
]

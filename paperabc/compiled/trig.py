"""Sines and cosines of packs, by a polynomial: the C library's do not vectorise."""

import math

from paperabc.compiled.jit import inlined
from paperabc.compiled.lanes import Pack
from paperabc.compiled.packmath import at_least, at_most, floor, rint, square

# sin(x) = x + x³·(c0 + c1·x² + ...). On [−π/2, π/2] the first term left out is 1e-18.
_C = tuple((-1) ** (k + 1) / math.factorial(2 * k + 3) for k in range(10))
_PI_REMAINDER = math.sin(math.pi)  # π minus its nearest float


@inlined
def _near_zero(x: Pack) -> Pack:
    x2 = x * x
    x4 = x2 * x2
    even = _C[0] + x4 * (_C[2] + x4 * (_C[4] + x4 * (_C[6] + x4 * _C[8])))
    odd = _C[1] + x4 * (_C[3] + x4 * (_C[5] + x4 * (_C[7] + x4 * _C[9])))
    return x + x * x2 * (even + x2 * odd)


@inlined
def sin_pi_unsigned(t: Pack) -> Pack:
    """sin(πt) or its negative."""
    return _near_zero(math.pi * (t - rint(t)))


@inlined
def sin2_pi(t: Pack) -> Pack:
    """sin²(πt)."""
    return square(sin_pi_unsigned(t))


@inlined
def cos_2pi(t: Pack) -> Pack:
    """cos(2πt)."""
    return 1.0 - 2.0 * sin2_pi(t)


@inlined
def cos(x: Pack) -> Pack:
    return cos_2pi(x * (0.5 / math.pi))


@inlined
def _reduced(x: Pack, half_turns: Pack) -> Pack:
    rest = (x - half_turns * math.pi) - half_turns * _PI_REMAINDER
    return at_most(at_least(rest, -1.6), 1.6)  # beyond 1e15, it is only noise


@inlined
def _minus_one_to_the(n: Pack) -> Pack:
    return 1.0 - 2.0 * abs(n - 2.0 * rint(0.5 * n))


@inlined
def sin(x: Pack) -> Pack:
    """sin(x), right to the last bit near its zeros."""
    half_turns = rint(x * (1.0 / math.pi))
    return _minus_one_to_the(half_turns) * _near_zero(_reduced(x, half_turns))


@inlined
def sin_at_peaks(x: Pack) -> Pack:
    """sin(x), right to the last bit near ±1."""
    half_turns = floor(x * (1.0 / math.pi))
    return _minus_one_to_the(half_turns) * (
        1.0 - 2.0 * square(_near_zero(0.5 * _reduced(x, half_turns + 0.5)))
    )

"""The fifth root of a pack. Taking `elementary.power` of each lane would cost many times as much."""

from typing import Any

from paperabc.compiled.jit import inlined
from paperabc.compiled.lanes import FLOATS, PACK, WIDTH, WORDS, Pack, operation
from paperabc.compiled.packmath import square

# A float's bits, read as an integer, grow like its logarithm. So those of x^(−1/5) are about
# 6/5 of the bits of 1.0, less a fifth of the bits of x. Lowering the 1023 a little centres the error.
_SIX_FIFTHS_OF_ONE = round(1.2 * 1022.95 * 2**52)
_A_FIFTH = 2**32 // 5  # times the upper half of a word, this is a fifth of the word


@operation(PACK, PACK)
def _rough_inverse_root(builder: Any, x: Any) -> Any:
    """x^(−1/5), to within 4%."""
    upper_half = builder.lshr(builder.bitcast(x, WORDS), WORDS([32] * WIDTH))
    fifth = builder.mul(upper_half, WORDS([_A_FIFTH] * WIDTH))
    return builder.bitcast(builder.sub(WORDS([_SIX_FIFTHS_OF_ONE] * WIDTH), fifth), FLOATS)


@inlined
def fifth_root(x: Pack) -> Pack:
    """x^(1/5) to a relative error of 2e-15, for an x that is 0 or a positive normal number."""
    inverse = _rough_inverse_root(x)
    for _ in range(4):  # Newton's method, which for the inverse root needs no division
        inverse += 0.2 * inverse * (1.0 - x * inverse * square(square(inverse)))
    return x * square(square(inverse))

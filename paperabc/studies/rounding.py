"""How finely the numbers of a result file were rounded."""

import decimal
from collections.abc import Sequence

import numpy as np

ROUNDED = range(3, 15)  # digits; with fewer, round numbers such as 200 are likelier than a rounded file


def half_units(values: Sequence[np.ndarray]) -> list[np.ndarray | None]:
    """Half a unit of each last digit, for numbers that were all written in one format; 0 for a 0.

    The most significant digits and the most decimals among them bound either kind of format.
    """
    pooled = np.concatenate(values)
    written = [
        decimal.Decimal(repr(v)).normalize().as_tuple() for v in set(pooled[np.isfinite(pooled)].tolist())
    ]
    digits = max((len(number.digits) for number in written), default=0)
    if digits not in ROUNDED:
        return [None] * len(values)
    last = min(int(number.exponent) for number in written)
    halves: list[np.ndarray | None] = []
    for part in values:
        has_digits = np.isfinite(part) & (part != 0)
        first = np.floor(np.log10(np.abs(np.where(has_digits, part, 1.0))))
        halves.append(np.where(has_digits, 0.5 * 10 ** np.maximum(first - digits + 1, last), 0.0))
    return halves

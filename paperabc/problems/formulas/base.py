"""What the test functions share."""

import numpy as np

from paperabc.compiled import Vector
from paperabc.compiled.matrices import aligned
from paperabc.problems.problem import Objective


class ClosedForm(Objective):
    """A function of n numbers."""

    w: Vector  # one constant per coordinate

    def __init__(self, n: int) -> None:
        self.w = aligned(self.constants(np.arange(1.0, n + 1)))

    @staticmethod
    def constants(i: np.ndarray) -> np.ndarray:
        """`w`, from i = 1..n."""
        return i

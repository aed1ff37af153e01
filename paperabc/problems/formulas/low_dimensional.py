"""Functions of a fixed, small dimension."""

import numpy as np

from paperabc.compiled import Vector, elementary, packs, virtual
from paperabc.compiled.packmath import lane_sum, square
from paperabc.compiled.trig import sin
from paperabc.problems.formulas.base import ClosedForm

_SHEKEL_CENTRES = np.array(
    [
        [4, 1, 8, 6, 3, 2, 5, 8, 6, 7],
        [4, 1, 8, 6, 7, 9, 5, 1, 2, 3.6],
        [4, 1, 8, 6, 3, 2, 3, 8, 6, 7],
        [4, 1, 8, 6, 7, 9, 3, 1, 2, 3.6],
    ]
)
_SHEKEL_WIDTHS = np.array([0.1, 0.2, 0.2, 0.4, 0.4, 0.6, 0.3, 0.7, 0.5, 0.5])


class Foxholes(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        total = 1.0 / 500.0
        for hole in range(25):
            a, b = 16.0 * (hole % 5 - 2), 16.0 * (hole // 5 - 2)
            total += 1.0 / (hole + 1.0 + (x[0] - a) ** 6 + (x[1] - b) ** 6)
        return 1.0 / total


class GoldsteinPrice(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        a, b = x[0], x[1]
        first = 19.0 - 14.0 * a + 3.0 * a * a - 14.0 * b + 6.0 * a * b + 3.0 * b * b
        second = 18.0 - 32.0 * a + 12.0 * a * a + 48.0 * b - 36.0 * a * b + 27.0 * b * b
        return (1.0 + (a + b + 1.0) ** 2 * first) * (30.0 + (2.0 * a - 3.0 * b) ** 2 * second)


class Shekel10(ClosedForm):
    @virtual
    def value(self, x: Vector) -> float:
        total = 0.0
        for peak in range(10):
            distance = _SHEKEL_WIDTHS[peak]
            for j in range(4):
                distance += (x[j] - _SHEKEL_CENTRES[j, peak]) ** 2
            total -= 1.0 / distance
        return total


class FmSound(ClosedForm):
    """The squared error of a frequency-modulated wave (ABCPW, Eqs. 11-13)."""

    wanted: Vector

    def __init__(self, n: int) -> None:
        self.w = np.arange(101, dtype=np.float64) * (2.0 * np.pi / 100.0)  # t·θ
        sine = elementary.sin
        self.wanted = np.array([sine(5.0 * t - 1.5 * sine(4.8 * t + 2.0 * sine(4.9 * t))) for t in self.w])

    @virtual
    def value(self, x: Vector) -> float:
        a1, omega1, a2, omega2, a3, omega3 = x
        total = 0.0
        for j in packs(len(self.w)):
            t = self.w[j]
            wave = a1 * sin(omega1 * t - a2 * sin(omega2 * t + a3 * sin(omega3 * t)))
            total += square(wave - self.wanted[j])
        return lane_sum(total)

"""The axes of figures: evaluations along the bottom, and results over many orders of magnitude."""

import math
from collections.abc import Sequence

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

NEARLY_ZERO = 1e-6  # a result this little below 0 is a rounding error, and is drawn as 0
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def power_of_ten(exponent: int) -> str:
    """As plain text, which draws far faster than a formula; TeX alone needs the formula."""
    if matplotlib.rcParams["text.usetex"]:
        return f"$10^{{{exponent}}}$"
    return "10" + str(exponent).translate(_RAISED)


def count_axes(axes: Sequence[Axes]) -> None:
    """Put the evaluations along the bottom of these panels, from 0 and in one unit for all."""
    most = max((ax.dataLim.x1 for ax in axes if np.isfinite(ax.dataLim.x1)), default=1)
    exponent = 0 if most < 10_000 else int(math.log10(most) + 1e-9)
    unit = f" (×{power_of_ten(exponent)})" if exponent else ""
    for ax in axes:
        if ax.dataLim.x1 > 0:
            ax.set_xlim(0, ax.dataLim.x1)
        ax.xaxis.set_major_locator(MaxNLocator(4 if exponent else 3, steps=[1, 2, 5, 10]))
        ax.xaxis.set_major_formatter(FuncFormatter(lambda count, _: f"{count / 10**exponent:g}"))
        ax.set_xlabel(f"evaluations{unit}")


def _scientific(tick: float) -> str:
    mantissa, exponent = np.format_float_scientific(tick, 9, trim="-").split("e")
    return f"{float(mantissa):.10g}×{power_of_ten(int(exponent))}"


def _round_ticks(low: float, high: float) -> tuple[list[float], list[str]]:
    """Ticks between two logarithms, with their labels: powers of ten wherever two of them fit."""
    if math.floor(high) - math.ceil(low) >= 1:
        candidates = MaxNLocator(6, steps=[1, 2, 3, 5, 10], integer=True).tick_values(low, high)
        powers = [round(power) for power in candidates if low <= power <= high]
        return [float(f"1e{power}") for power in powers], [power_of_ten(power) for power in powers]
    if high - low >= 0.8:
        decades = range(math.floor(low), math.ceil(high))
        ticks = [float(f"{first}e{power}") for power in decades for first in (1, 2, 5)]
    else:
        unit, locator = 10.0 ** math.floor(low), MaxNLocator(5, steps=[1, 2, 5, 10])
        ticks = [unit * tick for tick in locator.tick_values(10**low / unit, 10**high / unit)]
    ticks = [tick for tick in ticks if tick > 0 and low <= math.log10(tick) <= high]
    if all(1e-3 <= tick < 1e5 for tick in ticks):
        return ticks, [f"{tick:.9g}" for tick in ticks]
    return ticks, [_scientific(tick) for tick in ticks]


def log_floor(ax: Axes, values: np.ndarray) -> float:
    """Give the y axis a log scale. Returns the height at which to draw 0, and labels it if needed."""
    positive, has_zero = values[(values > 0) & np.isfinite(values)], (values <= 0).any()
    least, most = np.log10([positive.min(), positive.max()]) if len(positive) else (0.0, 0.0)
    least, most = np.clip([least, most], -300, 300)
    zero = max(math.floor(least - 0.1 * (most - least)) - 1, -303)
    bottom = zero if has_zero else least
    margin = 0.06 * (most - bottom) if most - bottom > 1e-6 else 0.5
    low, high = max(bottom - margin, -307), min(most + margin, 307)
    ax.set(yscale="log", ylim=(10.0**low, 10.0**high))
    ticks, labels = _round_ticks(zero + 0.13 * (high - low) if has_zero else low, high)
    if not len(positive):
        ticks, labels = [], []
    if has_zero:
        ax.axhline(10.0**zero, color="#BBBBBB", linewidth=0.6, zorder=0)
        ticks, labels = [10.0**zero, *ticks], ["0", *labels]
    ax.set_yticks(ticks, labels)
    ax.yaxis.set_minor_locator(NullLocator())
    return 10.0**zero


def is_logarithmic(values: np.ndarray, maximize: bool = False) -> bool:
    """Whether results suit a log scale. Those that are maximised or below 0 do not approach 0."""
    return not maximize and not (values[np.isfinite(values)] < -NEARLY_ZERO).any()


def result_axis(ax: Axes, values: np.ndarray, logarithmic: bool) -> float:
    """Fit the y axis to these results. Returns the least height at which to draw any."""
    values = values[np.isfinite(values)]
    if logarithmic:
        return log_floor(ax, values)
    if len(values):
        low, high = np.clip([values.min(), values.max()], -1e300, 1e300)
        margin = 0.06 * (high - low) if high - low > 1e-9 * abs(high) else 0.06 * abs(high) or 1.0
        ax.set_ylim(low - margin, high + margin)
    ax.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    ax.ticklabel_format(axis="y", useOffset=False, scilimits=(-4, 7))
    return -math.inf

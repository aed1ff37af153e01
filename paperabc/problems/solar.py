"""Fitting the single- and double-diode models of a solar cell to a measured current-voltage curve."""

import functools
import math
from typing import Any

import numpy as np
from scipy.optimize import elementwise

from paperabc import checks
from paperabc.compiled import Vector, virtual
from paperabc.compiled.elementary import exp
from paperabc.fingerprints import digest
from paperabc.problems.catalog import CatalogEntry
from paperabc.problems.data.dataset import Dataset
from paperabc.problems.problem import Objective, Problem

REVISION = 1
PARAMETERS = {
    "sdm": ("Iph", "Isd", "Rs", "Rsh", "a"),
    "ddm": ("Iph", "Isd1", "Isd2", "Rs", "Rsh", "a1", "a2"),
}
# Upper ends of Iph (A), Isd (A), Rs (Ω), Rsh (Ω) and a. The lower ends are 0, and 1 for a.
BOXES = {"cell": (1, 1e-6, 0.5, 100, 2), "module": (2, 50e-6, 2, 2000, 50), "wide": (0.5, 1e-6, 0.8, 1000, 2)}
# Each device with its temperature in °C, its usual box and its credit.
DEVICES = {
    "pvm752": (25.0, "cell", "PVM 752 GaAs cell", "Rezaee Jordehi 2018, Solar Energy"),
    "rtc_france": (33.0, "cell", "R.T.C. France cell", "Easwarakhanthan et al. 1986, Int. J. Solar Energy"),
    "pwp201": (
        45.0,
        "module",
        "Photowatt-PWP201 module",
        "Easwarakhanthan et al. 1986, Int. J. Solar Energy",
    ),
}


def thermal_voltage(celsius: float) -> float:
    return 1.3806503e-23 * (273.15 + celsius) / 1.60217646e-19


class DiodeFit(Objective):
    """The root mean square of the residuals, with the measured current on both sides of the equation."""

    voltage: Vector
    current: Vector
    vt: float

    def __init__(self, curve: np.ndarray, celsius: float, rng: np.random.Generator) -> None:
        self.voltage, self.current = curve.T.copy()
        self.vt = thermal_voltage(celsius)

    @virtual
    def value(self, x: Vector) -> float:
        diodes = (len(x) - 3) // 2
        rs, rsh, total = x[1 + diodes], x[2 + diodes], 0.0
        for k in range(len(self.voltage)):
            u = self.voltage[k] + self.current[k] * rs
            residual = x[0] - u / rsh - self.current[k]
            for d in range(diodes):
                residual -= x[1 + d] * (exp(u / (x[3 + diodes + d] * self.vt)) - 1.0)
            total += residual * residual
        return math.sqrt(total / len(self.voltage)) if math.isfinite(total) else math.inf


def model_current(x: np.ndarray, voltage: np.ndarray, celsius: float) -> np.ndarray:
    """The current that a fitted model gives at each voltage, from its implicit equation."""
    diodes = (len(x) - 3) // 2
    isd, (rs, rsh), a = x[1 : 1 + diodes], x[1 + diodes : 3 + diodes], x[3 + diodes :]

    def residual(current: np.ndarray, volts: np.ndarray) -> np.ndarray:
        u = volts + current * rs
        exponents = np.minimum(u[..., None] / (a * thermal_voltage(celsius)), 500)
        return x[0] - np.expm1(exponents) @ isd - u / rsh - current

    bracket = elementwise.bracket_root(residual, -1.0, 1.0, args=(voltage,)).bracket
    return np.asarray(elementwise.find_root(residual, bracket, args=(voltage,)).x)


def _fit(name: str, curve: np.ndarray, celsius: float, bounds: Any, **origin: Any) -> Problem:
    dim = len(PARAMETERS[name[:3]])
    if isinstance(bounds, str):
        iph, isd, rs, rsh, a = BOXES[checks.one_of("bounds", bounds, BOXES)]
        diodes = (dim - 3) // 2
        bounds = [(0, iph), *[(0, isd)] * diodes, (0, rs), (0, rsh), *[(1, a)] * diodes]
    objective = functools.partial(DiodeFit, curve, celsius)
    return Problem(name, checks.box(bounds, dim), objective, **origin)


def _measured(model: str, device: str, dim: int, data: Dataset, *, bounds: Any = None) -> Problem:
    celsius, usual_box = DEVICES[device][:2]
    origin = {"fingerprint": digest(REVISION, data.digest), "source": data.source, "stand_in": data.stand_in}
    curve = data.arrays.get("curve", np.empty((0, 2)))
    return _fit(f"{model}/{device}", curve, celsius, usual_box if bounds is None else bounds, **origin)


def _own(
    model: str, dim: int, *, voltage: Any = None, current: Any = None, celsius: Any = 25, bounds: Any = "cell"
) -> Problem:
    if voltage is None or current is None:
        raise ValueError(f"{model} needs voltage= and current=; '{model}/pvm752' is a built-in curve")
    volts = checks.numbers_array("voltage", voltage)
    curve = np.column_stack([volts, checks.numbers_array("current", current, len(volts))])
    celsius = checks.real_number("celsius", celsius, -273, 1000)
    return _fit(model, curve, celsius, bounds, fingerprint=digest(REVISION, curve, celsius), source="user")


_EVIDENCE = "a plain NumPy formula, and the best known fits"
PROBLEMS = [
    entry
    for model, title in {"sdm": "Single-diode model", "ddm": "Double-diode model"}.items()
    for dims in [(len(PARAMETERS[model]),)]
    for entry in [
        CatalogEntry(
            model, f"{title}, your curve", functools.partial(_own, model), "cell", "sdABC", _EVIDENCE, dims
        ),
        *(
            CatalogEntry(
                f"{model}/{device}",
                f"{title}, {device_title}",
                functools.partial(_measured, model, device),
                box,
                credit,
                _EVIDENCE,
                dims,
                dataset=device,
            )
            for device, (_, box, device_title, credit) in DEVICES.items()
        ),
    ]
]

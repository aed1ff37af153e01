"""Seeded substitutes for data that cannot be had. Results on them get no verdict."""

import numpy as np

from paperabc.problems.cec_suites import CEC2005_DETAILS
from paperabc.problems.data.dataset import Arrays, shapes

# Made-up devices: Iph, Isd, Rs, Rsh and a·Vt.
_CELLS = {
    "pvm752": (0.1, 1e-10, 0.4, 80.0, 0.046),
    "rtc_france": (0.8, 3e-7, 0.04, 50.0, 0.04),
    "pwp201": (1.0, 3e-6, 1.0, 1000.0, 1.3),
}


def stand_in(name: str) -> Arrays:
    rng = np.random.default_rng(list(name.encode()))
    if name in _CELLS:
        return {"curve": _curve(rng, *_CELLS[name])}
    return {key: _array(rng, name, key, shape) for key, shape in shapes(name).items()}


def _curve(rng: np.random.Generator, iph: float, isd: float, rs: float, rsh: float, avt: float) -> np.ndarray:
    junction = np.linspace(0, 1, 30) ** 0.5 * avt * np.log(iph / isd)
    current = iph - isd * np.expm1(junction / avt) - junction / rsh
    return np.column_stack([junction - current * rs, current + rng.normal(0, iph / 1000, 30)]).round(6)


def _array(rng: np.random.Generator, suite: str, key: str, shape: tuple[int, ...]) -> np.ndarray:
    if key.startswith("shift"):
        low, high = CEC2005_DETAILS[int(key.split("_f")[1])][1] if suite == "cec2005" else (-100, 100)
        return low + (high - low) * rng.uniform(0.1, 0.9, shape)
    if key.startswith("bias"):
        return 100.0 * np.arange(shape[0])
    if key.startswith("perm"):
        return np.array([rng.permutation(shape[1]) for _ in range(shape[0])])
    return np.linalg.qr(rng.standard_normal(shape)).Q.round(10)  # rounded, so that every LAPACK agrees

"""Turning what people type into clean values, or into an error that names the cause."""

import difflib
import math
import numbers
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

MAX_DIM = 10_000
MAX_COLONY_SIZE = 10_000
MAX_COORDINATES = 10_000_000  # of a whole colony
MAX_RUNS = 10_000
MAX_EVALS = 10**12

_THOUSANDS = re.compile(r"[+-]?\d{1,3}([, ]\d{3})+(\.\d*)?")


def real_number(name: str, value: Any, low: float = -math.inf, high: float = math.inf) -> float:
    """A float from 0.5, "0.5", "1e5" or "100,000"."""
    number = math.nan
    if isinstance(value, str):
        text = value.strip().replace("−", "-")
        try:
            number = float(re.sub("[, ]", "", text) if _THOUSANDS.fullmatch(text) else text)
        except ValueError:
            number = math.nan
    elif isinstance(value, numbers.Real) and not isinstance(value, bool):
        number = float(value)
    if math.isnan(number):
        raise ValueError(f"{name} must be a number, not {value!r}")
    if not low <= number <= high:
        side = f"at least {low:,}" if number < low else f"at most {high:,}"
        raise ValueError(f"{name} must be {side}, not {value!r}")
    return number


def whole_number(name: str, value: Any, low: float = 0, high: float = math.inf) -> int:
    """An int from 100000, 1e5, "1e5" or "100,000"."""
    number = real_number(name, value, low, high)
    if not number.is_integer():
        raise ValueError(f"{name} must be a whole number, not {value!r}")
    is_exact = isinstance(value, numbers.Integral) or (isinstance(value, str) and value.strip().isdecimal())
    return int(value) if is_exact else int(number)


def flag(name: str, value: Any) -> bool:
    """A bool from True, 1, "false", "No" and the like."""
    text = str(value).strip().lower()
    if text not in ("true", "yes", "on", "1", "false", "no", "off", "0"):
        raise ValueError(f"{name} must be true or false, not {value!r}")
    return text in ("true", "yes", "on", "1")


def is_blank(value: Any) -> bool:
    """Whether a parameter was left out: None, "", "None" or "null"."""
    return value is None or (isinstance(value, str) and value.strip().lower() in ("", "none", "null"))


def items(value: Any) -> list[Any]:
    """A list from a list, one value, or text such as "f1, f9" or "[30, 50]"."""
    if isinstance(value, str):
        parts = (part.strip(" \t\n'\"") for part in re.split("[,;]", value.strip(" \t\n[](){}")))
        return [part for part in parts if part]
    return list(value) if isinstance(value, Iterable) else [value]


def folder(name: str, value: Any) -> Path:
    """An absolute path, which need not exist yet but may not lie in a file."""
    path = Path(str(value).strip()).expanduser().absolute()
    for place in (path, *path.parents):
        if place.exists() and not place.is_dir():
            raise ValueError(f"{name} must be a folder, but {place} is a file")
    return path


def plain(name: str) -> str:
    """A name without the differences that do not matter: case, spaces, hyphens, dots and underscores."""
    return re.sub(r"[\s_.\-–]", "", name).casefold()


def is_same_name(typed: str, name: str) -> bool:
    """Whether they differ only in case and punctuation. That may not change a number: f1.5 is not f15."""
    splits_a_number = len(re.findall(r"\d+", typed)) > len(re.findall(r"\d+", name))
    adds_a_sign = bool(re.match(r"[-–.]+\d", typed)) and name[:1].isdigit()
    return plain(typed) == plain(name) and not splits_a_number and not adds_a_sign


def one_of(kind: str, typed: Any, known: Iterable[str]) -> str:
    """The known name that `typed` means. An exact match wins over one that differs in case or spacing."""
    names, text = list(known), str(typed).strip()
    if text in names:
        return text
    matches = [name for name in names if is_same_name(text, name)]
    if len(matches) == 1:
        return matches[0]
    by_plain = {plain(name): name for name in names}
    near = matches or [by_plain[key] for key in difflib.get_close_matches(plain(text), by_plain, cutoff=0.6)]
    if near:
        raise ValueError(f"unknown {kind} {typed!r}; did you mean {' or '.join(map(repr, near))}?")
    listed = ", ".join(names[:40]) + (", ..." if len(names) > 40 else "")
    raise ValueError(f"unknown {kind} {typed!r}; choose from {listed or 'nothing: there is none'}")


def numbers_array(name: str, values: Any, length: int | None = None) -> np.ndarray:
    """A 1-D array of finite floats, from a list, an array or a column of a DataFrame."""
    try:
        array = np.array(values, dtype=np.float64, ndmin=1)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold only numbers: {error}") from None
    if not array.size or array.size != max(array.shape) or length not in (None, array.size):
        raise ValueError(f"{name} must be a list of {length or 'some'} numbers, not of shape {array.shape}")
    for j in np.flatnonzero(~np.isfinite(array)):
        raise ValueError(f"{name}[{j}] is {array.flat[j]}, but must be finite")
    return array.ravel()


def box(bounds: Any, dim: int | None = None) -> np.ndarray:
    """A read-only (D, 2) array from (low, high) pairs or a `scipy.optimize.Bounds`.

    Where `dim` is known, one pair may stand for all variables.
    """
    try:
        if hasattr(bounds, "lb"):
            bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
        pairs = np.array(bounds if isinstance(bounds, np.ndarray) else list(bounds), dtype=np.float64)
    except (TypeError, ValueError):
        pairs = np.empty(0)
    if dim and pairs.shape in ((2,), (1, 2)):
        pairs = np.tile(pairs, (dim, 1))
    if pairs.ndim != 2 or pairs.shape[1] != 2 or not len(pairs):
        raise ValueError("bounds must be one (low, high) pair per variable, such as [(-5, 5)] * 10")
    if dim and len(pairs) != dim:
        raise ValueError(f"bounds has {len(pairs)} pairs, but there are {dim} variables")
    whole_number("the number of bounds", len(pairs), 1, MAX_DIM)
    with np.errstate(over="ignore", invalid="ignore"):
        widths = pairs[:, 1] - pairs[:, 0]
    for j in np.flatnonzero(~(np.isfinite(widths) & (widths >= 0))):
        fault = "low is above high" if -math.inf < widths[j] < 0 else "they must span a finite range"
        raise ValueError(f"bounds[{j}] is {tuple(pairs[j].tolist())}: {fault}")
    pairs.flags.writeable = False
    return pairs

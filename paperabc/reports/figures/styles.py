"""The colours, dashes and markers of figures: for colour-blind readers, and for print in grey."""

import math
import zlib
from collections.abc import Sequence
from typing import Any

from matplotlib.colors import to_rgb

# Okabe and Ito's colours for the five papers and ABC, Paul Tol's for the rest.
_COLOURS = {
    **{"ABC": "#444444", "ABCMSE": "#D55E00", "ABCPW": "#0072B2", "sdABC": "#009E73", "AEL": "#CC79A7"},
    **{"PS-ABC": "#E69F00", "GABC": "#999933", "CABC": "#EE6677", "ABCbest": "#44AA99", "PSO": "#332288"},
    **{"HPA": "#117733", "ABC-PS": "#AA4499", "MPEDE": "#56B4E9", "CMA-ES": "#332288", "ABCM": "#117733"},
    **{"ABCVSS": "#332288", "EABC": "#44AA99", "MABC": "#56B4E9", "OPIABC": "#997700", "qABC": "#004488"},
}
SERIES = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#332288", "#D55E00", "#56B4E9", "#999933")
VERDICT_COLOURS = {"match": "#009E73", "close": "#56B4E9", "inconclusive": "#BBBBBB", "better": "#CC79A7"}
VERDICT_COLOURS |= {"worse": "#D55E00", "none": "#FFFFFF"}
MARKERS = "os^DvP<X>ph"
_SPARE = (*SERIES, "#882255", "#117733", "#997700")
_DASHES = ("-", "--", "-.", ":")


def _own_colour(name: str) -> str | None:
    return _COLOURS.get("AEL" if name.startswith("AEL+") else name.split(" [")[0].removesuffix(" †"))


def colour(name: str) -> str:
    """An algorithm's colour, whatever its reading."""
    return _own_colour(name) or SERIES[zlib.crc32(name.encode()) % len(SERIES)]


def _farthest(taken: Sequence[str]) -> str:
    def distance(shade: str) -> tuple[int, float]:
        nearest = min((math.dist(to_rgb(shade), to_rgb(other)) for other in taken), default=0)
        return -taken.count(shade), nearest

    return max(_SPARE, key=distance)


def line_styles(names: Sequence[str], colours: Sequence[str] = ()) -> dict[str, dict[str, Any]]:
    """Arguments of `ax.plot` for lines that differ in their colour, and in their marker or dashes.

    Without `colours`, an algorithm has its own unless an earlier line took it.
    """
    shades = dict(zip(names, colours, strict=False))
    for name in names:
        if name not in shades and (own := _own_colour(name)) and own not in shades.values():
            shades[name] = own
    for name in names:
        if name not in shades:
            shades[name] = _farthest(list(shades.values()))
    return {
        name: {
            "color": shades[name],
            "linestyle": _DASHES[k % len(_DASHES)],
            "marker": MARKERS[k % len(MARKERS)],
            "markevery": (0.05 + 0.3 * k / len(names), 0.3),  # staggered, so that equal curves all show
        }
        for k, name in enumerate(names)
    }

"""The colours, dashes and markers of figures: for colour-blind readers, and for print in grey."""

import math
from collections.abc import Sequence
from typing import Any

from matplotlib.colors import to_hex, to_rgb

from paperabc import checks

# By the name of a built-in method: Okabe and Ito's colours for the five papers and ABC, else Paul Tol's.
_COLOURS = {
    **{"abc": "#444444", "abcmse": "#D55E00", "abcpw": "#0072B2", "sdabc": "#009E73", "ael+abc": "#CC79A7"},
    **{"psabc": "#E69F00", "gabc": "#999933", "cabc": "#EE6677", "abcbest1": "#44AA99", "pso": "#332288"},
    **{"hpa": "#117733", "abcps": "#AA4499", "mpede": "#56B4E9", "cmaes": "#332288", "lshade": "#882255"},
}
SERIES = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#332288", "#D55E00", "#56B4E9", "#999933")
KEY = "#777777"  # of what a legend explains for all lines
VERDICT_COLOURS = {"match": "#009E73", "close": "#56B4E9", "inconclusive": "#BBBBBB", "better": "#CC79A7"}
VERDICT_COLOURS |= {"worse": "#D55E00", "none": "#FFFFFF"}
MARKERS = "os^DvP<X>ph"
_SPARE = (*SERIES, "#882255", "#117733", "#997700")
_DASHES = ("-", "--", "-.", ":")


def colour(method: str) -> str:
    """The colour that a built-in method has in every figure, or a common one if it has none."""
    return _COLOURS.get(checks.plain(method), SERIES[0])


def tint(shade: str, strength: float) -> str:
    """A colour mixed with white: itself at a strength of 1."""
    red, green, blue = (1 - strength * (1 - channel) for channel in to_rgb(shade))
    return to_hex((red, green, blue))


def _farthest(taken: Sequence[str]) -> str:
    def distance(shade: str) -> tuple[int, float]:
        nearest = min((math.dist(to_rgb(shade), to_rgb(other)) for other in taken), default=0)
        return -taken.count(shade), nearest

    return max(_SPARE, key=distance)


def line_styles(methods: Sequence[str]) -> list[dict[str, Any]]:
    """Arguments of `ax.plot` for lines that differ in their colour, and in their marker or dashes.

    `methods` has each line's built-in method, or "". A method gets its own colour, and its second line, such
    as that of another reading, a lighter one.
    """
    shades: dict[int, str] = {}
    for k, method in enumerate(methods):
        own = _COLOURS.get(checks.plain(method))
        if own and own not in shades.values():
            shades[k] = own
        elif own and methods[:k].count(method) == 1:
            shades[k] = tint(own, 0.55)
    for k in range(len(methods)):
        if k not in shades:
            shades[k] = _farthest(list(shades.values()))
    return [
        {"color": shades[k], "linestyle": _DASHES[k % len(_DASHES)], "marker": MARKERS[k % len(MARKERS)]}
        for k in range(len(methods))
    ]

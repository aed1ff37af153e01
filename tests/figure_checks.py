"""What a journal asks of a figure."""

import re
from itertools import combinations, pairwise
from xml.etree import ElementTree

import matplotlib
import numpy as np

from paperabc.experiments.run_set import RunSet
from paperabc.reports.figures.panel_grid import WIDTHS

SVG = "{http://www.w3.org/2000/svg}"


def recorded(method, traces, problem="p", evals=None, state=None, **fields):
    """A record whose runs have these errors at their checkpoints, and these columns of adaptive state."""
    traces = np.array(traces, dtype=float)
    evals = np.arange(1, traces.shape[1] + 1) if evals is None else np.array(evals)
    columns = {name: np.array(column, dtype=float) for name, column in (state or {}).items()}
    histories = [{"evals": evals, "best": trace, **columns} for trace in traces]
    best, nfev = traces[:, -1], np.full(len(traces), evals[-1])
    optimum = fields.pop("optimum", 0.0)
    return RunSet(method, problem, 2, best, best - optimum, nfev, optimum, histories=histories, **fields)


def exported(plot, width=None, **options):
    """From the SVG: the size in inches, and each text with its size in points."""
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        root = ElementTree.fromstring(plot.to_svg(width, **options))
    texts = [
        (element.text, float(size[1]))
        for element in root.iter()
        if element.tag in (f"{SVG}text", f"{SVG}tspan") and (element.text or "").strip()
        if (size := re.search(r"([\d.]+)px", element.get("style", "")))
    ]
    return [float(root.get(side).removesuffix("pt")) / 72 for side in ("width", "height")], texts


def _collisions(plot, width):
    with matplotlib.rc_context(plot._style):
        plot = plot._at(WIDTHS.get(width))
        figure = plot.figure
        with plot._page(title=False):
            figure.draw_without_rendering()
            drawn, (across, down) = figure.get_tightbbox(), figure.get_size_inches()
        if min(drawn.x0, drawn.y0, across - drawn.x1, down - drawn.y1) < -0.02:
            yield "something is cut off"
        rows = [[ax.title for ax in figure.axes]]
        for ax in figure.axes:
            low, high = sorted(ax.get_xlim())
            rows.append([t for t in ax.get_xticklabels() if low <= t.get_position()[0] <= high])
        for row in rows:
            for left, right in pairwise(t for t in row if t.get_text() and t.get_rotation() % 90 == 0):
                if left.get_window_extent().padded(-0.5).overlaps(right.get_window_extent()):
                    yield f"{left.get_text()!r} runs into {right.get_text()!r}"
        for ax in figure.axes:
            for one, other in combinations((t for t in ax.texts if "\n" in t.get_text()), 2):
                if one.get_window_extent().overlaps(other.get_window_extent()):
                    yield f"{one.get_text()!r} runs into {other.get_text()!r}"


def faults(plot, width):
    (across, down), texts = exported(plot, width)
    found = [f"{words!r} at {size} pt" for words, size in texts if size < 7]
    found += [f"the number {words!r}" for words, _ in texts if re.match(r"Fig\. ?\d", words)]
    if across > WIDTHS[width or "page"] + 0.01 or down > 9 or not texts:
        found.append(f"{across:.2f} by {down:.2f} inches, with {len(texts)} texts")
    return [*found, *_collisions(plot, width)]


def legend(plot):
    return [text.get_text().strip() for text in plot.figure.legends[0].texts]

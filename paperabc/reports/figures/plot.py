"""What all figures share: their grid of panels, their axes, and their export."""

import io
import math
import numbers
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import cloudpickle
import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, MaxNLocator, NullLocator
from PIL import Image

from paperabc.files import with_extension, write_atomically
from paperabc.reports import text
from paperabc.reports.figures.panel_grid import FONT_SIZE, SMALLEST_PANEL, TALLEST, WIDTHS, Grid
from paperabc.reports.figures.styles import SERIES, VERDICT_COLOURS, colour, line_styles

__all__ = ["SERIES", "VERDICT_COLOURS", "Plot", "colour", "count_axis", "line_styles", "log_floor", "panels"]

_STYLE = {
    **{"font.size": FONT_SIZE, "axes.titlesize": "medium", "figure.titlesize": "large", "axes.titlepad": 4},
    **{"axes.spines.top": False, "axes.spines.right": False, "axes.linewidth": 0.6, "axes.labelpad": 2},
    **{"xtick.major.size": 2.5, "ytick.major.size": 2.5, "xtick.major.pad": 2, "ytick.major.pad": 2},
    **{"xtick.major.width": 0.6, "ytick.major.width": 0.6, "lines.linewidth": 1.1, "lines.markersize": 3.5},
    **{"legend.frameon": False, "legend.handlelength": 2.8, "legend.columnspacing": 1.2},
    **{"legend.handletextpad": 0.5, "legend.labelspacing": 0.3, "text.parse_math": False},
    "text.hinting": "no_hinting",  # so that text is as wide at any resolution
    **{"pdf.fonttype": 42, "svg.hashsalt": "paperabc"},  # journals refuse Type 3 fonts; the same bytes again
}
_UNDATED = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}, ".png": {"Software": None}}


def _style() -> dict[Any, Any]:
    """Ours, under whatever the user has changed."""
    theirs, defaults = matplotlib.rcParams, matplotlib.rcParamsDefault
    names = [name for name in theirs if not name.startswith(("backend", "interactive", "savefig."))]
    return _STYLE | {name: theirs[name] for name in names if theirs[name] != defaults[name]}


def _inches(width: Any) -> float:
    if isinstance(width, str) and width.strip().lower() in WIDTHS:
        return WIDTHS[width.strip().lower()]
    if not (isinstance(width, numbers.Real) and 2 <= float(width) <= 30):
        raise ValueError(f"width must be 'column', 'page' or inches from 2 to 30, not {width!r}")
    return float(width)


@dataclass(frozen=True, repr=False)
class Plot:
    """Shows itself in Jupyter. `figure` is the Matplotlib figure, whose changes are exported too."""

    figure: Figure
    _grid: Grid | None = None
    _style: dict[Any, Any] = field(default_factory=_style)
    redraw: Callable[[float], "Plot"] | None = None  # for a width, where moving whole panels will not do

    def _laid_out(self, width: float | None, title: bool) -> Figure:
        if self.redraw and width and width != self.figure.get_figwidth():
            return self.redraw(width)._laid_out(width, title)
        # A deep copy would keep Matplotlib's closures, which point at the original.
        figure, grid = cloudpickle.loads(cloudpickle.dumps((self.figure, self._grid)))
        FigureCanvasAgg(figure)
        was_width, was_height = figure.get_size_inches()
        is_resized = grid and width is None and grid.inches != (was_width, was_height)
        width = width or min(was_width, WIDTHS["page"])
        if grid:
            grid.title.set(visible=title, in_layout=title)
            grid.arrange(figure, width, was_height if is_resized else None)
        else:
            figure.set_size_inches(width, min(was_height * width / was_width, TALLEST))
        return figure

    def _render(self, extensions: list[str], width: float | None, title: bool, dpi: float) -> list[bytes]:
        files = [io.BytesIO() for _ in extensions]
        with matplotlib.rc_context(self._style | {"savefig.bbox": "standard"}):  # "tight" alters the width
            figure = self._laid_out(width, title)
            if figure.axes and (engine := figure.get_layout_engine()):  # once for all formats
                engine.execute(figure)
                figure.set_layout_engine(None)
            for file, extension in zip(files, extensions, strict=True):
                metadata = {"Title": self.caption, **_UNDATED[extension]}
                figure.savefig(file, format=extension[1:], dpi=dpi, metadata=metadata)
        return [file.getvalue() for file in files]

    @property
    def caption(self) -> str:
        """The title, which exports leave to the document."""
        return " ".join(self.figure.get_suptitle().split())

    def save(
        self,
        path: str | Path,
        width: str | float | None = None,
        *,
        title: bool = False,
        dpi: float | None = None,
    ) -> "Plot":
        """Write `path` as .pdf and .png, or with the one of these, or .svg, that it ends in.

        `width` is "column", "page" or inches; the panels are laid out anew, and the text keeps its size.
        `dpi` is 300, unless Matplotlib's `savefig.dpi` is set.
        """
        files = with_extension(path, (".pdf", ".png"), also=[".svg"])
        if dpi is None:
            dpi = (
                300 if matplotlib.rcParams["savefig.dpi"] == "figure" else matplotlib.rcParams["savefig.dpi"]
            )
        if not (isinstance(dpi, numbers.Real) and 10 <= float(dpi) <= 2400):
            raise ValueError(f"dpi must be a number from 10 to 2400, not {dpi!r}")
        inches = None if width is None else _inches(width)
        contents = self._render([file.suffix.lower() for file in files], inches, title, float(dpi))
        for file, content in zip(files, contents, strict=True):
            write_atomically(file, content)
        return self

    def to_svg(self, width: str | float | None = None, *, title: bool = False) -> str:
        """An `<svg>` element, for a web page."""
        (content,) = self._render([".svg"], None if width is None else _inches(width), title, 300)
        return content[content.index(b"<svg") :].decode()

    def _repr_png_(self) -> bytes:
        drawn, small = io.BytesIO(), io.BytesIO()
        with matplotlib.rc_context(self._style):
            self.figure.savefig(drawn, format="png", dpi=125, transparent=False)
        image = Image.open(drawn).convert("RGB")
        image.quantize(method=Image.Quantize.MAXCOVERAGE).save(small, "png")  # a third of the bytes
        return small.getvalue()

    def __repr__(self) -> str:
        return text.console(self.caption)


@contextmanager
def panels(
    title: str,
    count: int,
    across: int = 4,
    size: tuple[float, float] = (1.75, 1.5),
    smallest: tuple[float, float] = SMALLEST_PANEL,
) -> Iterator[tuple[Plot, list[Axes]]]:
    """A figure of so many panels, with one legend for them all. With none, it says that nothing was run.

    `across` panels of `size` inches stand side by side on a page, which is 7 inches wide.
    """
    across = max(min(across, count), 1)
    width = min(max(size[0] * across, WIDTHS["column"]), WIDTHS["page"])
    style = _style()
    with matplotlib.rc_context(style):
        figure = Figure(layout="constrained")
        FigureCanvasAgg(figure)
        heading = figure.suptitle(re.sub(r"^Fig(\.|ure) ?\d+[.:] ", "", title))
        cells = figure.add_gridspec(max(math.ceil(count / across), 1), across)
        grid = Grid([figure.add_subplot(cells[k]) for k in range(count)], across, size, heading, smallest)
        if not count:
            figure.text(0.5, 0.5, "Not run with these parameters", ha="center")
        yield Plot(figure, grid, style), list(grid.axes)
        grid.arrange(figure, width)


def count_axis(ax: Axes, label: str = "evaluations") -> None:
    ax.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 2.5, 5, 10]))
    ax.xaxis.set_major_formatter(EngFormatter(sep=""))
    ax.set_xlabel(label)


def _round_ticks(low: float, high: float) -> tuple[list[float], list[str]]:
    """Between two logarithms. Exponents are not raised, as they would print too small."""
    if high - low >= 2:
        powers = MaxNLocator(6, steps=[1, 2, 5, 10], integer=True).tick_values(low, high)
        ticks = [float(f"1e{power:.0f}") for power in powers]
    elif high - low >= 0.8:
        powers = range(math.floor(low), math.ceil(high))
        ticks = [float(f"{first}e{power}") for power in powers for first in (1, 2, 5)]
    else:
        unit, locator = 10.0 ** math.floor(low), MaxNLocator(4, steps=[1, 2, 5, 10])
        ticks = [unit * tick for tick in locator.tick_values(10**low / unit, 10**high / unit)]
    ticks = [tick for tick in ticks if tick > 0 and low <= math.log10(tick) <= high]
    if all(1e-3 <= tick <= 1e4 for tick in ticks):
        return ticks, [f"{tick:.9g}" for tick in ticks]
    labels = [np.format_float_scientific(tick, 9, trim="-", exp_digits=1) for tick in ticks]
    return ticks, [text.minus(re.sub(r"\.?0*e\+?", "e", label)) for label in labels]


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
    ax.set_yticks(*((ticks, labels) if len(positive) else ([], [])))
    ax.yaxis.set_minor_locator(NullLocator())
    if has_zero:
        ax.axhline(10.0**zero, color="#999999", linewidth=0.6, zorder=0)
        ax.text(-0.04, 10.0**zero, "0", transform=ax.get_yaxis_transform(), ha="right", va="center")
    return 10.0**zero

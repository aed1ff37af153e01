"""`Plot`: a figure that shows itself in a notebook and exports itself for a journal."""

import functools
import numbers
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import cloudpickle
import matplotlib
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from paperabc.files import with_extension, write_atomically
from paperabc.reports import text
from paperabc.reports.figures import image_files
from paperabc.reports.figures.fonts import USUAL, default_families, without_glyph_warnings
from paperabc.reports.figures.panel_grid import FONT_SIZE, PAGE, SMALLEST_PANEL, TALLEST, WIDTHS, Grid
from paperabc.reports.figures.scales import log_floor
from paperabc.reports.figures.styles import SERIES, VERDICT_COLOURS, colour

__all__ = ["SERIES", "VERDICT_COLOURS", "Plot", "colour", "log_floor", "panels"]

NOT_RUN = "Not run with these parameters"
SCREEN_DPI = 125

_STYLE = {
    **{"font.size": FONT_SIZE, "axes.titlesize": "medium", "figure.titlesize": "large", "axes.titlepad": 4},
    **{"axes.spines.top": False, "axes.spines.right": False, "axes.linewidth": 0.6, "axes.labelpad": 2},
    **{"xtick.major.size": 2.5, "ytick.major.size": 2.5, "xtick.major.pad": 2, "ytick.major.pad": 2},
    **{"xtick.major.width": 0.6, "ytick.major.width": 0.6, "lines.linewidth": 1.1, "lines.markersize": 3.5},
    **{"legend.frameon": False, "legend.handlelength": 2.4, "legend.columnspacing": 1.2},
    **{"legend.handletextpad": 0.5, "legend.labelspacing": 0.3, "text.parse_math": False},
    "axes.titley": 1.0,  # which spares Matplotlib a search for room at every drawing
    "text.hinting": "no_hinting",  # so that text is as wide at any resolution
    **{"pdf.fonttype": 42, "svg.hashsalt": "paperabc"},  # journals refuse Type 3 fonts; the same bytes again
}


def _style() -> dict[Any, Any]:
    """Ours, under whatever the user has changed."""
    theirs, defaults = matplotlib.rcParams, matplotlib.rcParamsDefault
    names = [name for name in theirs if not name.startswith(("backend", "interactive", "savefig."))]
    style = _STYLE | {name: theirs[name] for name in names if theirs[name] != defaults[name]}
    if "font.family" in style or "font.sans-serif" in style:  # which may lack the raised digits
        style["font.family"] = [*theirs["font.family"], USUAL]
    else:
        style["font.family"] = list(default_families())
    return style | {"figure.autolayout": False, "figure.constrained_layout.use": False}


def _inches(width: Any) -> float:
    if isinstance(width, str) and width.strip().lower() in WIDTHS:
        return WIDTHS[width.strip().lower()]
    if not (isinstance(width, numbers.Real) and 2 <= float(width) <= 30):
        raise ValueError(f"width must be 'column', 'page' or inches from 2 to 30, not {width!r}")
    return float(width)


@dataclass(frozen=True, repr=False)
class Plot:
    """A figure that shows itself in Jupyter, and that `save` exports at the width of a journal.

    A plot for which nothing was run is false, so `if plot:` leaves it out.

    Attributes
    ----------
    figure : matplotlib.figure.Figure
        Changes that are made to it are exported too.
    """

    figure: Figure
    _grid: Grid | None = None
    _style: dict[Any, Any] = field(default_factory=_style)
    redraw: Callable[[float], "Plot"] | None = None  # for a width, where moving whole panels will not do

    @property
    def is_empty(self) -> bool:
        """Whether there was nothing to draw, as the parameters left out all its runs."""
        return self._grid is not None and not self.figure.axes

    def __bool__(self) -> bool:
        return not self.is_empty

    def _at(self, width: float | None) -> "Plot":
        """This plot, laid out for a width. Any width but its own takes a copy."""
        own_width, own_height = self.figure.get_size_inches()
        if width in (None, own_width) and self._grid:
            if self.figure.stale:  # it was changed since it was last laid out
                is_resized = self._grid.inches != (own_width, own_height)
                self._grid.arrange(self.figure, own_width, own_height if is_resized else None)
            return self
        if self.redraw and width:
            return self.redraw(width)
        # A deep copy would keep Matplotlib's closures, which point at the original.
        figure, grid = cloudpickle.loads(cloudpickle.dumps((self.figure, self._grid)))
        FigureCanvasAgg(figure)
        width = width or own_width
        if grid:
            grid.arrange(figure, width)
        else:
            figure.set_size_inches(width, min(own_height * width / own_width, TALLEST))
        return Plot(figure, grid, self._style)

    @contextmanager
    def _page(self, title: bool) -> Iterator[Bbox | None]:
        """Hold the layout still while the figure is drawn. Yields the area to draw, if not the figure's."""
        if self._grid is None:
            yield None
            return
        engine, (width, height) = self.figure.get_layout_engine(), self.figure.get_size_inches()
        self.figure.set_layout_engine(None)
        self._grid.title.set_visible(title)
        try:
            yield Bbox.from_bounds(0, 0, width, height + self._grid.title_height) if title else None
        finally:
            self._grid.title.set_visible(True)
            self.figure.set_layout_engine(engine)
            self.figure.stale = False

    @contextmanager
    def _drawing(self, width: float | None, title: bool) -> Iterator[image_files.SaveFigure]:
        """Yields the `savefig` of this plot at that width."""
        style: dict[Any, Any] = self._style | {"savefig.bbox": "standard"}  # "tight" alters the width
        with matplotlib.rc_context(style), without_glyph_warnings():
            plot = self._at(width)
            with plot._page(title) as area:
                yield functools.partial(plot.figure.savefig, bbox_inches=area)

    def _export_width(self, width: Any) -> float | None:
        if width is None:
            return PAGE if self.figure.get_figwidth() > PAGE else None
        return _inches(width)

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

        Parameters
        ----------
        path : str or Path
            The file, with or without its extension.
        width : {"column", "page"} or float, optional
            In inches, if a number. The panels are laid out anew, and the text keeps its size.
        title : bool
            Draw the caption above the figure.
        dpi : float, optional
            Of a PNG: 300, unless Matplotlib's `savefig.dpi` is set.

        Returns
        -------
        Plot
            This plot, to be shown or saved again.
        """
        files = with_extension(path, (".pdf", ".png"), also=[".svg"])
        if dpi is None:
            dpi = (
                300 if matplotlib.rcParams["savefig.dpi"] == "figure" else matplotlib.rcParams["savefig.dpi"]
            )
        if not (isinstance(dpi, numbers.Real) and 10 <= float(dpi) <= 2400):
            raise ValueError(f"dpi must be a number from 10 to 2400, not {dpi!r}")
        extensions = [file.suffix.lower() for file in files]
        with self._drawing(self._export_width(width), title) as save_figure:
            contents = image_files.for_export(save_figure, extensions, self.caption, float(dpi))
        for file, content in zip(files, contents, strict=True):
            write_atomically(file, content)
        return self

    def to_svg(self, width: str | float | None = None, *, title: bool = False) -> str:
        """Draw the figure for a web page.

        Parameters
        ----------
        width : {"column", "page"} or float, optional
            As in `save`.
        title : bool
            Draw the caption above the figure.

        Returns
        -------
        str
            An `<svg>` element.
        """
        with self._drawing(self._export_width(width), title) as save_figure:
            (content,) = image_files.for_export(save_figure, [".svg"], self.caption, 300)
        return content[content.index(b"<svg") :].decode()

    def _repr_png_(self) -> bytes | None:
        if self.is_empty:
            return None  # so that Jupyter shows the line of `__repr__`
        with self._drawing(None, title=True) as save_figure:
            return image_files.for_screen(save_figure, SCREEN_DPI)

    def __repr__(self) -> str:
        return text.console(f"{self.caption}: {NOT_RUN.lower()}." if self.is_empty else self.caption)


@contextmanager
def panels(
    title: str,
    count: int,
    across: int = 4,
    size: tuple[float, float] = (1.75, 1.5),
    smallest: tuple[float, float] = SMALLEST_PANEL,
    note: str = "",
    stack: Sequence[float] = (1,),
) -> Iterator[tuple[Plot, list[Axes]]]:
    """Make a figure of so many panels, with one legend for all. It is laid out when the block ends.

    Parameters
    ----------
    title : str
        The caption.
    count : int
        The number of panels. With none, the plot is empty, and says that nothing was run.
    across : int
        The panels side by side on a page, which is 7 inches wide.
    size, smallest : (float, float)
        The inches of a panel on a page, and the least at which it can be read.
    note : str
        What must stay with the figure when it is exported; it stands under the legend.
    stack : sequence of float
        The heights of each panel's axes relative to each other, if it has several above one another.

    Yields
    ------
    plot : Plot
    axes : list of Axes
        Panel by panel, each from the top.
    """
    across = max(min(across, count), 1)
    width = min(max(size[0] * across, WIDTHS["column"]), PAGE)
    style = _style()
    with matplotlib.rc_context(style), without_glyph_warnings():
        figure = Figure(layout="constrained")
        FigureCanvasAgg(figure)
        # The title stands above the figure's edge, so that one layout serves with and without it.
        heading = figure.suptitle(re.sub(r"^Fig(\.|ure) ?\d+[.:] ", "", title), y=1, va="bottom")
        footnote = figure.text(0.5, 0, note if count else NOT_RUN, ha="center", va="bottom")
        grid = Grid([], across, size, heading, footnote, smallest, stack)
        grid.axes += [figure.add_subplot(place) for place in grid.places(figure, count, across)]
        yield Plot(figure, grid, style), list(grid.axes)
        grid.arrange(figure, width)

"""Many verdicts at a glance: a map with a cell for each, and bars of their shares."""

import functools
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.ticker import PercentFormatter

from paperabc.reports.figures.panel_grid import WIDTHS
from paperabc.reports.figures.plot import Plot, panels
from paperabc.reports.figures.styles import VERDICT_COLOURS, tint
from paperabc.reports.stats.verdicts import SYMBOLS, VERDICTS

PAGE = WIDTHS["page"]
MOST_COLUMNS, FEWEST_COLUMNS = 93, 45  # across a page
ROW, LABEL = 0.118, 7  # inches, points
SQUARE = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) - 0.5


def _tint(verdict: str) -> str:
    """Light enough for black text."""
    return tint(VERDICT_COLOURS[verdict], 0.65)


@functools.cache
def _marker(symbol: str) -> Path:
    glyph = TextPath((0, 0), symbol, prop=FontProperties(family=["DejaVu Sans"]))
    return Path(glyph.vertices - glyph.get_extents().get_points().mean(axis=0), glyph.codes)


def _legend(ax: Axes, verdicts: Iterable[str]) -> None:
    for verdict in verdicts:
        label = "not compared" if verdict == "none" else f"{SYMBOLS[verdict]} {verdict}"
        ax.fill([], [], facecolor=_tint(verdict), edgecolor="#BBBBBB", linewidth=0.5, label=label)


def _span(block: pd.DataFrame) -> int:
    """The columns that a block takes, with room for its title and a gap."""
    title = max(map(len, block.block.iloc[0].splitlines()))
    return int(max(block.column.nunique(), 0.75 * title)) + 1


def _labelled_columns(cells: pd.DataFrame, width: float) -> float:
    """How many columns have room for a label each, beside the rows' labels."""
    return float(max(78 * width / PAGE - 0.64 * cells.row.str.len().max(), 5))


def _share(cells: pd.DataFrame, width: float) -> float:
    """Of the room that the cells have on a page."""
    return _labelled_columns(cells, width) / _labelled_columns(cells, PAGE)


def _bands(cells: pd.DataFrame, width: float) -> Iterator[list[pd.DataFrame]]:
    """The blocks, broken into lines as words are. Only those of one part may crowd a line."""
    band: list[pd.DataFrame] = []
    crowded, labelled = MOST_COLUMNS * _share(cells, width), _labelled_columns(cells, width)
    for _, block in cells.groupby("block", sort=False):
        if band:
            room = crowded if block.part.iloc[0] == band[0].part.iloc[0] else labelled
            if sum(map(_span, [*band, block])) > room or not block.row.isin(band[0].row).any():
                yield band
                band = []
        band.append(block)
    yield band


def place(cells: pd.DataFrame, width: float = PAGE) -> pd.DataFrame:
    """Where each cell, its column's label and its block's title go. The map is 1 wide, and a row 1 high."""
    placed, head, fewest = [], 0.0, FEWEST_COLUMNS * _share(cells, width)
    for band in _bands(cells, width):
        together, left, across = pd.concat(band), 0, max(sum(map(_span, band)) - 1, fewest)
        rows = pd.Index(together.row.unique())
        titles, labels = together.block.str.count("\n").max() + 1, together.column.str.len().max()
        top = head + titles + 0.52 * labels + 1.0
        for block in band:
            position, _ = pd.factorize(block.column)
            cell = {"x": (left + position + 0.5) / across, "y": top + rows.get_indexer(block.row)}
            labelled = (position % 2 == 0) | (across <= _labelled_columns(cells, width))
            placed.append(block.assign(**cell, width=1 / across, head=head, top=top, labelled=labelled))
            left += _span(block)
        head = top + len(rows) + 0.3
    return pd.concat(placed)


def _paint(ax: Axes, verdict: str, cells: pd.DataFrame, share: float) -> None:
    """As one shape and a few kinds of marker, which draw far faster than a shape for each cell."""
    sizes = np.column_stack([cells.width, np.ones(len(cells))])
    squares = Path.make_compound_path_from_polys(
        cells[["x", "y"]].to_numpy()[:, None] + SQUARE * sizes[:, None]
    )
    ax.add_artist(PathPatch(squares, facecolor=_tint(verdict), edgecolor="#E8E8E8", linewidth=0.3))
    if symbol := SYMBOLS[verdict]:
        for points, alike in cells.groupby(np.minimum(340 * share * cells.width, 5)):
            ax.scatter(alike.x, alike.y, points**2, "black", marker=_marker(symbol), linewidths=0.1)


def verdict_map(title: str, cells: pd.DataFrame, width: float = PAGE) -> Plot:
    """`cells` has a `verdict` for each `block`, `row` and `column`; blocks belong to a `part`."""
    redraw = functools.partial(verdict_map, title, cells)
    is_judged = (cells.verdict != "none").groupby(cells.block.to_numpy()).transform("any").to_numpy()
    cells = cells[is_judged] if is_judged.any() else cells  # a block without any verdict is left out
    cells = place(cells, width)
    height = cells.y.max() + 0.6
    with panels(title, 1, 1, (width, ROW * height)) as (plot, (ax,)):
        for verdict, alike in cells.groupby("verdict"):
            _paint(ax, verdict, alike, _share(cells, width))
        for cell in cells.drop_duplicates("block").itertuples():
            ax.text(cell.x - cell.width / 2, cell.head, cell.block, va="top", weight="bold", size=LABEL)
        for cell in cells[cells.labelled].drop_duplicates(["top", "x"]).itertuples():
            label = ax.text(cell.x, cell.top - 0.7, cell.column, size=LABEL, in_layout=False)
            label.set(rotation=90, rotation_mode="anchor", ha="left", va="center")
        rows = cells.drop_duplicates("y")
        ax.set_yticks(rows.y, rows.row, size=LABEL)
        ax.set(xticks=[], xlim=(0, 1), ylim=(height, 0))
        ax.tick_params(length=0)
        ax.spines[:].set_visible(False)
        _legend(ax, VERDICTS)
    return replace(plot, redraw=redraw)


def verdict_bars(title: str, counts: pd.DataFrame, width: float = PAGE) -> Plot:
    """`counts` has a column for each verdict, and a row for each group and name in its index."""
    groups, names = (counts.index.get_level_values(level) for level in (0, 1))
    y = np.arange(len(counts)) + 1.1 * pd.factorize(groups)[0]
    totals, left = counts.sum(axis=1).to_numpy(), np.zeros(len(counts))
    with panels(title, 1, 1, (width, 0.17 * (y.max() + 2) + 0.4)) as (plot, (ax,)):
        for verdict, count in counts.items():
            shares = count.to_numpy() / totals
            bars = ax.barh(y, shares, 0.86, left, color=_tint(verdict), edgecolor="white", linewidth=0.5)
            labels = [f"{SYMBOLS[verdict]} {n:,}" for n in count]
            is_roomy = shares * max(width - 2, 0) > 0.07 * np.char.str_len(labels)  # in inches
            ax.bar_label(bars, np.where(is_roomy, labels, ""), label_type="center", fontsize=7, color="black")
            left += shares
        for group, top in pd.Series(y).groupby(groups, sort=False).min().items():
            ax.text(0, top - 0.6, group, va="bottom", fontweight="bold")
        for row, total in zip(y, totals, strict=True):
            ax.text(1.01, row, f"of {total:,}", va="center", fontsize=7)
        ax.set_yticks(y, names)
        ax.set(xlim=(0, 1), ylim=(y.max() + 0.6, -1.5), xlabel="share of the printed means that we compared")
        ax.xaxis.set_major_formatter(PercentFormatter(1))
        ax.tick_params("y", length=0)
        ax.spines["left"].set_visible(False)
        _legend(ax, counts)
    return replace(plot, redraw=functools.partial(verdict_bars, title, counts))

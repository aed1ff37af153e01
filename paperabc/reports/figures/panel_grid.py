"""Panels, their words and their legend, arranged for a width in inches."""

import math
import re
from dataclasses import dataclass
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.ticker import LogFormatter

WIDTHS = {"page": 7.0, "column": 3.4}
TALLEST = 8.5  # which leaves a page room for the caption
FONT_SIZE = 8
SMALLEST_PANEL = (1.35, 0.95)
_SOFT_BREAK = " \n"  # told from the author's own breaks by its space


def _inches(words: str, font: FontProperties) -> float:
    return text_to_path.get_text_width_height_descent(words, font, ismath=False)[0] / 72


def _filled(words: str, font: FontProperties, room: float) -> str:
    paragraphs = []
    for paragraph in words.replace(_SOFT_BREAK, " ").split("\n"):
        first, *others = re.split(r"(?<!=) (?!=)", paragraph.rstrip(" "))  # D = 30 stays whole
        lines = [first]
        for word in others:
            is_in_formula = lines[-1].count("$") % 2
            if is_in_formula or _inches(f"{lines[-1]} {word}", font) <= room:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        paragraphs.append(_SOFT_BREAK.join(lines))
    return "\n".join(paragraphs)


def _wrap(text: Text, room: float) -> float:
    """Returns the height of the lines."""
    words = text.get_text()
    if not (words and text.get_visible()):
        return 0
    text.set_text(_filled(words, text.get_fontproperties(), room))
    return 1.25 * text.get_fontproperties().get_size_in_points() / 72 * (text.get_text().count("\n") + 1)


def _add_legend(figure: Figure, width: float) -> float:
    """One for all panels, in as few rows as fit. Returns its height."""
    figure.legends[:] = [legend for legend in figure.legends if legend.get_gid() != "shared"]
    handles: dict[str, Artist] = {}
    for ax in figure.axes:
        if ax.get_legend() is None:
            found, labels = ax.get_legend_handles_labels()
            handles |= dict(zip(labels, found, strict=True))
    if not handles:
        return 0
    font = FontProperties(size=matplotlib.rcParams["legend.fontsize"])
    labels = [_filled(label, font, width - 0.7) for label in handles]
    below: Any = "outside lower center"  # which Matplotlib's types leave out
    for rows in range(1, len(labels) + 1):
        legend = figure.legend(handles.values(), labels, loc=below, ncols=math.ceil(len(labels) / rows))
        box = legend.get_window_extent()
        if box.width / figure.dpi <= width - 0.1 or rows == len(labels):
            break
        legend.remove()
    legend.set_gid("shared")
    return box.height / figure.dpi + 0.1


def _typeset_ticks(ax: Axes) -> None:
    """Names stay text, but Matplotlib's own tick labels may be formulas."""
    for axis in (ax.xaxis, ax.yaxis):
        formatter = axis.get_major_formatter()
        if isinstance(formatter, LogFormatter) or getattr(formatter, "get_useMathText", bool)():
            ticks = [*axis.get_major_ticks(), *axis.get_major_ticks(12), *axis.get_minor_ticks()]
            for label in (axis.get_offset_text(), *(t.label1 for t in ticks), *(t.label2 for t in ticks)):
                label.set_parse_math(True)


@dataclass
class Grid:
    axes: list[Axes]
    across: int  # on a page
    size: tuple[float, float]  # of a panel on a page
    title: Text
    smallest: tuple[float, float]  # at which a panel is still readable
    inches: tuple[float, float] = (0, 0)  # of the figure, as last arranged

    def _across(self, width: float, scale: float) -> int:
        wanted = scale * min(self.size[0], WIDTHS["page"] / self.across)
        across = max(min(self.across, int(width / (0.9 * wanted))), 1)
        while across < len(self.axes) and width / (across + 1) >= self.smallest[0] * scale:
            if math.ceil(len(self.axes) / across) * 0.8 * self.size[1] * scale <= TALLEST:
                break
            across += 1
        return across

    def arrange(self, figure: Figure, width: float, height: float | None = None) -> None:
        scale = max(matplotlib.rcParams["font.size"] / FONT_SIZE, 1)  # larger type needs larger panels
        across = self._across(width, scale)
        down = max(math.ceil(len(self.axes) / across), 1)
        margins = _add_legend(figure, width) + _wrap(self.title, width - 0.2) + 0.15
        if height is None:  # too many panels outgrow the page rather than become unreadable
            row = min(self.size[1] * scale, max((TALLEST - margins) / down, self.smallest[1] * scale))
            height = row * down + margins
        self.inches = width, height
        figure.set_size_inches(width, height)
        for ax in figure.axes:
            _typeset_ticks(ax)
        if not self.axes:
            return
        if self.axes[0].get_gridspec().get_geometry() != (down, across):  # type: ignore[union-attr]
            self._move(figure, down, across)
        # A label that all panels share stands only at the edge.
        same_x = len({ax.get_xlabel().replace(_SOFT_BREAK, " ") for ax in self.axes}) == 1
        same_y = len({ax.get_ylabel().replace(_SOFT_BREAK, " ") for ax in self.axes}) == 1
        for k, ax in enumerate(self.axes):
            ax.xaxis.label.set_visible(not same_x or k + across >= len(self.axes))
            ax.yaxis.label.set_visible(not same_y or k % across == 0)
            _wrap(ax.yaxis.label, (height - margins) / down - 0.3 * scale)
        if engine := figure.get_layout_engine():
            engine.execute(figure)  # to learn where the panels stand
        for ax in self.axes:
            centre = ax.get_position(original=True).intervalx.mean() * width
            room = min(width / across, 2 * centre, 2 * (width - centre)) - 0.12
            for text in (ax.title, ax.xaxis.label):
                _wrap(text, max(room, 0.8))

    def _move(self, figure: Figure, down: int, across: int) -> None:
        cells = figure.add_gridspec(down, across)
        places = {ax.get_subplotspec(): cells[k] for k, ax in enumerate(self.axes)}
        for ax in figure.axes:  # twins go along
            if ax.get_subplotspec() in places:
                ax.set_subplotspec(places[ax.get_subplotspec()])

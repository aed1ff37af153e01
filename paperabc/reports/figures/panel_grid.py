"""Panels, their words and their legend, arranged for a width in inches."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.gridspec import SubplotSpec
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.ticker import LogFormatter

from paperabc.reports.figures import fonts

PAGE = 7.0
WIDTHS = {"page": PAGE, "column": 3.4}
TALLEST = 8.5  # which leaves a page room for the caption
FONT_SIZE = 8
SMALLEST_PANEL = (1.35, 0.95)
EXPLANATION = "explanation"  # the gid of what the legend lists last, as it holds for all series
_SOFT_BREAK = " \n"  # told from the author's own breaks by its space


def evenly(count: int, most: int) -> int:
    """How many of so many things go in a row of at most `most`, so that all rows are about as full."""
    return math.ceil(count / math.ceil(count / most)) if count else 1


def panel_width(across: int) -> float:
    """A panel that stands alone fills a column, and several fill the page."""
    return WIDTHS["column"] if across == 1 else PAGE / across


def _inches(words: str, font: FontProperties) -> float:
    return text_to_path.get_text_width_height_descent(words, font, ismath=False)[0] / 72


def _filled(words: str, font: FontProperties, room: float) -> str:
    paragraphs = []
    for paragraph in words.replace(_SOFT_BREAK, " ").split("\n"):
        if _inches(paragraph, font) <= room:  # as most do, and measuring it word by word is slow
            paragraphs.append(paragraph.rstrip(" "))
            continue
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


def _is_explanation(handle: object) -> bool:
    return isinstance(handle, Artist) and handle.get_gid() == EXPLANATION


def _add_legend(figure: Figure, width: float) -> tuple[Legend | None, float]:
    """One for all panels, in as few rows as fit. Returns it, and its height."""
    figure.legends[:] = [legend for legend in figure.legends if legend.get_gid() != "shared"]
    handles: dict[str, Artist] = {}
    for ax in figure.axes:
        if ax.get_legend() is None:
            for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
                handles.setdefault(label, handle)
    if not handles:
        return None, 0
    names = sorted(handles, key=lambda label: _is_explanation(handles[label]))
    font = FontProperties(size=matplotlib.rcParams["legend.fontsize"])
    labels = [_filled(name, font, width - 0.7) for name in names]
    for columns in dict.fromkeys(math.ceil(len(names) / rows) for rows in range(1, len(names) + 1)):
        legend = figure.legend([handles[name] for name in names], labels, loc="lower center", ncols=columns)
        box = legend.get_window_extent()
        if box.width / figure.dpi <= width - 0.1 or columns == 1:
            break
        legend.remove()
    legend.set_gid("shared")
    return legend, box.height / figure.dpi + 0.06


def _same_words(labels: Sequence[Text]) -> bool:
    return len({label.get_text().replace(_SOFT_BREAK, " ") for label in labels}) == 1


def _same_scale(one: Axes, other: Axes) -> bool:
    return one.get_ylim() == other.get_ylim() and one.get_yscale() == other.get_yscale()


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
    """Where a figure's parts stand. A panel is one axes, or a stack of them above one another."""

    axes: list[Axes]
    across: int  # panels on a page
    size: tuple[float, float]  # of a panel on a page
    title: Text
    note: Text
    smallest: tuple[float, float]  # at which a panel is still readable
    stack: Sequence[float]  # the relative heights of a panel's axes
    inches: tuple[float, float] = (0, 0)  # of the figure, as last arranged
    title_height: float = 0.0

    @property
    def count(self) -> int:
        return len(self.axes) // len(self.stack)

    def places(self, figure: Figure, count: int, across: int) -> list[SubplotSpec]:
        """A cell for each axes of so many panels."""
        down, depth = max(math.ceil(count / across), 1), len(self.stack)
        cells = figure.add_gridspec(down * depth, across, height_ratios=[*self.stack] * down)
        return [
            cells[k // across * depth + level, k % across] for k in range(count) for level in range(depth)
        ]

    def arrange(self, figure: Figure, width: float, height: float | None = None) -> None:
        """Lay the figure out for a width, and for a height unless it is to take what it needs."""
        fonts.cover(figure)
        scale = max(matplotlib.rcParams["font.size"] / FONT_SIZE, 1)  # larger type needs larger panels
        across = self._across(width, scale)
        down = max(math.ceil(self.count / across), 1)
        self.title_height = _wrap(self.title, width - 0.2) + 0.08
        note_height = _wrap(self.note, width - 0.2)
        legend, legend_height = _add_legend(figure, width)
        foot = note_height + legend_height + 0.03
        if height is None:  # too many panels outgrow the page rather than become unreadable
            row = min(self.size[1] * scale, max((TALLEST - foot - 0.15) / down, self.smallest[1] * scale))
            height = row * down + foot + 0.15 if self.axes else 0.4
        self.inches = width, height
        figure.set_size_inches(width, height)
        self.note.set_y(0.03 / height)
        if legend:
            legend.set_bbox_to_anchor((0.5, note_height / height))
        for ax in figure.axes:
            _typeset_ticks(ax)
        if self.axes:
            self._move(figure, across)
            self._label_edges(across, (height - foot) / down - 0.3 * scale)
            self._fit(figure, across, foot / height)
        figure.stale = False

    def _across(self, width: float, scale: float) -> int:
        wanted = scale * max(0.9 * min(self.size[0], PAGE / self.across), self.smallest[0])
        across = max(min(self.across, int(width / wanted + 1e-9)), 1)
        while across < self.count and width / (across + 1) >= self.smallest[0] * scale:
            if math.ceil(self.count / across) * 0.8 * self.size[1] * scale <= TALLEST - 0.8:
                break
            across += 1
        return across

    def _move(self, figure: Figure, across: int) -> None:
        if self.axes[0].get_gridspec().ncols == across:  # type: ignore[union-attr]
            return
        old = (ax.get_subplotspec() for ax in self.axes)
        places = dict(zip(old, self.places(figure, self.count, across), strict=True))
        for ax in figure.axes:  # twins go along
            if ax.get_subplotspec() in places:
                ax.set_subplotspec(places[ax.get_subplotspec()])

    def _label_edges(self, across: int, panel_height: float) -> None:
        """A label that neighbours share stands only at the edge, as do the numbers that a row shares."""
        depth = len(self.stack)
        for level, share in enumerate(self.stack):
            axes = self.axes[level::depth]
            same_x = _same_words([ax.xaxis.label for ax in axes])
            for k, ax in enumerate(axes):
                row = axes[k - k % across :][:across]
                is_left, is_lowest = k % across == 0, k + across >= len(axes)
                same_y = _same_words([other.yaxis.label for other in row])
                is_one_scale = same_y and ax.get_ylabel() and all(_same_scale(ax, other) for other in row)
                ax.xaxis.label.set_visible(level == depth - 1 and (is_lowest or not same_x))
                ax.yaxis.label.set_visible(
                    is_left or not _same_words([ax.yaxis.label, axes[k - 1].yaxis.label])
                )
                ax.tick_params(labelleft=is_left or not is_one_scale)
                _wrap(ax.yaxis.label, panel_height * share / sum(self.stack))

    def _fit(self, figure: Figure, across: int, foot: float) -> None:
        """Place the panels. This is most of the work, so it is repeated only if a title must wrap anew."""
        engine, width = figure.get_layout_engine(), self.inches[0]
        if not isinstance(engine, ConstrainedLayoutEngine):
            return
        engine.set(rect=(0, foot, 1, 1 - foot))
        words = [(ax, text) for ax in self.axes for text in (ax.title, ax.xaxis.label)]
        for _, text in words:
            _wrap(text, max(width / across - 0.12, 0.8))
        engine.execute(figure)
        before = [text.get_text().count("\n") for _, text in words]
        centres = {ax: ax.get_position(original=True).intervalx.mean() * width for ax in self.axes}
        for ax, text in words:
            centre = centres[ax]
            gaps = [abs(other - centre) for other in centres.values() if abs(other - centre) > 0.2]
            _wrap(text, max(min(*gaps, 2 * centre, 2 * (width - centre)) - 0.06, 0.8))
        if before != [text.get_text().count("\n") for _, text in words]:
            engine.execute(figure)

"""One arrangement of a table as a `tabular`: its columns, their widths, and its rows with their heights."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from paperabc.reports.tables.latex_columns import column, part_source, signs_source, source, width
from paperabc.reports.tables.sheet import Part, Sheet, ShownRow, capitalised, labelled

GAP = 0.45  # em between two columns, at the least
_GAP_BESIDE_PROSE = 0.9


class Style(NamedTuple):
    """Where a cell's second part goes, and how much room headings may take."""

    beside: bool = False  # in a column of its own, and not beneath the first
    named: bool = True  # a column says what the two lines are
    heading_room: float = 12


class Block(NamedTuple):
    """The lines of one row of the table, which stay together."""

    lines: list[str]
    at_top: list[str]  # with the labels that repeat those above
    height: int  # in lines of type
    opens_group: bool
    is_total: bool
    has_formula: bool


def _side_by_side(sheet: Sheet) -> Sheet:
    """With two columns for each, under its name."""
    rows = []
    for row in sheet.rows:
        cells = []
        for cell in row.cells:
            cells += [cell._replace(second=Part()), cell._replace(first=cell.second, second=Part())]
        rows.append(row._replace(cells=cells))
    groups = [name for name in sheet.columns for _ in sheet.parts]
    return sheet._replace(columns=[*sheet.parts] * len(sheet.columns), groups=groups, rows=rows)


class Tabular:
    def __init__(self, sheet: Sheet, style: Style) -> None:
        self.sheet = sheet = _side_by_side(sheet) if style.beside else sheet
        self.is_named = style.named and sheet.has_second
        self.rows = list(labelled(sheet.rows))
        self.lines = [line for row, _ in self.rows for line in self._lines(row, row.labels)]
        names = [*map(capitalised, sheet.stub), *[""] * self.is_named]
        self.labels = len(names)
        are_words = [True] * self.labels + [sheet.is_words(k) for k in range(len(sheet.columns))]
        self.columns = [
            column(name, [line[k] for line in self.lines], are_words[k], style.heading_room)
            for k, name in enumerate([*names, *sheet.columns])
        ]

    @property
    def has_prose(self) -> bool:
        return any(column.is_words for column in self.columns[self.labels :])

    def _lines(self, row: ShownRow, labels: Sequence[str]) -> list[list[Part]]:
        upper, lower = ([Part(name)] if self.is_named else [] for name in self.sheet.parts)
        if row.detail and self.is_named and not row.has_second:
            return [[*[Part()] * len(labels), Part(row.labels[0]), *(cell.first for cell in row.cells)]]
        if not row.has_second:
            return [[*map(Part, labels), *[Part()] * self.is_named, *(cell.first for cell in row.cells)]]
        return [
            [*map(Part, labels), *upper, *(cell.first for cell in row.cells)],
            [*[Part()] * len(labels), *lower, *(cell.second for cell in row.cells)],
        ]

    def _beside_columns(self, gap: float) -> float:
        """The gaps and the hanging signs, and what a heading over several columns needs beyond theirs."""
        extra, start = 0.0, self.labels
        for name, count in self.sheet.spans():
            spanned = self.columns[start : start + count]
            extra += max(width(name) - sum(c.natural + c.overhang + gap for c in spanned) + gap, 0)
            start += count
        return extra + sum(c.overhang for c in self.columns) + gap * (len(self.columns) - 1)

    def natural_width(self, gap: float = GAP) -> float:
        return sum(c.natural for c in self.columns) + self._beside_columns(gap)

    def least_width(self, gap: float = GAP) -> float:
        return sum(c.least for c in self.columns) + self._beside_columns(gap)

    def _wrapped(self, room: float) -> dict[int, float]:
        """The width of each column that must wrap. The room goes first to those that need little more."""
        # The width of a formula is only a guess, so it is always free to wrap.
        formulas = [k for k, c in enumerate(self.columns) if any(part.latex for part in c.parts)]
        if (unused := room - self.natural_width()) >= 0:
            return {k: self.columns[k].natural + min(unused / 2, 5) for k in formulas}
        gap = _GAP_BESIDE_PROSE if self.has_prose else GAP
        spare = room - self.least_width() - (gap - GAP) * (len(self.columns) - 1)
        needy = sorted((c.natural - c.least, k) for k, c in enumerate(self.columns) if c.natural > c.least)
        widths, spare = {}, max(spare, 0)
        for position, (need, k) in enumerate(needy):
            share = spare / (len(needy) - position)
            if need > share or k in formulas:
                widths[k] = self.columns[k].least + share
            spare -= min(need, share)
        return widths

    def alignment(self, room: float) -> str:
        """The argument of `tabular*`, which spreads the columns over the whole line."""
        wrapped, letters = self._wrapped(room), []
        for k, c in enumerate(self.columns):
            letter = "l" if c.is_words else "r"
            if k in wrapped:
                letter = f"p{{{wrapped[k]:.1f}em}}"
            gap = r"\hspace{2\tabcolsep}" if k < len(self.columns) - 1 else ""
            if c.signs:
                letter += rf"@{{\hphantom{{\,{signs_source(c.signs)}}}{gap}}}"
            elif not gap:
                letter += "@{}"
            letters.append(letter)
        return r"@{\extracolsep{\fill}}" + ("".join(letters) or "l")

    def head(self) -> list[str]:
        lines, spans, rules, start = [], [""] * self.labels, [], self.labels + 1
        for name, count in self.sheet.spans():
            is_last = start + count > len(self.columns)
            spans.append(rf"\multicolumn{{{count}}}{{c{'@{}' * is_last}}}{{{source(name)}}}")
            rules += [rf"\cmidrule({'l' if is_last else 'lr'}){{{start}-{start + count - 1}}}"] * bool(name)
            start += count
        if self.sheet.groups:
            lines.append(" & ".join(spans) + r" \\ " + "".join(rules))
        # Headings of several lines end on the same one.
        upwards = zip_longest(*(reversed(c.heading) for c in self.columns), fillvalue="")
        return lines + [" & ".join(map(source, line)) + r" \\" for line in reversed(list(upwards))]

    def blocks(self, room: float) -> list[Block]:
        wrapped, blocks, position = self._wrapped(room), [], 0
        for row, labels in self.rows:
            lines, at_top = self._lines(row, labels), self._lines(row, row.labels)
            heights = [
                max((self.columns[k].lines(line, wide) for k, wide in wrapped.items()), default=1)
                for line in range(position, position + len(lines))
            ]
            position += len(lines)
            if len(lines) == 2 and not any(k >= self.labels for k in wrapped):  # labels hang beside both
                heights = [max(heights[0], 2)]
            opens_group = labels[:1] != [""] and not row.detail
            sources = self._sources(lines, wrapped), self._sources(at_top, wrapped)
            has_formula = any(cell.first.latex for cell in row.cells)
            blocks.append(Block(*sources, sum(heights), opens_group, row.total, has_formula))
        return blocks

    def _sources(self, lines: list[list[Part]], wrapped: dict[int, float]) -> list[str]:
        cells = [[part_source(part) for part in line] for line in lines]
        for k, wide in wrapped.items():
            if len(lines) == 2 and k < self.labels:
                cells[0][k], cells[1][k] = _over_two_lines(lines[0][k].text, wide)
            for line in cells:
                line[k] = line[k] and rf"\raggedright {line[k]}"
        end = r" \tabularnewline" if len(self.columns) - 1 in wrapped else r" \\"
        return [" & ".join(line) + end for line in cells]


def _over_two_lines(label: str, room: float) -> tuple[str, str]:
    """A label goes on beside a row's second line, so that the numbers stay together."""
    words = label.split()
    fitting = [n for n in range(1, len(words) + 1) if width(" ".join(words[:n])) <= room]
    count = max(fitting, default=1)
    return source(" ".join(words[:count])), source(" ".join(words[count:]))

"""Tables as booktabs floats that fit a page of one or two columns.

The layout is chosen here, from estimated widths. The size of the type is chosen by LaTeX, which measures.
"""

import math
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import zip_longest
from typing import NamedTuple

from paperabc.reports import text
from paperabc.reports.tables.cells import Entry, Row, Sheet, labelled, spaced
from paperabc.reports.tables.latex_columns import (
    GAP,
    NUMBER,
    Column,
    Piece,
    column,
    data_column,
    width,
    wrapped,
)

_COLUMN, _PAGE, _HEIGHT = 229, 345, 548  # points, of the article class, which gives the least room
_PAGE_AT_6_PT = 380
_GROUP_GAP = 2.5
_LONGEST_BLOCK = 24  # lines that stay on one page
_FIT = r"""% Needs \usepackage{booktabs}. \paperabcfit sets a table in the largest type that fits the line.
\providecommand{\paperabcfit}[2]{{\linespread{1}\def\arraystretch{1}%
  \def\try##1##2{\ifdim\wd0>\linewidth
    \sbox0{\fontsize{##1}{\numexpr##1+1\relax}\selectfont\tabcolsep=##2pt #2}\fi}%
  \sbox0{\hspace{2\linewidth}}\try{#1}{6}\try{#1}{3}\try{7}{3}\try{7}{1.5}%
  \ifdefined\resizebox\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
  \else\try{6}{1}\try{5}{1}\fi
  \usebox0\par}}
"""


class _Layout(NamedTuple):
    wrap: int  # characters to a line of text
    sd_beside: bool = False
    case_above: bool = False  # on a line of its own, in place of columns
    signs_below: bool = False


class _Block(NamedTuple):
    """Lines that stay on one page."""

    lines: list[str]
    at_top: list[str]  # with the labels that repeat those above
    is_total: bool


# From the shortest to the narrowest.
_LAYOUTS = [*map(_Layout, (80, 60, 48, 40, 32, 26, 20, 16, 12)), _Layout(12, case_above=True)]
_LAYOUTS_WITH_SD = [_Layout(wrap, sd_beside) for sd_beside in (True, False) for wrap in (24, 16, 10)]
_LAYOUTS_WITH_SD += [_Layout(wrap, case_above=True) for wrap in (16, 8)]
_LAYOUTS_WITH_SD += [_Layout(8, case_above=True, signs_below=True)]


def _scientific(number: str) -> str:
    """With the same digits. A long negative number would only grow."""
    if not re.fullmatch(r"\d+(\.\d+)?", number) or not float(number):
        return number
    mantissa, exponent = f"{Decimal(number):e}".split("e")
    return f"{mantissa}e{int(exponent):+03}"


def _in_one_notation(sheet: Sheet) -> Sheet:
    """Means and SDs line up, and take least room, if all have an exponent where some do."""

    def converted(row: Row) -> Row:
        entries = list(row.entries)
        for k in columns:
            entries[k] = entries[k]._replace(text=_scientific(entries[k].text), sd=_scientific(entries[k].sd))
        return row._replace(entries=entries)

    if not any(re.search(r"\de[+-]\d", entry.text + entry.sd) for entry in sheet.entries()):
        return sheet
    columns = {k for row in sheet.rows for k, entry in enumerate(row.entries) if entry.sd}
    return sheet._replace(rows=[row if row.total else converted(row) for row in sheet.rows])


def _with_one_dimension_noted(sheet: Sheet) -> Sheet:
    dims = {row.labels[1:2] for row in sheet.rows if not row.total}
    if list(sheet.stub[1:2]) != ["D"] or len(dims) != 1:
        return sheet
    return sheet._replace(
        stub=[sheet.stub[0], *sheet.stub[2:]],
        rows=[row._replace(labels=(row.labels[0], *row.labels[2:])) for row in sheet.rows],
        note=spaced(*(f"D = {dim}." for dim in dims.pop() if NUMBER.fullmatch(dim)), sheet.note),
    )


def _with_sd_beside(sheet: Sheet) -> Sheet:
    def halves(entry: Entry) -> tuple[Entry, Entry]:
        if entry.text and not entry.sd:
            return entry, Entry()
        second = entry._replace(text=entry.sd and f"({entry.sd})", sd="", bold=False)
        return Entry(entry.text, bold=entry.bold), second

    rows = [row._replace(entries=[half for e in row.entries for half in halves(e)]) for row in sheet.rows]
    return sheet._replace(columns=[half for name in sheet.columns for half in (name, "")], rows=rows)


def _side_by_side(cells: Sequence[Sequence[Piece]]) -> list[str]:
    lines = zip_longest(*cells, fillvalue=Piece())
    return [" & ".join(piece.source for piece in line) + r" \\" for line in lines]


class _Tabular:
    """A sheet in one layout. A group is the rows on one case, such as ours and the printed one."""

    def __init__(self, sheet: Sheet, layout: _Layout) -> None:
        self.sheet = sheet = _with_sd_beside(sheet) if layout.sd_beside else sheet
        self.layout, rows, wrap = layout, sheet.rows, layout.wrap
        has_kinds = list(sheet.stub[-1:]) == [""]  # a last label that tells the rows of a group apart
        self.naming = sheet.stub[:-1] if has_kinds else sheet.stub
        self.groups: list[list[int]] = []
        for k, row in enumerate(rows):
            if not (k and has_kinds and row.labels[:-1] == rows[k - 1].labels[:-1]):
                self.groups.append([])
            self.groups[-1].append(k)
        sign_lines = [2, 2, 2] if layout.signs_below else sheet.sign_lines()
        self.data = [data_column(name, rows, k, wrap, sign_lines) for k, name in enumerate(sheet.columns)]
        self.kinds = (
            [column("", [wrapped(row.labels[-1], max(wrap, 8)) for row in rows], wrap)] if has_kinds else []
        )
        firsts = [labels for _, labels in labelled([rows[group[0]] for group in self.groups])]
        self.cases = [  # their cells are by group
            column(name, [wrapped(labels[k], wrap) for labels in firsts], wrap)
            for k, name in enumerate(() if layout.case_above else self.naming)
        ]

    def width(self, data: Sequence[Column]) -> float:
        return sum(column.width for column in (*self.cases, *self.kinds, *data)) - GAP

    def parts(self) -> list[Sequence[Column]]:
        """All the columns, or else the fewest parts of equal length that fit."""
        parts: list[Sequence[Column]] = [self.data]
        for count in range(2, len(self.data) + 1):
            if max(map(self.width, parts)) <= (_PAGE if len(parts) > 1 else _PAGE_AT_6_PT):
                break
            length = math.ceil(len(self.data) / count)
            parts = [self.data[start : start + length] for start in range(0, len(self.data), length)]
        return parts

    def _case(self, row: Row) -> str:
        named = zip(self.naming, row.labels, strict=False)
        return ", ".join(f"{name} = {label}" if label.isdigit() else label for name, label in named if label)

    def blocks(self, data: Sequence[Column]) -> Iterator[_Block]:
        for number, group in enumerate(self.groups):
            first, columns = self.sheet.rows[group[0]], [*self.kinds, *data]
            cells: list[list[Piece]] = [[] for _ in columns]
            for k in group:
                height = max((len(column.cells[k]) for column in columns), default=0)
                for cell, source in zip(cells, columns, strict=True):
                    cell += source.cells[k] + [Piece()] * (height - len(source.cells[k]))
            span = rf"\multicolumn{{{len(columns)}}}{{@{{}}l@{{}}}}"
            case = wrapped(self._case(first), 70) if self.layout.case_above else []
            above = [rf"{span}{{\itshape {piece.source}}} \\" for piece in case]
            lines = above + _side_by_side([*(column.cells[number] for column in self.cases), *cells])
            labels = [wrapped(label, self.layout.wrap) for label in first.labels[: len(self.cases)]]
            at_top = above + _side_by_side([*labels, *cells])
            for start in range(0, len(at_top), _LONGEST_BLOCK):
                part = slice(start, start + _LONGEST_BLOCK)
                yield _Block(lines[part], at_top[part], first.total)

    def pages(self, data: Sequence[Column], size: int, caption: float, note: float) -> list[str]:
        """As few tabulars as hold the rows, under a caption and over a note of these heights."""
        columns = [*self.cases, *self.kinds, *data]
        head, blocks = _side_by_side([column.head for column in columns]), list(self.blocks(data))
        gap = _GROUP_GAP if any(len(block.lines) > 1 for block in blocks) else 0
        heights = [len(block.lines) * (size + 1) + gap for block in blocks] or [0]
        tallest = max(heights)
        heights[0] += caption
        heights[-1] += note
        room = max(_HEIGHT - 45 - len(head) * (size + 1), 100)
        even = sum(heights) / math.ceil(sum(heights) / room or 1) + tallest  # so that no page is nearly empty
        pages: list[list[str]] = [[]]
        used, was_total = 0.0, False
        for (lines, at_top, is_total), height in zip(blocks, heights, strict=False):
            if used and (used + height > room or used + tallest > even):
                pages.append([])
                used, lines, height = 0, at_top, height + (len(at_top) - len(lines)) * (size + 1)
            if used and is_total != was_total:
                pages[-1].append(r"\midrule")
            elif used and gap:
                pages[-1].append(rf"\addlinespace[{gap}pt]")
            pages[-1] += lines
            used, was_total = used + height, is_total
        alignments = "".join(column.alignment for column in columns) or "l"
        top = [rf"\begin{{tabular}}{{@{{}}{alignments}@{{}}}}", r"\toprule", *head, r"\midrule"]
        return ["\n".join([*top, *page, r"\bottomrule", r"\end{tabular}"]) for page in pages]


def _laid_out(sheet: Sheet) -> _Tabular:
    """The first layout that fits at 7 pt, else at 6 pt, else the first in the fewest parts."""
    tried = []
    for layout in _LAYOUTS_WITH_SD if any(entry.sd for entry in sheet.entries()) else _LAYOUTS:
        tabular = _Tabular(sheet, layout)
        if tabular.width(tabular.data) <= _PAGE:
            return tabular
        if not layout.sd_beside:
            tried.append(tabular)
    return min(tried, key=lambda tabular: len(tabular.parts()))


def label_for(name: str) -> str:
    return "tab:" + ("-".join(re.findall(r"[A-Za-z0-9_]+", name)[:8]) or "table")


def render(sheet: Sheet, label: str) -> str:
    if not re.fullmatch(r"[\w:.+/ -]+", label):
        raise ValueError(f"label may hold letters, digits, spaces and : . + / - _, not {label!r}")
    sheet = _with_one_dimension_noted(_in_one_notation(sheet))
    tabular = _laid_out(sheet)
    parts = tabular.parts()
    is_narrow = len(parts) == 1 and tabular.width(parts[0]) <= _COLUMN
    environment, line = ("table", _COLUMN) if is_narrow else ("table*", _PAGE)
    # LaTeX numbers the table itself.
    caption = re.sub(r"^(Table \d+)\. (.*)", r"\2 (the paper's \1)", sheet.caption)
    heights = 15 * math.ceil(1.6 * width(caption) / line), 9 * math.ceil(1.1 * width(sheet.note) / line)
    size = 8 if len(tabular.pages(parts[0], 8, *heights)) == 1 else 7
    floats: list[str] = []
    for part in parts:
        for page in tabular.pages(part, size, *heights):
            heading = r"{\footnotesize\tablename~\thetable{} (continued)\par}"
            if not floats:
                heading = f"\\caption{{{_breakable(caption)}}}\n\\label{{{label}}}"
            floats.append(f"{heading}\n\\smallskip\n\\paperabcfit{{{size}}}{{%\n{page}}}\n")
    if sheet.note:
        style = r"\linespread{1}\fontsize{7}{8.5}\selectfont\raggedright"
        floats[-1] += f"\\par\\smallskip\n{{{style} {_breakable(sheet.note)}\\par}}\n"
    opening = f"\\begin{{{environment}}}[!htbp]\n\\centering\\sloppy\n"
    return _FIT + "".join(f"{opening}{content}\\end{{{environment}}}\n" for content in floats)


def _breakable(words: str) -> str:
    """Running text, in which a very long name may be broken."""
    chunks = [re.findall(".{1,5}", word) if len(word) > 24 else [word] for word in text.minus(words).split()]
    return " ".join(r"\allowbreak{}".join(map(text.latex, word)) for word in chunks)

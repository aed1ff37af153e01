"""Tables as booktabs floats that fill the line, laid out for a journal's page and for a small one.

The layout is chosen here, from estimated sizes. LaTeX then measures the table, and settles its type size.
"""

import math
import re
import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from paperabc.reports.tables.cells import spaced
from paperabc.reports.tables.latex_columns import source, width
from paperabc.reports.tables.latex_layout import GAP, Block, Style, Tabular
from paperabc.reports.tables.sheet import WITH_PAPER, Part, Sheet, Shown, ShownRow

_FIT = r"""% Needs \usepackage{booktabs}. \paperabcfit{size}{columns}{rows} is a tabular* as wide as the line,
% in type of that size if it fits, and else in smaller type.
\providecommand{\paperabcfit}[3]{{\linespread{1}\def\arraystretch{1}\def\bfdefault{b}%
  \def\try##1##2{\ifdim\wd0>\linewidth\fontsize{##1}{\numexpr##1+1\relax}\selectfont\tabcolsep=##2pt
    \sbox0{\begin{tabular}{#2}#3\end{tabular}}\fi}%
  \sbox0{\hspace{2\linewidth}}\try{#1}{5}\try{#1}{3}\try{7}{3}\try{7}{1.5}\try{6}{1.5}\try{6}{0.7}\try{5}{1}%
  \begin{tabular*}{\linewidth}{#2}#3\end{tabular*}\par}}
"""
_BY_PAGE = r"""\ifdim\ifdim\textheight<660pt 0pt\else\textwidth\fi>500pt % a journal's page, as in IEEEtran
{}\else % the same table for a smaller page
{}\fi
"""


class PageSize(NamedTuple):
    width: float  # points
    height: float
    ems: dict[int, float]  # points to the em, by the sizes of type that it allows
    caption_size: float

    def room(self, size: int) -> float:
        return self.width / self.ems[size]

    def holds(self, tabular: Tabular) -> bool:
        """In its smallest type, in which the columns may stand closer too."""
        size = min(self.ems)
        return tabular.least_width(GAP if size > 6 else GAP / 2) <= self.room(size)


_JOURNAL = PageSize(505, 668, {8: 8, 7: 7}, 8)  # IEEEtran, in Times
_SMALL = PageSize(345, 545, {8: 8.5, 7: 7.97, 6: 7.33}, 12)  # article and elsarticle, in Computer Modern
_COLUMN = 26.5  # em that one column of two holds at 8 pt
_LONGEST_TEXT = 700  # characters
_STYLES = [Style(), Style(heading_room=6), Style(named=False, heading_room=0)]  # from the widest


def _arranged(sheet: Sheet, page: PageSize) -> Tabular:
    """The first style that fits without wrapping; else the first that fits at all; else the narrowest."""
    room = page.room(7)
    if sheet.has_second and not sheet.groups and not any(row.detail for row in sheet.rows):
        beside = Tabular(sheet, Style(beside=True))
        is_few = len(sheet.columns) <= 3 and beside.least_width() <= room
        if is_few or beside.natural_width(gap=0.9) <= page.room(8):
            return beside
    tried = []
    for style in _STYLES:
        tried.append(Tabular(sheet, style))
        if tried[-1].natural_width() <= room:
            return tried[-1]
    return next((tabular for tabular in tried[1:] if tabular.least_width() <= room), tried[-1])


def _in_parts(sheet: Sheet, page: PageSize) -> list[Tabular]:
    """All columns together, or else in the fewest equal parts that fit. A group of columns stays whole."""
    units, start = [], 0
    for _, count in sheet.spans() or [("", 1)] * len(sheet.columns):
        units.append(range(start, start + count))
        start += count
    parts = [_arranged(sheet, page)]
    for count in range(2, len(units) + 1):
        if all(map(page.holds, parts)):
            break
        length = math.ceil(len(units) / count)
        chunks = [units[first : first + length] for first in range(0, len(units), length)]
        parts = [_arranged(sheet.only([k for unit in chunk for k in unit]), page) for chunk in chunks]
    return parts


def _gaps(blocks: Sequence[Block], unit: int) -> list[int]:
    """The space above each. Rows of several lines stand a little apart, and so do groups and formulas."""
    is_tall = sum(block.height for block in blocks) > 1.05 * len(blocks)
    is_grouped = not all(block.opens_group for block in blocks)
    gap = 2 if any(block.has_formula for block in blocks) else is_tall
    if is_grouped:
        return [unit * (gap + 1) * block.opens_group for block in blocks]
    return [unit * gap] * len(blocks)


def _pages(blocks: Sequence[Block], size: int, room: float, unit: int) -> list[list[tuple[Block, int]]]:
    """The fewest pages, about equally full, with the gap above each block. A group stays whole if it can."""
    spaced_blocks = list(zip(blocks, _gaps(blocks, unit), strict=True))
    heights = [block.height * (size + 1 + 2 * block.has_formula) + gap for block, gap in spaced_blocks]
    even = sum(heights) / max(math.ceil(sum(heights) / room), 1)
    pages: list[list[tuple[Block, int]]] = [[]]
    used = 0.0
    for position, ((block, gap), height) in enumerate(zip(spaced_blocks, heights, strict=True)):
        rest_fits = used + sum(heights[position:]) <= room
        is_full = used + height > room or (used >= even and block.opens_group and not block.is_total)
        if used and is_full and not rest_fits:
            pages.append([])
            used = 0
        pages[-1].append((block, gap))
        used += height
    return pages


def _rows(page: Sequence[tuple[Block, int]]) -> Iterator[str]:
    for position, (block, gap) in enumerate(page):
        if position and block.is_total != page[position - 1][0].is_total:
            yield r"\midrule"
        elif position and gap:
            yield rf"\addlinespace[{gap}pt]"
        yield from block.lines if position else block.at_top


def _tabulars(tabular: Tabular, page: PageSize, taken: float) -> list[str]:
    """At 8 pt if the table then takes one page without wrapping its labels; else as large as fits."""
    head = tabular.head()
    for size in page.ems:
        room = page.room(size)
        blocks = tabular.blocks(room)
        height = max(page.height - taken - len(head) * (size + 3), 100)
        # Rows move closer together if that saves a page, but not to keep the largest type.
        pages = min((_pages(blocks, size, height, unit) for unit in ((2,) if size == 8 else (2, 1))), key=len)
        needed = 1.3 * tabular.least_width() if tabular.has_prose else tabular.natural_width()
        has_long_formula = any(block.has_formula and block.height > 2 for block in blocks)
        is_easy = len(pages) == 1 and needed <= room and not has_long_formula
        if is_easy or (size < 8 and tabular.least_width() <= room):
            break
    opening = rf"\paperabcfit{{{size}}}{{{tabular.alignment(room)}}}{{%"
    top = [opening, r"\toprule", *head, r"\midrule"]
    return ["\n".join([*top, *_rows(rows), r"\bottomrule}"]) for rows in pages]


def _floats(sheet: Sheet, caption: str, label: str, page: PageSize) -> str:
    parts = _in_parts(sheet, page)
    is_narrow = len(parts) == 1 and parts[0].natural_width(gap=0.75) <= _COLUMN
    environment, line = ("table", 229) if is_narrow else ("table*", page.width)
    is_unnamed = any(part.sheet.has_second and not part.is_named for part in parts)
    note = spaced(sheet.warning, sheet.key if is_unnamed else "", sheet.legend, sheet.note)
    caption_lines = 1 + math.ceil(width(caption) * page.caption_size * 1.1 / line)
    note_lines = math.ceil(width(note) * page.ems[7] * 1.05 / line)
    taken = caption_lines * page.caption_size * 1.25 + note_lines * 8.5 + 40  # with the rules and the skips

    bodies = [body for part in parts for body in _tabulars(part, page, taken)]
    if note:
        style = r"\linespread{1}\fontsize{7}{8.5}\selectfont\raggedright"
        bodies[-1] += f"\n\\smallskip\n{{{style} {source(note)}\\par}}"
    headings = [f"\\caption{{{source(caption)}}}\n\\label{{{label}}}"]
    headings += [r"{\footnotesize\tablename~\thetable{} (continued)\par}"] * (len(bodies) - 1)
    return "".join(
        f"\\begin{{{environment}}}[!tp]\n\\centering\\sloppy\n{heading}\n\\smallskip\n{body}\n"
        f"\\end{{{environment}}}\n"
        for heading, body in zip(headings, bodies, strict=True)
    )


def _with_two_columns(sheet: Sheet) -> Sheet:
    """It takes two to span the line."""
    lacking = max(2 - len(sheet.stub) - len(sheet.columns), 0)
    rows = [row._replace(cells=[*row.cells, *[Shown(Part())] * lacking]) for row in sheet.rows]
    return sheet._replace(columns=[*sheet.columns, *[""] * lacking], rows=rows)


def _with_quoted_as_papers(row: ShownRow) -> ShownRow:
    """A quoted number must not stand where the table says "Ours"."""
    return row._replace(cells=[Shown(Part(), cell.first) if cell.quoted else cell for cell in row.cells])


def _in_pieces(row: ShownRow) -> list[ShownRow]:
    """A text that could outgrow a page goes on in further rows."""
    if all(len(cell.first.text) <= _LONGEST_TEXT for cell in row.cells):
        return [row]
    pieces = zip_longest(*(textwrap.wrap(cell.first.text, _LONGEST_TEXT) for cell in row.cells), fillvalue="")
    return [row._replace(cells=[Shown(Part(words)) for words in line]) for line in pieces]


def label_for(name: str) -> str:
    return "tab:" + ("-".join(re.findall(r"[A-Za-z0-9_]+", name)[:8]) or "table")


def render(sheet: Sheet, label: str) -> str:
    if not re.fullmatch(r"[\w:.+/ -]+", label):
        raise ValueError(f"label may hold letters, digits, spaces and : . + / - _, not {label!r}")
    # LaTeX numbers the table itself. The paper's number matters only beside the paper's values.
    renumbered = r"\2, compared with the paper's \1" if sheet.parts == WITH_PAPER else r"\2"
    caption = re.sub(r"^(Table \d+)\. (.*)", renumbered, sheet.caption)
    caption = f"{caption.removesuffix('.')}: {sheet.summary}" if sheet.summary else caption
    if sheet.parts == WITH_PAPER:
        sheet = sheet._replace(rows=[*map(_with_quoted_as_papers, sheet.rows)])
    sheet = _with_two_columns(sheet._replace(rows=[part for row in sheet.rows for part in _in_pieces(row)]))
    large, small = (_floats(sheet, caption, label, page) for page in (_JOURNAL, _SMALL))
    return _FIT + (large if large == small else _BY_PAGE.format(large, small))

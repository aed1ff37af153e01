"""Tables as HTML for notebooks and web pages.

All styles are inline, since Jupyter strips style sheets from a notebook that it does not trust. All colours
are translucent, to suit the light and the dark theme. Where even these are stripped, the signs remain.
"""

import html
import re
from typing import NamedTuple

from paperabc.reports import text
from paperabc.reports.tables.cells import spaced
from paperabc.reports.tables.sheet import Sheet, Shown, ShownRow, capitalised, labelled

_ORANGE, _PINK, _GREY = "rgba(230,110,0,0.3)", "rgba(204,121,167,0.3)", "rgba(150,150,150,0.3)"
_TINTS = {"worse": _ORANGE, "better": _PINK, "inconclusive": _GREY, "fails": _ORANGE, "weaker": _GREY}
_HAIRLINE, _RULE = "1px solid rgba(128,128,128,0.25)", "1px solid rgba(128,128,128,0.8)"
_TABLE = (
    "font-size:12px;line-height:1.3;margin:0;border-collapse:collapse;table-layout:auto;text-align:right;"
    "width:auto"
)
_WORDS, _SIGNS = "padding:2px 8px;text-align:left", "padding:2px 3px;text-align:left"
_SHORT = 16  # characters


class _HtmlColumn(NamedTuple):
    is_words: bool
    has_signs: bool
    style: str


def _columns(sheet: Sheet) -> list[_HtmlColumn]:
    """The more columns there are, the closer they stand, so that a notebook 1280 px wide shows them all."""
    left, columns = 16 if len(sheet.columns) <= 7 else 9, []
    for k in range(len(sheet.columns)):
        is_words, has_signs = sheet.is_words(k), sheet.has_signs(k)
        style = _WORDS if is_words else f"padding:2px {1 if has_signs else 5}px 2px {left}px"
        columns.append(_HtmlColumn(is_words, has_signs, style))
    return columns


def _escape(words: str) -> str:
    """Unlike a hyphen, a minus sign does not end a line. MathJax would pair the dollars."""
    kept = re.sub(" †$", "\N{NO-BREAK SPACE}†", text.minus(words))
    return html.escape(kept, quote=False).replace("$", "<span>$</span>")


def _unbroken(words: str) -> str:
    return _escape(words).replace(" ", "\N{NO-BREAK SPACE}")


def _name(words: str) -> str:
    """A few words stay on one line, and so a name such as CMA-ES is not broken at its hyphen."""
    if len(words) > _SHORT:
        return _escape(words)
    return f'<span style="white-space:nowrap">{_escape(words)}</span>' if "-" in words else _unbroken(words)


def _cell(cell: Shown, column: _HtmlColumn, has_second: bool) -> str:
    """Signs get a column of their own, so that the numbers end under each other."""
    tint = f";background:{_TINTS[cell.verdict]}" if cell.verdict in _TINTS else ""
    write = _name if column.is_words else _unbroken
    content = f"<b>{write(cell.first.text)}</b>" if cell.first.bold else write(cell.first.text)
    signs = _unbroken(cell.first.signs)
    if has_second:
        content += (
            f'<br><small style="font-size:11px;opacity:0.65">{write(cell.second.text) or "&nbsp;"}</small>'
        )
        signs += f"<br>{_unbroken(cell.second.signs) or '&nbsp;'}"
    numbers = f'<td style="{column.style}{tint}">{content}</td>'
    return f'{numbers}<td style="{_SIGNS}{tint}">{signs}</td>' if column.has_signs else numbers


def _head(sheet: Sheet, columns: list[_HtmlColumn]) -> str:
    above, start = "", 0
    for name, count in sheet.spans():
        span = count + sum(column.has_signs for column in columns[start : start + count])
        line = f'<div style="border-bottom:{_HAIRLINE}">{_name(name)}</div>' if name else ""
        above += f'<th colspan="{span}" style="padding:2px 6px 0;text-align:center">{line}</th>'
        start += count
    if above:
        above = f"<tr>{'<th></th>' * len(sheet.stub)}{above}</tr>"
    names = [f'<th style="{_WORDS}">{_escape(capitalised(name))}</th>' for name in sheet.stub]
    for name, column in zip(sheet.columns, columns, strict=True):
        style = column.style if column.is_words else f"{column.style};text-align:right"
        names.append(f'<th style="{style}">{_name(name)}</th>')
        names += ['<th style="padding:0"></th>'] * column.has_signs
    return f'<thead style="border-bottom:{_RULE}">{above}<tr>{"".join(names)}</tr></thead>'


def _body(rows: list[ShownRow], columns: list[_HtmlColumn]) -> str:
    lines = []
    for row, labels in labelled(rows):
        is_continued = row.detail or labels[:1] == [""]
        rule = "" if is_continued else f";border-top:{_HAIRLINE}"
        style = f"{_WORDS};padding-left:18px;font-weight:normal" if row.detail else _WORDS
        cells = [f'<th style="{style}">{_name(label)}</th>' for label in labels]
        has_second = row.has_second
        cells += [_cell(cell, column, has_second) for cell, column in zip(row.cells, columns, strict=True)]
        lines.append(f'<tr style="background:transparent{rule}">{"".join(cells)}</tr>')
    return f'<tbody style="border-bottom:{_RULE}">{"".join(lines)}</tbody>' if lines else ""


def _paragraph(content: str, style: str = "") -> str:
    return f'<p style="font-size:12px;margin:4px 0;max-width:860px{style}">{content}</p>' if content else ""


def render(sheet: Sheet) -> str:
    """The totals come first, as a reader of a screen may never reach the last row."""
    columns = _columns(sheet)
    totals, others = [row for row in sheet.rows if row.total], [row for row in sheet.rows if not row.total]
    tints = sheet.signs and f"The others are tinted: {sheet.signs}."
    grid = _head(sheet, columns) + _body(totals, columns) + _body(others, columns)
    return (
        '<div class="paperabc" style="margin:4px 0 12px">'
        + _paragraph(f"<b>{_escape(sheet.caption)}</b>", ";font-size:14px")
        + _paragraph(_escape(sheet.warning), f";padding:4px 8px;background:{_ORANGE}")
        + _paragraph(_escape(spaced(sheet.key, sheet.summary, tints, sheet.marks)))
        + f'<div style="overflow-x:auto"><table style="{_TABLE}">{grid}</table></div>'
        + _paragraph(_escape(sheet.note), ";opacity:0.8")
        + "</div>"
    )


def one_line(sentence: str) -> str:
    return f"<p><i>{_escape(sentence)}</i></p>"

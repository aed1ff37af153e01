"""Tables as HTML that can be read with all its styles, with only the inline ones, or with none.

Jupyter strips style sheets from a notebook that it does not trust, and web viewers may strip every style.
"""

import html
from collections.abc import Sequence

from paperabc.reports import text
from paperabc.reports.stats.verdicts import VERDICTS
from paperabc.reports.tables.cells import SYMBOLS, Entry, Row, Sheet, labelled, spaced, stacked

_LONG = 24  # rows
# A tint, translucent to suit the light and the dark theme, and a square that stands in for it.
_COLOURS = {"match": ("0,158,115", "🟩"), "close": ("86,180,233", "🟦"), "better": ("204,121,167", "🟪")}
_COLOURS |= {"inconclusive": ("150,150,150", "⬜"), "worse": ("230,110,0", "🟧")}
_COLOURS |= {"holds": _COLOURS["match"], "weaker": _COLOURS["close"], "fails": _COLOURS["worse"]}
_STYLE = (
    "div.paperabc{max-height:85vh}@media print{div.paperabc{max-height:none}}"
    "div.paperabc table{margin:0;table-layout:auto;border-collapse:collapse;"
    "font-variant-numeric:tabular-nums}"
    "div.paperabc table tbody tr:nth-child(n){background:none}"
    "div.paperabc table :is(td,th){padding:2px 6px;text-align:right;vertical-align:top;max-width:none}"
    "div.paperabc.pairs table :is(td,th),div.paperabc table tbody th{text-align:left}"
    "div.paperabc thead th{position:sticky;top:0;z-index:1;background:var(--jp-layout-color1,Canvas)}"
    "div.paperabc tr.first{border-top:1px solid #8885}div.paperabc tr.muted{opacity:.75}"
)
_LEFT = ' style="text-align:left"'


def _escape(words: str) -> str:
    """Unlike a hyphen, a minus sign does not end a line. MathJax would pair the dollars."""
    kept = text.minus(words).replace(" †", "\N{NO-BREAK SPACE}†")
    return html.escape(kept).replace("$", "<span>$</span>")


def _cell(entry: Entry, sign_lines: Sequence[int], is_words: bool) -> str:
    lines = [_escape(spaced(*line)) for line in stacked(entry, sign_lines)]
    if not is_words:
        lines = [line.replace(" ", "\N{NO-BREAK SPACE}") for line in lines]
    if entry.bold:
        lines[0] = f"<b>{lines[0]}</b>"
    content = "<br>".join(lines)
    if entry.verdict not in _COLOURS:
        return f"<td{_LEFT if is_words else ''}>{content}</td>"
    tint, square = _COLOURS[entry.verdict]
    stand_in = f'<span style="display:none">{square}\N{WORD JOINER}</span>'
    return f'<td style="background-color:rgba({tint},0.3)">{stand_in}{content}</td>'


def _grid(sheet: Sheet, rows: Sequence[Row]) -> str:
    sign_lines, are_words = sheet.sign_lines(), [sheet.is_words(k) for k in range(len(sheet.columns))]
    head = "".join(
        f"<th{_LEFT if is_left else ''}>{_escape(name)}</th>"
        for name, is_left in zip(
            [*sheet.stub, *sheet.columns], [True] * len(sheet.stub) + are_words, strict=True
        )
    )
    body = []
    for row, labels in labelled(rows):
        opening = '<tr class="first">' if any(labels[:-1] or labels) or not labels else "<tr>"
        body.append('<tr class="muted">' if row.muted else opening)
        body += [f"<th>{_escape(label)}</th>" for label in labels]
        body += [_cell(e, sign_lines, words) for e, words in zip(row.entries, are_words, strict=True)]
        body.append("</tr>")
    classes = "paperabc pairs" if any(entry.sd for entry in sheet.entries()) else "paperabc"
    return (
        f'<div class="{classes}" style="overflow:auto">'
        f'<table style="font-size:12px"><thead><tr>{head}</tr></thead>'
        f"<tbody>{''.join(body)}</tbody></table></div>"
    )


def _verdict_counts(sheet: Sheet) -> list[Row]:
    """Over the cases. A label that takes only a few values, such as the reading, is counted apart."""
    judged = [row for row in sheet.rows if any(SYMBOLS.get(entry.verdict) for entry in row.entries)]
    apart = [
        name != "D" and 1 < len({row.labels[k] for row in judged}) <= 3 for k, name in enumerate(sheet.stub)
    ]
    kinds: dict[tuple[str, ...], list[Row]] = {}
    for row in judged:
        kind = tuple(label if is_apart else "" for label, is_apart in zip(row.labels, apart, strict=True))
        kinds.setdefault(kind[1:], []).append(row)
    rows = []
    for verdict in filter(SYMBOLS.get, VERDICTS):
        for kind, members in kinds.items():
            columns = zip(*(row.entries for row in members), strict=True)
            counts = [sum(entry.verdict == verdict for entry in column) for column in columns]
            if any(counts):
                rows.append(Row((verdict, *kind), [Entry(str(n), verdict) if n else Entry() for n in counts]))
    return rows


def render(sheet: Sheet, fold: bool) -> str:
    totals, others = [row for row in sheet.rows if row.total], [row for row in sheet.rows if not row.total]
    heading = f"<style>{_STYLE}</style><p><b>{_escape(sheet.caption)}</b></p>"
    note = f'<p style="font-size:12px">{_escape(sheet.note)}</p>' if sheet.note else ""
    summary = [*_verdict_counts(sheet), *totals]
    if not (fold and summary and len(others) > _LONG and any(row.muted for row in others)):
        return heading + _grid(sheet, [*totals, *others]) + note
    filled = [k for k in range(len(sheet.columns)) if any(row.entries[k].text for row in summary)]
    summary = [row._replace(entries=[row.entries[k] for k in filled]) for row in summary]
    above = _grid(Sheet("", [""] * len(sheet.stub), [sheet.columns[k] for k in filled], summary, ""), summary)
    invitation = '<summary style="cursor:pointer">Show every number, ours above the printed one</summary>'
    return f"{heading}{above}<details>{invitation}{_grid(sheet, others)}</details>{note}"

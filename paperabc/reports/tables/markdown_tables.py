"""Tables as Markdown, which is also how they print in a console."""

from paperabc.reports import text
from paperabc.reports.tables.cells import spaced
from paperabc.reports.tables.sheet import WITH_SD, Sheet, Shown, labelled


def _cell(cell: Shown) -> str:
    first, second = cell.first, cell.second
    number = f"**{text.markdown(first.text)}**" if first.bold else text.markdown(first.text)
    return spaced(
        number, text.markdown(spaced(first.signs, second.text and f"({second.text})", second.signs))
    )


def render(sheet: Sheet) -> str:
    groups = sheet.groups or [""] * len(sheet.columns)
    headings = [*sheet.stub, *map(spaced, groups, sheet.columns)]
    alignments = [":--" if sheet.is_words(k) else "--:" for k in range(len(sheet.columns))]
    lines = [[*map(text.markdown, headings)], [":--"] * len(sheet.stub) + alignments]
    for row, labels in labelled(sheet.rows):
        lines.append([*map(text.markdown, labels), *map(_cell, row.cells)])
    grid = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    key = "The SD is in brackets." if sheet.parts == WITH_SD else "The paper's numbers are in brackets."
    note = spaced(sheet.warning, key if sheet.has_second else "", sheet.summary, sheet.legend, sheet.note)
    return f"**{text.markdown(sheet.caption)}**\n\n{grid}\n\n{text.markdown(note)}".rstrip() + "\n"

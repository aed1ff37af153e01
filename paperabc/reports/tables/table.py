"""A table that shows itself in Jupyter, and exports to CSV, Markdown, LaTeX and HTML."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from paperabc.files import with_extension, write_atomically
from paperabc.reports import text
from paperabc.reports.tables import html_tables, latex_tables
from paperabc.reports.tables.cells import Entry, Row, Sheet, labelled, spaced

__all__ = ["Entry", "Row", "Table"]


@dataclass(frozen=True, repr=False)
class Table:
    caption: str
    stub: Sequence[str]  # the headings of the rows' labels
    columns: Sequence[str]
    rows: Sequence[Row]
    data: pd.DataFrame  # the same content unrounded, which is what the CSV holds
    note: str = ""
    printed_note: str = ""  # goes on from the note where the printed rows are shown
    verdict_note: str = ""  # likewise for the verdicts
    printed: bool = True  # whether to show the printed rows
    verdicts: bool = True
    label: str = ""  # for LaTeX's \ref

    @classmethod
    def of(
        cls, caption: str, frame: pd.DataFrame, labels: int = 1, digits: int = 3, note: str = ""
    ) -> "Table":
        """From a DataFrame whose first few columns label the rows. A column `verdict` is coloured."""

        def entry(column: str, value: Any) -> Entry:
            if isinstance(value, float) or value is None or value is pd.NA:
                return Entry(text.number(value, digits))
            is_count = isinstance(value, int) and not isinstance(value, bool)
            return Entry(f"{value:,}" if is_count else str(value), str(value) if column == "verdict" else "")

        names = [str(name) for name in frame.columns]
        rows = [
            Row(tuple(map(str, values[:labels])), [*map(entry, names[labels:], values[labels:])])
            for values in frame.astype(object).to_numpy().tolist()
        ]
        return cls(caption, names[:labels], names[labels:], rows, frame, note if rows else "Not run.")

    def with_options(
        self,
        *,
        caption: str | None = None,
        label: str | None = None,
        note: str | None = None,
        printed: bool | None = None,
        verdicts: bool | None = None,
    ) -> "Table":
        """A copy with another caption, LaTeX label or note, or with or without printed rows and verdicts."""
        given: dict[str, Any] = {"caption": caption, "label": label, "note": note}
        given |= {"printed": printed, "verdicts": verdicts}
        changes = {name: value for name, value in given.items() if value is not None}
        for name, value in changes.items():
            if name in ("printed", "verdicts"):
                if value not in (True, False):
                    raise ValueError(f"{name} must be True or False, not {value!r}")
            elif not isinstance(value, str):
                raise ValueError(f"{name} must be text, not {value!r}")
        return replace(self, **changes)

    def _sheet(self) -> Sheet:
        stub, rows = list(self.stub), [row for row in self.rows if self.printed or not row.muted]
        if not self.verdicts:
            rows = [row._replace(entries=[e._replace(verdict="") for e in row.entries]) for row in rows]
        if stub[-1:] == [""] and len({row.labels[-1] for row in rows}) == 1:
            stub, rows = stub[:-1], [row._replace(labels=row.labels[:-1]) for row in rows]
        notes = [self.printed_note if self.printed else "", self.verdict_note if self.verdicts else ""]
        return Sheet(self.caption, stub, self.columns, rows, spaced(self.note, *notes))

    def to_html(self, fold: bool = True, **options: Any) -> str:
        """With `fold`, a long comparison with printed values shows its totals, and the rest on a click."""
        return html_tables.render(self.with_options(**options)._sheet(), fold)

    def to_latex(self, **options: Any) -> str:
        """Floats for a page of one or two columns. They need only the booktabs package."""
        table = self.with_options(**options)
        return latex_tables.render(table._sheet(), table.label or latex_tables.label_for(table.caption))

    def to_markdown(self, **options: Any) -> str:
        sheet = self.with_options(**options)._sheet()
        alignments = [":--" if sheet.is_words(k) else "--:" for k in range(len(sheet.columns))]
        lines = [[*map(text.markdown, (*sheet.stub, *sheet.columns))], [":--"] * len(sheet.stub) + alignments]
        for row, labels in labelled(sheet.rows):
            entries = [("**{}**" if e.bold else "{}").format(text.markdown(str(e))) for e in row.entries]
            lines.append([*map(text.markdown, labels), *entries])
        grid = "\n".join(f"| {' | '.join(line)} |" for line in lines)
        return f"**{text.markdown(sheet.caption)}**\n\n{grid}\n\n{text.markdown(sheet.note)}".rstrip() + "\n"

    def to_csv(self) -> str:
        return text.csv(self.data)

    def save(self, path: str | Path, **options: Any) -> "Table":
        """Write `path` as .csv, .md and .tex, or with the one of these, or .html, that it ends in.

        The options are those of `with_options`. The label defaults to `tab:` and the file's name.
        """
        files = with_extension(path, (".csv", ".md", ".tex"), also=[".html"])
        table = replace(self, label=self.label or latex_tables.label_for(files[0].stem))
        table = table.with_options(**options)
        forms = {".csv": table.to_csv, ".md": table.to_markdown, ".tex": table.to_latex}
        forms[".html"] = lambda: f'<!DOCTYPE html><meta charset="utf-8">{table.to_html(fold=False)}\n'
        contents = {file: forms[file.suffix.lower()]() for file in files}  # a bad option writes nothing
        for file, content in contents.items():
            write_atomically(file, content)
        return self

    def _repr_html_(self) -> str:
        return self.to_html()

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(text.console(self.caption))  # a notebook need not hold each table twice

    def __repr__(self) -> str:
        return text.console(self.to_markdown())

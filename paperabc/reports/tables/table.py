"""A table that shows itself in Jupyter, and exports to CSV, Markdown, LaTeX and HTML."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from paperabc.files import with_extension, write_atomically
from paperabc.reports import text
from paperabc.reports.tables import html_tables, latex_tables, markdown_tables, sheet
from paperabc.reports.tables.cells import Entry, Row, spaced

__all__ = ["Entry", "Row", "Table"]


def _entries(name: str, values: Sequence[Any], digits: int) -> list[Entry]:
    """One column of a DataFrame. If some of its numbers need an exponent, all get one."""
    floats = [value for value in values if isinstance(value, float)]
    write = text.scientific if text.need_exponents(floats, digits) else text.number
    entries = []
    for value in values:
        if isinstance(value, float) or value is None or value is pd.NA:
            entries.append(Entry(write(value, digits)))
        elif isinstance(value, int) and not isinstance(value, bool):
            entries.append(Entry(f"{value:,}"))
        else:
            entries.append(Entry(str(value), verdict=str(value) if name == "verdict" else ""))
    return entries


@dataclass(frozen=True, repr=False)
class Table:
    """A table for a notebook, a web page or a paper of your own.

    It shows itself in Jupyter, and `save` exports it. `data` holds its content unrounded, as a DataFrame.
    A table in which nothing was run is false, and shows as one line.
    """

    caption: str
    stub: Sequence[str]  # the headings of the rows' labels
    columns: Sequence[str]
    rows: Sequence[Row]
    data: pd.DataFrame
    note: str = ""
    printed_note: str = ""  # goes on from the note where the paper's numbers are shown
    verdict_note: str = ""  # likewise for the verdicts
    printed: bool | None = None  # whether to show the paper's numbers; None: everywhere but in LaTeX
    verdicts: bool | None = None  # None: wherever those are shown
    label: str = ""  # for LaTeX's \ref
    groups: Sequence[str] = ()  # for each column, a heading above its own
    summary: str = ""  # one sentence on how many of the paper's numbers reproduce
    marks_note: str = ""  # says what +, = and - mean
    warning: str = ""  # why our numbers cannot be compared with the paper's

    @classmethod
    def of(
        cls, caption: str, frame: pd.DataFrame, labels: int = 1, digits: int = 3, note: str = ""
    ) -> "Table":
        """Make a table from a DataFrame.

        Parameters
        ----------
        caption : str
            The table's title.
        frame : pandas.DataFrame
            Its content. The index is not shown.
        labels : int
            How many of the first columns label the rows.
        digits : int
            The significant digits of its floats.
        note : str
            Text to stand beneath it.
        """
        names = [str(name) for name in frame.columns]
        values = frame.astype(object).to_numpy().tolist()
        columns = [
            _entries(names[k], [line[k] for line in values], digits) for k in range(labels, len(names))
        ]
        rows = [
            Row(tuple(map(str, line[:labels])), [column[position] for column in columns])
            for position, line in enumerate(values)
        ]
        return cls(caption, names[:labels], [*map(sheet.capitalised, names[labels:])], rows, frame, note)

    @property
    def is_empty(self) -> bool:
        """Whether nothing was run for this table."""
        return not self.rows

    def __bool__(self) -> bool:
        return not self.is_empty

    def with_options(
        self,
        *,
        caption: str | None = None,
        label: str | None = None,
        note: str | None = None,
        printed: bool | None = None,
        verdicts: bool | None = None,
    ) -> "Table":
        """Return a copy that is shown and exported differently.

        Parameters
        ----------
        caption : str, optional
            Plain text to stand above the table.
        label : str, optional
            The label for LaTeX's ``\\ref``.
        note : str, optional
            Plain text to stand beneath the table.
        printed : bool, optional
            Show the paper's numbers beneath ours, in the place of our SDs.
        verdicts : bool, optional
            Mark the numbers that do not reproduce.

        Returns
        -------
        Table
            The copy; this table stays as it is.
        """
        given: dict[str, Any] = {"caption": caption, "label": label, "note": note}
        given |= {"printed": printed, "verdicts": verdicts}
        changes = {name: value for name, value in given.items() if value is not None}
        for name, value in changes.items():
            if name in ("printed", "verdicts"):
                if value not in (True, False):
                    raise ValueError(f"{name} must be True or False, not {value!r}")
            elif not isinstance(value, str):
                raise ValueError(f"{name} must be text, not {value!r}")
        return replace(self, **changes, marks_note=self.marks_note if note is None else "")

    @property
    def _has_printed(self) -> bool:
        return any(entry.printed for row in self.rows for entry in row.entries)

    @property
    def _not_run(self) -> str:
        return f"{self.caption}: not run with these parameters."

    def _sheet(self, printed_by_default: bool = True) -> sheet.Sheet:
        printed = printed_by_default if self.printed is None else self.printed
        verdicts = (printed or not self._has_printed) if self.verdicts is None else self.verdicts
        with_paper = printed and self._has_printed
        rows = sheet.shown_rows([row for row in self.rows if printed or not row.muted], with_paper, verdicts)
        has_means = any(entry.sd for row in self.rows for entry in row.entries)
        key = "In each cell, the mean is on top and its standard deviation beneath." if has_means else ""
        if with_paper:
            key = f"In each cell, our {'mean' if has_means else 'number'} is on top and the paper's beneath."
        note = spaced(self.note, self.printed_note if printed else "", self.verdict_note if verdicts else "")
        view = sheet.Sheet(
            self.caption,
            self.stub,
            self.columns,
            self.groups,
            rows,
            parts=sheet.WITH_PAPER if with_paper else sheet.WITH_SD,
            key=key,
            summary=self.summary if verdicts else "",
            signs=sheet.signs_legend(rows) if self.summary else "",
            marks=self.marks_note,
            warning=self.warning,
            note=note if self.rows else "Not run with these parameters.",
        )
        return sheet.without_single_dimension(view)

    def to_html(self, fold: bool = True, **options: Any) -> str:
        """Return the table as an element for a web page.

        Parameters
        ----------
        fold : bool
            Has no effect: every number shows without a click.
        **options
            Those of `with_options`.

        Returns
        -------
        str
            The HTML, with its own styles.
        """
        table = self.with_options(**options)
        return html_tables.render(table._sheet()) if table else html_tables.one_line(table._not_run)

    def to_latex(self, **options: Any) -> str:
        """Return the table as a LaTeX float, which needs only the booktabs package.

        Parameters
        ----------
        **options
            Those of `with_options`. It holds our numbers alone, unless ``printed=True``.

        Returns
        -------
        str
            The source, to paste into a paper.
        """
        table = self.with_options(**options)
        label = table.label or latex_tables.label_for(table.caption)
        return latex_tables.render(table._sheet(printed_by_default=False), label)

    def to_markdown(self, **options: Any) -> str:
        """Return the table as Markdown.

        Parameters
        ----------
        **options
            Those of `with_options`.

        Returns
        -------
        str
            The caption, the table and its note.
        """
        table = self.with_options(**options)
        return markdown_tables.render(table._sheet()) if table else text.markdown(table._not_run) + "\n"

    def to_csv(self) -> str:
        """Return `data` as CSV, with text guarded against a spreadsheet's guesses.

        Returns
        -------
        str
            The unrounded numbers, under a header line.
        """
        return text.csv(self.data)

    def save(self, path: str | Path, **options: Any) -> "Table":
        """Export the table, and return it.

        Parameters
        ----------
        path : str or Path
            A name that ends in .csv, .md, .tex or .html gives that one file. Any other gives the first three,
            and NAME_compared.tex if the table has a paper's numbers and `printed` is not given.
        **options
            Those of `with_options`. The label defaults to ``tab:`` and the file's name.

        Returns
        -------
        Table
            This table, so that a notebook shows it.
        """
        files = with_extension(path, (".csv", ".md", ".tex"), also=[".html"])
        table = replace(self, label=self.label or latex_tables.label_for(files[0].stem))
        table = table.with_options(**options)
        forms = {".csv": table.to_csv, ".md": table.to_markdown, ".tex": table.to_latex}
        forms[".html"] = lambda: f'<!DOCTYPE html><meta charset="utf-8">{table.to_html()}\n'
        contents = {file: forms[file.suffix.lower()]() for file in files}  # a bad option writes nothing
        if len(files) > 1 and table.printed is None:
            compared = files[0].with_name(f"{files[0].stem}_compared.tex")
            if table._has_printed:
                contents[compared] = table.to_latex(printed=True, label=f"{table.label}-compared")
            elif table.is_empty and compared.exists():  # it would pass for a result of these parameters
                contents[compared] = table.to_latex(label=f"{table.label}-compared")
        for file, content in contents.items():
            write_atomically(file, content)
        return self

    def _repr_html_(self) -> str:
        return self.to_html()

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(text.console(self.caption))  # a notebook need not hold each table twice

    def __repr__(self) -> str:
        return text.console(self.to_markdown())

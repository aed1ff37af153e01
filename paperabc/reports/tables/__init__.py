"""Tables, and their forms in HTML, LaTeX, Markdown and CSV."""

from paperabc.reports.tables.cells import Entry, Row
from paperabc.reports.tables.table import Table

__all__ = ["Entry", "Row", "Table"]

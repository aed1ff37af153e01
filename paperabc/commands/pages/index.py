"""The first page: how each paper came out, and the way to its notebook and its exported files."""

import html
import importlib.metadata
from collections.abc import Mapping, Sequence
from pathlib import Path
from urllib.parse import quote

from bs4 import BeautifulSoup

from paperabc.commands import summary
from paperabc.commands.pages import markup
from paperabc.papers.registry import PAPERS
from paperabc.studies.tutorial import START

TITLE = "Five Artificial Bee Colony papers, reproduced"
_WELCOME = (
    "An Artificial Bee Colony is a method of searching for the lowest value of a function. Each paper"
    " proposes a better one. We ran the papers' experiments again, and compared the mean of our runs with"
    " each mean that a paper prints. The two <em>agree</em> if they match within chance, or come close."
)
_FORMATS = {".tex": "LaTeX", ".csv": "CSV", ".md": "Markdown", ".pdf": "PDF", ".png": "PNG", ".json": "JSON"}
_FORMATS |= {".ipynb": "Jupyter"}


def page(folder: Path, titles: Mapping[str, str]) -> str:
    """The index of the folder of one scale. `titles` has the title of each notebook in it, by name."""
    names = sorted(titles, key=lambda name: (name != START, name not in PAPERS))
    parts = [
        f"<h1>{TITLE}</h1><p>{_WELCOME}</p>",
        f"<p>{html.escape(summary.CAVEATS.get(folder.name, ''))}</p>",
        *(_entry(folder / name, titles[name]) for name in names),
        f"<footer><p>Made by paperabc {importlib.metadata.version('paperabc')}. To share these pages, send"
        " this whole folder. They need no network.</p></footer>",
    ]
    return markup.page(TITLE, "\n".join(parts))


def _entry(outputs: Path, title: str) -> str:
    link = _link(outputs / f"{outputs.name}.html", html.escape(title))
    line = html.escape(summary.plain_line(outputs))
    return f'<section class="notebook"><h2>{link}</h2><p>{line}</p>{_exports(outputs)}</section>'


def _exports(outputs: Path) -> str:
    """The files by kind, with the formats of one table or figure side by side."""
    kinds: dict[str, dict[str, list[Path]]] = {"Tables": {}, "Figures": {}, "Data": {}}
    for suffix in _FORMATS:
        for file in outputs.glob(f"*{suffix}"):
            kind = {"table": "Tables", "figure": "Figures"}.get(file.stem.partition("_")[0], "Data")
            kinds[kind].setdefault(file.stem, []).append(file)
    lists = [
        f'<h3>{kind}</h3><ul class="exports">{"".join(_item(files[stem]) for stem in sorted(files))}</ul>'
        for kind, files in kinds.items()
        if files
    ]
    return f"<details><summary>Its tables, figures and data as files</summary>{''.join(lists)}</details>"


def _item(formats: Sequence[Path]) -> str:
    name = html.escape(formats[0].stem)
    previews = [
        _link(file, f'<img loading="lazy" src="{_address(file)}" alt="{name}">')
        for file in formats
        if file.suffix == ".png"
    ]
    captions = [f"{html.escape(_caption(file))}<br>" for file in formats if file.suffix == ".md"]
    links = " · ".join(_link(file, _FORMATS[file.suffix]) for file in formats)
    return f"<li>{''.join(previews)}<b>{name}</b><br>{''.join(captions)}{links}</li>"


def _caption(table: Path) -> str:
    """The first line of a table's Markdown, as plain text."""
    first_line = table.read_text("utf-8").partition("\n")[0]
    return BeautifulSoup(markup.from_markdown(first_line), "html.parser").get_text().strip()


def _link(file: Path, content: str) -> str:
    return f'<a href="{_address(file)}">{content}</a>'


def _address(file: Path) -> str:
    return quote(f"{file.parent.name}/{file.name}")

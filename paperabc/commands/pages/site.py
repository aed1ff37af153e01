"""Writes a page for each executed notebook, and for every document or source file that a link leads to."""

import html
import os
import re
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

import nbformat
from bs4 import BeautifulSoup, Tag

from paperabc.commands.pages import index, markup
from paperabc.files import write_atomically
from paperabc.resources import NOTEBOOKS, project_file

LINKED = "paperabc-files"  # the folder for the project's own files that the notebooks link to


def publish(folder: Path) -> Path:
    """Write the pages of all the notebooks that were executed into a folder, now or earlier.

    Parameters
    ----------
    folder
        The folder of one scale, such as `figures/quick`. It has a subfolder for each notebook.

    Returns
    -------
    Path
        The page to open, `index.html`.
    """
    site = _Site(folder)
    titles = {name: site.write_notebook(name) for name in site.notebooks}
    write_atomically(site.home, index.page(folder, titles))
    return site.home


class _Site:
    """A `source` below is a path from the project's root, against which a file's own links are read."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.home = folder, folder / "index.html"
        names = sorted(path.stem for path in NOTEBOOKS.glob("*.ipynb"))
        self.notebooks = [name for name in names if (folder / name / f"{name}.ipynb").is_file()]
        self.places = {Path("notebooks", f"{n}.ipynb"): folder / n / f"{n}.html" for n in self.notebooks}

    def write_notebook(self, name: str) -> str:
        """Returns its title."""
        source = Path("notebooks", f"{name}.ipynb")
        notebook = nbformat.read(self.places[source].with_suffix(".ipynb"), 4)
        return self._write_page(source, markup.from_notebook(notebook))

    def _write_page(self, source: Path, body: str) -> str:
        content = BeautifulSoup(body, "html.parser")
        heading = content.find("h1")
        title = heading.get_text() if heading else source.stem
        _name_headings(content)
        for link in content.select("a[href]"):
            self._redirect(link, "href", source)
        for image in content.select("img[src]"):
            self._redirect(image, "src", source)
        place = self.places[source]
        way_home = f'<nav><a href="{_address(self.home, place)}">← All notebooks and their files</a></nav>'
        write_atomically(place, markup.page(title, f"{way_home}\n<main>{content}</main>"))
        return title

    def _redirect(self, element: Tag, attribute: str, source: Path) -> None:
        """Point a link at the copy of its target. Where there can be none, its words stay as plain text."""
        url = urlsplit(str(element[attribute]))
        if url.scheme or url.netloc:
            return
        target = Path(os.path.normpath(source.parent / unquote(url.path))) if url.path else source
        if place := self._place_of(target):
            anchor = f"#{_slug(unquote(url.fragment))}" if url.fragment else ""
            element[attribute] = _address(place, self.places[source]) + anchor
        else:
            element.unwrap()

    def _place_of(self, source: Path) -> Path | None:
        """Where a file of the project is in this folder. It is put there when it is first asked for."""
        if source in self.places:
            return self.places[source]
        file = project_file(source)
        if file is None or file.suffix == ".ipynb":  # a notebook that was not executed here
            return None
        copy = self.folder / LINKED / source
        if file.suffix not in (".md", ".py"):
            self.places[source] = copy
            write_atomically(copy, file.read_bytes())
            return copy
        self.places[source] = copy.with_name(f"{copy.name}.html")
        text = file.read_text("utf-8")
        if file.suffix == ".md":
            self._write_page(source, markup.from_markdown(text))
        else:
            self._write_page(source, f"<h1>{html.escape(source.as_posix())}</h1>{markup.from_python(text)}")
        return self.places[source]


def _name_headings(content: BeautifulSoup) -> None:
    for heading in content.select("h1, h2, h3, h4"):
        heading["id"] = _slug(heading.get_text())


def _slug(words: str) -> str:
    """A heading's anchor as GitHub makes it. Jupyter's own anchor for the heading gives the same."""
    return re.sub(r"[^\w\- ]", "", words.strip().lower()).replace(" ", "-")


def _address(target: Path, page: Path) -> str:
    return quote(Path(os.path.relpath(target, page.parent)).as_posix())

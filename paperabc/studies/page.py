"""A study's report: one page that needs no other file, and its tables and figures as files beside it."""

import base64
import html
import importlib.metadata
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from paperabc.experiments.run_set import RunSet, by_problem
from paperabc.files import write_atomically
from paperabc.reports import text
from paperabc.reports.figures.plot import Plot
from paperabc.reports.tables.table import Table
from paperabc.studies import figures, inventory, runs_file, views
from paperabc.studies.control_tests import ControlTests

PANELS_PER_FIGURE = 12
DPI = 200

_STYLE = """
body{font:16px/1.5 system-ui,sans-serif;max-width:72em;margin:2em auto;padding:0 1em;color:#222}
p,li{max-width:52em;overflow-wrap:anywhere} h2{margin-top:1.8em;border-bottom:1px solid #ddd}
figure{margin:1.5em 0} img{max-width:100%} .files,footer{font-size:13px;color:#555}
.held{overflow-x:auto} .held table{border-collapse:collapse;font-size:15px}
.held th,.held td{text-align:left;padding:.2em 1.6em .2em 0} .held th{border-bottom:1px solid #888}
.notes{background:#fff6e0;padding:.6em 1em .6em 2em} div.paperabc{max-height:none!important}
"""


def write(batches: Sequence[RunSet], notes: Sequence[str], control: str, folder: Path) -> Path:
    page = folder / "index.html"
    if (folder / "runs.csv").exists() and not page.exists():
        raise ValueError(f"a report would replace {folder / 'runs.csv'}; choose another folder")
    if not page.exists():  # claims the folder, should the rest be interrupted
        write_atomically(page, "<!DOCTYPE html><p>This report was not finished.</p>\n")
    write_atomically(folder / "runs.csv", runs_file.written(batches))
    gathered = views.evidence_on(batches, control)
    conclusion = views.conclusion(batches, gathered)
    write_atomically(folder / "conclusion.txt", "\n\n".join([*conclusion, *notes]) + "\n")
    title = html.escape(f"Results of {control}")
    version = importlib.metadata.version("paperabc")
    parts = [
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width,initial-scale=1"><link rel="icon" href="data:,">',
        f"<title>{title}</title><style>{_STYLE}</style></head><body><h1>{title}</h1>",
        "<h2>What is compared</h2>",
        _inventory(batches),
        _paragraph(inventory.direction(batches)),
        _notes(notes),
        "<h2>Conclusion</h2>",
        *map(_paragraph, conclusion),
        *_sections(batches, gathered, folder),
        f'<footer><p>By paperabc {version}. Every run is in <a href="runs.csv">runs.csv</a>.</p></footer>',
        "</body></html>\n",
    ]
    write_atomically(page, "\n".join(parts))
    return page


def _sections(batches: Sequence[RunSet], gathered: Sequence[ControlTests], folder: Path) -> Iterator[str]:
    control = gathered[0].control
    if (ranks := views.ranks(gathered)).rows:
        yield "<h2>Ranks and tests</h2>"
        yield _table(ranks, folder / "table_ranks")
    if diagram := views.critical_differences(gathered):
        yield _figure(diagram, folder / "figure_ranks")
    yield "<h2>Final results</h2>"
    yield _table(views.errors(batches, control), folder / "table_errors")
    if (tests := views.tests(gathered)).rows:
        shown = _table(tests, folder / "table_tests")
        yield f"<details><summary>The p-value and effect size of each test</summary>{shown}</details>"
    yield from _panels(figures.boxes, batches, folder / "figure_boxes")
    yield from _progress(batches, folder)


def _progress(batches: Sequence[RunSet], folder: Path) -> Iterator[str]:
    with_curves = [batch for batch in batches if batch.has_checkpoints]
    if not with_curves:
        return
    yield "<h2>Progress</h2>"
    drawn = {batch.method for batch in with_curves}
    if lacking := dict.fromkeys(batch.method for batch in batches if batch.method not in drawn):
        yield _paragraph(f"Without checkpoints, and so without curves: {', '.join(lacking)}.")
    if ecdf := figures.ecdf(batches):
        yield _paragraph(
            "Higher is better. A curve rises only at its checkpoints, so compare one that has few of them at"
            " the top of its steps."
        )
        yield _figure(ecdf, folder / "figure_ecdf")
    yield from _panels(figures.convergence, with_curves, folder / "figure_convergence")


def _panels(draw: Callable[[Sequence[RunSet]], Plot], batches: Sequence[RunSet], stem: Path) -> Iterator[str]:
    """A panel for each problem, in numbered figures if they are too many for one."""
    cases = list(by_problem(batches).values())
    for page, start in enumerate(range(0, len(cases), PANELS_PER_FIGURE), 1):
        part = [batch for case in cases[start : start + PANELS_PER_FIGURE] for batch in case]
        name = stem.name if len(cases) <= PANELS_PER_FIGURE else f"{stem.name}_{page}"
        yield _figure(draw(part), stem.with_name(name))


def _paragraph(words: str) -> str:
    return f"<p>{html.escape(text.minus(words))}</p>"


def _inventory(batches: Sequence[RunSet]) -> str:
    head = "".join(f"<th>{heading}</th>" for heading in inventory.HEADINGS)
    rows = ("".join(f"<td>{html.escape(cell)}</td>" for cell in row) for row in inventory.rows(batches))
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<div class="held"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>'


def _notes(notes: Sequence[str]) -> str:
    items = "".join(f"<li>{html.escape(note)}</li>" for note in notes)
    return f'<h3>How the results were read</h3><ul class="notes">{items}</ul>' if notes else ""


def _links(stem: Path, extensions: Sequence[str]) -> str:
    links = " · ".join(f'<a href="{stem.name}.{ending}">{stem.name}.{ending}</a>' for ending in extensions)
    return f'<p class="files">{links}</p>'


def _table(table: Table, stem: Path) -> str:
    return table.save(stem).to_html(fold=False) + _links(stem, ["tex", "csv", "md"])


def _figure(plot: Plot, stem: Path) -> str:
    plot.save(stem, dpi=DPI)
    picture = base64.b64encode(stem.with_suffix(".png").read_bytes()).decode()
    caption, width = html.escape(plot.caption), round(130 * plot.figure.get_figwidth())
    image = f'<img src="data:image/png;base64,{picture}" alt="{caption}" width="{width}">'
    links = _links(stem, ["pdf", "png"])
    return f"<figure><figcaption><p><b>{caption}</b></p></figcaption>{image}{links}</figure>"

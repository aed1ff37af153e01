"""Notebooks, Markdown and source code as HTML that needs no script. Equations become MathML."""

import html
import re
from pathlib import Path
from typing import Any

from latex2mathml.converter import convert
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

STYLE = Path(__file__).with_name("style.css").read_text("utf-8") + HtmlFormatter().get_style_defs(
    ".highlight"
)

_TAG = re.compile(r"\\tag\{([^{}]*)\}")
# Python puts a path of this machine before a warning, and a line of source after it.
_WARNING = re.compile(r"^.+:\d+: \w*Warning: (.*\n)(?:  .*\n)?", re.MULTILINE)
# nbconvert's bare cells, with the code folded wherever Jupyter would fold it.
_TEMPLATE = """
{%- extends "classic/base.html.j2" -%}
{% block input_group -%}
  {% if cell.metadata.get("jupyter", {}).get("source_hidden") -%}
    <details class="code"><summary>Code</summary>{{ super() }}</details>
  {%- else -%}
    {{ super() }}
  {%- endif %}
{%- endblock input_group %}
"""


class _MathMLRenderer(IPythonRenderer):
    def inline_math(self, body: str) -> str:
        return str(convert(body))

    def block_math(self, body: str) -> str:
        """The equation's number stands at the right margin, as in print."""
        formula = convert(_TAG.sub("", body), display="block")
        number = "".join(f"({html.escape(tag)})" for tag in _TAG.findall(body))
        return f'<span class="equation">{formula}<span>{number}</span></span>'

    def latex_environment(self, name: str, body: str) -> str:
        return self.block_math(f"\\begin{{{name}}}{body}\\end{{{name}}}")


def from_markdown(source: str) -> str:
    """Jupyter's kind of Markdown, with its equations."""
    renderer = _MathMLRenderer(escape=False, exclude_anchor_links=True)
    return MarkdownWithMath(renderer).render(source)


def from_python(source: str) -> str:
    """A highlighted listing."""
    return str(highlight(source, PythonLexer(), HtmlFormatter()))


def from_notebook(notebook: NotebookNode) -> str:
    """The cells and their outputs, without the frame of a page. Warnings are cut to their messages."""
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            if output.get("name") == "stderr":
                output.text = _WARNING.sub(r"\1", output.text)
    settings: dict[str, Any] = {"exclude_input_prompt": True, "exclude_output_prompt": True}
    exporter = HTMLExporter(
        template_name="basic", raw_template=_TEMPLATE, filters={"markdown2html": from_markdown}, **settings
    )
    return exporter.from_notebook_node(notebook)[0]


def page(title: str, body: str) -> str:
    """A whole page. The title is text, and the body is HTML."""
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width,initial-scale=1"><link rel="icon" href="data:,">\n'
        f"<title>{html.escape(title)}</title>\n<style>{STYLE}</style></head>\n<body>\n{body}\n</body></html>\n"
    )

"""Tables and figures that open on a click.

A fold is a plain `<details>` element, which works in JupyterLab, in a notebook that is not trusted, and in
an exported page.
"""

import base64
import html
from typing import Any

from IPython.core.formatters import DisplayFormatter


class Fold:
    """Tables, figures and sentences under one line.

    Parameters
    ----------
    title : str
        What it holds, such as "Tables 8-10".
    remark : str
        What they show, and how that came out.
    *contents : Table, Plot, str or None
        What a click reveals. None is left out, and so is a table or a figure that has no results.
    """

    def __init__(self, title: str, remark: str, *contents: Any) -> None:
        self.title, self.remark = title, remark
        self.contents = [c for c in contents if c is not None and not getattr(c, "is_empty", False)]

    @property
    def is_empty(self) -> bool:
        """Whether no table or figure is left in it."""
        return all(isinstance(content, str) for content in self.contents)

    def to_html(self, with_remark: bool = True) -> str:
        """The fold as a closed `<details>` element.

        Parameters
        ----------
        with_remark : bool
            Whether its line goes on after the title.
        """
        line = f"<b>{html.escape(self.title)}.</b> {html.escape(self.remark) if with_remark else ''}"
        inside = "".join(map(_as_html, self.contents))
        return f'<details><summary style="cursor:pointer">{line.strip()}</summary>{inside}</details>'


def _as_html(content: Any) -> str:
    """As Jupyter would show it."""
    if isinstance(content, str):
        return f"<p>{html.escape(content)}</p>"
    forms, details = DisplayFormatter().format(content)
    if "image/png" not in forms:
        return forms["text/html"]
    picture = forms["image/png"]
    encoded = picture if isinstance(picture, str) else base64.b64encode(picture).decode()
    width = details.get("image/png", {}).get("width")
    size = f' width="{width}"' if width else ""
    return (
        f'<p><img alt="{html.escape(forms["text/plain"])}"{size} src="data:image/png;base64,{encoded}"></p>'
    )

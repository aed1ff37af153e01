"""Computed text for notebooks: sentences, and the source of a move."""

import inspect
import textwrap
from typing import Any

from IPython.display import Markdown

from paperabc.reports.text import markdown


def say(sentence: str) -> Markdown:
    return Markdown(f"**{markdown(sentence)}**")


def source(*functions: Any) -> Markdown:
    """The real code of compiled functions and methods."""
    plain = (getattr(function, "function", None) or inspect.unwrap(function) for function in functions)
    return Markdown("```python\n" + "\n".join(textwrap.dedent(inspect.getsource(f)) for f in plain) + "```")

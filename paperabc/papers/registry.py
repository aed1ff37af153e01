"""Finding a paper by its name."""

from typing import Any

from paperabc import checks
from paperabc.papers import abcmse, abcpw, ael, arena, psabc, sdabc
from paperabc.papers.protocol import Paper

PAPERS = {module.PAPER.name: module.PAPER for module in (abcmse, abcpw, sdabc, ael, psabc)}
PROTOCOLS = PAPERS | {"arena": arena.PAPER}


def as_paper(name: Any) -> Paper:
    typed = str(name).strip().removesuffix(".ipynb")
    by_label = {checks.plain(paper.label): paper for paper in PAPERS.values()}
    return by_label.get(checks.plain(typed)) or PROTOCOLS[checks.one_of("paper", typed, PROTOCOLS)]

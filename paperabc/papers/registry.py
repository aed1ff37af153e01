"""Finding a paper by its name. Any folder here that holds a `protocol.py` is found."""

import importlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Self

from paperabc import checks
from paperabc.replication import parameters, reproduction
from paperabc.replication.protocol import Paper
from paperabc.reports.stats.claims import Claim


def modules(kind: str) -> dict[str, Any]:
    """Each paper's module of this name, such as `claims`, for the papers that have one."""
    names = sorted(path.parent.name for path in Path(__file__).parent.glob(f"*/{kind}.py"))
    return {name: importlib.import_module(f"paperabc.papers.{name}.{kind}") for name in names}


PROTOCOLS: dict[str, Paper] = {name: module.PAPER for name, module in modules("protocol").items()}
CLAIMS = modules("claims")
PAPERS = {name: PROTOCOLS[name] for name in CLAIMS}  # the arena has a protocol, but is no paper


def as_paper(name: Any) -> Paper:
    typed = str(name).strip().removesuffix(".ipynb")
    by_label = {checks.plain(paper.label): paper for paper in PAPERS.values()}
    return by_label.get(checks.plain(typed)) or PROTOCOLS[checks.one_of("paper", typed, PROTOCOLS)]


class Reproduction(reproduction.Reproduction):
    """A paper's protocol at a scale. It takes the parameters of the notebooks, and runs on first use."""

    def __init__(self, paper: str, **typed: Any) -> None:
        super().__init__(as_paper(paper), **typed)

    @classmethod
    def from_notebook(cls, paper: str, namespace: Mapping[str, Any]) -> Self:
        return cls(paper, **parameters.from_notebook(namespace))

    def _claims(self) -> Iterable[Claim]:
        module = CLAIMS.get(self.paper.name)
        return module.claims(self.results) if module else []

    def finding(self) -> str:
        """The main finding, in a sentence or two."""
        module = CLAIMS.get(self.paper.name)
        return module.finding(self.results) if module else ""

"""Finding a paper by its name. Any folder here that holds a `protocol.py` is found."""

import importlib
import importlib.util
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Self

from paperabc import checks
from paperabc.replication import parameters, reproduction, scorecard
from paperabc.replication.figures import Curves, Figures, States
from paperabc.replication.protocol import DESCRIBED, Paper
from paperabc.replication.tables.numbering import Recipes
from paperabc.reports.figures.plot import Plot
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


def _figures(paper: Paper) -> Figures:
    module = f"paperabc.papers.{paper.name}.figures"
    return importlib.import_module(module).FIGURES if importlib.util.find_spec(module) else {}


def _figure_key(typed: Any, figures: Figures) -> int | str:
    """From 3, "3", "Fig. 3" or a name."""
    by_text = {str(key): key for key in figures}
    text = re.sub(r"(?i)^(fig(ure)?[._ ]*)?0*", "", str(typed).strip())
    if text.isdecimal() and text not in by_text:
        drawn = ", ".join(repr(key) for key, figure in figures.items() if callable(figure))
        raise ValueError(f"the paper has no Fig. {text}; choose from {drawn or 'nothing: there is none'}")
    return by_text[checks.one_of("figure", text or typed, by_text)]


class Reproduction(reproduction.BaseReproduction):
    """Repeat a paper's experiments, and make its tables and figures beside the numbers that it prints.

    Nothing is computed until a result is asked for. With the defaults, the runs that ship with paperabc
    serve, so even that is quick.

    Parameters
    ----------
    paper : str
        "abcmse", "abcpw", "sdabc", "ael" or "psabc"; or "arena", where the five meet on CEC2014, and
        likewise "arena_cec2017" or "arena_cec2022".
    scale : {"reference", "quick", "smoke", "paper"}, default "reference"
        How much to run; it sets the defaults of the next five. "reference" is the shipped runs, "quick" a
        small sample that is computed now, "smoke" a tiny one that only shows that all works, and "paper"
        the paper's whole protocol.
    functions : str or list, optional
        The paper's labels or the functions' names, such as "f1, rastrigin" or "f1-f5".
    dims : int, str or list, optional
        The dimensions, such as 30 or "30, 50". One that the paper lacks gets no verdicts.
    algorithms : str or list, optional
        The paper's labels or the methods' names, such as "ABC, sdABC".
    runs : int, optional
        How many runs each algorithm makes on each function.
    max_evals : int, optional
        The evaluations that one run may use. Any budget but the paper's gets no verdicts.
    options : dict or str, optional
        Other settings than the paper's. `{"colony_size": 30}` changes the paper's own algorithm, and
        `{"ABC": {"limit": 100}}` the one with that label; as text, "colony_size=30, ABC.limit=100".
        A changed column is computed anew, is labelled with its settings, and gets no verdict.
    seed : int, default 0
        Every run's random numbers follow from it. The shipped runs have seed 0.
    workers : int, optional
        How many runs are made at once. The default is one on each core.
    scheduler : str, optional
        The address of a Dask scheduler whose workers make the runs, such as "tcp://127.0.0.1:8786".
    fresh : bool, default False
        Whether to compute every run anew, even those that are shipped or stored.
    output_dir : str or pathlib.Path, optional
        Tables and figures are exported to `<output_dir>/<scale>/<paper>/`. The default is "figures".
    store_dir : str or pathlib.Path, optional
        The folder in which finished runs are kept. The default is in the user's cache.
    **unknown
        Any other argument is an error, which says what to write instead.

    Attributes
    ----------
    folder : pathlib.Path
        Where its tables and figures are exported.

    Examples
    --------
    >>> rep = paperabc.Reproduction("abcmse", functions="f1-f5", dims=30)
    >>> rep.forecast()
    '0 evaluations: every run is stored already.'
    >>> table = rep.table(3)  # shows in a notebook, and is exported to rep.folder

    The same algorithm with another colony size:

    >>> mine = paperabc.Reproduction("abcmse", functions="f1", dims=30, runs=5, options={"colony_size": 10})
    >>> set(mine.scores.query("algorithm == 'ABCMSE'").verdict)
    {'none'}
    """

    def __init__(
        self,
        paper: str,
        *,
        scale: str = "reference",
        functions: str | Iterable[str | int] | None = None,
        dims: int | str | Iterable[int] | None = None,
        algorithms: str | Iterable[str] | None = None,
        runs: int | None = None,
        max_evals: int | None = None,
        options: str | Mapping[str, Any] | None = None,
        seed: int = 0,
        workers: int | None = None,
        scheduler: str | None = None,
        fresh: bool = False,
        output_dir: str | Path | None = None,
        store_dir: str | Path | None = None,
        **unknown: Any,
    ) -> None:
        typed = {
            "scale": scale,
            "functions": functions,
            "dims": dims,
            "algorithms": algorithms,
            "runs": runs,
            "max_evals": max_evals,
            "options": options,
            "seed": seed,
            "workers": workers,
            "scheduler": scheduler,
            "fresh": fresh,
            "output_dir": output_dir,
            "store_dir": store_dir,
        }
        super().__init__(as_paper(paper), **typed, **unknown)

    @classmethod
    def from_notebook(cls, paper: str, namespace: Mapping[str, Any]) -> Self:
        """Make a reproduction with the values of a notebook's parameters cell.

        Parameters
        ----------
        paper : str
            The paper's name, such as "sdabc".
        namespace : dict
            The notebook's `globals()`. A name in its parameters cell that is no parameter is an error.

        Returns
        -------
        Reproduction
            As if those values had been passed as arguments.
        """
        return cls(paper, **parameters.from_notebook(namespace))

    def _other_tables(self) -> Recipes:
        name = f"paperabc.papers.{self.paper.name}.tables"
        return importlib.import_module(name).TABLES if importlib.util.find_spec(name) else {}

    def _claims(self) -> Iterable[Claim]:
        module = CLAIMS.get(self.paper.name)
        return module.claims(self.results) if module else []

    def figure(self, number: int | str, reading: Any = DESCRIBED) -> Plot:
        """Draw one of the paper's own figures from our runs, and export it as `figure_03` or the like.

        Parameters
        ----------
        number : int or str
            Its number in the paper, or the name of a figure of ours, such as "move".
        reading : str
            For a figure of curves: "described", "chosen", a reading's name, or "all". Any but the first is
            added to the name of the file.

        Returns
        -------
        Plot
            The figure, which shows itself in a notebook and has `save`.

        Raises
        ------
        ValueError
            For a flowchart, pseudocode or diagram; the message says what that figure is.
        """
        figures = _figures(self.paper)
        key = _figure_key(number, figures)
        figure = figures[key]
        if isinstance(figure, str):
            drawn = ", ".join(repr(name) for name, other in figures.items() if callable(other))
            raise ValueError(f"the paper's Fig. {key} is {figure}, and shows no results; choose from {drawn}")
        if checks.is_blank(reading) or reading == DESCRIBED:
            return self.save(key, figure(self))
        if not isinstance(figure, Curves | States):
            raise ValueError(f"figure {key!r} is the same under every reading; leave `reading` out")
        stem = f"{key:02}" if isinstance(key, int) else key
        words = re.findall(r"[a-z0-9-]+", str(reading).lower())
        return self.save("_".join([stem, *words]), figure(self, reading))

    def finding(self) -> str:
        """Say in one sentence how many of the paper's means for its own algorithm these runs reproduce.

        Returns
        -------
        str
            The count as the paper describes the algorithm, and under any other reading.
        """
        return scorecard.answer(self.results) if self.paper.name in PAPERS else ""

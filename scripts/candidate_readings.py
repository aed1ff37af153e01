"""Every reading that was tried, kept or not."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from paperabc.algorithms import sdabc
from paperabc.algorithms.options import times_size_and_dim
from paperabc.algorithms.psabc import PSI_DRAWS
from paperabc.compiled import virtual
from paperabc.papers.abcpw.variants import NO_COPIES
from paperabc.papers.ael.protocol import PAIRS
from paperabc.papers.sdabc.variants import STALE_SADE, UNBOUNDED_EPSDE
from paperabc.replication.protocol import DESCRIBED

REDRAW, ROULETTE = {"repair": "redraw"}, {"onlooker": "roulette"}


class CrossoverOnly(sdabc.Sdabc):
    """μCR does not learn from current-to-rand, which uses no CR."""

    @virtual
    def note_success(self, i: int) -> None:
        if self.strategy[i] == sdabc.CURRENT_TO_RAND:
            self.adaptation.f_succeeded(self.scale[i])
        else:
            self.adaptation.succeeded(self.scale[i], self.cr[i])


CROSSOVER_ONLY = replace(sdabc.METHODS[0], name="sdabc-crossover-only", build=CrossoverOnly)


class Candidate(NamedTuple):
    algorithm: str
    options: Mapping[str, Any]
    method: Any = None  # in place of the algorithm's own
    base: str = DESCRIBED  # the reading that it changes, and is compared with

    @property
    def change(self) -> str:
        settings = [f"{name}={value}" for name, value in self.options.items()]
        return ", ".join([self.method.name, *settings] if self.method else settings)


def _abcmse() -> Iterator[Candidate]:
    yield Candidate("ABCVSS", {"random_bases": True})
    for label in ("ABCMSE", "ABC", "GABC", "MABC", "ABCBest1", "ABCBest2", "ABCVSS"):
        yield Candidate(label, REDRAW)


def _abcpw() -> Iterator[Candidate]:
    yield Candidate("ABCPW", {}, NO_COPIES, base="three-as-one")
    for options in (
        {"neighbourhood": "distance"},
        {"neighbourhood": "fitness"},
        {"onlooker": "sweep"},
        REDRAW,
    ):
        yield Candidate("ABCPW", options, base="three-as-one")
    for label in ("CABC", "ABCbest", "GABC", "ABC"):
        yield Candidate(label, REDRAW)
        yield Candidate(label, REDRAW | ROULETTE)


def _sdabc() -> Iterator[Candidate]:
    for label in ("ABC", "GABC", "GBABC"):
        yield Candidate(label, REDRAW | ROULETTE)
    yield Candidate("qABC", REDRAW | ROULETTE, base="r=1")
    yield Candidate("DFSABC_elite", REDRAW)  # its onlookers choose among the elite
    yield Candidate("ABCVSS", REDRAW | ROULETTE | {"random_bases": True})
    yield Candidate("GBSO", {"limit": 11})
    yield Candidate("SaDE", {}, STALE_SADE)
    yield Candidate("EPSDE", {}, UNBOUNDED_EPSDE)
    yield Candidate("sdABC", {}, CROSSOVER_ONLY)


def _ael() -> Iterator[Candidate]:
    for base in ("ABC", "GABC", "EABC", "OPIABC"):  # the others have this limit already, or none
        for algorithm in PAIRS[base]:
            yield Candidate(algorithm.label, {"limit": times_size_and_dim()})
    for base in PAIRS:
        yield Candidate(base, REDRAW)
    for base in ("ABC", "ABCM", "GABC", "MABC", "OPIABC"):  # those whose base gains by it
        yield Candidate(f"AEL+{base}", REDRAW)


def _psabc() -> Iterator[Candidate]:
    for psi in PSI_DRAWS:
        for clamp in (0.5, 0.2, 0.1, 0.05):
            if (psi, clamp) != ("per-coordinate", 0.5):
                yield Candidate("PS-ABC", {"psi": psi, "clamp": clamp})
    yield Candidate("PSO", {"clamp": 0.1})


CANDIDATES = {"abcmse": _abcmse, "abcpw": _abcpw, "sdabc": _sdabc, "ael": _ael, "psabc": _psabc}

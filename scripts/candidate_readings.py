"""Every reading that was tried, kept or not."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from paperabc.algorithms import sdabc
from paperabc.algorithms.options import Formula, times_size_and_dim
from paperabc.algorithms.psabc import PSI_DRAWS
from paperabc.compiled import virtual
from paperabc.papers.abcpw.variants import NO_COPIES
from paperabc.papers.ael.protocol import PAIRS
from paperabc.papers.psabc.protocol import BEST_CASE, SMALL_LIMITS
from paperabc.papers.sdabc.variants import STALE_SADE, UNBOUNDED_EPSDE
from paperabc.replication.protocol import DESCRIBED

REDRAW, REFLECT, ROULETTE = {"repair": "redraw"}, {"repair": "reflect"}, {"onlooker": "roulette"}


class CrossoverOnly(sdabc.Sdabc):
    """μCR does not learn from current-to-rand, which uses no CR."""

    @virtual
    def note_success(self, i: int) -> None:
        if self.strategy[i] == sdabc.CURRENT_TO_RAND:
            self.adaptation.f_succeeded(self.scale[i])
        else:
            self.adaptation.succeeded(self.scale[i], self.cr[i])


CROSSOVER_ONLY = replace(sdabc.METHODS[0], name="sdabc-crossover-only", build=CrossoverOnly)


def _in_words(options: Mapping[str, Any]) -> list[str]:
    return [f"{name}={value}" for name, value in options.items()]


@dataclass(frozen=True)
class Candidate:
    """One trial: an algorithm of a paper with some options changed, against the same without the change."""

    algorithm: str
    options: Mapping[str, Any]
    method: Any = None  # in place of the algorithm's own
    fate: str = "not kept"
    reading: str = DESCRIBED  # what both sides share: this reading ...
    given: Mapping[str, Any] = field(default_factory=dict)  # ... and these options
    dim: int | None = None  # None: the paper's lowest, on which readings are chosen
    runs: int | None = None  # None: as many as the paper's

    @property
    def change(self) -> str:
        return ", ".join([*([self.method.name] if self.method else []), *_in_words(self.options)])

    @property
    def setting(self) -> str:
        return ", ".join([*([] if self.reading == DESCRIBED else [self.reading]), *_in_words(self.given)])

    def tested(self, runs_by_dim: Mapping[int, int]) -> Iterator["Candidate"]:
        """This trial and its tests at higher dimensions, for a reading that has left the tables."""
        yield self
        for dim, runs in runs_by_dim.items():
            yield replace(self, dim=dim, runs=runs)


def _abcmse() -> Iterator[Candidate]:
    yield Candidate("ABCVSS", {"random_bases": True})
    for label in ("ABCMSE", "ABC", "GABC", "MABC", "ABCBest1", "ABCBest2", "ABCVSS"):
        yield Candidate(label, REDRAW)
    yield Candidate("ABCMSE", {"onlooker": "inverse"}, fate="a side study")


def _abcpw() -> Iterator[Candidate]:
    fate = "was the reading no-copies; now in the ablation"
    yield from Candidate("ABCPW", {}, NO_COPIES, fate, "three-as-one").tested({30: 25, 60: 25})
    for options in (
        {"neighbourhood": "distance"},
        {"neighbourhood": "fitness"},
        {"onlooker": "sweep"},
        REDRAW,
    ):
        yield Candidate("ABCPW", options, reading="three-as-one")
    for label in ("CABC", "ABCbest", "GABC", "ABC"):
        yield Candidate(label, REDRAW)
        yield Candidate(label, REDRAW | ROULETTE)


def _sdabc() -> Iterator[Candidate]:
    for label in ("ABC", "GABC"):
        yield Candidate(label, REDRAW | ROULETTE)
    replaced = "was the reading {}; replaced by reflect".format
    yield from Candidate("GBABC", REDRAW | ROULETTE, fate=replaced("roulette")).tested({50: 15})
    yield from Candidate("qABC", {"r": 1.0}, fate="was the reading r=1; now with reflect").tested({50: 15})
    yield Candidate("qABC", REDRAW | ROULETTE, given={"r": 1.0})
    fate = "was the reading redraw; failed its test"
    yield from Candidate("DFSABC_elite", REDRAW, fate=fate).tested({50: 15})
    random_bases = REDRAW | ROULETTE | {"random_bases": True}
    yield from Candidate("ABCVSS", random_bases, fate=replaced("random-bases")).tested({50: 15})
    yield Candidate("GBSO", {"limit": 11}, fate="the reading limit=11")
    yield Candidate("SaDE", {}, STALE_SADE, "the reading stale-best")
    yield Candidate("EPSDE", {}, UNBOUNDED_EPSDE, "the reading unbounded")
    yield Candidate("sdABC", {}, CROSSOVER_ONLY)
    # Reflection is one habit of all that we would otherwise clip, and so is judged on their sum.
    yield Candidate("sdABC", REFLECT)
    for label in ("TLBO", "DFSABC_elite"):  # these have no sweeping onlookers
        yield Candidate(label, REFLECT, fate="the reading reflect")
    for label in ("ABC", "GABC", "MABC", "GBABC", "qABC", "SABCGB", "ABCVSS"):
        given = {"r": 1.0} if label == "qABC" else {}
        yield Candidate(label, REFLECT, fate="the reading reflect", given=given)
        yield Candidate(label, REFLECT | ROULETTE, given=given)


def _ael() -> Iterator[Candidate]:
    tests, larger_limit = {50: 51, 100: 6}, {"limit": times_size_and_dim()}
    for label in ("ABC", "AEL+ABC"):
        fate = "was the reading limit=SN·D; replaced by reflect"
        yield from Candidate(label, larger_limit, fate=fate).tested(tests)
    for base in ("GABC", "EABC", "OPIABC"):  # the others have this limit already, or none
        for algorithm in PAIRS[base]:
            yield Candidate(algorithm.label, larger_limit)
    for label in ("ABCM", "AEL+ABCM", "GABC", "AEL+GABC"):
        yield from Candidate(label, REDRAW, fate="was the reading redraw; replaced by reflect").tested(tests)
    for base in ("ABC", "ABCVSS", "EABC", "MABC", "OPIABC", "qABC"):
        yield Candidate(base, REDRAW)
    for base in ("ABC", "MABC", "OPIABC"):  # those whose base gains by it
        yield Candidate(f"AEL+{base}", REDRAW)


def _psabc() -> Iterator[Candidate]:
    for psi, clamp in itertools.product(PSI_DRAWS, (0.5, 0.2, 0.1, 0.05)):
        candidate = Candidate("PS-ABC", {"psi": psi, "clamp": clamp}, given=SMALL_LIMITS)
        if {**candidate.options, **SMALL_LIMITS} == BEST_CASE.options:
            fate = "was the reading best-case; failed its test"
            yield from replace(candidate, fate=fate).tested({100: 20, 500: 10})
        elif (psi, clamp) != ("per-coordinate", 0.5):
            yield candidate
    origin_scout, per_move = {"reading": "origin-scout"}, {"pulls": "per-move"}
    yield Candidate("PS-ABC", origin_scout, fate="the reading origin-scout")
    yield Candidate("PS-ABC", per_move, fate="a side study")
    yield Candidate("PS-ABC", per_move, reading="origin-scout")
    yield Candidate("PSO", {"clamp": 0.1})
    yield Candidate("PSO", per_move, fate="a side study")
    yield Candidate("HPA", per_move)
    yield Candidate("ABC-PS", per_move)
    for edge, fate in (({"edge": "stop"}, "not kept"), ({"edge": "bounce"}, "a side study")):
        yield Candidate("PS-ABC", edge, fate=fate)
        yield Candidate("PS-ABC", edge, fate=fate, reading="origin-scout")
        yield Candidate("PSO", edge, fate=fate)
        yield Candidate("HPA", edge)
    members = {"colony_size": Formula("D", lambda options, dim: dim)}
    yield from Candidate("OXDE", members, fate="was the reading NP=D; failed its test").tested({500: 10})


CANDIDATES = {"abcmse": _abcmse, "abcpw": _abcpw, "sdabc": _sdabc, "ael": _ael, "psabc": _psabc}

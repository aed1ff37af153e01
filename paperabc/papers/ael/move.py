"""AEL's move in two dimensions."""

from collections.abc import Sequence
from dataclasses import replace

from paperabc.replication import moves
from paperabc.reports.figures.plot import Plot

Scene = tuple[float, bool]  # the valley's angle, and whether the colony moves in the eigen system
SCENES = [(0, False), (35, False), (35, True)]


def cases(seed: int = 0, scenes: Sequence[Scene] = SCENES) -> dict[str, moves.Moves]:
    drawn = {}
    for degrees, eigen in scenes:
        stage = moves.Stage("ael+abc", replace(moves.TURNED, degrees=degrees), seed)
        colony = stage.search
        colony.frame.begin_cycle(colony)
        colony.frame.s_natural = 0.0 if eigen else 1.0
        drawn[f"{'eigen' if eigen else 'natural'} axes, valley at {degrees:g}°"] = stage.repeat(colony.visit)
    return drawn


def picture(seed: int = 0, scenes: Sequence[Scene] = SCENES, title: str = "AEL's move") -> Plot:
    return moves.picture(title, cases(seed, scenes))

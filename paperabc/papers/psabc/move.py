"""PS-ABC's three moves in two dimensions, and the scout of the reading `origin-scout`."""

import numpy as np

from paperabc.replication import moves
from paperabc.reports.figures.plot import Plot


def _stage(seed: int, reading: str) -> moves.Stage:
    """Each particle is at its own best point."""
    stage = moves.Stage("psabc", moves.BOWL, seed, reading=reading)
    swarm = stage.search
    swarm.pbest[:], swarm.pbest_f[:] = swarm.x, swarm.f
    swarm.weigh_better_half()
    return stage


def cases(seed: int = 0) -> dict[str, moves.Moves]:
    stage, other = _stage(seed, "described"), _stage(seed, "origin-scout")
    swarm = stage.search
    return {
        "PSO step from rest": stage.repeat(lambda i: swarm.fly(i, 0.0, swarm.b)),
        "onlooker": stage.repeat(swarm.onlooker),
        "scout, as described": stage.repeat(swarm.scout),
        "origin-scout": other.repeat(other.search.scout, origin=np.zeros(2)),
    }


def picture(seed: int = 0) -> Plot:
    return moves.picture("PS-ABC's moves", cases(seed))

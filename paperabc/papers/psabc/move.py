"""PS-ABC's three moves in two dimensions, and the scout of the reading `origin-scout`."""

import numpy as np

from paperabc.replication import moves
from paperabc.reports.figures.adaptive_state import PHASE_COLOURS
from paperabc.reports.figures.plot import Plot, panels
from paperabc.reports.figures.styles import KEY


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


def _along_a_line(seed: int, x: float, pbest: float, gbest: float) -> dict[str, np.ndarray]:
    """The first coordinate of many candidates from each phase, with these three points placed on it."""
    stage = _stage(seed, "described")
    swarm = stage.search
    stage.colony[0, 0] = swarm.x[0, 0] = x
    swarm.pbest[0, 0], swarm.b[0] = pbest, gbest
    phases = {"PSO": lambda i: swarm.fly(i, 0.0, swarm.b), "onlooker": swarm.onlooker, "scout": swarm.scout}
    return {name: stage.repeat(move).candidates[:, 0] for name, move in phases.items()}


def reach(seed: int = 0) -> Plot:
    """The paper's Fig. 1: where each phase can take a particle, in each order of x, pbest and gbest."""
    middle = moves.CENTRE[0]
    orders = {
        "(a) x between pbest and gbest": (middle - 1.2, middle - 2.4, middle),
        "(b) pbest between x and gbest": (middle - 2.4, middle - 1.2, middle),
        "(c) gbest between x and pbest": (middle - 1.2, middle + 1.2, middle),
    }
    title = "How far each of PS-ABC's phases reaches along one coordinate"
    with panels(title, 3, 3, (7 / 3, 1.35), smallest=(2.2, 1.2)) as (plot, axes):
        for ax, (order, places) in zip(axes, orders.items(), strict=True):
            phases = _along_a_line(seed, *places)
            for row, (landed, shade) in enumerate(zip(phases.values(), PHASE_COLOURS, strict=True)):
                ax.plot(landed, row + np.linspace(-0.25, 0.25, len(landed)), ".", color=shade, markersize=1.5)
            for name, place, dashes in zip(("x", "pbest", "gbest"), places, ("-", "--", ":"), strict=True):
                ax.axvline(place, color="black", linestyle=dashes, linewidth=0.8, label=name)
            ax.set_yticks(range(len(phases)), list(phases))
            ax.set(title=order, xlim=(middle - 8, middle + 5), xticks=[], ylim=(2.5, -0.5))
            ax.set(xlabel="one coordinate", ylabel="phase")
        axes[-1].plot([], [], ".", color=KEY, label="one candidate")
    return plot

"""Pictures of one move in two dimensions, from the compiled algorithms themselves."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from paperabc.algorithms.registry import as_method
from paperabc.problems.user import user_problem
from paperabc.reports.figures.plot import Plot, panels

SIZE, TRIES = 24, 250
BUDGET = 10**9  # so large that drawing a picture spends no noticeable share of it
CENTRE, REACH = np.array([-1.5, 2.0]), np.array([4.0, 3.2])  # the optimum, and the half sides of the picture


@dataclass(frozen=True)
class Valley:
    """A quadratic function whose contours are ellipses."""

    degrees: float  # between its long axis and the first coordinate axis
    narrowness: float  # the ratio of the ellipses' axes

    @property
    def axes(self) -> np.ndarray:
        c, s = np.cos(np.radians(self.degrees)), np.sin(np.radians(self.degrees))
        return np.array([[c, s], [-s, c]])

    def __call__(self, points: np.ndarray) -> np.ndarray:
        return np.asarray(((points - CENTRE) @ self.axes.T) ** 2 @ [1.0, self.narrowness**2])

    def colony(self, rng: np.random.Generator) -> np.ndarray:
        """Points along the valley, as selection leaves them. The first is the one that will move."""
        points = rng.normal(size=(SIZE, 2)) * 1.4
        points[0] = 2.0, 0.9
        return np.asarray(CENTRE + points / [1.0, self.narrowness] @ self.axes)


BOWL, TURNED = Valley(0, 1.5), Valley(35, 5)


@dataclass(frozen=True)
class Moves:
    """Many tries of one move from the same state."""

    valley: Valley
    colony: np.ndarray
    candidates: np.ndarray
    landmarks: Mapping[str, np.ndarray] = field(default_factory=dict)

    @property
    def gains(self) -> np.ndarray:
        """The share of the moving point's value that each candidate removes."""
        return np.maximum(1.0 - self.valley(self.candidates) / self.valley(self.colony[0]), 0.0)


class Stage:
    """A compiled search, frozen in a valley: its objective notes each candidate and turns it down."""

    search: Any  # of the method's own class, whose steps a picture calls

    def __init__(self, method: str, valley: Valley, seed: int, progress: float = 0.0, **options: Any) -> None:
        rng = np.random.default_rng(seed)
        self.valley, self.colony = valley, valley.colony(rng)
        self.tried: list[np.ndarray] = []
        problem = user_problem(self._note, [(-20, 20)] * 2)
        self.search = as_method(method).prepare(problem, {"colony_size": SIZE, **options}, BUDGET, rng)
        self._reset()
        self.search.rank()
        self.search.b[:] = self.colony[self.search.f.argmin()]
        self.search.run.best = self.search.f.min()
        self.search.run.evals = SIZE + int(progress * BUDGET)

    def _note(self, point: np.ndarray) -> float:
        self.tried.append(point)
        return np.inf

    def _reset(self) -> None:
        self.search.x[:], self.search.f[:] = self.colony, self.valley(self.colony)

    def repeat(self, move: Callable[[int], object], **landmarks: np.ndarray) -> Moves:
        """Every point that `move` evaluates for member 0, over many tries."""
        self.tried.clear()
        while len(self.tried) < TRIES:
            move(0)
            self._reset()
        return Moves(self.valley, self.colony, np.array(self.tried), landmarks)


def plain_abc(valley: Valley, seed: int) -> Moves:
    stage = Stage("abc", valley, seed)
    return stage.repeat(stage.search.visit)


def _draw(ax: Axes, moves: Moves) -> None:
    valley, (low, high) = moves.valley, (CENTRE - REACH, CENTRE + REACH)
    grid = np.stack(np.meshgrid(*np.linspace(low, high, 100).T), axis=-1)
    levels = valley(moves.colony[0]) * np.array([0.25, 1, 3, 9, 27])
    ax.contour(grid[..., 0], grid[..., 1], valley(grid), levels, colors="#BBBBBB", linewidths=0.6)
    better = moves.gains > 0
    ax.plot(*moves.colony[1:].T, "s", color="#666666", markersize=2, label="the others")
    ax.plot(*moves.candidates[~better].T, "x", color="#E69F00", markersize=3, label="worse candidate")
    ax.plot(*moves.candidates[better].T, ".", color="#0072B2", markersize=4, label="better candidate")
    ax.plot(*moves.colony[0], "*", color="black", mec="white", mew=0.5, markersize=12, label="moving point")
    for name, point in moves.landmarks.items():
        ax.plot(*point, "P", color="#CC79A7", mec="black", mew=0.5, markersize=7, label=name)
    ax.set(aspect="equal", xlim=(low[0], high[0]), ylim=(low[1], high[1]), xticks=[], yticks=[])
    ax.spines[:].set(visible=True, color="#BBBBBB")


def picture(title: str, cases: Mapping[str, Moves]) -> Plot:
    width = min(7.0 / len(cases), 2.6)
    note = "The gain is how much a try lowers the moving point's value; a worse candidate gains 0."
    with panels(title, len(cases), len(cases), (width, 0.8 * width + 0.3), note=note) as (plot, axes):
        for ax, (name, moves) in zip(axes, cases.items(), strict=True):
            _draw(ax, moves)
            ax.set(title=name, xlabel=f"mean gain {moves.gains.mean():.0%}")
    return plot

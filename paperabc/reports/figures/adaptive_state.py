"""Figures of what a method adapts during a run: the shares of its strategies, and its parameters."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from paperabc.experiments.run_set import RunSet
from paperabc.reports.figures import scales, series
from paperabc.reports.figures.panel_grid import EXPLANATION, evenly, panel_width
from paperabc.reports.figures.plot import Plot, panels
from paperabc.reports.figures.series import Identity, Look, Panel, identity
from paperabc.reports.figures.styles import tint

CLEAR_LEAD = 0.03  # by which a strategy's share must exceed the next one's for it to lead
NEARBY = 0.025  # the share of the budget, on either side, over which a lead is judged
RIBBON = 1.08, 1.2  # where the leader is shown, above the stack
WARM_UP = 0.001  # the share of the budget that is left out, as a state is not yet set while a colony starts
_UNDECIDED = "#E4E4E4"
_PROGRESS = ("evals", "nfev", "best", "error")


class Quantity(NamedTuple):
    """One row of panels: a parameter, or a number for each strategy."""

    name: str
    columns: Mapping[str, str]  # of a history, each with its strategy's name
    colours: Sequence[str] = ()  # of the strategies; they differ in lightness too
    stacked: bool = False  # the columns add up to 1


_ABCPW = {"abc": "ABC (Eq. 2)", "abcbest": "best-guided (Eq. 4)", "cabc": "CABC (Eq. 5)"}
_ABCPW_COLOURS = "#4D4D4D", "#F0A070", "#AA3377"
PHASE_COLOURS = "#332288", "#88CCEE", "#E58B3A"  # of PS-ABC
QUANTITIES = (
    Quantity(
        "probability",
        {"p_rand": "rand/1", "p_pbest": "current-to-pbest/1", "p_current_to_rand": "current-to-rand/1"},
        ("#0B5C9C", "#F2C14E", "#2FA98C"),
        stacked=True,
    ),
    Quantity("μF", {"mu_f": ""}),
    Quantity("μCR", {"mu_cr": ""}),
    Quantity("share of choices", {f"chosen_{k}": v for k, v in _ABCPW.items()}, _ABCPW_COLOURS, True),
    Quantity("success rate", {f"success_{k}": v for k, v in _ABCPW.items()}, _ABCPW_COLOURS),
    Quantity(
        "share of moves",
        {"pso": "PSO phase", "onlooker": "onlooker phase", "scout": "scout phase"},
        PHASE_COLOURS,
        stacked=True,
    ),
    Quantity("weight ω", {"omega": ""}),
    Quantity("P(eigen axes)", {"p_eigen": ""}),
)


class StateRow(NamedTuple):
    """A quantity, and the methods whose values of it share a panel."""

    quantity: Quantity
    methods: Sequence[Identity]


def state_columns(run_set: RunSet) -> list[str]:
    """The columns of adaptive state that these runs have recorded."""
    return [name for name in run_set.histories[0] if name not in _PROGRESS] if run_set.has_checkpoints else []


def _rows(run_sets: Sequence[RunSet], names: Mapping[str, str] | None) -> list[StateRow]:
    """Methods share the row of a parameter, but each has its own for its strategies."""
    recorded = {identity(run_set): state_columns(run_set) for run_set in run_sets}
    rows, known = [], set[tuple[Identity, str]]()
    for quantity in QUANTITIES:
        methods = [key for key, columns in recorded.items() if set(quantity.columns) <= set(columns)]
        known |= {(key, column) for key in methods for column in quantity.columns}
        if len(quantity.columns) > 1:
            renamed = {column: (names or {}).get(column) or name for column, name in quantity.columns.items()}
            rows += [StateRow(quantity._replace(columns=renamed), [key]) for key in methods]
        elif methods:
            rows.append(StateRow(quantity, methods))
    for key, columns in recorded.items():  # of a user's own method
        rows += [StateRow(Quantity(name, {name: ""}), [key]) for name in columns if (key, name) not in known]
    return [row for row in rows if names is None or set(row.quantity.columns) & set(names)]


def _evals(run_set: RunSet) -> np.ndarray:
    evals = run_set.checkpoints()
    return evals[evals >= WARM_UP * evals[-1]]


def _means(run_set: RunSet, quantity: Quantity) -> np.ndarray:
    return np.array([run_set.state_at(_evals(run_set), column).mean(axis=0) for column in quantity.columns])


def _ribbon(ax: Axes, evals: np.ndarray, shares: np.ndarray, colours: Sequence[str]) -> None:
    """A strip in the colour of the strategy that leads, on average over a few neighbouring checkpoints."""
    nearby = np.abs(np.subtract.outer(evals, evals)) <= NEARBY * evals[-1]
    shares = shares @ (nearby / nearby.sum(axis=0))
    ordered = np.sort(shares, axis=0)
    leaders = np.where(ordered[-1] - ordered[-2] >= CLEAR_LEAD, shares.argmax(axis=0), len(shares))
    firsts = np.flatnonzero(np.diff(leaders, prepend=-1))
    edges = np.concatenate([[0], (evals[firsts[1:] - 1] + evals[firsts[1:]]) / 2, evals[-1:]])
    shades = [[*colours, _UNDECIDED][leader] for leader in leaders[firsts]]
    stretches = list(zip(edges[:-1], np.diff(edges), strict=True))
    ax.broken_barh(stretches, (RIBBON[0], RIBBON[1] - RIBBON[0]), facecolors=shades, linewidth=0)
    if (leaders == len(shares)).any():
        ax.fill([], [], color=_UNDECIDED, label="none leads clearly", gid=EXPLANATION)


def _stack(ax: Axes, run_set: RunSet, quantity: Quantity) -> None:
    evals, shares = _evals(run_set), _means(run_set, quantity)
    labels = quantity.columns.values()
    ax.stackplot(evals, shares, labels=labels, colors=quantity.colours, edgecolor="white", linewidth=0.3)
    _ribbon(ax, evals, shares, quantity.colours)
    ax.set_yticks([0, 0.5, 1, sum(RIBBON) / 2], ["0", "0.5", "1", "leads"])
    ax.set_ylim(0, RIBBON[1])
    ax.spines["left"].set_bounds(0, 1)


def _strategy_lines(ax: Axes, run_set: RunSet, quantity: Quantity) -> None:
    lines = zip(_means(run_set, quantity), quantity.columns.values(), quantity.colours, strict=True)
    for (line, name, shade), dashes in zip(lines, ("-", "--", "-."), strict=False):
        ax.plot(_evals(run_set), line, dashes, color=shade, label=name)


def _parameter(ax: Axes, run_set: RunSet, column: str, look: Look, is_alone: bool) -> None:
    """The median. A method that is alone shows each run too, as its runs may part ways."""
    evals, shade = _evals(run_set), look.style["color"]
    values = run_set.state_at(evals, column)
    median = np.median(values, axis=0)
    if not is_alone:
        ax.plot(evals, median, label=look.label, markevery=0.3, **look.style)
    elif np.ptp(values, axis=0).max() > 0.01 * np.abs(median).max():
        traces = [np.column_stack([evals, trace]) for trace in values]
        ax.add_collection(LineCollection(traces, color=tint(shade, 0.35), linewidth=0.3, zorder=1))
        ax.plot(evals, median, color=shade, linewidth=1.4, label="median of the runs", gid=EXPLANATION)
        ax.plot([], [], color=tint(shade, 0.5), linewidth=0.5, label="one run", gid=EXPLANATION)
    else:
        ax.plot(evals, median, color=shade, linewidth=1.4)


def _fit_row(axes: Sequence[Axes]) -> None:
    """Give the lines of a row one scale, which is from 0 to 1 where they fill most of that."""
    drawn = [ax.dataLim for ax in axes if np.isfinite(ax.dataLim.intervaly).all()]
    low, high = min((box.y0 for box in drawn), default=0), max((box.y1 for box in drawn), default=1)
    for ax in axes:
        if low >= 0 and 0.5 < high <= 1 + 1e-9:
            ax.set_yticks([0, 0.5, 1], ["0", "0.5", "1"])
            ax.set_ylim(-0.04, 1.04)
        else:
            scales.result_axis(ax, np.array([min(low, 0), high]), logarithmic=False)


def _draw(ax: Axes, row: StateRow, run_sets: Sequence[RunSet], looks: Mapping[Identity, Look]) -> None:
    quantity = row.quantity
    for run_set in run_sets:
        if quantity.stacked:
            _stack(ax, run_set, quantity)
        elif len(quantity.columns) > 1:
            _strategy_lines(ax, run_set, quantity)
        else:
            look, (column,) = looks[identity(run_set)], quantity.columns
            _parameter(ax, run_set, column, look, len(looks) == 1)
    is_one_of_several = len(looks) > 1 and len(quantity.columns) > 1
    ax.set_ylabel(f"{looks[row.methods[0]].label}:\n{quantity.name}" if is_one_of_several else quantity.name)


def strategies(shown: Sequence[Panel], subject: str = "", names: Mapping[str, str] | None = None) -> Plot:
    """Draw the adaptive state: a column of panels for each problem, and a row for each quantity.

    Parameters
    ----------
    shown : sequence of Panel
        The runs on each problem, with their histories.
    subject : str, optional
        The start of the caption; by default it names the methods.
    names : mapping, optional
        Only these columns of the histories are drawn, and their strategies get any names given.
    """
    run_sets = series.all_in(shown)
    looks, rows = series.looks(run_sets), _rows(run_sets, names)
    shown = shown if rows else []
    methods = series.listed(r.label or r.method for r in run_sets) if run_sets else "the algorithm"
    runs = (len(run_set.histories) for run_set in run_sets)
    if subject and any(run_set.label for run_set in run_sets):  # such as one with changed options
        subject = f"{subject}, for {methods}"
    caption = series.caption(subject or f"How {methods} adapted", run_sets, runs)
    heights = [1.4 if row.quantity.stacked or len(rows) == 1 else 0.8 for row in rows]
    across = evenly(len(shown), 5)
    size = panel_width(across), sum(heights) * (1.2 if across <= 2 else 1) + 0.3
    smallest, note = (1.1, 0.75 * size[1]), "\n".join(series.notes(run_sets, names_shown=len(looks) > 1))
    with panels(caption, len(shown), across, size, smallest, note, heights or [1]) as (plot, axes):
        for k, row in enumerate(rows):
            in_row = axes[k :: len(rows)]
            for ax, panel in zip(in_row, shown, strict=True):
                _draw(ax, row, [r for r in panel.run_sets if identity(r) in row.methods], looks)
                ax.set_title(panel.title if k == 0 else "")
                ax.tick_params(labelbottom=k == len(rows) - 1)
            if not row.quantity.stacked:
                _fit_row(in_row)
        scales.count_axes(axes)
    return plot

"""The sdABC notebook's own tables and figures."""

import warnings

import numpy as np
import pandas as pd

from paperabc.papers.sdabc.protocol import COMPARISONS
from paperabc.papers.sdabc.timing import measure
from paperabc.problems import solar
from paperabc.problems.data import loader
from paperabc.replication import figures
from paperabc.replication.outcome import Outcome
from paperabc.replication.protocol import DESCRIBED
from paperabc.replication.published import printed
from paperabc.replication.reproduction import BaseReproduction
from paperabc.replication.timing import timings
from paperabc.reports import text
from paperabc.reports.figures.plot import SERIES, Plot, colour, panels
from paperabc.reports.stats.standings import Standings
from paperabc.reports.tables.table import Entry, Row, Table

_MODELS = {"SDM": "single-diode model", "DDM": "double-diode model"}
_RISING = ("F4CEC2015", "F10CEC2015")


def means_of(rep: BaseReproduction, first_table: int) -> dict[str, tuple[int, pd.DataFrame]]:
    """The means behind one comparison's ranks: at both dimensions, and in each view that was run."""
    cases = {}
    for level in rep.paper.levels:
        for view, names in rep.results.views([*COMPARISONS[first_table][1].split(), "sdABC"]).items():
            means = rep.results.field(level, list(names.values()))
            if view == DESCRIBED:
                cases[f"D = {level}"] = level, means
            elif len(means):
                cases[f"D = {level}, {view}"] = level, means
    return cases


def rank_diagram(rep: BaseReproduction, first_table: int, chosen: bool = False) -> Plot:
    """Draw the mean ranks of one comparison, at both dimensions.

    Parameters
    ----------
    rep : Reproduction
        The runs of the sdABC paper.
    first_table : int
        The comparison, by the number of its first table of results.
    chosen : bool
        Whether the rivals are ranked under their second readings, and not as described.
    """
    kind, rivals = COMPARISONS[first_table]
    fields = rep.results.views([*rivals.split(), "sdABC"])
    cases = {
        f"D = {level}": rep.results.field(level, list(versions.values()))
        for level in rep.paper.levels
        for view, versions in fields.items()
        if (view != DESCRIBED) == chosen
    }
    title = f"sdABC and the {kind}" + (", with the rivals' second readings" if chosen else "")
    return figures.ranks(rep, title, cases)


def crossover_rates(rep: BaseReproduction) -> Plot:
    """Draw μCR in every single run, on the two functions where the paper reports that it rises.

    Parameters
    ----------
    rep : Reproduction
        The runs of the sdABC paper.
    """
    outcomes = [o for o in rep.drawn("adaptation") if o.experiment.function.label in _RISING]
    title = f"μCR in each run of sdABC.{rep.results.stand_in_note()}".rstrip(".")
    with panels(title, len(outcomes), 2, (3.5, 2.1)) as (plot, axes):
        for ax, outcome in zip(axes, outcomes, strict=True):
            evals, rates = outcome.history("mu_cr")
            ax.plot(evals / 1000, rates.T, color=colour("sdabc"), linewidth=0.6, alpha=0.5)
            ax.set(title=outcome.experiment.function.label, ylim=(0, 1))
            ax.set(xlabel="evaluations (thousands)", ylabel="μCR")
    return plot


def swapped_places(rep: BaseReproduction, first_table: int, level: int = 30) -> Table:
    """Which column keeps sdABC from its printed place: each in turn is replaced by the printed one."""
    results, labels = rep.results, [*COMPARISONS[first_table][1].split(), "sdABC"]
    cases = results.cases(level, quoted=results.quoted(labels))
    ours = [
        {label: s for label in labels if (s := results.sample(case, label, comparable=True))}
        for case in cases
    ]
    theirs = [
        {label: s for label in labels if (s := results.printed.at(case, label).sample())} for case in cases
    ]
    swaps = {"none": [], **{label: [label] for label in labels}, "all": labels}
    rows = []
    for name, swapped in swaps.items() if all(len(line) == len(labels) for line in ours) else ():
        lines = [a | {label: b[label] for label in swapped} for a, b in zip(ours, theirs, strict=True)]
        ranks = Standings(labels, lines).ranks.mean()
        rows.append((name, ranks["sdABC"], int(ranks.rank(method="min")["sdABC"])))
    frame = pd.DataFrame(rows, columns=["column taken from the paper", "sdABC's mean rank", "its place"])
    return Table.of(f"sdABC's place at D = {level} when printed columns replace ours", frame)


def complexity(rep: BaseReproduction) -> dict[int, Table]:
    measured, where = timings(rep, measure)
    tables = {}
    for number, level in zip((21, 22), rep.paper.levels, strict=True):
        ours = measured[measured.dim == level].set_index("algorithm")
        theirs = printed("sdabc", table=number).pivot(index="algorithm", columns="statistic", values="value")
        frame = ours[["t0", "t1", "t2"]].rename(columns=str.upper)
        frame["complexity"] = (ours.t2 - ours.t1) / ours.t0
        frame = frame.assign(**{"printed T2": theirs.t2, "printed complexity": theirs.complexity})
        note = (
            f"Times are in seconds, {where}. T0 is that of a fixed loop of arithmetic, T1 that of"
            f" {measured.evals.max():,} evaluations of F1, and T2 the mean of 5 runs with as many."
            " The complexity is (T2 − T1)/T0."
        )
        note += " The data are stand-ins." if ours.stand_in.any() else ""
        frame = frame.rename(rep.results.marked).reset_index()
        rows = []
        for name, *times, their_t2, their_complexity in frame.itertuples(index=False):
            stated = theirs.t0.max(), theirs.t1.max(), their_t2, their_complexity
            entries = [
                Entry(text.number(a), printed=text.number(b)) for a, b in zip(times, stated, strict=True)
            ]
            rows.append(Row((name,), entries))
        caption, headings = f"Table {number}. Complexity at D = {level}", ["T0", "T1", "T2", "Complexity"]
        tables[number] = Table(
            caption, ["algorithm"], headings, rows, frame, note, "The paper's times are of MATLAB."
        )
    return tables


def _best_point(outcome: Outcome) -> np.ndarray:
    return np.asarray(min(outcome.runs, key=lambda run: run.best).x)


def best_fits(rep: BaseReproduction) -> Table:
    rows = []
    for outcome in rep.drawn("fits"):
        e, x, (low, high) = outcome.experiment, _best_point(outcome), outcome.cell.problem.bounds.T
        names = np.array(solar.PARAMETERS[e.function.label.lower()])
        values = ", ".join(f"{name} = {value:.4g}" for name, value in zip(names, x, strict=True))
        at_bound = ", ".join(names[high - x <= 1e-4 * (high - low)]) or "none"
        rows.append(
            (e.function.label, e.variant, outcome.statistics["best"], at_bound, values, len(outcome.runs))
        )
    frame = pd.DataFrame(
        rows, columns=["model", "bounds", "least RMSE", "on an upper bound", "parameters", "runs"]
    )
    return Table.of("sdABC's best fit within each box", frame, 2, 5, rep.results.stand_in_note("bounds"))


def fitted_curves(rep: BaseReproduction) -> Plot:
    outcomes, celsius = rep.drawn("fits"), solar.DEVICES["pvm752"][0]
    models = list(dict.fromkeys(outcome.experiment.function.label for outcome in outcomes))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", loader.StandInWarning)
        data = loader.load("pvm752")
    is_fitted = all(outcome.cell.problem.stand_in == data.stand_in for outcome in outcomes)
    kind = "a stand-in curve" if data.stand_in and is_fitted else "the PVM 752 cell"
    title = f"sdABC's best fits to {kind}" + ("" if is_fitted else "; its points need `paperabc data`")
    voltage, current = data.arrays["curve"].T
    volts = np.linspace(voltage.min(), voltage.max(), 200) if is_fitted else np.linspace(0, 1, 200)
    with panels(title, len(models), 2, (3.5, 2.3)) as (plot, axes):
        for ax, model in zip(axes, models, strict=True):
            if is_fitted:
                origin = "stand-in data" if data.stand_in else "measured"
                ax.plot(voltage, current, "o", color="#444444", mfc="none", markersize=4, label=origin)
            for outcome in (o for o in outcomes if o.experiment.function.label == model):
                box = outcome.experiment.variant
                fitted = solar.model_current(_best_point(outcome), volts, celsius)
                dashes, shade = ("-", colour("sdabc")) if box == "cell" else ("--", SERIES[5])
                ax.plot(volts, fitted, dashes, color=shade, label=f"fit within the '{box}' bounds")
            ax.set(title=_MODELS[model], xlabel="voltage (V)", ylabel="current (A)")
    return plot

"""sdABC: a colony whose bees use three differential strategies, chosen by their recent gains."""

import math

import numpy as np

from paperabc.algorithms.colony import Colony, colony_options
from paperabc.algorithms.differential import Adaptation, Differential
from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import Options, added_choice, probability, real
from paperabc.compiled import Indices, Vector, compiled, method, virtual
from paperabc.compiled.arrays import accumulate, fill

RAND, PBEST, CURRENT_TO_RAND = range(3)


@compiled
def update_probabilities(pa: Vector, gains: Vector, evals: Vector, pa_min: float) -> None:
    """Eq. 9, from each strategy's Δf and ΔFes. Without a finite gain, `pa` stays as it is."""
    total = 0.0
    for k in range(3):
        total += gains[k] / max(evals[k], 1.0)
    if 0.0 < total < math.inf:
        for k in range(3):
            pa[k] = pa_min + (1.0 - 3.0 * pa_min) * (gains[k] / max(evals[k], 1.0) / total)


class Sdabc(Colony):
    de: Differential
    adaptation: Adaptation
    halfway: bool  # JADE's repair, in place of the colony's
    pa_min: float
    p_best: float  # the share of sources from which pbest is drawn
    pa: Vector
    wheel: Vector
    gains: Vector  # Δf of each strategy in this cycle
    spent: Vector  # ΔFes
    strategy: Indices  # of each source, with its F and CR
    scale: Vector
    cr: Vector

    def __init__(self, run: Evaluator, options: Options) -> None:
        super().__init__(run, options)
        self.de, self.adaptation = Differential(self), Adaptation(self.rng, options["c"])
        self.halfway = options["repair"] == "halfway"
        self.limit -= 1  # line 38 abandons a source at the limit, not beyond it
        run.state[:] = 1 / 3, 1 / 3, 1 / 3, 0.5, 0.5  # Eq. 8
        self.pa = run.state[:3]
        self.wheel, self.gains, self.spent = np.zeros((3, 3))
        self.strategy = np.zeros(self.size, np.int64)
        self.scale, self.cr = np.zeros((2, self.size))

    @virtual
    def cycle(self) -> None:
        accumulate(self.pa, self.wheel)
        for i in range(self.size):
            self.strategy[i] = self.spin(self.wheel)
            self.scale[i], self.cr[i] = self.adaptation.draw_f(), self.adaptation.draw_cr()
        self.rank()
        self.employed_phase()
        self.rank()
        self.onlooker_phase()
        self.scout_phase()
        self.adapt()

    @method
    def adapt(self) -> None:
        update_probabilities(self.pa, self.gains, self.spent, self.pa_min)
        fill(self.gains, 0.0)
        fill(self.spent, 0.0)
        self.adaptation.update()
        self.run.state[3], self.run.state[4] = self.adaptation.mu_f, self.adaptation.mu_cr

    @virtual
    def visit(self, i: int) -> bool:
        de, u, k, f, cr, before = self.de, self.v, self.strategy[i], self.scale[i], self.cr[i], self.f[i]
        if k == RAND:
            de.rand_1(i, f, u)  # Eq. 5
        elif k == PBEST:
            de.current_to_pbest_1(i, self.p_best, f, u)  # Eq. 6
        else:
            de.current_to_rand_1(i, f, u)  # Eq. 7
        if k != CURRENT_TO_RAND:
            de.crossover(i, cr, u)
        if self.halfway:
            de.halfway_back(i, u)
        else:
            self.repair(u)
        value = self.run.evaluate(u)
        self.spent[k] += 1.0
        accepted = self.judge(i, value)
        if accepted:
            self.gains[k] += before - value
            self.note_success(i)
            de.remember(self.x[i])
            self.replace(i, u, value)
        return accepted

    @virtual
    def note_success(self, i: int) -> None:
        self.adaptation.succeeded(self.scale[i], self.cr[i])


METHODS = [
    Method(
        "sdabc",
        "sdABC",
        Sdabc,
        colony_options(smallest=4, onlooker="roulette")
        | {"repair": added_choice("halfway", "clip", "redraw", "reflect")}
        | {"pa_min": real(0.2, 0, 1 / 3), "p_best": probability(0.05), "c": probability(0.1)},
        citation="Chen, Tianfield & Li 2019 (recalled), Self-adaptive differential ABC algorithm",
        evidence="follows the paper's Algorithm 1, with Δf as in its text and JADE's p, c and repair",
        state=("p_rand", "p_pbest", "p_current_to_rand", "mu_f", "mu_cr"),
    )
]

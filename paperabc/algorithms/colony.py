"""The one colony loop: the reference ABC (Karaboga 2005), whose steps a variant overrides."""

import numpy as np

from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.optimizer import Optimizer
from paperabc.algorithms.options import (
    Formula,
    Option,
    Options,
    added_choice,
    choice,
    colony_size,
    integer,
    times_size_and_dim,
)
from paperabc.compiled import Indices, Struct, Vector, inlined, method, virtual
from paperabc.compiled.arrays import argmin, copy
from paperabc.compiled.matrices import aligned


@inlined
def fitness(f: float) -> float:
    return 1.0 / (1.0 + f) if f >= 0.0 else 1.0 - f


class Frame(Struct):
    """The coordinate system in which a colony moves. This is the natural one; AEL brings another."""

    @virtual
    def begin_cycle(self, colony: "Colony") -> None:
        pass

    @virtual
    def propose(self, colony: "Colony", i: int) -> None:
        """Write a candidate for source i to `colony.v`."""
        copy(colony.x[i], colony.v)
        colony.move(i)

    @virtual
    def learn(self, colony: "Colony", i: int, accepted: bool) -> None:
        pass


class Colony(Optimizer):
    """SN food sources `x`, with employed bees, onlookers and at most one scout per cycle."""

    v: Vector  # the candidate
    trials: Indices  # failed moves on each source since it last improved
    p: Vector  # the onlookers' probabilities, or their running sums for the roulette
    limit: int
    on_fitness: bool  # greedy selection compares 1/(1+f), which cannot see changes below 1e-16
    roulette: bool
    by_inverse: bool  # the roulette weighs a source by 1/f, and not by its fitness
    redraw: bool
    reflecting: bool
    spares_best: bool  # the scout never abandons the best source
    onlooking: bool  # which phase the current move belongs to
    frame: Frame
    in_place: bool  # each move changes one natural coordinate, so a source need not be copied

    def __init__(self, run: Evaluator, options: Options) -> None:
        super().__init__(run, options)
        self.v = aligned(np.zeros(self.dim))
        self.trials = np.zeros(self.size, np.int64)
        self.p = np.zeros(self.size)
        self.on_fitness = options.get("selection") == "fitness"
        self.roulette = options.get("onlooker") in ("roulette", "inverse")
        self.by_inverse = options.get("onlooker") == "inverse"
        self.redraw = options.get("repair") == "redraw"
        self.reflecting = options.get("repair") == "reflect"
        self.spares_best = options.get("scout") == "spare-best"
        self.frame = Frame()

    def execute(self) -> None:
        self.in_place = self.compiled_method("move") is Colony.move and type(self.frame) is Frame
        super().execute()

    # What a variant may override, from the smallest step to the largest.

    @virtual
    def equation(self, i: int, j: int) -> float:
        """The search equation: the new value of coordinate j of source i."""
        return self.reference_equation(i, j)

    @virtual
    def move(self, i: int) -> None:
        """Change `v`, which starts as a copy of source i."""
        j = self.pick(self.dim)
        self.v[j] = self.equation(i, j)

    @virtual
    def learn(self, i: int, accepted: bool) -> None:
        """Hear whether the last move on source i was accepted."""

    @virtual
    def employed(self, i: int) -> None:
        self.visit(i)

    @virtual
    def onlooker(self, i: int) -> None:
        self.visit(i)

    @virtual
    def scout(self, i: int) -> None:
        self.restart(i)

    @virtual
    def start(self) -> None:
        self.uniform_start()

    @virtual
    def cycle(self) -> None:
        self.employed_phase()
        self.onlooker_phase()
        self.scout_phase()

    @virtual
    def search(self) -> None:
        self.start()
        while True:
            self.frame.begin_cycle(self)
            self.cycle()

    # The parts that variants share.

    @method
    def reference_equation(self, i: int, j: int) -> float:
        k = self.partner(i)
        return self.x[i, j] + self.phi() * (self.x[i, j] - self.x[k, j])

    @method
    def repair(self, point: Vector) -> None:
        if self.redraw:
            self.redraw_outside(point)
        elif self.reflecting:
            self.reflect(point)
        else:
            self.clip(point)

    @method
    def judge(self, i: int, value: float) -> bool:
        """Greedy selection: whether a candidate of this value takes the place of source i."""
        f = self.f
        if value < f[i] and (not self.on_fitness or fitness(value) > fitness(f[i])):
            f[i], self.trials[i] = value, 0
            return True
        self.trials[i] += 1
        return False

    @method
    def select(self, i: int, value: float) -> bool:
        """Greedy selection between source i and the candidate `v`, which has this value."""
        accepted = self.judge(i, value)
        if accepted:
            copy(self.v, self.x[i])
        return accepted

    @method
    def repaired(self, j: int, value: float) -> float:
        """`repair`, for one coordinate."""
        if self.low[j] <= value <= self.high[j]:
            return value
        if self.redraw:
            return self.uniform_coordinate(j)
        if self.reflecting:
            value = 2.0 * (self.high[j] if value > self.high[j] else self.low[j]) - value
            if self.low[j] <= value <= self.high[j]:
                return value
        return self.high[j] if value > self.high[j] else self.low[j]

    @virtual
    def visit(self, i: int) -> bool:
        """One bee's work on source i: move, evaluate, select."""
        if self.in_place:
            source, j = self.x[i], self.pick(self.dim)
            old, source[j] = source[j], self.repaired(j, self.equation(i, j))
            accepted = self.judge(i, self.run.evaluate(source))
            if not accepted:
                source[j] = old
        else:
            self.frame.propose(self, i)
            self.repair(self.v)
            accepted = self.select(i, self.run.evaluate(self.v))
            self.frame.learn(self, i, accepted)
        self.learn(i, accepted)
        return accepted

    @method
    def employed_phase(self) -> None:
        self.onlooking = False
        for i in range(self.size):
            self.employed(i)

    @method
    def weigh_sources(self) -> None:
        """Set `p`: running sums in proportion to fit/Σfit for the roulette, else 0.9·fit/max + 0.1."""
        p, f, top, total = self.p, self.f, 0.0, 0.0
        for i in range(self.size):
            p[i] = fitness(f[i])
            top = max(top, p[i])
        for i in range(self.size):
            share = p[i] / top if top > 0.0 else 1.0
            total += share
            p[i] = total if self.roulette else 0.9 * share + 0.1

    @method
    def weigh_by_inverse(self) -> None:
        """Set `p` to running sums in proportion to 1/f. Sources at 0 share all the onlookers."""
        p, f, total = self.p, self.f, 0.0
        least = f[argmin(f)]
        for i in range(self.size):
            total += 1.0 if f[i] == least else least / f[i]
            p[i] = total

    @method
    def onlooker_phase(self) -> None:
        self.onlooking = True
        if self.by_inverse and self.f[argmin(self.f)] >= 0.0:  # 1/f is no weight for a negative f
            self.weigh_by_inverse()
        else:
            self.weigh_sources()
        i = -1
        for _ in range(self.size):
            if self.roulette:
                i = self.spin(self.p)
            else:
                while True:  # sweep on, until a source attracts this onlooker
                    i = i + 1 if i + 1 < self.size else 0
                    if self.rng.random() < self.p[i]:
                        break
            self.onlooker(i)

    @method
    def scout_phase(self) -> None:
        trials, tired = self.trials, 0
        for i in range(self.size):
            if trials[i] >= trials[tired]:
                tired = i
        if trials[tired] > self.limit:
            if not (self.spares_best and tired == argmin(self.f)):
                self.scout(tired)
            trials[tired] = 0


def colony_options(
    size: int = 50,
    smallest: int = 2,
    limit: int | Formula | None = None,
    selection: str = "objective",
    onlooker: str = "sweep",
    without: tuple[str, ...] = (),
) -> dict[str, Option]:
    """The options of the shared loop, with a variant's defaults. `limit` defaults to SN·D."""
    options = {
        "colony_size": colony_size(size, smallest),
        "limit": integer(times_size_and_dim() if limit is None else limit),
        "selection": choice(selection, *{"objective", "fitness"} - {selection}),
        "onlooker": choice(onlooker, *sorted({"sweep", "roulette", "inverse"} - {onlooker})),
        "repair": choice("clip", "redraw", "reflect"),
        "scout": added_choice("any", "spare-best"),
    }
    return {name: option for name, option in options.items() if name not in without}


METHODS = [
    Method(
        "abc",
        "ABC",
        Colony,
        colony_options(selection="fitness"),
        citation="Karaboga 2005, TR06, Erciyes University; Karaboga & Basturk 2007, J. Global Optim. 39:459",
        evidence="follows the authors' 2009 MATLAB code",
    )
]

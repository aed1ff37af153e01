"""AEL: adaptive encoding learning, which lets any colony move along the axes of its own covariance."""

import functools
from dataclasses import replace

import numpy as np

from paperabc import checks
from paperabc.algorithms import colony as reference
from paperabc.algorithms.colony import Colony, Frame
from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import Formula, Option, Options, integer, real
from paperabc.algorithms.rivals import abcm, abcvss, eabc, gabc, mabc_gao, opiabc, qabc
from paperabc.compiled import Matrix, Vector, method, packs, virtual
from paperabc.compiled.arrays import combine, copy, mean_of_rows
from paperabc.compiled.eigen import EigenSolver
from paperabc.compiled.packmath import at_least, lane_max

NATURAL, EIGEN = 0, 1
MAX_DIM = 1_000  # each cycle costs D³


class EigenFrame(Frame):
    """Makes each move in the natural or the eigen coordinate system, by their recent success."""

    solver: EigenSolver  # its axes are the columns of R
    rotation: Matrix  # R
    encoded_x: Matrix  # x·R for each source
    encoded_b: Vector
    encoded_best: float  # the value of the point behind `encoded_b`
    deviations: Matrix  # of the best half of the colony from its mean
    scratch: Vector
    weights: Vector
    successes: Matrix  # ns, by system, for each of the last LP cycles
    cycles: int
    xi: float  # ξ
    s_natural: float
    system: int  # of the current move

    def __init__(self, colony: Colony, options: Options) -> None:
        dim, half = checks.whole_number("dim, for AEL,", colony.dim, 1, MAX_DIM), max(colony.size // 2, 2)
        self.solver, self.rotation, self.encoded_x = EigenSolver(dim), np.eye(dim), np.zeros_like(colony.x)
        self.encoded_b, self.scratch = np.zeros((2, dim))
        self.deviations, self.weights = np.zeros((half, dim)), np.zeros(half)
        self.successes = np.zeros((options["learning_period"], 2))
        self.xi, self.s_natural = options["xi"], 0.5
        colony.run.state[-1] = 0.5

    @virtual
    def begin_cycle(self, colony: Colony) -> None:
        ns = self.successes
        if self.cycles >= len(ns):
            natural, eigen = ns[:, NATURAL].sum(), ns[:, EIGEN].sum()
            self.s_natural = natural / (natural + eigen + self.xi)  # Eq. 18
            colony.run.state[-1] = 1.0 - self.s_natural
        self.cycles += 1
        ns[self.cycles % len(ns), NATURAL] = ns[self.cycles % len(ns), EIGEN] = 0.0
        self.find_axes(colony)
        for i in range(colony.size):
            combine(colony.x[i], self.rotation, self.encoded_x[i])  # Eqs. 14 and 15
        self.encoded_best = np.nan

    @method
    def find_axes(self, colony: Colony) -> None:
        deviations, mean, largest = self.deviations, self.scratch, 1e-300
        colony.rank()
        mean_of_rows(colony.x, colony.order[: len(deviations)], mean)
        for k in range(len(deviations)):
            for j in packs(colony.dim):
                deviations[k, j] = colony.x[colony.order[k], j] - mean[j]
                largest = at_least(abs(deviations[k, j]), largest)
        scale = 1.0 / lane_max(largest)  # no factor changes the axes; this one prevents underflow
        for k in range(len(deviations)):
            for j in packs(colony.dim):
                deviations[k, j] *= scale
        for row in range(colony.dim):
            for k in range(len(deviations)):
                self.weights[k] = deviations[k, row]
            combine(self.weights, deviations, self.solver.matrix[row])  # Eq. 12
        self.solver.solve()  # Eq. 13
        rotation, axes = self.rotation, self.solver.axes
        for row in range(colony.dim):
            for column in range(colony.dim):
                rotation[row, column] = axes[column, row]

    @virtual
    def propose(self, colony: Colony, i: int) -> None:
        self.system = NATURAL if colony.rng.random() < self.s_natural else EIGEN
        if self.system == NATURAL:
            copy(colony.x[i], colony.v)
            colony.move(i)
        else:
            self.eigen_move(colony, i)

    @method
    def eigen_move(self, colony: Colony, i: int) -> None:
        """The colony's own move, made on the encoded colony."""
        x, b, v, moved, encoded = colony.x, colony.b, colony.v, self.scratch, self.encoded_x[i]
        if self.encoded_best != colony.run.best:
            combine(b, self.rotation, self.encoded_b)
            self.encoded_best = colony.run.best
        colony.x, colony.b, colony.v = self.encoded_x, self.encoded_b, moved
        copy(encoded, moved)
        colony.move(i)  # Eq. 16
        colony.x, colony.b, colony.v = x, b, v
        copy(x[i], v)
        axes = self.solver.axes
        for axis in range(len(v)):  # Eq. 17, in which only the moved coordinates need decoding
            step = moved[axis] - encoded[axis]
            if step != 0.0:
                for j in packs(len(v)):
                    v[j] += step * axes[axis, j]

    @virtual
    def learn(self, colony: Colony, i: int, accepted: bool) -> None:
        if accepted:
            self.successes[self.cycles % len(self.successes), self.system] += 1.0
            combine(colony.x[i], self.rotation, self.encoded_x[i])


def _build(base: Method, run: Evaluator, options: Options) -> Colony:
    colony = base.build(run, options)
    assert isinstance(colony, Colony)
    colony.frame = EigenFrame(colony, options)
    return colony


def wrap(base: Method, **defaults: object) -> Method:
    """AEL around a colony whose moves all go through `Colony.visit`. SN defaults to 2·D, as in the paper."""
    defaults.setdefault("colony_size", Formula("max(2·D, 10)", lambda options, dim: max(2 * dim, 10)))
    options = {name: Option(defaults.get(name, o.default), o.check) for name, o in base.options.items()}
    return replace(
        base,
        name=f"ael+{base.name}",
        label=f"AEL+{base.label}",
        build=functools.partial(_build, base),
        options=options | {"learning_period": integer(50, 1, 100_000), "xi": real(1e-10, 1e-300)},
        citation=f"Yang et al. 2019, An adaptive encoding learning for ABC algorithms; {base.citation}",
        evidence=f"follows the paper's Algorithm 2 and Eqs. 11-18; its base {base.evidence}",
        revision=base.revision and f"1+{base.revision}",
        state=(*base.state, "p_eigen"),
    )


# The eight bases with the settings of the paper's Table 3.
BASES: dict[Method, dict[str, object]] = {
    reference.METHODS[0]: {"limit": 100, "selection": "objective"},
    abcm.METHODS[0]: {},
    abcvss.METHODS[0]: {},
    eabc.METHODS[0]: {"limit": 200},
    gabc.METHODS[0]: {"limit": 200, "selection": "objective"},
    mabc_gao.METHODS[0]: {"chaotic_steps": 301},
    opiabc.METHODS[0]: {"limit": 200},
    qabc.METHODS[0]: {},
}
METHODS = [wrap(base, **defaults) for base, defaults in BASES.items()]

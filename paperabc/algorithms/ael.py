"""AEL: adaptive encoding learning, which lets any colony move along the axes of its own covariance."""

import functools
from dataclasses import replace

import numpy as np

from paperabc import checks
from paperabc.algorithms import colony as reference
from paperabc.algorithms.colony import Colony, Frame
from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import Formula, Options, integer, real
from paperabc.algorithms.rivals import abcm, abcvss, eabc, gabc, mabc_gao, opiabc, qabc
from paperabc.compiled import Matrix, Vector, compiled, method, packs, virtual
from paperabc.compiled.arrays import add_multiple, combine, copy, mean_of_rows
from paperabc.compiled.eigen import EigenSolver
from paperabc.compiled.lanes import WIDTH
from paperabc.compiled.matrices import aligned, multiply, padded_zeros, transpose
from paperabc.compiled.packmath import all_lanes, at_least, lane_max

NATURAL, EIGEN = 0, 1
MAX_DIM = 1_000  # each cycle costs D³


@compiled
def _follow(old: Vector, new: Vector, axes: Matrix, image: Vector) -> None:
    """Turn `image` from old·axes into new·axes. Only the coordinates that differ cost any work."""
    first = 0
    for j in packs(len(new)):
        if not all_lanes(new[j] == old[j]):
            for k in range(first, min(first + WIDTH, len(new))):
                if new[k] != old[k]:
                    add_multiple(new[k] - old[k], axes[k], image)
        first += WIDTH


class EigenFrame(Frame):
    """Makes each move in the natural or the eigen coordinate system, by their recent success."""

    solver: EigenSolver  # its axes are the columns of R
    rotation: Matrix  # R
    encoded_x: Matrix  # x·R for each source
    encoded_b: Vector
    encoded_v: Vector
    known: Vector  # the last point of the current move whose encoding is known
    encoded_best: float  # the value of the point behind `encoded_b`
    best_half: Matrix  # of the colony
    deviations: Matrix  # of the best half from its mean
    transposed: Matrix  # the deviations, with a row per coordinate
    mean: Vector
    successes: Matrix  # ns, by system, for each of the last LP cycles
    cycles: int
    xi: float  # ξ
    s_natural: float
    system: int  # of the current move

    def __init__(self, colony: Colony, options: Options) -> None:
        dim, half = checks.whole_number("dim, for AEL,", colony.dim, 1, MAX_DIM), max(colony.size // 2, 2)
        self.solver, self.rotation = EigenSolver(dim), padded_zeros(dim, dim)
        self.encoded_x = aligned(colony.x)
        self.encoded_b, self.encoded_v, self.known, self.mean = padded_zeros(4, dim)[:, :dim]
        self.deviations, self.transposed = padded_zeros(half, dim), np.zeros((dim, half))
        self.best_half = np.full((half, dim), np.nan)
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
        multiply(colony.x, self.rotation, self.encoded_x)  # Eqs. 14 and 15
        self.encoded_best = np.nan

    @method
    def take_best_half(self, colony: Colony) -> bool:
        """Returns whether it differs from the last one, without which the axes stay as they are."""
        best_half, is_same = self.best_half, True
        for k in range(len(best_half)):
            for j in packs(colony.dim):
                is_same &= all_lanes(best_half[k, j] == colony.x[colony.order[k], j])
                best_half[k, j] = colony.x[colony.order[k], j]
        return not is_same

    @method
    def find_axes(self, colony: Colony) -> None:
        deviations, mean, largest = self.deviations, self.mean, 1e-300
        colony.rank()
        if not self.take_best_half(colony):
            return
        mean_of_rows(colony.x, colony.order[: len(deviations)], mean)
        for k in range(len(deviations)):
            for j in packs(colony.dim):
                deviations[k, j] = self.best_half[k, j] - mean[j]
                largest = at_least(abs(deviations[k, j]), largest)
        scale = 1.0 / lane_max(largest)  # no factor changes the axes; this one prevents underflow
        for k in range(len(deviations)):
            for j in packs(colony.dim):
                deviations[k, j] *= scale
        transpose(deviations, self.transposed)
        multiply(self.transposed, deviations, self.solver.matrix)  # Eq. 12
        self.solver.solve()  # Eq. 13
        transpose(self.solver.axes, self.rotation)

    @virtual
    def propose(self, colony: Colony, i: int) -> None:
        self.system = NATURAL if colony.rng.random() < self.s_natural else EIGEN
        if self.system == NATURAL:
            copy(colony.x[i], self.known)
            copy(colony.x[i], colony.v)
            colony.move(i)
        else:
            self.eigen_move(colony, i)

    @method
    def eigen_move(self, colony: Colony, i: int) -> None:
        """The colony's own move, made on the encoded colony."""
        x, b, v = colony.x, colony.b, colony.v
        if self.encoded_best != colony.run.best:
            combine(b, self.rotation, self.encoded_b)
            self.encoded_best = colony.run.best
        colony.x, colony.b, colony.v = self.encoded_x, self.encoded_b, self.encoded_v
        copy(self.encoded_x[i], self.encoded_v)
        colony.move(i)  # Eq. 16
        colony.x, colony.b, colony.v = x, b, v
        copy(x[i], v)
        _follow(self.encoded_x[i], self.encoded_v, self.solver.axes, v)  # Eq. 17
        copy(v, self.known)

    @virtual
    def learn(self, colony: Colony, i: int, accepted: bool) -> None:
        if accepted:
            self.successes[self.cycles % len(self.successes), self.system] += 1.0
            if self.system == EIGEN:
                copy(self.encoded_v, self.encoded_x[i])
            _follow(self.known, colony.x[i], self.rotation, self.encoded_x[i])


def _build(base: Method, run: Evaluator, options: Options) -> Colony:
    colony = base.build(run, options)
    assert isinstance(colony, Colony)
    colony.frame = EigenFrame(colony, options)
    return colony


def wrap(base: Method, **defaults: object) -> Method:
    """AEL around a colony whose moves all go through `Colony.visit`. SN defaults to 2·D, as in the paper."""
    defaults.setdefault("colony_size", Formula("max(2·D, 10)", lambda options, dim: max(2 * dim, 10)))
    options = {name: replace(o, default=defaults.get(name, o.default)) for name, o in base.options.items()}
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

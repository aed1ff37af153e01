"""CoDE: three trial vectors for each member, each with a random pair of F and CR."""

from paperabc.algorithms.evaluator import Evaluator
from paperabc.algorithms.method import Method
from paperabc.algorithms.options import Options, colony_size
from paperabc.algorithms.rivals.evolution import Evolution
from paperabc.compiled import virtual

_F, _CR = (1.0, 1.0, 0.8), (0.1, 0.9, 0.2)


class Code(Evolution):
    def __init__(self, run: Evaluator, options: Options) -> None:
        super().__init__(run, options)
        self.accepts_ties = True

    @virtual
    def breed(self, i: int) -> None:
        de, v, size = self.de, self.v, self.size
        for strategy in range(3):
            pair = self.pick(3)
            if strategy == 0:
                de.rand_1(i, _F[pair], v)
            elif strategy == 1:
                de.rand_2(i, self.rng.random(), _F[pair], v)
            else:
                de.current_to(i, self.pick(size), self.pick(size), self.pick(size), _F[pair], v)
            self.reflect(v)
            if strategy < 2:
                de.crossover(i, _CR[pair], v)
            self.submit(i)


METHODS = [
    Method(
        "code",
        "CoDE",
        Code,
        {"colony_size": colony_size(30, 6)},
        citation="Wang, Cai & Zhang 2011, IEEE TEVC 15:55",
        evidence="follows the authors' MATLAB code",
    )
]

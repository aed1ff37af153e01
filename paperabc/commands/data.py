"""`paperabc data`."""

import warnings
from argparse import Namespace

from paperabc import checks
from paperabc.problems.data import loader
from paperabc.problems.data.dataset import DataError
from paperabc.problems.data.sources import SOURCES


def run(arguments: Namespace) -> int:
    """Fails if a set is damaged. A stand-in is no failure: the notebooks run on it."""
    names = [checks.one_of("data set", name, SOURCES) for name in arguments.sets] or list(SOURCES)
    damaged = False
    for name in names:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                outcome = f"from {loader.load(name).source}"
            except DataError as error:
                outcome, damaged = str(error), True
        print(f"{name:<11}{outcome}" + "".join(f". {warning.message}" for warning in caught))
    return int(damaged)

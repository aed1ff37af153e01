"""The words that the reader knows. Any other is unknown, and is asked about where it matters."""

import functools
import re
import unicodedata

from paperabc import checks
from paperabc.studies.reading.cells import Cell, as_text

# Whole headings, by what their column holds. A result may be an error or a raw value.
_HEADINGS = {
    "method": "method algorithm algo alg optimizer optimiser solver algorithmname methodname",
    "problem": "problem function func fun fn fid funcid functionid funcnum functionnumber functionname"
    " problemid problemname benchmark testfunction fno objfname",
    "suite": "suite",
    "dim": "dim dims dimension dimensions dimensionality d ndim",
    "run": "run runs trial rep repeat repetition replicate seed runid runno runnumber runindex executionid",
    "evals": "nfev evals evaluations fes fe nfe nfes fevals functionevaluations neval",
    "step": "iteration iter generation gen ngen epoch checkpoint",
    "budget": "maxevals maxfes maxfe maxnfe budget",
    "error": "error errors err finalerror besterror errorvalue functionerror",
    "result": "best bestf fbest bestvalue bestfitness bestfit bestcost bestsofar fitness finalfitness cost"
    " objective objectivevalue fval fx fmin f value values finalvalue result results score",
    "statistic": "mean ave avg average std stdev stddev sd stdv median med min max worst var variance"
    " total sum rank standarddeviation meanerror stderror meanfitness stdfitness pvalue",
    "ignore": "time seconds runtime elapsed cputime date notes note comment comments",
}
_ROLES = {heading: role for role, headings in _HEADINGS.items() for heading in headings.split()}


def _set(listed: str) -> frozenset[str]:
    return frozenset(listed.split())


# Single words of a longer name, such as error_val, CpuT or Mine_time.
_TIMES = _set("time times timing runtime runtimes cputime walltime elapsed duration seconds secs cpu toc")
_ASIDES = _set(
    "t x xs xbest bestx xmin xopt pos position positions solution solutions individual point points"
    " coordinates nfev nfe fes evals evaluations nit seeds lb ub bounds params parameters settings config"
    " mean means avg average std sd median ranks wilcoxon friedman ttest pvalue pvalues summary statistics"
    " stats status success solved converged message host machine worker timestamp nevals"
)
_COUNTERS = _set("t evals evaluations")
_SETTINGS = _set("limit lb ub bounds params parameters settings config")
_GAINS = _set("score scores accuracy acc auc reward profit hv hypervolume")
_RESULTS = _GAINS | _set(
    "best gbest final f fs fx fval fvals fbest bestf fmin fit fitness cost obj objective val vals value"
    " values err error errors res result results loss rmse mse mae igd convergence curve curves history"
)
_FILLERS = _set("all data out output raw run runs experiment details log of the")
_OPTIMISERS = _set(
    "abc aco bat cma cmaes cuckoo de es firefly ga gwo hho jade lshade pso sa shade tlbo woa rand random"
    " alg algo algorithm method mine ours theirs proposed baseline rival old new a b c v"
    " adam annealing evolution genetic nelder powell swarm"
)


@functools.lru_cache(maxsize=4096)
def role(heading: Cell) -> str:
    """What a column with this heading holds, or "". A unit in brackets is ignored."""
    text = unicodedata.normalize("NFKC", as_text(heading)).strip("#% :")
    return _ROLES.get(checks.plain(re.sub(r"\s*[(\[].*[)\]]$", "", text)), "")


def _words(name: str) -> list[str]:
    """Best and F from BestF. The X of ABC-X is no word of its own."""
    return re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[^\W\d_]+", re.sub(r"-[A-Z]\b", "", name))


def _lower_words(name: str) -> list[str]:
    return [word.lower() for word in _words(name)]


def is_optimiser(name: str) -> bool:
    """Whether it has a word that methods are named with, or an acronym such as GWO that is no measure."""
    measures = _TIMES | _ASIDES | _RESULTS | _FILLERS
    has_acronym = any(len(w) > 1 and w.isupper() and w.lower() not in measures for w in _words(name))
    return has_acronym or not _OPTIMISERS.isdisjoint(_lower_words(name))


def is_time(name: str) -> bool:
    words = _lower_words(name)
    return bool(words) and (words[0] in _TIMES or words[-1] in _TIMES)


@functools.lru_cache(maxsize=4096)
def is_aside(name: str) -> bool:
    """Whether it names what is saved beside results: times, coordinates, settings or statistics."""
    words = _lower_words(name)
    if not words:
        return False
    leads = words[0] in _ASIDES and not is_optimiser(name)  # MeanPSO is a method
    return is_time(name) or leads or words[-1] in _ASIDES


def may_be_setting(heading: str) -> bool:
    """Whether it seems to name a result or an aside, but may as well name a setting, as F does in DE."""
    return heading == "F" or not _SETTINGS.isdisjoint(_lower_words(heading))


def may_be_counter(heading: str) -> bool:
    """Whether it seems to name what a run took, but may as well count its checkpoints."""
    return not _COUNTERS.isdisjoint(_lower_words(heading))


def is_result(name: str) -> bool:
    """Whether it speaks of results, as error_val does, and not of whose they are."""
    return not _RESULTS.isdisjoint(_lower_words(name)) and not is_optimiser(name) and not is_aside(name)


def is_error(name: str) -> bool:
    return is_result(name) and not {"err", "error", "errors"}.isdisjoint(_lower_words(name))


def is_gain(name: str) -> bool:
    """Whether it names something that people usually maximise."""
    return not _GAINS.isdisjoint(_lower_words(name))


def is_generic(name: str) -> bool:
    """Whether it could stand on anybody's results, as best_fit and convergence could."""
    words = _lower_words(name)
    return bool(words) and set(words) <= _RESULTS | _FILLERS


def is_statistic(label: Cell) -> bool:
    """Whether a row with this label may sum up the others."""
    return isinstance(label, str) and (role(label) == "statistic" or label.lower() == "best")

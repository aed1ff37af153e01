"""Doing as the reader of result files says, as a user would: by copying a line of its message."""

import re
import shlex
import warnings

import pytest

from paperabc import read_results
from paperabc.cli import main
from paperabc.studies import page
from paperabc.studies.remarks import ResultsWarning
from paperabc.studies.study import Study


def offered(message):
    """The arguments that a question lists, by their conditions."""
    _, _, listed = str(message).partition("Read it again with")
    return {condition: advice for advice, condition in re.findall(r"^  (\S.*?)  +if (.*)$", listed, re.M)}


def pick(message, words):
    fitting = [advice for condition, advice in offered(message).items() if words in condition]
    assert len(fitting) == 1, f"{words!r} is not one answer to:\n{message}"
    return fitting[0]


def from_python(path, arguments, answers, capsys):
    """The study, after a question for each of the answers."""
    with warnings.catch_warnings(action="ignore", category=ResultsWarning):
        for words in answers:
            with pytest.raises(ValueError) as asked:
                read_results(path, **arguments)
            arguments = arguments | eval(f"dict({pick(asked.value, words)})")
        return read_results(path, **arguments)


def from_the_command_line(path, arguments, answers, capsys):
    """Likewise, but the study is caught on its way to the page, whose figures take seconds."""
    command = ["report", str(path), "--alone"]
    for name, value in arguments.items():
        command += [f"--{name}"] if value is True else [f"--{name.replace('_', '-')}", str(value)]
    studies = []

    def catch(batches, notes, *_):
        studies.append(Study(batches, notes))
        raise KeyboardInterrupt

    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings(action="ignore"):
        patch.setattr(page, "write", catch)
        for words in answers:
            assert main(command) == 2
            command += shlex.split(pick(capsys.readouterr().err, words))
        main(command)
    assert studies, capsys.readouterr().err
    return studies[0]


BOTH_WAYS = pytest.mark.parametrize("follow", [from_python, from_the_command_line])


def means(study):
    """The number of runs and their mean, by method and problem."""
    return {(s.method, s.problem): (len(s), pytest.approx(s.results.mean(), rel=1e-4)) for s in study.batches}

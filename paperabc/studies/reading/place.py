"""The file, sheet or variable that is being read, and the remarks and questions about it."""

from dataclasses import dataclass, replace
from typing import Any

from paperabc.studies.reading.names import Labels, PathLabels
from paperabc.studies.reading.request import ReadRequest
from paperabc.studies.remarks import Remarks


class Question(ValueError):
    """Results can be understood in several ways. The message lists the argument that chooses each."""


class Advice:
    """One way to answer a question: when it is the right one, and the arguments that give it."""

    def __init__(self, condition: str, **arguments: Any) -> None:
        self.condition = condition
        self.arguments = arguments


@dataclass(frozen=True)
class Place:
    name: str
    path: PathLabels  # what the names of its file, folders and sheet say
    request: ReadRequest
    remarks: Remarks
    handle: str = ""  # the name by which `columns` can leave it out, where there are others to read
    preview: str = ""  # its first lines
    layout: str = ""  # that of its matrix, once it is known
    is_declared: bool = False  # `columns` says that it holds results
    aside: str = ""  # its name, if that says that it holds times or the like, and there are others to read

    def known(self, inside: Labels) -> Labels:
        """Labels inside a file come first, then those of its path, then the arguments."""
        return inside.over(self.path.labels).over(self.request.labels)

    def declared(self, role: str) -> "Place":
        """This place, once `columns` has said that it holds errors, best values, or either."""
        values = {"error": "errors", "best": "raw"}.get(role, self.request.values)
        return replace(self, request=replace(self.request, values=values), is_declared=True)

    def without_handle(self) -> "Place":
        return replace(self, handle="")

    def warn(self, remark: str) -> None:
        self.remarks.warn(self.name, remark)

    def note(self, remark: str) -> None:
        self.remarks.note(self.name, remark)

    def other_direction(self) -> Advice:
        better = "smaller" if self.request.maximize else "larger"
        return Advice(f"{better} results are better", maximize=not self.request.maximize)

    def question(self, doubt: str, *choices: Advice) -> Question:
        """The error to raise where the reader cannot tell: what it found, and what to pass."""
        if self.handle:
            choices += (Advice(f"{self.handle} holds no results", columns={"ignore": [self.handle]}),)
        lines = [f"{self.name}: {doubt}."]
        if self.preview:
            lines += ["It begins:", self.preview]
        lines.append("Read it again with one of these:" if len(choices) > 1 else "Read it again with this:")
        advice = [self.request.spell(**choice.arguments) for choice in choices]
        width = min(max(map(len, advice)), 50)
        lines += [f"  {text:{width}}  if {c.condition}" for text, c in zip(advice, choices, strict=True)]
        return Question("\n".join(lines))

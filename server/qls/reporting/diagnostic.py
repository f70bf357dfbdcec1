"""The one diagnostic type, for terminal and editor alike."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from qls.reporting.codes import CODES
from qls.syntax.libraries import Library


class Operation(NamedTuple):
    """The operation of a schedule that a place is about. A terminal shows `text` for the place."""

    number: int | None
    time: int | None
    text: str


@dataclass(frozen=True)
class Label:
    start: int
    end: int
    message: str
    is_blocker: bool = False  # it marks a qubit in the way, which `Diagnostic.detail` names too
    operation: Operation | None = None
    library: Library | None = None  # the file that the offsets are in, unless it is the program


@dataclass(frozen=True)
class Diagnostic:
    """`start` and `end` are offsets in the text. Backticks in the words mark code."""

    code: str
    title: str
    start: int
    end: int
    related: tuple[Label, ...] = ()
    help: str = ""
    # What `related` says in a terminal, for places that show the message alone.
    detail: str = ""
    picture: str = ""
    # The syntax fault, typing problem or failing merge behind it, for quick fixes.
    cause: object = field(default=None, compare=False, repr=False)
    operation: Operation | None = None

    @property
    def message(self) -> str:
        return f"{self.title}; {self.detail}" if self.detail else self.title

    @property
    def severity(self) -> Literal["error", "warning"]:
        return CODES[self.code].severity

"""What a format offers to the terminal, the Python API and the server."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

if TYPE_CHECKING:
    from qls.analysis.document import Analysis, Progress, Verdict
    from qls.arch.graph import Architecture
    from qls.arch.resolve import ArchResolver
    from qls.base.lines import LineIndex
    from qls.ir.cost import Cost
    from qls.reporting.diagnostic import Diagnostic
    from qls.schedule.timeline import Timeline

# The values that the user gave, by `Option.name`. A format reads its own and ignores the rest.
Options = Mapping[str, Any]
# Among the options when the text will not be edited, so that nothing need be kept for an edit.
CHECKED_ONCE = "checked_once"


@dataclass(frozen=True)
class Format:
    """Every command loads all of these, so their functions import the real work late."""

    name: str  # also the editor's language id
    description: str  # completes "the file is ..."
    patterns: tuple[str, ...]  # the file names, in lower case, that are always of this format
    recognises: Callable[[str], object]  # true for its text under any other name
    new_analyzer: Callable[[Options], Analyzer] | None = None  # None if it cannot be checked
    translate: Callable[[ImportRequest], Imported] | None = None  # None if it cannot be imported
    options: tuple[Option, ...] = ()
    # Names that other files have too, such as `*.json`. A folder's search asks `recognises`.
    shared_patterns: tuple[str, ...] = ()
    arch_help: str = ""  # what `--arch` means for it, for `--help`
    takes_graph: bool = True  # False if its files hold their own chip


class Option(NamedTuple):
    """Something that a file does not say. Each command that reads the format takes `--name`."""

    name: str
    metavar: str
    help: str
    # It raises `ValueError` with words for the user. With none, the option is a bare switch.
    parse: Callable[[str], object] | None = None


class InputFile(NamedTuple):
    path: Path
    text: str
    format: Format


class Analyzer(Protocol):
    """Follows one file through its edits. An analysis is valid until the next one starts."""

    def analyze(
        self, text: str, resolver: ArchResolver, progress: Progress | None = None
    ) -> Analysis | ForeignAnalysis:
        """`progress` gets a fraction now and then. It may raise, to abandon the work."""


class ForeignAnalysis(ABC):
    """A checked file of another tool. Offsets and words are those of the file itself."""

    text: str
    lines: LineIndex
    architecture: Architecture | None
    timeline: Timeline | None = None  # of a timed schedule that could be read

    @property
    @abstractmethod
    def verdict(self) -> Verdict: ...

    @property
    @abstractmethod
    def diagnostic_count(self) -> int: ...

    @abstractmethod
    def diagnostics(self, limit: int | None = None, pictures: bool = False) -> list[Diagnostic]:
        """In the order of the text, or of time in a schedule."""

    def cost(self) -> Cost | None:
        """None if an error hides it."""
        return None if self.verdict == "error" else self.translation().cost()

    def hover(self, offset: int) -> Hover | None:
        return None

    def fixes(self, start: int, end: int) -> list[Insertion]:
        """For the diagnostics that touch this span."""
        return []

    @abstractmethod
    def translation(self, progress: Progress | None = None) -> Analysis:
        """The file as Q_LS, which the lattice view draws. The verdict never needs it."""

    @abstractmethod
    def instruction_at(self, offset: int) -> tuple[int, int]:
        """The span of the instruction at an offset of the file."""

    @abstractmethod
    def to_translation(self, offset: int) -> tuple[int, int]:
        """The span of the statements for the instruction at an offset of the file."""

    @abstractmethod
    def from_translation(self, offset: int) -> int:
        """The start of the instruction behind an offset of the translation."""


class Hover(NamedTuple):
    start: int
    end: int
    markdown: str


class Insertion(NamedTuple):
    """A quick fix for the diagnostic that starts at `error_start`."""

    title: str
    offset: int
    text: str
    error_start: int


class ImportRequest(NamedTuple):
    file: InputFile
    resolver: ArchResolver
    options: Options
    output: Path | None  # where the program will be saved, as an `arch` path starts from there


class Imported(NamedTuple):
    program: str
    inputs: list[Path]  # other files that belong to the input, and must not be overwritten
    is_formatted: bool = False  # if not, `qls import` runs the formatter on it
    remarks: tuple[str, ...] = ()  # from its header, for a user who saves it and may not look


class ImportRefused(Exception):
    """A file cannot be turned into Q_LS. The message names the cause and the place."""

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        self.option = option  # the name of one that would lift the refusal


def positive_integer(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ValueError(f"expected a whole number of 1 or more, found {text!r}")
    return int(text)

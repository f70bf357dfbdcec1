"""Why a circuit is refused, and where."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from qls.base.files import printable, printable_path
from qls.formats.interface import ImportRefused
from qls.reporting.words import counted

MAX_SHOWN = 10
# Reading stops at this many, as a refused line is slow to read.
MAX_COUNTED = 200


class Refusal(Exception):
    """One statement cannot be translated. Whoever walks the statements fills in `place`."""

    def __init__(self, problem: str, hint: str, place: Place | None = None) -> None:
        super().__init__(problem)
        self.problem = problem
        self.hint = hint
        self.place = place
        self.option: str | None = None  # one that would lift it
        self.context = ""  # for a fault in a gate's body, the use that led there


class AlreadyRefused(Exception):
    """The statement uses a name whose declaration was refused, and that says enough."""


class Place(NamedTuple):
    path: Path
    line: int

    def __str__(self) -> str:
        return f"{printable_path(self.path)}, line {self.line}"

    def in_words(self) -> str:
        """For a comment in the program, which should not hold the user's folders."""
        return f"line {self.line} of {printable(self.path.name, 100)}"


class Refusals:
    """The first refusal of each line, since a loop or a custom gate meets it many times."""

    def __init__(self) -> None:
        self._found: dict[Place | None, Refusal] = {}

    def add(self, refusal: Refusal) -> None:
        self._found.setdefault(refusal.place, refusal.with_traceback(None))

    @property
    def is_full(self) -> bool:
        return len(self._found) >= MAX_COUNTED

    def raise_any(self) -> None:
        if not self._found:
            return
        lines, hints = [], set()
        for refusal in list(self._found.values())[:MAX_SHOWN]:
            lines.append(f"{refusal.place}: {refusal.problem}{refusal.context}")
            if refusal.hint not in hints:
                lines.append(f"  help: {refusal.hint}")
                hints.add(refusal.hint)
        if len(self._found) > MAX_SHOWN:
            more = counted(len(self._found) - MAX_SHOWN, "more line")
            lines.append(f"and at least {more}" if self.is_full else f"and {more}")
        options = {refusal.option for refusal in self._found.values()}
        raise ImportRefused("\n".join(lines), options.pop() if len(options) == 1 else None)

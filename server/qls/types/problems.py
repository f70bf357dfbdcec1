"""What typing can find wrong. The wording lives in `qls.reporting`."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from itertools import compress
from operator import not_
from typing import Any, NamedTuple, dataclass_transform

from qls.syntax.libraries import Library, Unread
from qls.syntax.recovery.faults import SyntaxFault
from qls.types.model import Ending, Site


@dataclass_transform()
@dataclass(eq=False)
class Problem:
    """Each kind is a dataclass, with only an `__init__`: every run pays for making more."""

    site: Site

    def __init_subclass__(cls) -> None:
        dataclass(eq=False, repr=False)(cls)


class Tentative(Problem):
    """Found past a call that has no signature yet. It stops a rule, but is never shown."""


class UnknownEffect(Problem):
    """Not an error, but the mark of one: this statement may have freed any qubit."""


class UnknownName(Problem):
    name: str


class UnknownFunction(Problem):
    name: str


class UnknownLocation(Problem):
    name: str
    is_in_function: bool


class WrongType(Problem):
    role: str  # what the expression is used as, such as "a condition"
    expected: str
    found: str
    origin: Site | None
    needs_deref: bool  # What the reference holds would fit.


class ArmTypesDiffer(Problem):
    then_type: str
    else_type: str
    then_site: Site
    else_site: Site | None


class WrongCount(Problem):
    subject: str  # the function's name
    noun: str
    expected: int
    found: int


class WrongBasisCount(Problem):
    bases: int
    qubits: int


class Duplicate(Problem):
    noun: str
    name: str
    first: Site


class LocationOccupied(Problem):
    location: str
    holder: str
    allocation: Site
    needed_by: str | None  # the function that needs it free; None for `init`


class UseAfterFree(Problem):
    name: str
    ending: Ending


class Change(StrEnum):
    ALLOCATED = "allocated"
    FREED = "freed"
    MOVED = "moved"
    TURNED = "turned"


class Difference(NamedTuple):
    """One way in which two states disagree about a location."""

    kind: Change
    name: str
    location: str
    allocation: Site
    ending: Site | None
    is_in_first_arm: bool


class BranchMismatch(Problem):
    differences: tuple[Difference, ...]


class LoopMismatch(Problem):
    part: str  # "guard" or "body"
    differences: tuple[Difference, ...]


class Overlap(Enum):
    """What an arm of `par` has in common with an earlier one."""

    LOCATION = auto()
    USES_BOUND = auto()  # It uses a name that the earlier one binds.
    BINDS_USED = auto()


class ParConflict(Problem):
    overlap: Overlap
    name: str
    here: Site
    there: Site


class QubitInRef(Problem):
    pass


class EndlessRecursion(Problem):
    name: str


class UnsettledRecursion(Problem):
    name: str


class LeakedQubit(Problem):
    name: str
    location: str
    shadowed_by: Site | None
    scope: Site | None


class DiscardedValue(Problem):
    type: str


LibraryFault = SyntaxFault | Problem


class UnreadImport(Problem):
    reason: Unread


class FaultyImport(Problem):
    library: Library
    culprit: Library  # the same, or one that it leads to
    fault: LibraryFault


class ImportClash(Problem):
    names: list[str]
    first: Site


WARNINGS = (LeakedQubit, DiscardedValue)


# There may be a problem on each line, so these two go through them without a loop in Python.
def only(kinds: Container[type], found: list[Problem]) -> list[Any]:
    return list(compress(found, map(kinds.__contains__, map(type, found))))


def without(kinds: Container[type], found: list[Problem]) -> list[Problem]:
    return list(compress(found, map(not_, map(kinds.__contains__, map(type, found)))))

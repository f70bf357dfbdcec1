"""What typing can find wrong. The wording lives in `qls.reporting`."""

from __future__ import annotations

from dataclasses import dataclass

from qls.types.model import Site


@dataclass(frozen=True)
class Problem:
    site: Site


@dataclass(frozen=True)
class Guess(Problem):
    """Found past a call that has no signature yet. It stops a rule, but is never shown."""


@dataclass(frozen=True)
class Doubt(Problem):
    """Not an error, but the mark of one: this statement may have freed any qubit."""


@dataclass(frozen=True)
class UnknownName(Problem):
    name: str


@dataclass(frozen=True)
class UnknownFunction(Problem):
    name: str


@dataclass(frozen=True)
class UnknownLocation(Problem):
    name: str
    is_in_function: bool


@dataclass(frozen=True)
class WrongType(Problem):
    role: str  # what the expression is used as, such as "a condition"
    expected: str
    found: str
    origin: Site | None


@dataclass(frozen=True)
class ArmTypesDiffer(Problem):
    then_type: str
    else_type: str
    then_site: Site
    else_site: Site | None


@dataclass(frozen=True)
class WrongCount(Problem):
    subject: str  # a function's name, or "measure"
    noun: str
    expected: int
    found: int


@dataclass(frozen=True)
class Duplicate(Problem):
    noun: str
    name: str
    first: Site


@dataclass(frozen=True)
class LocationOccupied(Problem):
    location: str
    holder: str
    allocation: Site
    needed_by: str | None  # the function that needs it free; None for `init`


@dataclass(frozen=True)
class UseAfterFree(Problem):
    name: str
    how: str
    ending: Site


@dataclass(frozen=True)
class Difference:
    """One way in which two states disagree about a location."""

    kind: str  # "allocated", "freed", "moved" or "sides"
    name: str
    location: str
    allocation: Site
    ending: Site | None


@dataclass(frozen=True)
class BranchMismatch(Problem):
    arm: str  # "then" or "else": where the first difference arises
    differences: tuple[Difference, ...]


@dataclass(frozen=True)
class LoopMismatch(Problem):
    part: str  # "guard" or "body"
    differences: tuple[Difference, ...]


@dataclass(frozen=True)
class QubitInRef(Problem):
    pass


@dataclass(frozen=True)
class EndlessRecursion(Problem):
    name: str


@dataclass(frozen=True)
class UnsettledRecursion(Problem):
    name: str


@dataclass(frozen=True)
class LeakedQubit(Problem):
    name: str
    location: str
    shadowed_by: Site | None
    scope: Site | None


@dataclass(frozen=True)
class DiscardedValue(Problem):
    type: str


WARNINGS = (LeakedQubit, DiscardedValue)

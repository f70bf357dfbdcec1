"""A function's type. Locations are numbered as its location parameters are."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from qls.types.model import Type


class Fate(Enum):
    """What a call does to an argument's name."""

    KEPT = "kept"
    FREED = "freed"
    MOVED = "moved"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Leftover:
    """A qubit at one of the function's locations when it returns."""

    name: str
    is_magic: bool
    sides: int


@dataclass(frozen=True)
class Signature:
    """It leaves out the commands, so editing a body does not retype the callers."""

    name: str
    location_names: tuple[str, ...]
    parameter_names: tuple[str, ...]
    parameter_types: tuple[Type, ...]
    result: Type
    fates: tuple[Fate, ...]
    # For each location: the parameter that occupies it on entry, or -1 if it must be free.
    occupants: tuple[int, ...]
    leftovers: tuple[Leftover | None, ...]
    # Whether a statement in the body has an unknown effect.
    is_doubtful: bool

    def behaviour(self) -> tuple[object, ...]:
        """What a caller's typing depends on, without the details that only messages show."""
        fates = [Fate.FREED if fate is Fate.MOVED else fate for fate in self.fates]
        sides = [leftover and leftover.sides for leftover in self.leftovers]
        return self.result, fates, sides, self.is_doubtful


class NoSignature(Enum):
    BROKEN = "an error in its definition hides it"
    PENDING = "no path through it is known to return yet"

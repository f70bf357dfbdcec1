"""A function's type. Locations are numbered as its location parameters are."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from qls.ir.sides import AS_GIVEN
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

    @cached_property
    def changed_locations(self) -> tuple[int, ...]:
        """Those that a call does not leave as it found them."""
        return tuple(filter(self._changes, range(len(self.occupants))))

    @cached_property
    def effect(self) -> tuple[tuple[int, bool], ...]:
        """Each location that does not keep its occupant, and whether it is occupied afterwards."""
        return tuple(
            (location, self.leftovers[location] is not None)
            for location in self.changed_locations
            if self.occupants[location] < 0 or self.fates[self.occupants[location]] is not Fate.KEPT
        )

    def _changes(self, location: int) -> bool:
        parameter, leftover = self.occupants[location], self.leftovers[location]
        if parameter < 0 or leftover is None:
            return parameter >= 0 or leftover is not None
        return self.fates[parameter] is not Fate.KEPT or leftover.sides != AS_GIVEN

    def behaviour(self) -> tuple[object, ...]:
        """What a caller's typing depends on, without the details that only messages show."""
        fates = [Fate.FREED if fate is Fate.MOVED else fate for fate in self.fates]
        sides = [leftover and leftover.sides for leftover in self.leftovers]
        return self.result, fates, sides, self.is_doubtful


class NoSignature(Enum):
    BROKEN = "an error in its definition hides it"
    PENDING = "no path through it is known to return yet"

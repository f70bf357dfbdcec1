"""A function's type. Locations are numbered as its location parameters are."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from qls.ir.bodies import key_of
from qls.ir.sides import AS_GIVEN, Sides
from qls.types.model import Fate, Type

NO_PARAMETER = -1


@dataclass(frozen=True)
class Leftover:
    """A qubit at one of the function's locations when it returns."""

    name: str
    is_magic: bool
    sides: Sides


@dataclass(frozen=True)
class Signature:
    """It leaves out the commands, so editing a body does not retype the callers."""

    name: str
    location_names: tuple[str, ...]
    parameter_names: tuple[str, ...]
    parameter_types: tuple[Type, ...]
    result: Type
    fates: tuple[Fate, ...]
    # For each location: the parameter that occupies it on entry, or NO_PARAMETER.
    occupants: tuple[int, ...]
    leftovers: tuple[Leftover | None, ...]
    has_unknown_effect: bool
    library: str = ""  # the identity of its file, unless that is the program's own

    @cached_property
    def key(self) -> str:
        return key_of(self.name, self.library)

    @cached_property
    def spare_locations(self) -> tuple[int, ...]:
        """Those that must be free at a call."""
        return tuple(at for at, one in enumerate(self.occupants) if one == NO_PARAMETER)

    @cached_property
    def changed_locations(self) -> tuple[int, ...]:
        """Those that a call does not leave as it found them."""
        turned = {at for at, one in enumerate(self.leftovers) if one and one.sides != AS_GIVEN}
        return tuple(sorted(turned.union(location for location, _ in self.effect)))

    @cached_property
    def effect(self) -> tuple[tuple[int, bool], ...]:
        """Each location that does not keep its occupant, and whether it is occupied afterwards."""
        return tuple(
            (location, leftover is not None)
            for location, leftover in enumerate(self.leftovers)
            if (fate := self.fate_at(location)) is not Fate.KEPT and (fate or leftover)
        )

    def fate_at(self, location: int) -> Fate | None:
        """The fate of the argument at this location, if there is one."""
        parameter = self.occupants[location]
        return None if parameter == NO_PARAMETER else self.fates[parameter]

    def behaviour(self) -> tuple[object, ...]:
        """What a caller's typing depends on, without the details that only messages show."""
        fates = [Fate.FREED if fate is Fate.MOVED else fate for fate in self.fates]
        sides = [leftover and leftover.sides for leftover in self.leftovers]
        return self.result, fates, sides, self.has_unknown_effect


class NoSignature(Enum):
    BROKEN = "an error in its definition hides it"
    PENDING = "no path through it is known to return yet"


Signatures = dict[str, Signature | NoSignature]

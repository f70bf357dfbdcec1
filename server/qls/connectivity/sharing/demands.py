"""What the arms of a block need, and the possible answers."""

from __future__ import annotations

from enum import Enum, auto
from typing import Any, NamedTuple

from qls.connectivity.solve.summary import End

# For each block that a command is in, from the outermost: a number for the block, then for the arm.
ArmPath = tuple[int, ...]
Route = list[int]


class Demand:
    """A merge in a block. `opened` are the locations of its own arm that are free at that time."""

    __slots__ = ("arm", "ends", "opened", "origin", "via")

    def __init__(
        self, ends: list[End], via: Route | None, opened: list[int], arm: ArmPath, origin: Any
    ) -> None:
        self.ends = ends
        self.via = via
        self.opened = opened
        self.arm = arm
        self.origin = origin  # Where the merge is in the program. Nothing here looks at it.


def are_concurrent(one: ArmPath, other: ArmPath) -> bool:
    """Whether they are in different arms of one block, so that their routes must not meet."""
    for index in range(min(len(one), len(other))):
        if one[index] != other[index]:
            return index % 2 == 1
    return False


class Proof(Enum):
    """Why some merges cannot all have routes."""

    OWNERSHIP = auto()  # Two arms own the locations. In Q_LS, typing has said so already.
    OVERLAP = auto()  # Their named routes share the locations.
    WALLED_OFF = auto()  # Named routes, at the locations, leave the first merge no way.
    BOTTLENECK = auto()  # Each needs one of the locations, and there are too few.
    CROSSING = auto()  # On a flat chip, the routes of the first two must cross.
    EXHAUSTION = auto()  # Every way to share the locations was tried.


class Clash(NamedTuple):
    proof: Proof
    demands: list[Demand]
    locations: list[int]


class Sharing(NamedTuple):
    """`routes` are those that were found, or else the last attempt.

    A block passes only if `holds`. If it has neither `stuck` merges nor a `clash`, it is undecided.
    """

    routes: dict[Demand, Route]
    holds: bool = False
    stuck: tuple[Demand, ...] = ()  # Those that fail even alone.
    clash: Clash | None = None


class OutOfEffort(Exception):
    """The search of one block has used up its steps."""

"""What a picture is made from. Programs and schedules both fill it in."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Protocol

from qls.ir.sides import Axis, Sides


class Patch(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def is_magic(self) -> bool: ...
    @property
    def sides(self) -> Sides: ...


@dataclass
class Route:
    """The cells that join some qubits, and the sides on which it must touch each."""

    qubits: list[int]
    axes: list[Axis]
    cells: list[int]


@dataclass
class Strand:
    """The routes of one of several things that happen at once."""

    name: str
    routes: list[Route] = field(default_factory=list)
    is_at_fault: bool = False


@dataclass
class Operation:
    """All locations are the chip's. Backticks in the words mark code."""

    summary: str = ""
    help: str = ""
    fails: bool = False
    role: str = ""  # what to call the operands
    operands: list[int] = field(default_factory=list)
    # The free locations that a call is given, or that an arm owns.
    lent: list[int] = field(default_factory=list)
    lent_meaning: str = "free, lent to the call"
    # A merge's route, or the one that it would need. `axes` is empty if there is none to draw.
    route: list[int] = field(default_factory=list)
    axes: list[int] = field(default_factory=list)
    blockers: list[int] = field(default_factory=list)
    faults: list[int] = field(default_factory=list)
    # Each connected set of free locations that an operand touches, with those that touch it.
    regions: list[tuple[list[int], list[int]]] = field(default_factory=list)
    strands: list[Strand] = field(default_factory=list)
    # The cells that strands fight over.
    clash: list[int] = field(default_factory=list)
    clash_meaning: str = ""
    magic_meaning: str = "magic state"

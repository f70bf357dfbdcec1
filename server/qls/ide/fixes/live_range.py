"""Follows a qubit through the main expression, to find every place that names its location.

A function sees only its location parameters, so the main expression names every real location.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from qls.ir import commands as c
from qls.syntax import nodes
from qls.types.model import Site
from qls.types.program import TypedProgram
from qls.types.signature import Signature


class Tenancy(NamedTuple):
    """One unbroken stay at a location. Qubits that two arms leave there share one."""

    mentions: list[Site]
    # The locations that anything else allocates, frees or names meanwhile.
    busy: set[int]


class Schedule:
    """The main expression's commands in the order of the text, with the locations of each."""

    def __init__(self, program: TypedProgram) -> None:
        self._signatures = program.signatures
        self._commands: list[c.Command | _Mark] = []
        self._places: list[Sequence[int]] = []
        self._marks: list[int] = []
        self._add(program.commands)

    def locations(self) -> set[int]:
        return set().union(*self._places)

    def tenancy(self, location: int, during: c.Command) -> Tenancy:
        """The stay that is under way at a merge, or at some time during a call."""
        stays: list[tuple[int, _Stay]] = []
        stay: _Stay | None = None
        wanted: _Stay | None = None
        other_arms: list[_Stay | None] = []
        touching = [index for index, places in enumerate(self._places) if location in places]
        for index in sorted({*touching, *self._marks, self._commands.index(during)}):
            command = self._commands[index]
            if command is _Mark.THEN:
                other_arms.append(stay)
            elif command is _Mark.ELSE:
                stay, other_arms[-1] = other_arms[-1], stay
            elif command is _Mark.JOIN:
                stay = _joined(stay, other_arms.pop())
            elif location in self._places[index] and not isinstance(command, c.Merge):
                stay = stay or _Stay()
                stays.append((index, stay))
                if command is during:
                    wanted = stay
                if not self._leaves_occupied(command, location):
                    stay = None
            elif command is during:
                wanted = stay
        if wanted is None:
            return Tenancy([], set())
        indices = [index for index, one in stays if one.root() is wanted.root()]
        end = len(self._places) if stay and stay.root() is wanted.root() else indices[-1] + 1
        mentions = (_mention(self._commands[index], location) for index in indices)
        return Tenancy(list(filter(None, mentions)), set().union(*self._places[indices[0] : end]))

    def _add(self, commands: Sequence[c.Command | _Mark]) -> None:
        for command in commands:
            places: Sequence[int] = ()
            if isinstance(command, c.Merge):
                places = command.via or ()
            elif isinstance(command, (c.Alloc, c.Rename, c.Free)):
                places = (command.location,)
            elif isinstance(command, c.Call):
                places = command.locations
            elif isinstance(command, c.Run):
                self._add(command.commands)
            elif isinstance(command, c.Branch):
                self._add([_Mark.THEN, *command.then, _Mark.ELSE, *command.otherwise, _Mark.JOIN])
            elif isinstance(command, c.Loop):
                self._add([*command.guard, *command.body])
            elif isinstance(command, _Mark):
                self._marks.append(len(self._commands))
            self._commands.append(command)
            self._places.append(places)

    def _leaves_occupied(self, command: c.Command, location: int) -> bool:
        if not isinstance(command, c.Call):
            return not isinstance(command, c.Free)
        signature = self._signatures[command.function]
        assert isinstance(signature, Signature)
        return signature.leftovers[command.locations.index(location)] is not None


class _Mark(Enum):
    THEN = auto()
    ELSE = auto()
    JOIN = auto()


class _Stay:
    def __init__(self) -> None:
        self.part_of: _Stay | None = None

    def root(self) -> _Stay:
        root = self
        while root.part_of is not None:
            root = root.part_of
        return root


def _joined(otherwise: _Stay | None, then: _Stay | None) -> _Stay | None:
    if otherwise and then and otherwise.root() is not then.root():
        otherwise.root().part_of = then.root()
    return then or otherwise


def _mention(command: c.Command | _Mark, location: int) -> Site | None:
    if isinstance(command, c.Call):
        assert isinstance(command.node, nodes.Call)
        return Site(command.statement, command.node.locations[command.locations.index(location)])
    if not isinstance(command, c.Alloc):
        return None
    statement = command.statement
    return next(
        Site(statement, node.value.location)
        for node in statement.shape.node.descendants()
        if isinstance(node, nodes.Let)
        and node.name == command.node
        and isinstance(node.value, nodes.Init)
    )

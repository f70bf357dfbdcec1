"""Follows a qubit through the main expression, to find every place that names its location.

A function sees only its location parameters, so the main expression names every real location.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import compress, count
from typing import NamedTuple, assert_never

from qls.ir import commands as c
from qls.ir.walk import Event, Mark, walk
from qls.syntax import nodes
from qls.types.model import Site
from qls.types.program import TypedProgram
from qls.types.signature import Signature

_VACANT = -1


class LiveRange(NamedTuple):
    """One unbroken stay at a location. Qubits that two arms leave there share one."""

    mentions: list[Site]
    # The locations that anything else allocates, frees or names meanwhile.
    busy: set[int]


class MainCommands:
    """The main expression's commands in the order of the text, with the locations of each."""

    def __init__(self, program: TypedProgram) -> None:
        self._functions = program.functions
        self._commands = list(walk(program.commands))
        self._places = list(map(_places_of, self._commands))
        marks = (isinstance(one, (c.Branch, Mark)) for one in self._commands)
        self._marks = list(compress(count(), marks))

    def locations(self) -> set[int]:
        return set().union(*self._places)

    def live_range(self, location: int, during: c.Merge | c.Call) -> LiveRange:
        """The stay that is under way at a merge, or at some time during a call."""
        from networkx.utils import UnionFind  # It is slow to load, and only a move needs it.

        # A stay goes by the index of its first command. Stays that meet after an `if` are joined.
        joined: UnionFind[int] = UnionFind()
        stay_of: dict[int, int] = {}
        stay = wanted = _VACANT
        other_arms: list[int] = []
        touching = [index for index, places in enumerate(self._places) if location in places]
        for index in sorted({*touching, *self._marks, self._commands.index(during)}):
            command = self._commands[index]
            if isinstance(command, c.Branch):
                other_arms.append(stay)
            elif command is Mark.ELSE:
                stay, other_arms[-1] = other_arms[-1], stay
            elif command is Mark.END_BRANCH:
                both = {stay, other_arms.pop()} - {_VACANT}
                joined.union(*both)
                stay = min(both, default=_VACANT)
            elif location in self._places[index] and not isinstance(command, c.Merge):
                stay_of[index] = index if stay == _VACANT else stay
                stay = stay_of[index] if self._leaves_occupied(command, location) else _VACANT
            if command is during:
                wanted = stay_of.get(index, stay)
        if wanted == _VACANT:
            return LiveRange([], set())
        indices = [index for index, one in stay_of.items() if joined[one] == joined[wanted]]
        end = len(self._places) if joined[stay] == joined[wanted] else indices[-1] + 1
        mentions = [one for index in indices for one in _mentions(self._commands[index], location)]
        busy = set().union(*self._places[indices[0] : end])
        return LiveRange(list(dict.fromkeys(mentions)), busy)

    def _leaves_occupied(self, command: Event, location: int) -> bool:
        if not isinstance(command, c.Call):
            return not isinstance(command, c.Free)
        signature = self._functions[command.function].signature
        assert isinstance(signature, Signature)
        return signature.leftovers[command.locations.index(location)] is not None


def _places_of(event: Event) -> Sequence[int]:
    match event:
        case c.Alloc() | c.Rename() | c.Free():
            return (event.location,)
        case c.Merge():
            return event.via or ()
        case c.Call():
            return event.locations
        case c.Turn() | c.Phase() | c.Branch() | c.Loop() | c.Par() | c.Arm() | Mark():
            return ()
    assert_never(event)


def _mentions(command: Event, location: int) -> Iterator[Site]:
    """Where a call, an `init` or the annotation of a `let` names the location."""
    if isinstance(command, c.Call):
        assert isinstance(command.node, nodes.Call)
        yield Site(command.statement, command.node.locations[command.locations.index(location)])
    elif isinstance(command, (c.Alloc, c.Rename)):
        statement, part = command.statement, command.node
        for node in statement.shape.node.descendants():
            if isinstance(node, nodes.Init) and part in (node, node.binder):
                yield Site(statement, node.location)
            annotation = (
                node.annotation if isinstance(node, nodes.Let) and node.name == part else None
            )
            if annotation is not None and annotation.location is not None:
                yield Site(statement, annotation.location)

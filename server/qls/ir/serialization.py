"""The paper's `ser`, to the letter, for people to read. The arms of a block come in a row."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from qls.ir import commands as c
from qls.ir.bodies import Body


class Step(NamedTuple):
    """`command`, or its inverse, where `places` gives its location numbers their real ones."""

    command: c.Simple
    places: Sequence[int] | None
    is_inverse: bool = False


class _Scope(NamedTuple):
    remaining: Iterator[c.Command]
    places: Sequence[int] | None
    function: str | None = None
    undo_from: int | None = None  # for a first arm: where its inverses start


def ser(commands: list[c.Command], functions: Mapping[str, Body]) -> Iterator[Step]:
    """Lazy, since calls can make it exponentially long. A recursive call stays a call."""
    inverses: list[Step] = []
    open_calls: set[str | None] = set()
    scopes = [_Scope(iter(commands), None, undo_from=0)]
    while scopes:
        scope = scopes[-1]
        command, places = next(scope.remaining, None), scope.places
        if command is None:
            open_calls.discard(scopes.pop().function)
            while scope.undo_from is not None and len(inverses) > scope.undo_from:
                yield inverses.pop()
        elif isinstance(command, c.Par):
            scopes.append(_Scope(iter(command.arms), places))
        elif isinstance(command, (c.Run, c.Arm)):
            scopes.append(_Scope(iter(command.commands), places))
        elif isinstance(command, c.Loop):
            scopes.append(_Scope(iter([*command.guard, *command.body, *command.guard]), places))
        elif isinstance(command, c.Branch):
            scopes.append(_Scope(iter(command.otherwise), places))
            scopes.append(_Scope(iter(command.then), places, undo_from=len(inverses)))
        elif isinstance(command, c.Call) and command.function not in open_calls:
            open_calls.add(command.function)
            real = [one if places is None else places[one] for one in command.locations]
            scopes.append(
                _Scope(iter(functions[command.function].commands), real, command.function)
            )
        elif not isinstance(command, (c.Rename, c.Phase)):
            yield Step(command, places)
            if isinstance(command, (c.Alloc, c.Free, c.Turn)):
                inverses.append(Step(command, places, is_inverse=True))

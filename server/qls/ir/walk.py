"""The one traversal of commands: in the order of the text, and without recursion.

A command that holds others is given first, and marks follow its parts:

    Branch  then…  ELSE  otherwise…  END_BRANCH
    Loop  guard…  BODY  body…  END_LOOP
    Par  Arm  commands…  END_ARM  Arm …  END_PAR
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from enum import Enum, auto
from itertools import chain
from typing import TYPE_CHECKING, Literal, assert_never

from qls.ir.commands import (
    Alloc,
    Arm,
    Branch,
    Call,
    Command,
    Compound,
    Free,
    Loop,
    Merge,
    Par,
    Phase,
    Rename,
    Run,
    Simple,
    Turn,
)

if TYPE_CHECKING:
    from typing_extensions import TypeIs


class Mark(Enum):
    ELSE = auto()
    END_BRANCH = auto()
    BODY = auto()
    END_LOOP = auto()
    END_ARM = auto()
    END_PAR = auto()


Event = Simple | Compound | Mark
_IDLE_MARKS = (Mark.END_BRANCH, Mark.BODY, Mark.END_LOOP)
_WHOLE = (Alloc, Free, Merge, Call, Rename, Turn, Phase, Run, Mark)


def walk(commands: Iterable[Command]) -> Iterator[Event]:
    """Calls are not entered."""
    pending = [walk_to_runs(commands)]
    while pending:
        for event in pending[-1]:
            if isinstance(event, Run):
                pending.append(walk_to_runs(event.commands))
                break
            yield event
        else:
            pending.pop()


def walk_to_runs(commands: Iterable[Command]) -> Iterator[Event | Run]:
    """Runs are given whole, for callers that keep what they know of each."""
    pending: list[Iterator[Command | Mark]] = [iter(commands)]
    while pending:
        for event in pending[-1]:
            yield event
            if isinstance(event, _WHOLE):
                continue
            pending.append(_parts(event))
            break
        else:
            pending.pop()


def changes_nothing(
    event: Event | Run,
) -> TypeIs[Turn | Phase | Loop | Literal[Mark.END_BRANCH, Mark.BODY, Mark.END_LOOP]]:
    """Whether it is nothing to whoever follows the occupancy, each loop once."""
    return isinstance(event, (Turn, Phase, Loop)) or event in _IDLE_MARKS


def arms_of(par: Par) -> list[Arm]:
    arms: list[Arm] = []
    pending = par.arms[::-1]
    while pending:
        command = pending.pop()
        if isinstance(command, Run):
            pending += reversed(command.commands)
        else:
            assert isinstance(command, Arm), "a block holds only arms"
            arms.append(command)
    return arms


def _parts(command: Compound) -> Iterator[Command | Mark]:
    if isinstance(command, Branch):
        return chain(command.then, [Mark.ELSE], command.otherwise, [Mark.END_BRANCH])
    if isinstance(command, Loop):
        return chain(command.guard, [Mark.BODY], command.body, [Mark.END_LOOP])
    if isinstance(command, Arm):
        return chain(command.commands, [Mark.END_ARM])
    if isinstance(command, Par):
        return chain(command.arms, [Mark.END_PAR])
    assert_never(command)

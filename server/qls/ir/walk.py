"""The one traversal of commands: in the order of the text, and without recursion.

A command that holds others is given first, and marks follow its parts:

    Branch  then…  ELSE  otherwise…  END_BRANCH
    Loop  guard…  BODY  body…  END_LOOP
    Par  Arm  commands…  END_ARM  Arm …  END_PAR
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from enum import Enum, auto
from typing import TYPE_CHECKING, Final, Literal, assert_never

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


# For the kernel's loops: on Python 3.11, looking a member up costs more than handling it.
ELSE: Final = Mark.ELSE
END_ARM: Final = Mark.END_ARM
END_PAR: Final = Mark.END_PAR

Event = Simple | Compound | Mark
_IDLE_MARKS = (Mark.END_BRANCH, Mark.BODY, Mark.END_LOOP)


def walk(commands: Iterable[Command]) -> Iterator[Event]:
    """Calls are not entered."""
    pending = [iter(walk_to_runs(commands))]
    while pending:
        for event in pending[-1]:
            if isinstance(event, Run):
                pending.append(iter(walk_to_runs(event.commands)))
                break
            yield event
        else:
            pending.pop()


def walk_to_runs(commands: Iterable[Command]) -> list[Event | Run]:
    """Runs are given whole, for callers that keep what they know of each."""
    events: list[Event | Run] = []
    pending: list[Event | Run] = [*commands]
    pending.reverse()
    while pending:
        event = pending.pop()
        events.append(event)
        if not isinstance(event, (Merge, Alloc, Free, Call, Run, Rename, Turn, Phase)):
            _add_parts(pending, event)
    return events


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


def _add_parts(pending: list[Event | Run], event: Compound | Mark) -> None:
    """They are added last first, since they are taken from the end."""
    if isinstance(event, Arm):
        pending.append(END_ARM)
        pending += event.commands[::-1]
    elif isinstance(event, Mark):
        return
    elif isinstance(event, Par):
        pending += (Mark.END_PAR, *event.arms[::-1])
    elif isinstance(event, Branch):
        pending += (Mark.END_BRANCH, *event.otherwise[::-1], Mark.ELSE, *event.then[::-1])
    elif isinstance(event, Loop):
        pending += (Mark.END_LOOP, *event.body[::-1], Mark.BODY, *event.guard[::-1])
    else:
        assert_never(event)

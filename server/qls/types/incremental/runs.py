"""Keeps a Run when typing gives its commands again, so that the checker keeps its work too."""

from __future__ import annotations

from functools import cache
from itertools import zip_longest
from operator import attrgetter
from typing import Any

from qls.ir.commands import Command, Run
from qls.ir.walk import Mark, walk_to_runs

_WALKED_FIELDS = ("then", "otherwise", "guard", "body", "arms", "commands")


def run_of(commands: list[Command], old: Run | None) -> Run | None:
    if old is None or not commands:
        return Run(commands) if commands else None
    for one, other in zip_longest(walk_to_runs(old.commands), walk_to_runs(commands)):
        is_comparable = type(one) is type(other) and not isinstance(one, (Mark, Run))
        if one is not other and not (is_comparable and _fields(one) == _fields(other)):
            return Run(commands)
    return old


def _fields(command: Any) -> object:
    return _getter(command.__class__)(command)


@cache
def _getter(kind: type) -> attrgetter[Any]:
    """The fields are found and not listed, so that a new one cannot be overlooked."""
    return attrgetter(
        *[name for name in dir(kind) if name[0] != "_" and name not in _WALKED_FIELDS]
    )

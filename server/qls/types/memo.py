"""What typing a segment read and produced, so that it need not be typed again."""

from __future__ import annotations

from qls.syntax.tree import Segment
from qls.types.commands import Run
from qls.types.context import Context, Entries
from qls.types.model import Type
from qls.types.problems import Problem
from qls.types.scopes import Declared


class Memo:
    """Typing is a function of the entries that it reads. So if those are unchanged, its writes can
    be replayed, wherever in the file the edit was."""

    __slots__ = (
        "_changes",
        "_declared",
        "_first_values",
        "_problems",
        "_run",
        "_setting",
        "_signatures",
        "type",
    )

    def __init__(
        self,
        context: Context,
        segment: Segment,
        setting: tuple[object, ...],
        type: Type,
        declared: Declared,
        problems: list[Problem],
    ) -> None:
        """The context's journal and commands must be those of this segment alone."""
        self.type = type
        self._setting = setting
        self._signatures = list(map(context.signatures.get, segment.callees))
        self._first_values: Entries = context.journal
        self._changes = context.changes(context.journal)
        self._run = Run(context.commands) if context.commands else None
        self._declared = declared
        self._problems = problems

    def applies(self, context: Context, segment: Segment, setting: tuple[object, ...]) -> bool:
        if self._setting != setting:
            return False
        if self._signatures and self._signatures != list(
            map(context.signatures.get, segment.callees)
        ):
            return False
        entries = context.entries
        for key, first in self._first_values.items():
            value = entries.get(key)
            if value is not first and value != first:
                return False
        return True

    def replay(self, context: Context) -> None:
        context.entries.update(self._changes)
        context.problems.extend(self._problems)
        context.declared.extend(self._declared)
        self.publish(context)

    def publish(self, context: Context) -> None:
        """Adds the segment's reads and commands to those of whatever encloses it."""
        if context.depth > 0:
            context.note(self._first_values)
        if self._run is not None:
            context.commands.append(self._run)

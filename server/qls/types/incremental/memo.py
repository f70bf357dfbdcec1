"""What typing a segment read and produced, so that it need not be typed again."""

from __future__ import annotations

from qls.ir.commands import Run
from qls.syntax.tree import Segment
from qls.types.context import Context, Entries
from qls.types.model import Binding, Type
from qls.types.problems import Problem
from qls.types.rules.scopes import Declared


class Memo:
    """Typing is a function of the entries that it reads. So if those are unchanged, its writes can
    be replayed, wherever in the file the edit was."""

    __slots__ = (
        "_declared",
        "_outer_values",
        "_problems",
        "_run",
        "_setting",
        "_signatures",
        "changes",
        "first_values",
        "trace",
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
        # The last whole typing of a block that it was part of: the start, and all the memos.
        self.trace: tuple[Entries, list[Memo]] | None = None
        self._setting = setting
        self._signatures = _callee_signatures(context, segment)
        self.first_values: Entries = context.journal
        self.changes = context.changes(context.journal)
        self._run = Run(context.commands) if context.commands else None
        self._declared = declared if context.depth else []  # The file's own scope never ends.
        self._problems = problems
        self._outer_values = self._read_from_outside(context.depth) if context.depth else None

    def suits(self, context: Context, segment: Segment, setting: tuple[object, ...]) -> bool:
        """Whether all that it depends on is the same, the environment aside."""
        if self._setting != setting:
            return False
        return not self._signatures or self._signatures == _callee_signatures(context, segment)

    def reads_the_same(self, entries: Entries) -> bool:
        for key, first in self.first_values.items():
            value = entries.get(key)
            if value is not first and value != first:
                return False
        return True

    def replay(self, context: Context) -> None:
        """All but the `changes`."""
        context.problems.extend(self._problems)
        context.declared.extend(self._declared)
        self.publish(context)

    def publish(self, context: Context) -> None:
        """Adds the segment's reads and commands to those of whatever encloses it."""
        if self._outer_values is not None:
            context.note(self._outer_values)
        if self._run is not None:
            context.commands.append(self._run)

    def _read_from_outside(self, depth: int) -> Entries:
        """The first values, less the scope's own names: those are gone when the scope ends."""
        values = {}
        for key, first in self.first_values.items():
            if not (isinstance(first, Binding) and first.depth == depth):
                values[key] = first
        # After an error, a name may have been looked up in vain before it was declared.
        if not self._problems:
            for name, hidden in self._declared:
                if hidden is None:
                    del values[name]
        return values


def _callee_signatures(context: Context, segment: Segment) -> list[object]:
    return [context.signatures.get(name) for name in segment.callees]

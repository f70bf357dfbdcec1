"""Goes through a block's segments, and types only those whose memo no longer applies."""

from __future__ import annotations

from collections.abc import Callable

from qls.syntax.nodes import Node
from qls.syntax.tree import Block, Segment
from qls.types.context import Context
from qls.types.incremental.memo import Memo
from qls.types.incremental.skipping import retrace_of
from qls.types.model import UNIT, UNKNOWN, Type


class BlockWalk:
    """`type_step` types one statement, and is told whether that is the block's last."""

    def __init__(
        self, context: Context, block: Block, type_step: Callable[[Context, Node, bool], Type]
    ) -> None:
        self._context = context
        self._block = block
        self._type_step = type_step
        self._retrace = retrace_of(block, context.entries)

    def run(self) -> Type:
        context, segments = self._context, self._block.segments
        statement, ends_program = context.statement, context.ends_program
        result = UNIT
        inner_setting = (context.locations, context.depth, False, False)
        last_setting = (context.locations, context.depth, True, ends_program)
        for segment in segments:
            is_last = segment is segments[-1]
            context.ends_program = ends_program and is_last
            setting = last_setting if is_last else inner_setting
            result = self._type_or_replay(segment, setting, is_last)
        if self._retrace is not None:
            self._retrace.finish()
            if context.depth > 0:  # Nothing reads the environment at the end of the file.
                self._retrace.catch_up()
        context.statement, context.words = statement, statement.words
        context.ends_program = ends_program
        return UNKNOWN if self._block.is_damaged else result

    def _type_or_replay(self, segment: Segment, setting: tuple[object, ...], is_last: bool) -> Type:
        context, retrace = self._context, self._retrace
        if context.observer is not None and segment in context.observer.segments:
            if retrace is not None:
                retrace.give_up()
            return self._type_statements(segment, is_last)
        memo: Memo | None = segment.memo
        if memo is not None and not memo.suits(context, segment, setting):
            memo = None
        if retrace is not None:
            if memo is not None and retrace.passes(memo):
                memo.replay(context)
                return memo.type
            retrace.catch_up()
        if memo is not None and memo.reads_the_same(context.entries):
            context.entries.update(memo.changes)
            memo.replay(context)
        else:
            memo = self._type_segment(segment, setting, is_last)
        if retrace is not None:
            retrace.record(memo)
        return memo.type

    def _type_segment(self, segment: Segment, setting: tuple[object, ...], is_last: bool) -> Memo:
        context = self._context
        if context.progress is not None:
            context.progress(segment.statements[0])
        journal, outer_commands = context.open_journal(), context.commands
        context.commands = []
        declared_count, problem_count = len(context.declared), len(context.problems)
        result = self._type_statements(segment, is_last)
        declared, found = context.declared[declared_count:], context.problems[problem_count:]
        memo = Memo(context, segment, setting, result, declared, found)
        segment.memo = memo
        context.journal, context.commands = journal, outer_commands
        memo.publish(context)
        return memo

    def _type_statements(self, segment: Segment, is_last: bool) -> Type:
        context = self._context
        ends_program = context.ends_program
        last = segment.statements[-1] if is_last else None
        result = UNIT
        for statement in segment.statements:
            if not statement.shape.is_declaration:
                context.statement, context.words = statement, statement.words
                context.ends_program = ends_program and statement is last
                result = self._type_step(context, statement.shape.node, statement is last)
                context.typed_statements += 1
        return result

"""Types a block of statements. After an edit it visits only the new segments and the suspects."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from heapq import heappop
from itertools import chain, compress
from operator import attrgetter

from qls.ir.commands import Run
from qls.syntax.nodes import Node
from qls.syntax.tree import Block, Section, Segment
from qls.types.context import UNREAD, Context, Entries, Key
from qls.types.incremental.history import History, Memo, Position, is_own
from qls.types.incremental.runs import run_of
from qls.types.model import UNIT, UNKNOWN, Type
from qls.types.problems import Problem

# Types one statement, and is told whether that is the block's last.
TypeStep = Callable[[Context, Node, bool], Type]
# Labels start this far apart, to leave room for new segments between them.
LABEL_GAP = 1 << 40


def type_block(context: Context, block: Block, type_step: TypeStep) -> Type:
    """Its statements, in the present scope. The commands of each segment form one Run."""
    result, segments = UNIT, block.segments
    if context.work.keeps_memos and segments and context.uses is None:
        result = _memos_of(context, block).type(context, block, type_step)
    else:
        commands, statement = context.commands, context.statement
        for segment in segments:
            context.commands = []
            result = _type_segment(context, segment, segment is segments[-1], type_step)
            if context.commands:
                commands.append(Run(context.commands))
        context.commands, context.statement, context.words = commands, statement, statement.words
    return UNKNOWN if block.is_damaged else result


def _type_segment(context: Context, segment: Segment, is_last: bool, type_step: TypeStep) -> Type:
    if context.work.progress is not None:
        context.work.progress(segment.statements[0])
    context.work.typed_statements += len(segment.statements)
    result, ends_program = UNIT, context.ends_program
    last = segment.statements[-1] if is_last else None
    for statement in segment.statements:
        if not statement.shape.is_declaration:
            context.statement, context.words = statement, statement.words
            context.ends_program = ends_program and statement is last
            result = type_step(context, statement.shape.node, statement is last)
    context.ends_program = ends_program
    return result


def _memos_of(context: Context, block: Block) -> BlockMemos:
    """Those of an earlier version of the block, if a segment leads to them. Any would be right."""
    scope, segments = (context.locations.identity, context.depth), block.segments
    middle = len(segments) // 2
    for segment in chain(segments[middle : middle + 1], segments):
        memos: BlockMemos | None = segment.memo and segment.memo.owner
        if memos and memos.scope == scope and segment in memos.labels_by_segment:
            if memos.align(block):
                return memos
            break
    memos = BlockMemos(scope)
    memos.align(block)
    return memos


class BlockMemos:
    """The memos of one block. Each step leaves them in order, so typing may stop at any segment."""

    def __init__(self, scope: object) -> None:
        self.scope = scope
        self.labels_by_segment: dict[Segment, int] = {}
        self._history = History()
        self._sections: set[Section] = set()
        # These three have an item for each segment.
        self._segments: list[Segment] = []
        self._labels: list[int] = []
        self._runs: list[Run | None] = []
        # The problems by label, and the signatures of the callees by name.
        self._problems: dict[int, list[Problem]] = {}
        self._assumptions: dict[str, object] = {}
        # The block's names that still own a qubit at its end, and the entries that may alter that.
        self._owners: Entries = {}
        self._touched: set[Key] = set()

    def align(self, block: Block) -> bool:
        """Takes the block's segments in place of its own, unless the labels run out."""
        segments, sections, self._sections = block.segments, self._sections, set()
        start = _first_difference(self._segments, segments, sections, 0)
        while start < max(len(self._segments), len(segments)):
            end, old_end = start, len(self._segments)
            while end < len(segments):
                label = self.labels_by_segment.get(segments[end])
                if label is not None and (index := bisect_left(self._labels, label)) >= start:
                    old_end = index
                    break
                end += 1
            if not self._splice(start, old_end, segments[start:end]):
                return False
            start = _first_difference(self._segments, segments, sections, end)
        self._sections.update(block.sections)
        return True

    def type(self, context: Context, block: Block, type_step: TypeStep) -> Type:
        history = self._history
        self._suspect_readers(context)
        while history.queue:
            label = history.queue[0]
            if label in history.suspects:
                self._refresh(context, label, type_step)
                del history.suspects[label]
            heappop(history.queue)
        if context.observer is not None:
            for label in sorted(
                map(self.labels_by_segment.__getitem__, context.observer.watched(block))
            ):
                inner = _context_at(context, Position(history, label, context))
                inner.observer = context.observer
                segment = self._segments[bisect_left(self._labels, label)]
                _type_segment(inner, segment, label == self._labels[-1], type_step)
        context.commands.extend(filter(None, self._runs))
        context.problems += chain.from_iterable(
            map(self._problems.__getitem__, sorted(self._problems))
        )
        if context.depth:
            self._export(context)
        self._touched.clear()
        return history.memos[self._labels[-1]].type

    def _splice(self, start: int, end: int, segments: list[Segment]) -> bool:
        labels, history, room = self._labels, self._history, len(segments) + 1
        high = labels[end] if end < len(labels) else None
        low = labels[start - 1] if start else (high or 0) - room * LABEL_GAP
        step = LABEL_GAP if high is None else (high - low) // room
        if not step:
            return False
        for segment, label in zip(self._segments[start:end], labels[start:end], strict=True):
            self._forget(label)
            history.suspects.pop(label, None)
            del self.labels_by_segment[segment]
        fresh = list(range(low + step, low + room * step, step))
        self.labels_by_segment.update(zip(segments, fresh, strict=True))
        self._segments[start:end], labels[start:end] = segments, fresh
        # The new segments may well give the old commands, so those wait in their places.
        self._runs[start:end] = [*self._runs[start:end], *[None] * len(fresh)][: len(fresh)]
        for label in labels[max(start - 1, 0) : start + len(segments)]:
            history.suspect(label)  # The one before may have been the last.
        return True

    def _suspect_readers(self, context: Context) -> None:
        """Finds the memos that depend on something outside the block that has changed."""
        history, assumed = self._history, self._assumptions
        history.suspect(self._labels[-1])
        for key, old in list(history.outside.items()):
            if key not in history.users:
                del history.outside[key]
            elif (value := context.get(key)) is not old:
                history.outside[key] = value
                if value != old:
                    history.suspect(history.users[key][0]).add(key)
        signatures = list(map(context.signatures.get, assumed))
        if signatures != list(assumed.values()):
            self._assumptions = dict(zip(assumed, signatures, strict=True))
            changed = {name for name in assumed if assumed[name] is not self._assumptions[name]}
            calls_one = map(changed.intersection, map(attrgetter("callees"), self._segments))
            for label in compress(self._labels, calls_one):
                history.suspect(label)

    def _refresh(self, context: Context, label: int, type_step: TypeStep) -> None:
        """Keeps the suspect's memo, or takes another that the segment has, or types it."""
        history, index = self._history, bisect_left(self._labels, label)
        segment, is_last = self._segments[index], label == self._labels[-1]
        assumptions = {name: context.signatures.get(name) for name in segment.callees}
        setting = self.scope, is_last, is_last and context.ends_program, assumptions
        position, held = Position(history, label, context), history.memos.get(label)
        if held and held.setting == setting and position.agrees(held, history.suspects[label]):
            return
        memo = segment.memo
        if not (memo and memo.setting == setting and position.agrees(memo, memo.before)):
            position = Position(history, label, context)
            inner = _context_at(context, position)
            result = _type_segment(inner, segment, is_last, type_step)
            run = run_of(inner.commands, self._runs[index])
            memo = segment.memo = Memo(inner, position.reads, setting, result, run)
        self._forget(label)
        history.add(label, memo)
        memo.owner, self._runs[index] = self, memo.run
        self._assumptions.update(assumptions)
        if context.depth:
            self._touched.update(memo.after)
        if memo.problems:
            self._problems[label] = memo.problems

    def _forget(self, label: int) -> None:
        if label in self._history.memos:
            self._touched.update(self._history.memos[label].after)
            self._history.remove(label)
            self._problems.pop(label, None)

    def _export(self, context: Context) -> None:
        """Leaves the context as the block does, less the names that its end will simply drop."""
        history, depth, owners = self._history, context.depth, self._owners
        for key, first in history.outside.items():
            value = history.last_value(key)
            if value is not first and is_own(value, depth):
                value = history.memos[history.declarer(key, depth)].declared[key]
            if value is not first and value is not UNREAD and value != first:
                context.set(key, value)
        for key in self._touched:
            owners[key] = value = history.last_value(key)
            if not (is_own(value, depth) and value.has_qubit()):
                del owners[key]
        for label in sorted({history.declarer(name, depth) for name in owners}):
            for name in filter(owners.__contains__, history.memos[label].declared):
                context.declare(str(name), owners[name])


def _context_at(outer: Context, position: Position) -> Context:
    context = Context(outer.locations, outer.signatures, outer.statement, outer.work)
    context.position, context.depth, context.ends_program = (
        position,
        outer.depth,
        outer.ends_program,
    )
    return context


def _first_difference(
    old: list[Segment], new: list[Segment], old_sections: set[Section], start: int
) -> int:
    while start < len(old) and start < len(new) and (segment := new[start]) is old[start]:
        section = segment.section
        assert section is not None
        is_whole = section in old_sections and section.segments[0] is segment
        start += len(section.segments) if is_whole else 1
    return start

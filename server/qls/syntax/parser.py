"""The incremental parser: text in; a tree and its syntax errors out."""

from __future__ import annotations

import sys
from collections.abc import Callable

from qls.base.limits import MAX_NESTING, MAX_SYNTAX_ERRORS, LimitError
from qls.syntax import nodes
from qls.syntax.draft import Draft
from qls.syntax.grammar import END
from qls.syntax.incremental.reuse import Reusable
from qls.syntax.recovery.faults import SyntaxFault
from qls.syntax.recovery.unclosed import guess_end
from qls.syntax.scanner import Scanner, tokens
from qls.syntax.statements import CLOSERS, TOO_DEEP, StatementReader
from qls.syntax.tree import Block, Segment, Statement

SEGMENT_SIZE = 64
# Enough for the parser and for every later pass over the tree.
_FRAMES_PER_LEVEL = 16
_SPARE_REREADS = 5000
_FOLLOWERS = {"LBRACE": frozenset({"RBRACE", END}), "LPAR": frozenset({"RPAR", "RBRACE", END})}


class Syntax:
    """One parsed text. The next parse takes its parts over, so only the newest is valid."""

    def __init__(self, text: str, root: Block, parser: Parser) -> None:
        self.text = text
        self.root = root
        self.faults = sorted(parser.faults)
        # The `arch` line and the functions.
        self.declarations = parser.declarations
        self.parsed_statements = parser.parsed_statements


def parse(
    text: str, previous: Syntax | None = None, progress: Callable[[float], None] | None = None
) -> Syntax:
    """Raises LimitError for text nested too deeply or with too many errors, and nothing else."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _FRAMES_PER_LEVEL * MAX_NESTING))
    reusable = Reusable()
    if previous is not None:
        reusable.collect(previous.root, previous.text, text)
        reusable.collect_last(previous.root, previous.faults[-1].start if previous.faults else -1)
    parser = Parser(text, reusable, progress)
    try:
        root = parser.block(frozenset({END}))
    except RecursionError:  # Some builds of Python allow fewer calls through C.
        raise LimitError(TOO_DEEP, parser.scanner.position) from None
    if root.depth > MAX_NESTING:
        if previous is not None:
            return parse(text, None, progress)
        deepest = next(segment for segment in root.segments if segment.depth > MAX_NESTING)
        raise LimitError(TOO_DEEP, deepest.start)
    return Syntax(text, root, parser)


class Parser:
    def __init__(
        self, text: str, reusable: Reusable, progress: Callable[[float], None] | None
    ) -> None:
        self.scanner = Scanner(text, 0, len(text))
        self.faults: list[SyntaxFault] = []
        self.declarations: list[Statement] = []
        self.parsed_statements = 0
        self._reusable = reusable
        self._progress = progress
        self._depth = 0
        self._retries = 0
        self._guessed_ends: dict[int, int] = {}

    def block(self, followers: frozenset[str]) -> Block:
        """Reads statements up to one of `followers`, which is left unread."""
        scanner, parts = self.scanner, self._reusable.parts
        start = scanner.position
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise LimitError(TOO_DEEP, start)
        segments: list[Segment] = []
        pending: list[Statement] = []
        last: Statement | None = None
        while True:
            part = parts.get(scanner.position) if parts else None
            if part is not None and scanner.position + part.length > scanner.limit:
                part = None
            if isinstance(part, Segment):
                self._flush(pending, segments)
                segments.append(part)
                scanner.position += part.length
                last = part.statements[-1]
                continue
            statement = part
            if statement is not None:
                scanner.position += statement.length
            else:
                statement = scanner.known_statement()
                if statement is None:
                    if self._peek() in followers:
                        break
                    statement = StatementReader(self, followers).read()
                statement = self._reusable.twin(statement)
                self.parsed_statements += 1
            if statement.shape.is_declaration:
                self._declare(statement, last)
            last = statement
            pending.append(statement)
            if len(pending) == 2 * SEGMENT_SIZE:
                self._flush(pending, segments)
        self._flush(pending, segments)
        self._depth -= 1
        block = Block(segments, scanner.position - start)
        if last is not None and isinstance(last.shape.node, nodes.Let):
            block.is_damaged = True
            self._report_missing_body(last)
        return block

    def bracketed_block(self, opener: str, owner_start: int) -> tuple[Block, bool]:
        """The block after an opening bracket, and whether the scanner is now on its closer."""
        scanner = self.scanner
        start, limit, first_fault = scanner.position, scanner.limit, len(self.faults)
        while True:
            guessed_end = self._guessed_ends.get(start)
            scanner.limit = limit if guessed_end is None else min(limit, guessed_end)
            block = self.block(_FOLLOWERS[opener])
            is_closed = scanner.advance() == CLOSERS[opener]
            scanner.limit = limit
            if is_closed or guessed_end is not None:
                break
            block.length = scanner.start - start
            culprit, end = guess_end(scanner.text, block, start, owner_start)
            if culprit in self._guessed_ends:
                culprit, end = start, scanner.start
            self._guessed_ends[culprit] = end
            self._reusable.withdraw(culprit)
            self.count_retry(start)
            del self.faults[first_fault:]
            scanner.position = start
        if not is_closed:
            block.is_damaged = True
            scanner.position = start + block.length
            return block, False
        block.length = scanner.start - start
        if opener == "LBRACE" and not block.segments:
            block.is_damaged = True
            message = "expected an expression, found `}`"
            fault = SyntaxFault(start - 1, scanner.position, message, "write `()` to do nothing")
            self.report(fault._replace(insertion="()", insert_at=start))
        return block, True

    def report(self, fault: SyntaxFault) -> None:
        self.faults.append(fault)
        if len(self.faults) > MAX_SYNTAX_ERRORS:
            raise self._too_many_faults()

    def count_retry(self, offset: int) -> None:
        """Retries within retries multiply, so they and their work have limits too."""
        self._retries += 1
        if self.parsed_statements > len(self.scanner.text) + _SPARE_REREADS:
            message = "so many brackets are never closed that the limit on recovery was reached"
            raise LimitError(message, offset)
        if self._retries > MAX_SYNTAX_ERRORS:
            raise self._too_many_faults(offset)

    def last_token_before(self, draft: Draft) -> tuple[int, int]:
        """The last token that is really in the text."""
        for kind, (start, end) in zip(reversed(draft.kinds), reversed(draft.spans), strict=True):
            if kind == "HOLE" and start < end:
                for token in tokens(draft.text, start, end, False):
                    _, start, end = token
            if start < end:
                return start, end
        return draft.spans[0]

    def _too_many_faults(self, offset: int = 0) -> LimitError:
        message = f"more than the limit of {MAX_SYNTAX_ERRORS:,} syntax errors"
        if not self.faults:
            return LimitError(message, offset)
        first = min(self.faults)
        return LimitError(f"{message}; the first is here: {first.message}", first.start)

    def _peek(self) -> str:
        position = self.scanner.position
        kind = self.scanner.advance()
        self.scanner.position = position
        return kind

    def _flush(self, pending: list[Statement], segments: list[Segment]) -> None:
        # Halves, not a full segment and a crumb, so that edits do not fragment the tree.
        if len(pending) > SEGMENT_SIZE * 3 // 2:
            half = len(pending) // 2
            segments.append(Segment(pending[:half]))
            segments.append(Segment(pending[half:]))
            if self._progress is not None:
                self._progress(self.scanner.position / len(self.scanner.text))
        elif pending:
            segments.append(Segment(pending[:]))
        pending.clear()

    def _declare(self, statement: Statement, previous: Statement | None) -> None:
        if self._depth == 1:
            self.declarations.append(statement)
        node = statement.shape.node
        if isinstance(node, nodes.ArchLine) and (previous is not None or self._depth > 1):
            self._report_at_start(statement, "the `arch` line must come first in the file")
        elif isinstance(node, nodes.Function) and self._depth > 1:
            self._report_at_start(statement, "a function cannot be defined inside an expression")
        elif isinstance(node, nodes.Function) and previous is not None and _is_main(previous):
            self._report_at_start(statement, "functions must come before the main expression")

    def _report_at_start(self, statement: Statement, message: str) -> None:
        end = self.scanner.position
        _, start, end = next(tokens(self.scanner.text, end - statement.length, end, False))
        self.report(SyntaxFault(start, end, message))

    def _report_missing_body(self, last: Statement) -> None:
        end = self.scanner.position
        is_written = last.spans is None or last.spans[-1][0] < last.spans[-1][1]
        if is_written:
            message = "expected an expression after `in`"
            self.report(SyntaxFault(end - 2, end, message, "write `()` to do nothing", " ()", end))


def _is_main(statement: Statement) -> bool:
    return not (statement.shape.is_declaration or isinstance(statement.shape.node, nodes.Broken))

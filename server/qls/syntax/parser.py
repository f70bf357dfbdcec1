"""The incremental parser: text in; a tree and its syntax errors out.

It reads a statement at a time, in the cheapest of three ways. Suppose that line 2 is new here:

    1  let a = init(l0) in
    2  let b = init(l1) in
    3  if m { X(a) }

Line 1 is taken from the last tree unread, with its whole segment or section where the edit lies
outside them (`incremental/reuse.py`). Line 2 has the tokens `let NAME = init ( NAME ) in`, a shape
that Lark has parsed before, so only its names `b` and `l1` are kept (`Scanner.known_statement`).
Line 3 does not end with `;` or `in`, so it goes token by token through Lark's table, as does any
statement that has a new shape or an error (`statements.py`).

A bracket that is never closed swallows what follows it. The text is then parsed again with a few
guesses at its end, and the guess that leaves the fewest errors stands.
"""

from __future__ import annotations

import sys
from collections.abc import Callable

from qls.base.limits import MAX_NESTING, MAX_SYNTAX_ERRORS, LimitError
from qls.base.memory import require_memory_for
from qls.base.text import Text, as_text
from qls.syntax import nodes
from qls.syntax.block_builder import BlockBuilder
from qls.syntax.grammar import CLOSERS, END
from qls.syntax.incremental.reuse import Reusable
from qls.syntax.nesting import TOO_DEEP, first_too_deep
from qls.syntax.recovery.faults import SyntaxFault
from qls.syntax.recovery.unclosed import Guess, guess_by_layout
from qls.syntax.scanner import Scanner, tokens
from qls.syntax.statements import StatementReader
from qls.syntax.tree import Block, Part, Section, Segment, Statement

Progress = Callable[[float], None]

# Enough for the parser and for every later pass over the tree.
_FRAMES_PER_LEVEL = 16
# Recovery's budgets count errors and characters, which do not depend on what an edit left to
# reuse. So an edited text recovers exactly as a fresh one does.
_MOST_FAULTS_IN_GUESSES = 2 * MAX_SYNTAX_ERRORS
_REREADS_OF_THE_TEXT = 4
_SPARE_REREAD_CHARACTERS = 10_000
_FOLLOWERS = {"LBRACE": frozenset({"RBRACE", END}), "LPAR": frozenset({"RPAR", "RBRACE", END})}


class Syntax:
    """One parsed text. The next parse takes its parts over, so only the newest is valid."""

    def __init__(self, source: Text, root: Block, faults: list[SyntaxFault], count: int) -> None:
        self.source = source
        self.root = root
        self.faults = sorted(faults)
        self.parsed_statements = count
        # The `arch` line, the imports and the functions.
        self.declarations: list[Statement] = []
        for section in root.sections:
            self.declarations += section.declarations

    @property
    def text(self) -> str:
        """The whole text as one string. What runs on every edit reads `source` instead."""
        return str(self.source)


def parse(
    text: str | Text, previous: Syntax | None = None, progress: Progress | None = None
) -> Syntax:
    """Raises LimitError for text that is too large, too deep or too faulty, and nothing else."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _FRAMES_PER_LEVEL * MAX_NESTING))
    source, reusable = as_text(text), Reusable()
    if previous is not None:
        edit = previous.source.difference(source)
        if edit is None:
            return previous
        reusable.collect(previous.root, edit[0], edit[1], len(source) - len(previous.source))
    else:
        require_memory_for(source)
    try:
        return _parse_and_guess(source, reusable, progress)
    except LimitError:
        if previous is None:
            raise
    # Where a limit is met depends on what was reused, and a fresh parse has the last word.
    return parse(source, None, progress)


def _parse_and_guess(source: Text, reusable: Reusable, progress: Progress | None) -> Syntax:
    parser = Parser(source, reusable, {}, progress)
    spent = 0
    while parser.guesses and spent < _MOST_FAULTS_IN_GUESSES:
        settled, fault_counts = parser.guessed_ends, {}
        for guess in parser.guesses:
            parser = parser.again({**settled, guess.start: guess.end})
            fault_counts[guess] = len(parser.faults)
            spent += 1 + len(parser.faults)
            if len(parser.faults) <= len(parser.guessed_ends):
                break  # Each open bracket is an error, so no guess can do better.
        best = min(fault_counts, key=fault_counts.__getitem__)
        if best != guess:
            parser = parser.again({**settled, best.start: best.end})
    if parser.root.depth > MAX_NESTING:
        raise LimitError(TOO_DEEP, first_too_deep(source, parser.root))
    return Syntax(source, parser.root, parser.faults, parser.parsed_statements)


class Parser:
    """One pass over the text. `guessed_ends` gives the end of an open bracket by its start."""

    def __init__(
        self,
        source: Text,
        reusable: Reusable,
        guessed_ends: dict[int, int],
        progress: Progress | None,
    ) -> None:
        self.source = source
        self.scanner = Scanner(source, 0, len(source))
        self.faults: list[SyntaxFault] = []
        self.guessed_ends = guessed_ends
        # What to try for the first bracket that is still open, the likeliest first.
        self.guesses: list[Guess] = []
        self.parsed_statements = 0
        self._reusable = reusable
        self._progress = progress
        self._depth = 0
        self._open_brackets: list[int] = []
        self._possible_ends: list[Guess] = []
        self._rereads_left = _REREADS_OF_THE_TEXT * len(source) + _SPARE_REREAD_CHARACTERS
        try:
            self.root = self.block(frozenset({END}), False)
        except RecursionError:  # Some builds of Python allow fewer calls through C.
            raise LimitError(TOO_DEEP, self.scanner.position) from None

    def again(self, guessed_ends: dict[int, int]) -> Parser:
        """Another pass over the same text, which takes this one's tree apart."""
        reusable = Reusable()
        reusable.collect(self.root, 0, 0, 0)
        for start in guessed_ends:
            reusable.withdraw(start)
        parser = Parser(self.source, reusable, guessed_ends, self._progress)
        parser.parsed_statements += self.parsed_statements
        return parser

    def block(self, followers: frozenset[str], is_in_condition: bool) -> Block:
        """Reads statements up to one of `followers`, which is left unread."""
        scanner, reusable, builder = self.scanner, self._reusable, BlockBuilder()
        start = scanner.position
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise LimitError(TOO_DEEP, start)
        while True:
            part = reusable.part_at(scanner.position, scanner.limit) if reusable.parts else None
            if part is None:
                statement = self._read_statement(followers, is_in_condition)
                if statement is None:
                    break
            elif is_in_condition and _holds_par(part):
                reusable.break_up(scanner.position)  # Here `par {` may mean something else.
                continue
            elif isinstance(part, Statement):
                statement = part
                scanner.position += statement.length
            else:
                self._take_whole(part, builder)
                continue
            if statement.shape.is_declaration:
                self._check_place(statement, builder.last)
            if builder.add_statement(statement) and self._progress is not None:
                self._progress(scanner.position / len(self.source))
        self._depth -= 1
        block = builder.finish(scanner.position - start)
        if builder.last and isinstance(builder.last.shape.node, nodes.Let):
            block.is_damaged = not self._check_last_let(builder.last)
        return block

    def bracketed_block(self, opener: str, owner_start: int, is_par: bool) -> tuple[Block, bool]:
        """The block after an opening bracket, and whether the scanner is now on its closer."""
        scanner = self.scanner
        start, limit = scanner.position, scanner.limit
        scanner.limit = min(limit, self.guessed_ends.get(start, limit))
        self._open_brackets.append(start)
        block = self.block(_FOLLOWERS[opener], False)
        self._open_brackets.pop()
        is_closed = scanner.advance() == CLOSERS[opener]
        scanner.limit = limit
        if not is_closed:
            if not self.guesses and start not in self.guessed_ends:
                self._guess(block, Guess(start, scanner.start), owner_start)
            block.is_damaged = True
            scanner.position = start + block.length
            return block, False
        block.length = scanner.start - start
        if opener == "LBRACE" and not (block.segments or is_par):
            block.is_damaged = True
            message = "expected an expression, found `}`"
            fault = SyntaxFault(start - 1, scanner.position, message, "write `()` to do nothing")
            self.report(fault._replace(insertion="()", insert_at=start))
        return block, True

    def has_guess_between(self, start: int, end: int) -> bool:
        return any(start < bracket <= end for bracket in self.guessed_ends)

    def note_possible_end(self, offset: int) -> None:
        """The token here is an error, but would not be the block's error if the block ended."""
        if self._open_brackets:
            self._possible_ends.append(Guess(self._open_brackets[-1], offset))

    def may_reread(self, start: int) -> bool:
        """Rereads within rereads multiply, so they share a budget."""
        self._rereads_left -= self.scanner.position - start
        return self._rereads_left >= 0

    def report(self, fault: SyntaxFault) -> None:
        self.faults.append(fault)
        if len(self.faults) > MAX_SYNTAX_ERRORS:
            first = min(self.faults)
            message = f"more than the limit of {MAX_SYNTAX_ERRORS:,} syntax errors"
            raise LimitError(f"{message}; the first is here: {first.message}", first.start)

    def _read_statement(self, followers: frozenset[str], is_in_condition: bool) -> Statement | None:
        scanner = self.scanner
        start = scanner.position
        statement = scanner.known_statement()
        if statement is None or (
            self.guessed_ends and self.has_guess_between(start, scanner.position)
        ):
            scanner.position = start
            is_at_end = scanner.advance() in followers
            scanner.position = start
            if is_at_end:
                return None
            statement = StatementReader(self, followers, is_in_condition).read()
        self.parsed_statements += 1
        return self._reusable.old_if_unchanged(statement)

    def _take_whole(self, part: Segment | Section, builder: BlockBuilder) -> None:
        """A declaration may be out of place, unless it is a function that follows a function."""
        follows_function = builder.last is not None and builder.last.shape.is_function
        if part.declarations and not (follows_function and part.has_only_functions):
            self._reusable.break_up(self.scanner.position)
            return
        self.scanner.position += part.length
        if isinstance(part, Section):
            builder.add_section(part)
        else:
            builder.add_segment(part)

    def _guess(self, block: Block, as_read: Guess, owner_start: int) -> None:
        by_layout = guess_by_layout(self.source, block, as_read, owner_start)
        by_errors = [guess for guess in self._possible_ends if guess.start >= as_read.start]
        guesses = dict.fromkeys([by_layout, *by_errors[:1], as_read])
        self.guesses = [guess for guess in guesses if guess.start not in self.guessed_ends]

    def _check_place(self, statement: Statement, previous: Statement | None) -> None:
        shape = statement.shape
        if isinstance(shape.node, nodes.ArchLine) and (previous is not None or self._depth > 1):
            self._report_at_start(statement, "the `arch` line must come first in the file")
        elif isinstance(shape.node, nodes.Import):
            if self._depth > 1 or not (previous is None or _may_precede_import(previous)):
                message = "an `import` must come before the functions and the main expression"
                self._report_at_start(statement, message)
        elif not shape.is_function or (previous is not None and previous.shape.is_function):
            return  # One error does for a whole run of functions.
        elif self._depth > 1:
            self._report_at_start(statement, "a function cannot be defined inside an expression")
        elif previous is not None and _is_main(previous):
            self._report_at_start(statement, "functions must come before the main expression")

    def _report_at_start(self, statement: Statement, message: str) -> None:
        end = self.scanner.position
        _, start, end = next(tokens(self.source, end - statement.length, end, False))
        self.report(SyntaxFault(start, end, message))

    def _check_last_let(self, last: Statement) -> bool:
        """Whether it is whole: it needs no body at the end of the file or of a bracket."""
        if last.spans is not None and last.spans[-1][0] == last.spans[-1][1]:
            return False  # Recovery supplied its `in`, and has said so.
        end = self.scanner.position
        kind, self.scanner.position = self.scanner.advance(), end
        if kind not in _FOLLOWERS["LPAR"]:
            message, help = "expected an expression after `in`", "write `()` to do nothing"
            self.report(SyntaxFault(end - len("in"), end, message, help, " ()", end))
        return kind in _FOLLOWERS["LPAR"]


def _holds_par(part: Part) -> bool:
    if isinstance(part, Section):
        return any(_holds_par(segment) for segment in part.segments if segment.has_blocks)
    if isinstance(part, Segment):
        return any(map(_holds_par, part.statements))
    sections = [section for block in part.blocks for section in block.sections]
    return bool(part.blocks) and ("PAR" in part.shape.kinds or any(map(_holds_par, sections)))


def _may_precede_import(statement: Statement) -> bool:
    return isinstance(statement.shape.node, (nodes.ArchLine, nodes.Import, nodes.Broken))


def _is_main(statement: Statement) -> bool:
    return not (statement.shape.is_declaration or isinstance(statement.shape.node, nodes.Broken))

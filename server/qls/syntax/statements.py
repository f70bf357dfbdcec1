"""Reads one statement token by token: a new shape, a long statement, or one with an error."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qls.base.limits import MAX_NESTING, LimitError
from qls.syntax.draft import Draft
from qls.syntax.grammar import CLOSERS, END, NAME_KINDS, OPERATOR_KINDS, SPELLING, START, Recognizer
from qls.syntax.nesting import TOO_DEEP
from qls.syntax.recovery import faults, habits, repairs
from qls.syntax.recovery.indentation import indentation, next_dedent, starts_line
from qls.syntax.shapes import KNOWN_SHAPES, continues_list
from qls.syntax.tree import Statement

if TYPE_CHECKING:
    from qls.syntax.parser import Parser

# A statement of up to this many tokens is one shape, blocks and all. A list counts as its
# first item, since the scanner knows it at any length once it has seen it at one.
_INLINE_TOKENS = 40
_BARE_SEQUENCE_ENDS = frozenset({"IN", "THEN", "DO", "ELSE", "LBRACE", "RBRACE", "RPAR", END})
# What Lark's table would take after the last `in` or `;` of a sequence, and the language does not.
_NEVER_AFTER = {
    "IN": OPERATOR_KINDS | {"IN", "THEN", "DO", "ELSE", "LBRACE", "SEMI"},
    "SEMI": OPERATOR_KINDS,
}
_SEQUENCE_TAKERS = ("IF", "WHILE", "MKREF")


class StatementReader:
    """`followers` are the tokens that end the enclosing block."""

    def __init__(self, parser: Parser, followers: frozenset[str], is_in_condition: bool) -> None:
        self.parser = parser
        self.is_in_condition = is_in_condition
        self.scanner = parser.scanner
        self.text = parser.source
        self.followers = followers
        self.start = parser.scanner.position
        self.first_fault = len(parser.faults)
        self.is_cut = False
        self._restart()

    def _restart(self) -> None:
        del self.parser.faults[self.first_fault :]
        self.scanner.position = self.start
        self.draft = Draft(self.text, self.start)
        self.state = START
        self.has_error = False
        self.bracketed_until = self.start

    def read(self) -> Statement:
        statement = self._read_short()
        if statement is None or self.parser.has_guess_between(self.start, self.draft.end):
            self._restart()
            statement = self._read_long()
        self.scanner.position = self.start + statement.length
        if statement.is_final and not statement.blocks:
            KNOWN_SHAPES.add(statement.shape)
        return statement

    def _read_short(self) -> Statement | None:
        room = _INLINE_TOKENS
        while room > 0:
            kind = self.scanner.advance()
            if kind in _NEVER_AFTER.get(self.state.kind, ()):
                break
            room += 1 if continues_list([*self.draft.kinds[-2:], kind]) else -1
            if not self._shift(kind):
                return self.draft.finish(is_final=False) if self._may_end_before(kind) else None
            if self.state.is_finished():
                return self.draft.finish(is_final=True)
            if self._has_opened_par():
                break  # Arms are always statements of their own.
        return None

    def _read_long(self) -> Statement:
        while not self.state.is_finished():
            kind = self.scanner.advance()
            if self._starts_bare_sequence(kind):
                self._read_bare_sequence()
            elif self._shift(kind):
                if kind in CLOSERS and self.state.accepts("HOLE"):
                    self._read_bracketed(kind)
                    self._assume("HOLE", CLOSERS[kind])
            elif self._may_end_before(kind):
                return self.draft.finish(is_final=False)
            elif (statement := self._recover(kind)) is not None:
                return statement
        return self.draft.finish(is_final=len(self.parser.faults) == self.first_fault)

    def _has_opened_par(self) -> bool:
        return self.state.kind == "LBRACE" and self.state.below.kind == "PAR"

    def _shift(self, kind: str) -> bool:
        is_par = kind == "LBRACE" and self.state.kind == "PAR"
        if is_par and self.state.is_in_condition(self.is_in_condition):
            self.state, self.draft.kinds[-1] = self.state.below, "NAME"
            self._assume("NAME")
        state = None if kind == END else self.state.after(kind)
        if state is None:
            return False
        if state.nesting > MAX_NESTING:
            raise LimitError(TOO_DEEP, self.scanner.start)
        self.state = state
        self.draft.add(kind, self.scanner.start, self.scanner.position)
        return True

    def _assume(self, *kinds: str) -> None:
        state: Recognizer | None = self.state.after(*kinds)
        assert state is not None
        self.state = state

    def _may_end_before(self, kind: str) -> bool:
        if not self.state.accepts(END):
            return False
        is_arch_line = self.draft.kinds[:2] in (["ARCH", "STRING"], ["ARCH", "GRID"])
        return is_arch_line or (kind in self.followers and not self.is_cut)

    def _starts_bare_sequence(self, kind: str) -> bool:
        """A sequence with no brackets, as in `then let ...`, may be as long as the file too."""
        if not self.draft.kinds or kind == END or not self.state.accepts(kind):
            return False
        return kind == "LET" or self.draft.kinds[-1] in _SEQUENCE_TAKERS

    def _read_bare_sequence(self) -> None:
        start = self.scanner.position = self.draft.end
        # A second `;` ends an arm that is a `let`, but cannot end a condition.
        is_arm = self.draft.kinds[-1] not in _SEQUENCE_TAKERS
        ends = _BARE_SEQUENCE_ENDS | {"SEMI"} if is_arm else _BARE_SEQUENCE_ENDS
        is_in_condition = self.state.is_in_condition(self.is_in_condition)
        self.draft.add_block(self.parser.block(ends, is_in_condition), start)
        self._assume("HOLE")

    def _read_bracketed(self, opener: str) -> None:
        start = self.draft.end
        is_par = self.draft.kinds[-2:] == ["PAR", "LBRACE"]
        block, is_closed = self.parser.bracketed_block(opener, self.draft.spans[0][0], is_par)
        self.draft.add_block(block, start)
        if is_closed:
            self.draft.add(CLOSERS[opener], self.scanner.start, self.scanner.position)
        else:
            self.draft.add_missing(CLOSERS[opener])
            message = f"this `{SPELLING[opener]}` is never closed"
            closer = SPELLING[CLOSERS[opener]]
            self._report(faults.SyntaxFault(start - 1, start, f"{message}: expected `{closer}`"))
        self.bracketed_until = self.draft.end

    def _report(self, fault: faults.SyntaxFault) -> None:
        """Only a statement's first error is reported; the rest may follow from it."""
        if not self.has_error:
            self.parser.report(fault)
        self.has_error = True

    def _recover(self, kind: str) -> Statement | None:
        """Deals with a token that cannot come here. None means that reading goes on."""
        scanner = self.scanner
        if self._take_as_operator(kind) or self._take_as_negation(kind):
            return None
        if self._is_for_loop():
            return self._skip_for_loop()
        if not self.draft.kinds or self.state.accepts(END):
            self.parser.note_possible_end(scanner.start)
        if self.draft.kinds and not self.is_cut:
            cut = self._next_statement_line(max(self.bracketed_until, self.draft.spans[0][0]))
            if cut < scanner.start and self.parser.may_reread(self.start):
                return self._read_until(cut)
        upcoming = scanner.look_ahead(repairs.LOOKAHEAD)
        is_after_name = self.state.kind in NAME_KINDS
        if self._is_on_same_line() and habits.is_array(self.draft.kinds, upcoming, is_after_name):
            self._report(habits.array(scanner.start, scanner.position))
            return self._skip(kind)
        repair = self._repair(kind, upcoming)
        self._report(self._fault(kind, repair))
        if repair is None:
            return self._skip(kind)
        for missing in repair:
            self.draft.add_missing(missing)
        self._assume(*repair)
        scanner.position = self.draft.end
        if self.state.is_finished():
            return self.draft.finish(is_final=False)
        return None

    def _is_on_same_line(self) -> bool:
        return bool(self.draft.kinds) and not starts_line(self.text, self.scanner.start)

    def _take_as_operator(self, kind: str) -> bool:
        """Reads `and` as `&&`, and the like, so that one error does."""
        start = self.scanner.start
        word = self.text[start : self.scanner.position]
        meant = habits.OPERATORS.get(word)
        if kind == "EQUAL" and self.is_in_condition:
            meant = "EQUALS"
        if meant and (word == "~" or self._is_on_same_line()) and self._shift(meant):
            self.parser.report(habits.operator(word, SPELLING[meant], start))
            return True
        return False

    def _take_as_negation(self, kind: str) -> bool:
        """Goes back to a `not` that was taken for a variable or a call, and reads it as `!`."""
        draft, top, at = self.draft, self.state, len(self.draft.kinds) - 1
        if "not" not in draft.words[-2:] or not self._is_on_same_line():
            return False
        if draft.kinds[-2:] == ["LPAR", "NAME"] and top.below.below.kind == "function_name":
            top, at, kind = top.below.below, at - 2, "LPAR"
        elif draft.kinds[-1] == "LPAR" and top.below.kind == "function_name":
            top, at, kind = top.below, at - 1, "LPAR"
        start, end = draft.spans[at]
        state = top.below.after("NOT")
        if self.text[start:end] != "not" or state is None or not state.accepts(kind):
            return False
        self.parser.report(habits.operator("not", "!", start))
        draft.take_back(at)
        draft.add("NOT", start, end)
        self.state, self.scanner.position = state, end
        return True

    def _is_for_loop(self) -> bool:
        """`for` is a name like any other, so `for(a, b)` with no `;` may be a call."""
        kinds = self.draft.kinds
        is_header = kinds == ["NAME"] or (kinds[:2] == ["NAME", "LPAR"] and "RPAR" not in kinds)
        return is_header and self.draft.words[0] == "for" and self._is_on_same_line()

    def _skip_for_loop(self) -> Statement:
        """The body goes too, since its errors would follow from the missing loop."""
        draft, scanner = self.draft, self.scanner
        self._report(habits.for_loop(*draft.spans[0]))
        depth = indentation(self.text, draft.spans[0][0])
        scanner.position, braces = draft.end, 0
        while (kind := scanner.advance()) != END:
            is_dedented = starts_line(self.text, scanner.start) and (
                kind != "LBRACE" and indentation(self.text, scanner.start) <= depth
            )
            has_ended = draft.kinds[-1] == "RBRACE" or draft.kinds[-2:] == ["RBRACE", "SEMI"]
            if braces == 0 and (kind == "RBRACE" or is_dedented or (has_ended and kind != "SEMI")):
                break
            draft.add(kind, scanner.start, scanner.position)
            braces += (kind == "LBRACE") - (kind == "RBRACE")
        return draft.finish_unread()

    def _repair(self, kind: str, upcoming: list[str]) -> tuple[str, ...] | None:
        is_on_new_line = starts_line(self.text, self.scanner.start) and START.accepts(kind)
        return repairs.find(self.state, self.draft.kinds, upcoming, is_on_new_line, self.followers)

    def _next_statement_line(self, after: int) -> int:
        depth = indentation(self.text, self.draft.spans[0][0])
        if self.draft.kinds[0] == "LSQB" and "LPAR" not in self.draft.kinds[: self._header_end()]:
            # A function's name usually stands on the line below its locations.
            after = max(
                after, self.draft.spans[min(self._header_end(), len(self.draft.spans)) - 1][1]
            )
        return next_dedent(self.text, after, self.scanner.position, depth)

    def _header_end(self) -> int:
        kinds = self.draft.kinds
        return kinds.index("RSQB") + 2 if "RSQB" in kinds else 1

    def _read_until(self, cut: int) -> Statement:
        """Reads a half-typed statement again, without the lines below that it swallowed."""
        limit, self.scanner.limit = self.scanner.limit, cut
        self.is_cut = True
        self._restart()
        statement = self._read_long()
        self.scanner.limit = limit
        return statement

    def _fault(self, kind: str, repair: tuple[str, ...] | None) -> faults.SyntaxFault:
        start, end = self.scanner.start, self.scanner.position
        expected = list(repair[:1]) if repair else self.state.expected()
        fault = faults.unexpected(self.text[start:end], kind, start, expected)
        is_on_later_line = kind == END or starts_line(self.text, start)
        if self.draft.kinds and is_on_later_line and kind != "INVALID":
            start, end = self.draft.last_written_token()
            token = faults.describe_token("NAME", self.text[start:end])
            message = f"expected {faults.describe_expected(expected)} after {token}"
            fault = faults.SyntaxFault(start, end, message)
        if repair is None:
            return fault
        insertion = "".join(" in" if part == "IN" else SPELLING[part] for part in repair)
        return fault._replace(insertion=insertion, insert_at=self.draft.end)

    def _skip(self, kind: str) -> Statement:
        """Gives up on this statement, and takes the tokens up to the next."""
        scanner, draft = self.scanner, self.draft
        open_parentheses = draft.kinds.count("LPAR") - draft.kinds.count("RPAR")
        while kind != END:
            if draft.kinds and self._ends_broken_statement(kind, open_parentheses):
                break
            draft.add(kind, scanner.start, scanner.position)
            open_parentheses += (kind == "LPAR") - (kind == "RPAR")
            if kind == "LBRACE":
                self._read_bracketed(kind)
                if draft.kinds[0] in ("DEF", "LSQB"):
                    break
            may_end = kind in ("SEMI", "IN") and open_parentheses <= 0
            kind = scanner.advance()
            if may_end and (START.accepts(kind) or starts_line(self.text, scanner.start)):
                break
        return draft.finish_broken()

    def _ends_broken_statement(self, kind: str, open_parentheses: int) -> bool:
        if kind in self.followers and (
            kind == "RBRACE" or (kind == "RPAR" and open_parentheses < 1)
        ):
            return True
        if kind == "LBRACE" and self.is_in_condition and self.draft.kinds[-1] != "PAR":
            return True  # It opens the body of the `if` or the `while`.
        start = self.scanner.start
        if not starts_line(self.text, start) or not START.accepts(kind):
            return False
        if self.draft.kinds[0] == "LSQB" and "LPAR" not in self.draft.kinds and kind != "LET":
            return False
        return indentation(self.text, start) <= indentation(self.text, self.draft.spans[0][0])

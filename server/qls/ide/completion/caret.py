"""Where someone is typing, told from the tokens before it: the statement may not parse yet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from qls.syntax import nodes
from qls.syntax.grammar import START, Recognizer
from qls.syntax.parser import Syntax
from qls.syntax.positions import Placed, statements_from, token_under
from qls.syntax.recovery.indentation import indentation, starts_line
from qls.syntax.scanner import COMMENT, INVALID, tokens
from qls.syntax.tree import Block


class Caret:
    def __init__(self, syntax: Syntax, offset: int) -> None:
        self.text = syntax.text
        self.offset = offset
        # Where the word that is being typed starts.
        self.start = _word_start(syntax, offset)
        # The statements that have the caret in one of their blocks, outermost first.
        self.owners: list[Prefix] = []
        # The last statement of the innermost block that starts before the caret.
        self.last = _last_before(self.text, syntax.root, 0, self.start)
        while self.last is not None and self.last.kinds[-1] == "HOLE":
            self.owners.append(self.last)
            placed = self.last.placed
            block = placed.statement.blocks[self.last.kinds.count("HOLE") - 1]
            self.last = _last_before(self.text, block, placed.offset + block.start, self.start)

    @property
    def word(self) -> str:
        return self.text[self.start : self.offset]

    @property
    def current(self) -> Prefix | None:
        """The statement that the caret goes on with. None where a new one starts."""
        last = self.last
        if last is None or last.is_finished():
            return None
        placed = last.placed
        is_abandoned = (
            self.start > placed.offset + placed.statement.length
            and starts_line(self.text, self.start)
            and indentation(self.text, self.start) <= indentation(self.text, last.spans[0][0])
        )
        return None if is_abandoned else last

    @property
    def previous_token(self) -> tuple[str, int]:
        """The kind and the start of the token before the caret."""
        for prefix in filter(None, (self.last, *reversed(self.owners))):
            for kind, (start, _) in zip(prefix.kinds[::-1], prefix.spans[::-1], strict=True):
                if kind != "HOLE":
                    return kind, start
        return "", 0

    @property
    def is_in_code(self) -> bool:
        """Whether the caret is outside every comment and quoted path."""
        for kind, start, end in tokens(self.text, self.previous_token[1], len(self.text), True):
            if start >= self.offset:
                break
            is_closed = kind == "STRING" or (kind == COMMENT and self.text[start + 1] == "*")
            is_text = is_closed or (kind in (COMMENT, INVALID) and end - start > 1)
            if is_text and self.offset < end + (not is_closed):
                return False
        return True


class Prefix(NamedTuple):
    """The tokens of a statement that come before the caret."""

    placed: Placed
    length: int

    @property
    def kinds(self) -> tuple[str, ...]:
        return self.placed.statement.shape.kinds[: self.length]

    @property
    def spans(self) -> Sequence[tuple[int, int]]:
        return self.placed.token_spans[: self.length]

    def recognizer(self) -> Recognizer | None:
        """The parser's state after these tokens, or None if they hold an error."""
        return START.after(*self.kinds)

    def is_finished(self) -> bool:
        shape = self.placed.statement.shape
        if self.length < len(shape.kinds):
            return False
        if shape.is_declaration and shape.kinds[-1] == "RBRACE":
            return True
        return shape.kinds[-1] in ("SEMI", "IN") or isinstance(shape.node, nodes.ArchLine)


def _word_start(syntax: Syntax, offset: int) -> int:
    found = token_under(syntax.text, syntax.root, offset)
    if found is None:
        return offset
    start = found[0].token_spans[found[1]][0]
    return start if syntax.text[start].isalnum() or syntax.text[start] == "_" else offset


def _last_before(text: str, block: Block, base: int, offset: int) -> Prefix | None:
    for placed in statements_from(text, block, base, offset, backwards=True):
        if length := _count_before(placed, offset):
            return Prefix(placed, length)
    return None


def _count_before(placed: Placed, offset: int) -> int:
    """Tokens that recovery supplied count only if a written one follows them."""
    kinds, count = placed.statement.shape.kinds, 0
    for token, (start, end) in enumerate(placed.token_spans):
        if start <= offset if kinds[token] == "HOLE" else start < min(end, offset):
            count = token + 1
    return count

"""The tokens of a statement that is being read."""

from __future__ import annotations

from qls.base.text import Text
from qls.syntax import nodes
from qls.syntax.grammar import NAME_KINDS, WORD_KINDS
from qls.syntax.scanner import tokens
from qls.syntax.shapes import Shape, parse_shape
from qls.syntax.tree import Block, Statement


class Draft:
    def __init__(self, text: Text, start: int) -> None:
        self.text = text
        self.start = start
        self.end = start
        self.kinds: list[str] = []
        self.spans: list[tuple[int, int]] = []
        self.words: list[str] = []
        self.blocks: list[Block] = []

    def add(self, kind: str, start: int, end: int) -> None:
        self.kinds.append(kind)
        self.spans.append((start, end))
        self.end = end
        if kind in WORD_KINDS:
            self.words.append(self.text[start:end])

    def take_back(self, token: int) -> None:
        """Drops this token and the later ones, none of which may be a block."""
        dropped = sum(kind in WORD_KINDS for kind in self.kinds[token:])
        del self.kinds[token:], self.spans[token:], self.words[len(self.words) - dropped :]

    def add_missing(self, kind: str) -> None:
        self.add(kind, self.end, self.end)

    def add_block(self, block: Block, start: int) -> None:
        block.start = start - self.start
        self.blocks.append(block)
        self.add("HOLE", start, start + block.length)

    def last_written_token(self) -> tuple[int, int]:
        """The span of the last token that is really in the text."""
        for kind, (start, end) in zip(reversed(self.kinds), reversed(self.spans), strict=True):
            if kind == "HOLE" and start < end:
                for token in tokens(self.text, start, end, False):
                    _, start, end = token
            if start < end:
                return start, end
        return self.spans[0]

    def finish(self, is_final: bool) -> Statement:
        return self._statement(parse_shape(tuple(self.kinds)), is_final)

    def finish_broken(self) -> Statement:
        kinds = self.kinds
        holes = tuple(nodes.Hole(index) for index in range(len(self.blocks)))
        positions = (position for position, kind in enumerate(kinds) if kind == "HOLE")
        for hole, position in zip(holes, positions, strict=True):
            hole.first = hole.last = position
        may_move = kinds[0] in ("NAME", "PAULI_Y") or not {"FREE", "HOLE"}.isdisjoint(kinds)
        return self._broken(
            nodes.Broken(self._bound_name(), self._function_name(), holes, may_move)
        )

    def finish_unread(self) -> Statement:
        """A statement of which nothing is known: it declares nothing, and may do anything."""
        return self._broken(nodes.Broken(None, None, (), True))

    def _broken(self, node: nodes.Broken) -> Statement:
        node.first, node.last = 0, len(self.kinds) - 1
        return self._statement(Shape(tuple(self.kinds), node), is_final=False)

    def _bound_name(self) -> nodes.Slot | None:
        """The name in `let x`, or before the `=` where the `let` is misspelt or missing."""
        if "EQUAL" in self.kinds[1:3]:
            return self._slot_at(self.kinds.index("EQUAL", 1) - 1)
        return self._slot_at(1) if self.kinds[0] == "LET" else None

    def _function_name(self) -> nodes.Slot | None:
        kinds = self.kinds
        looks_like_header = "COLON" in kinds or ("LBRACE" in kinds and kinds[0] == "NAME")
        if kinds[0] not in ("DEF", "LSQB") and not (looks_like_header and kinds[0] == "NAME"):
            return None
        if "DEF" in kinds:
            return self._slot_at(kinds.index("DEF") + 1)
        return self._slot_at(kinds.index("LPAR") - 1) if "LPAR" in kinds else None

    def _slot_at(self, position: int) -> nodes.Slot | None:
        if position >= len(self.kinds) or self.kinds[position] not in NAME_KINDS:
            return None
        return sum(kind in WORD_KINDS for kind in self.kinds[:position])

    def _statement(self, shape: Shape, is_final: bool) -> Statement:
        statement = Statement(shape, tuple(self.words), self.end - self.start)
        statement.is_final = is_final
        statement.blocks = tuple(self.blocks)
        statement.spans = [(start - self.start, end - self.start) for start, end in self.spans]
        for block in self.blocks:
            block.owner = statement
        return statement

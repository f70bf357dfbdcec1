"""Tokens, and the fast path that reads a whole statement of a known shape."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from qls.base.text import Text
from qls.syntax.grammar import END, KINDS, WORD_KINDS
from qls.syntax.shapes import KNOWN_SHAPES, parse_shape
from qls.syntax.tree import Statement

INVALID = "INVALID"
COMMENT = "COMMENT"
_LINE_BREAK = re.compile(r"[\r\n]")
_COMMENT_END = re.compile(r"\*/")
_STRING = re.compile(r'"[^"\r\n]*"')
# The same objects under names of this module, which the compiled code can give types to.
_KINDS, _WORD_KINDS, _KNOWN = KINDS, WORD_KINDS, KNOWN_SHAPES.root
_ASCII_KINDS = [KINDS.get(chr(code), INVALID) for code in range(128)]
# Words that were read lately, by a hash of their letters: the text, its kind, and what is kept.
# Most words are found here, and so are never cut out of the text.
_HASH_MASK = 0x1FFF
_RECENT_WORDS: list[tuple[str, str, str | None]] = [("", INVALID, None)] * (_HASH_MASK + 1)


class Scanner:
    """Reads `text[position:limit]`. After `advance`, the token is `text[start:position]`.

    It looks at one piece of the text at a time. Only a comment can reach from one into the next.
    """

    def __init__(self, text: str | Text, position: int, limit: int) -> None:
        self.position = position
        self.limit = min(limit, len(text))
        self.start = position
        self.word: str | None = None  # the token's text, if a statement keeps it
        self.keeps_comments = False
        self._text = text
        self._names: dict[str, str] = {}
        self._end = limit
        self._piece = text if isinstance(text, str) else ""
        self._piece_start = 0
        self._piece_end = len(self._piece)
        # No `*/` lies after this offset, so many unclosed comments need only one search.
        self._unclosed_from = limit

    def advance(self) -> str:
        """The next token's kind."""
        self.word = None
        while self.position < self.limit:
            if not self._piece_start <= self.position < self._piece_end:
                self._turn_to_piece()
            piece = self._piece
            base = self._piece_start
            at = self.position - base
            stop = (self.limit if self.limit < self._piece_end else self._piece_end) - base
            letter = piece[at]
            while (letter == " " or letter == "\n") and at + 1 < stop:
                at += 1
                letter = piece[at]
            self.start = base + at
            self.position = base + at + 1
            if _is_word_part(letter):
                return self._word(at, stop, letter)
            if letter == "/" and at + 1 < stop and (piece[at + 1] == "/" or piece[at + 1] == "*"):
                is_closed = self._comment(at, stop)
                if not is_closed or self.keeps_comments:
                    return COMMENT if is_closed else INVALID
            elif not (letter.isspace() or letter == "\u200b" or letter == "\ufeff"):
                return self._punctuation(at, stop, letter)
        self.start = self.position = self.limit
        return END

    def look_ahead(self, count: int) -> list[str]:
        """The kinds of `count` tokens, from the current one on. The scanner stays where it is."""
        current = self.start, self.position, self.word
        self.position = self.start
        kinds = [self.advance() for _ in range(count)]
        self.start, self.position, self.word = current
        return kinds

    def known_statement(self) -> Statement | None:
        """The next statement, if its shape was seen before. Otherwise nothing is consumed."""
        start = self.position
        reached = _KNOWN
        kinds, words = [], []
        while reached.shape is None:
            kind = self.advance()
            following = reached.after(kind)
            if following is None:
                self.position = start
                return None
            reached = following
            kinds.append(kind)
            if self.word is not None:
                words.append(self.word)
        key = tuple(kinds)
        shape = reached.shape if key == reached.shape.kinds else parse_shape(key)
        return Statement(shape, tuple(words), self.position - start)

    def _turn_to_piece(self) -> None:
        text = self._text
        assert isinstance(text, Text)
        index = text.piece_index(self.position)
        self._piece = text.pieces[index]
        self._piece_start, self._piece_end = text.starts[index], text.starts[index + 1]

    def _word(self, at: int, stop: int, first: str) -> str:
        piece = self._piece
        end, slot = at + 1, ord(first) & _HASH_MASK
        while end < stop:
            letter = piece[end]
            if not _is_word_part(letter):
                break
            slot = (37 * slot + ord(letter)) & _HASH_MASK
            end += 1
        self.position = self._piece_start + end
        text, kind, self.word = _RECENT_WORDS[slot]
        if len(text) != end - at or not piece.startswith(text, at):
            text, kind, self.word = _RECENT_WORDS[slot] = self._new_word(piece[at:end], first)
        return kind

    def _new_word(self, text: str, first: str) -> tuple[str, str, str | None]:
        kind = _KINDS.get(text)
        if kind is not None:
            return text, kind, text if kind in _WORD_KINDS else None
        # One object for each name saves memory, and environments find it by identity.
        text = self._names.setdefault(text, text)
        is_number = "0" <= first <= "9" and text.isascii() and text.isdigit()
        return text, "INT" if is_number else "NAME", text

    def _comment(self, at: int, stop: int) -> bool:
        """Skips a comment. One that is never closed takes only its line, so the rest is checked."""
        is_block = self._piece[at + 1] == "*"
        end = self._comment_end(self.start + len("/*")) if is_block else None
        if end is not None and end <= self.limit:
            self.position = end
            return True
        line_break = _LINE_BREAK.search(self._piece, at, stop)
        self.position = self._piece_start + (stop if line_break is None else line_break.start())
        return not is_block

    def _comment_end(self, start: int) -> int | None:
        if start >= self._unclosed_from:
            return None
        base = self._piece_start
        if close := _COMMENT_END.search(self._piece, start - base, self._end - base):
            return base + close.end()
        text = self._text
        end = None if isinstance(text, str) else text.search(_COMMENT_END, start, self._end)
        if end is None:
            self._unclosed_from = start
        return end

    def _punctuation(self, at: int, stop: int, letter: str) -> str:
        if letter in ":=!&|-" and at + 1 < stop and self._piece[at + 1] in "=&|>":
            kind = _KINDS.get(self._piece[at : at + 2])
            if kind is not None:
                self.position += 1
                return kind
        if letter == '"':
            string = _STRING.match(self._piece, at, stop)
            if string is not None:
                self.position = self._piece_start + string.end()
                self.word = string.group()
                return "STRING"
        return _ASCII_KINDS[ord(letter)] if letter < "\x80" else INVALID


def tokens(
    text: str | Text, start: int, end: int, comments: bool
) -> Iterator[tuple[str, int, int]]:
    """Each token's kind, start and end. `start` must not lie inside a token or a comment."""
    scanner = Scanner(text, start, end)
    scanner.keeps_comments = comments
    while (kind := scanner.advance()) != END:
        yield kind, scanner.start, scanner.position


def _is_word_part(letter: str) -> bool:
    if letter < "\x80":
        return "a" <= letter <= "z" or "0" <= letter <= "9" or "A" <= letter <= "Z" or letter == "_"
    return _is_foreign_word_part(letter)


def _is_foreign_word_part(letter: str) -> bool:
    # Accents and vowel signs that are stored apart from their letter belong to the name.
    return letter.isalnum() or unicodedata.category(letter) in ("Mn", "Mc")

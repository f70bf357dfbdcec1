"""Tokens, and the fast path that reads a whole statement of a known shape."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from sys import intern
from typing import Any

from qls.syntax.grammar import END, KINDS, WORD_KINDS
from qls.syntax.shapes import KNOWN_SHAPES, Shape
from qls.syntax.tree import Statement

INVALID = "INVALID"
COMMENT = "COMMENT"
_LINE_BREAK = re.compile(r"[\r\n]")
_STRING = re.compile(r'"[^"\r\n]*"')
# The same objects under names of this module, which the compiled code can give types to.
_KINDS, _WORD_KINDS, _KNOWN = KINDS, WORD_KINDS, KNOWN_SHAPES.root
_ASCII_KINDS = [KINDS.get(chr(code), INVALID) for code in range(128)]


class Scanner:
    """Reads `text[position:limit]`. After `advance`, the token is `text[start:position]`."""

    def __init__(self, text: str, position: int, limit: int) -> None:
        self.text = text
        self.position = position
        self.limit = limit
        self.start = position
        self.word: str | None = None  # the token's text, if a statement keeps it
        self.keeps_comments = False

    def advance(self) -> str:
        """The next token's kind."""
        text = self.text
        limit = self.limit
        at = self.position
        self.word = None
        while at < limit:
            letter = text[at]
            if letter == " " or letter == "\n":
                at += 1
                continue
            self.start = at
            if _is_word_part(letter):
                return self._word(at)
            if letter == "/" and at + 1 < limit and (text[at + 1] == "/" or text[at + 1] == "*"):
                is_closed = self._comment(at)
                if not is_closed or self.keeps_comments:
                    return COMMENT if is_closed else INVALID
                at = self.position
            elif letter.isspace() or letter == "\u200b" or letter == "\ufeff":
                at += 1
            else:
                return self._punctuation(at)
        self.start = self.position = limit
        return END

    def known_statement(self) -> Statement | None:
        """The next statement, if its shape was seen before. Otherwise nothing is consumed."""
        start = self.position
        branch: dict[str, Any] = _KNOWN
        words = []
        while True:
            found = branch.get(self.advance())
            if found is None:
                self.position = start
                return None
            if self.word is not None:
                words.append(self.word)
            if isinstance(found, Shape):
                return Statement(found, tuple(words), self.position - start)
            branch = found

    def _word(self, start: int) -> str:
        text = self.text
        end = start + 1
        while end < self.limit and _is_word_part(text[end]):
            end += 1
        self.position = end
        word = text[start:end]
        kind = _KINDS.get(word)
        if kind is None:
            # One object for each name saves memory, and environments find it by identity.
            self.word = intern(word)
            first = text[start]
            is_number = "0" <= first <= "9" and word.isascii() and word.isdigit()
            return "INT" if is_number else "NAME"
        if kind in _WORD_KINDS:
            self.word = word
        return kind

    def _comment(self, start: int) -> bool:
        """Skips a comment. One that is never closed takes only its line, so the rest is checked."""
        is_block = self.text[start + 1] == "*"
        close = self.text.find("*/", start + 2, self.limit) if is_block else -1
        if close >= 0:
            self.position = close + 2
            return True
        line_break = _LINE_BREAK.search(self.text, start, self.limit)
        self.position = self.limit if line_break is None else line_break.start()
        return not is_block

    def _punctuation(self, start: int) -> str:
        letter = self.text[start]
        self.position = start + 1
        if letter == ":" and start + 1 < self.limit and self.text[start + 1] == "=":
            self.position = start + 2
            return "ASSIGN"
        if letter == '"':
            string = _STRING.match(self.text, start, self.limit)
            if string is not None:
                self.position = string.end()
                self.word = string.group()
                return "STRING"
        code = ord(letter)
        return _ASCII_KINDS[code] if code < 128 else INVALID


def tokens(text: str, start: int, end: int, comments: bool) -> Iterator[tuple[str, int, int]]:
    """Each token's kind, start and end. `start` must not lie inside a token or a comment."""
    scanner = Scanner(text, start, end)
    scanner.keeps_comments = comments
    while (kind := scanner.advance()) != END:
        yield kind, scanner.start, scanner.position


def _is_word_part(letter: str) -> bool:
    if letter < "\x80":
        return "a" <= letter <= "z" or "0" <= letter <= "9" or "A" <= letter <= "Z" or letter == "_"
    # Accents and vowel signs that are stored apart from their letter belong to the name.
    return letter.isalnum() or unicodedata.category(letter) in ("Mn", "Mc")

"""A proposed change to a program's text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple


class Fix:
    def __init__(self, title: str, edits: Iterable[Edit], uncovers: bool = False) -> None:
        self.title = title
        # Whether it lets more of the program be checked, and so may bring errors to light.
        self.uncovers = uncovers
        # In the order of the text. Insertions at one place keep the order that they came in.
        self.edits = tuple(sorted(edits, key=lambda edit: edit[:2]))


class Edit(NamedTuple):
    start: int
    end: int
    text: str


# The ways to make one kind of fix, likeliest first. Only the first that is proved is offered.
Remedy = Iterator[Fix]


def insertion(offset: int, text: str) -> Edit:
    return Edit(offset, offset, text)


def applied(text: str, edits: Sequence[Edit]) -> str:
    pieces: list[str] = []
    position = 0
    for edit in edits:
        pieces += text[position : edit.start], edit.text
        position = edit.end
    return "".join([*pieces, text[position:]])

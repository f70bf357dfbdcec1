"""Files as libraries: the functions that each defines, and those that its imports bring in."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from qls.base.lines import LineIndex
from qls.syntax import nodes
from qls.syntax.parser import Syntax
from qls.syntax.tree import Block, Statement


class Library:
    """One version of a file. `identity` is the same for all the paths that lead to it."""

    def __init__(
        self, path: Path, identity: str, syntax: Syntax, is_standard: bool = False
    ) -> None:
        self.path = path
        self.identity = identity
        self.syntax = syntax
        self.is_standard = is_standard

    @property
    def name(self) -> str:
        return "std" if self.is_standard else self.path.name

    @cached_property
    def functions(self) -> dict[str, Statement]:
        """The first of each name, even if it does not parse."""
        found: dict[str, Statement] = {}
        for statement in self.syntax.declarations:
            if name := function_name(statement):
                found.setdefault(name, statement)
        return found

    @cached_property
    def lines(self) -> LineIndex:
        return LineIndex(self.syntax.source)


class Unread(NamedTuple):
    """Why an import has no library."""

    message: str
    hint: str = ""


class Link(NamedTuple):
    """An import line, and what it leads to."""

    line: Statement
    target: Library | Unread


class Imports:
    """A program's own links, and those of each library that it reaches."""

    def __init__(self, links: Sequence[Link], libraries: Mapping[Library, Sequence[Link]]) -> None:
        self.links = links
        self.libraries = libraries
        self._by_root = {library.syntax.root: library for library in libraries}

    def library_of(self, statement: Statement) -> Library | None:
        """None for a statement of the program itself."""
        return self._by_root.get(_root_of(statement)) if self._by_root else None

    def provider(self, name: str, caller: Library | None = None) -> Library | None:
        """The library whose function a call means. The program's own functions are not known."""
        if caller is not None and name in caller.functions:
            return caller
        return provider(self.links if caller is None else self.libraries[caller], name)


NO_IMPORTS = Imports([], {})


def import_lines(syntax: Syntax) -> Iterator[Statement]:
    """One that follows a function is a syntax error, and is not looked for."""
    for statement in syntax.declarations:
        if statement.shape.is_function:
            break
        if isinstance(statement.shape.node, nodes.Import):
            yield statement


def is_only_library(syntax: Syntax) -> bool:
    """Whether it has functions and no main expression, and so no merge that a chip could judge."""
    segments = syntax.root.segments
    return bool(segments) and segments[-1].statements[-1].shape.is_function


def source_of(line: Statement) -> str:
    """An import's path with its quotes, or its bare name."""
    node = line.shape.node
    assert isinstance(node, nodes.Import)
    return line.words[node.source]


def provider(links: Sequence[Link], name: str) -> Library | None:
    targets = (target for _, target in links if isinstance(target, Library))
    return next((library for library in targets if name in library.functions), None)


def function_name(statement: Statement) -> str | None:
    """The function that it defines, or was meant to."""
    node = statement.shape.node
    slot = node.name if isinstance(node, nodes.Function) else getattr(node, "defines", None)
    return None if slot is None else statement.words[slot]


def _root_of(statement: Statement) -> Block:
    while True:
        assert statement.segment is not None
        block = statement.segment.block
        assert block is not None
        if block.owner is None:
            return block
        statement = block.owner

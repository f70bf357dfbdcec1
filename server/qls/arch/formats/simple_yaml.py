"""The part of YAML that topology files use: nested blocks, `[...]`, `{...}`, words and numbers.

PyYAML comes as compiled wheels, which the extension cannot bundle. Whatever else YAML has
(anchors, tags, escapes, long strings) is refused here, and never misread.
"""

from __future__ import annotations

import re
from typing import NamedTuple, NoReturn

from qls.arch.errors import quoted
from qls.arch.formats.graph_file import GraphFile, Span
from qls.arch.formats.json_values import KeyPath

_MOST_LEVELS = 20
_TOKEN = re.compile(
    r"""(?P<skipped>(?<!\S)\#.*|\A---(?=\s))|(?P<key>[A-Za-z_]\w*)[ ]*:(?=\s)|(?P<dash>-(?=\s))
    |(?P<number>-?(?:0|[1-9][0-9]{0,17}))(?![^\s,\]}])|(?P<word>[A-Za-z_]\w*)(?![^\s,\]}])
    |"(?P<double>[^"\\\n]*)"|'(?P<single>[^'\n]*)'|(?P<mark>[][{},])|(?P<other>\S+)""",
    re.VERBOSE,
)


class _Token(NamedTuple):
    kind: str
    text: str
    column: int
    span: Span


class YamlReader:
    def __init__(self, file: GraphFile) -> None:
        self.spans: dict[KeyPath, Span] = {}  # where each value starts
        self._file = file
        self._tokens = [_Token("end", "", -1, Span(len(file.text) - 1, len(file.text)))]
        found, line_start, last = [], 0, 0
        for match in _TOKEN.finditer(file.text):
            kind, start = match.lastgroup or "", match.start()
            line_start, last = max(line_start, file.text.rfind("\n", last, start) + 1), start
            if kind != "skipped":
                found.append(_Token(kind, match[kind], start - line_start, Span(*match.span())))
        self._tokens += reversed(found)
        self.data = self._block((), 0)
        if self._next.kind != "end":
            self._refuse()

    @property
    def _next(self) -> _Token:
        return self._tokens[-1]

    def _block(self, path: KeyPath, least_column: int) -> object:
        first = self._enter(path)
        if first.column < least_column:
            return None
        if first.kind == "dash":
            items: list[object] = []
            while (self._next.kind, self._next.column) == ("dash", first.column):
                self._tokens.pop()
                items.append(self._block((*path, len(items)), first.column + 1))
            return items
        if first.kind != "key":
            return self._flow(path)
        members: dict[str, object] = {}
        while (self._next.kind, self._next.column) == ("key", first.column):
            key = self._key(members)
            # A list may stand at the depth of its key.
            members[key] = self._block((*path, key), first.column + (self._next.kind != "dash"))
        return members

    def _flow(self, path: KeyPath) -> object:
        first = self._enter(path)
        if first.kind in ("number", "word", "double", "single"):
            self._tokens.pop()
            return int(first.text) if first.kind == "number" else first.text
        items: list[object] = []
        members: dict[str, object] = {}
        closer = "]" if self._takes("[") else "}" if self._takes("{") else self._refuse()
        while not self._takes(closer):
            if (items or members) and not self._takes(","):
                self._refuse()
            if self._takes(closer):
                break
            if closer == "]":
                items.append(self._flow((*path, len(items))))
            else:
                key = self._key(members)
                members[key] = self._flow((*path, key))
        return items if closer == "]" else members

    def _enter(self, path: KeyPath) -> _Token:
        if len(path) > _MOST_LEVELS:
            self._file.fail(self._next.span, "this is nested too deeply")
        self.spans[path] = self._next.span
        return self._next

    def _key(self, members: dict[str, object]) -> str:
        if self._next.kind != "key":
            self._refuse()
        if self._next.text in members:
            self._file.fail(self._next.span, f"{quoted(self._next.text)} is given twice")
        return self._tokens.pop().text

    def _takes(self, mark: str) -> bool:
        return (self._next.kind, self._next.text) == ("mark", mark) and bool(self._tokens.pop())

    def _refuse(self) -> NoReturn:
        token = self._next
        found = "the end of the file" if token.kind == "end" else quoted(self._file[token.span])
        hint = "check the brackets and the indents; qls reads plain YAML, with no anchors or tags"
        self._file.fail(token.span, f"{found} is not expected here", hint)

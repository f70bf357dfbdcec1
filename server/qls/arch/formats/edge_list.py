"""Edge lists: all the locations on the first line, then one edge a line."""

from __future__ import annotations

import re
import struct
from array import array
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from operator import itemgetter

from qls.arch.errors import quoted
from qls.arch.formats.graph_file import GraphFile, Span
from qls.arch.formats.layout import CELLS
from qls.arch.graph import MAX_NAME_LENGTH, Architecture, NamedGraph, require_size
from qls.base.limits import MAX_LOCATIONS

# Small enough for a block's names to stay in the processor's cache.
_BLOCK_CHARACTERS = 2**13
_WORD = re.compile(r"[^\s,;]+")
_NOT_BLANKS = bytes(code for code in range(128) if not chr(code).isspace())
_FOREIGN_COMMENTS = ("//", "/*", "%")
_COMMENT_HINT = "a comment starts with `#`, and only edge lists and layouts have them"
_FORM = "the first line lists all the locations, and each later line holds one edge: `l0 l1`"


def read(file: GraphFile) -> NamedGraph:
    return _Reader(file).read()


def find(file: GraphFile, architecture: Architecture, location: int) -> Span | None:
    name = architecture.name(location)
    words = _words(file, _line_of_locations(file))
    return next((word for word in words if location_name(file[word]) == name), None)


def location_name(word: str) -> str:
    """The number 3 stands for `l3`, and a spreadsheet may write `"l3"` or `3.0`."""
    if len(word) > 2 and word[0] == word[-1] == '"':
        word = word[1:-1]
    digits = word.removesuffix(".0")
    return "l" + (digits.lstrip("0") or "0") if digits.isascii() and digits.isdigit() else word


class _Reader:
    """Takes each block of lines in bulk if it is regular, and word by word if it is not."""

    def __init__(self, file: GraphFile) -> None:
        self.file = file
        self.header = _line_of_locations(file)
        words = _blank_separators(file[self.header]).split(None, MAX_LOCATIONS)
        require_size(len(words), file.description)
        self.graph = NamedGraph(words, array("i"), file.description, file.path)
        # Locations by the words that the file uses for them.
        self.numbers = self.graph.numbers
        if (
            len(self.numbers) < len(words)
            or not all(map(str.isidentifier, words))
            or max(map(len, words)) > MAX_NAME_LENGTH
        ):
            self._read_irregular_locations(words)

    def read(self) -> NamedGraph:
        text = self.file.text
        start = text.index("\n", self.header.end) + 1
        while start < len(text):
            end = text.index("\n", min(start + _BLOCK_CHARACTERS, len(text) - 1)) + 1
            block = text[start:end]
            if not (block.isspace() or self._read_regular_edges(block)):
                self._read_irregular_edges(start, end)
            start = end
        self.file.stop_if_faulty()
        return self.graph

    def _read_irregular_locations(self, words: list[str]) -> None:
        file = self.file
        if len(words) > len(set(words)) and set(words) <= set(CELLS) and "r" in words:
            file.fail(
                self.header,
                "this looks like a row of a layout with its cells set apart",
                "write the cells with nothing between them, as in `QrQ`",
            )
        spellings: dict[str, str] = {}
        for index, word in enumerate(words):
            name = location_name(word)
            if len(name) > MAX_NAME_LENGTH:
                problem = f"this name is longer than the limit of {MAX_NAME_LENGTH} characters"
                file.fail(self._word_at(self.header, index), problem, _FORM)
            if not _is_name(name):
                hint = _FORM
                if word.startswith("{"):
                    hint = "edges carry no data; " + _FORM
                elif word.startswith(_FOREIGN_COMMENTS):
                    hint = _COMMENT_HINT
                problem = f"{quoted(word)} is not a location name"
                file.fail(self._word_at(self.header, index), problem, hint)
            if spellings.setdefault(name, word) != word:
                problem = f"{quoted(spellings[name])} and {quoted(word)} both mean {quoted(name)}"
                file.fail(self._word_at(self.header, index), problem, "rename one of them")
        self.graph = NamedGraph(list(spellings), array("i"), file.description, file.path)
        self.numbers = dict(zip(spellings.values(), range(len(spellings)), strict=True))

    def _read_regular_edges(self, block: str) -> bool:
        """Reads all of `block` if each line is two listed words with one separator, else none."""
        if not block.isascii():
            return False
        block = _blank_separators(block)
        blanks = block.encode().translate(None, _NOT_BLANKS)
        if blanks != b" \n" * (len(blanks) // 2):
            return False
        # One blank a line allows at most two words a line, so the total settles every line.
        words = block.split()
        if len(words) != len(blanks):
            return False
        try:
            ends = itemgetter(*words)(self.numbers)
        except KeyError:
            return False
        self.graph.edges.frombytes(struct.pack(f"{len(ends)}i", *ends))
        return True

    def _read_irregular_edges(self, start: int, end: int) -> None:
        numbers, edges = self.numbers, self.graph.edges
        for line in _blank_separators(self.file.text[start:end]).split("\n"):
            content = line.partition("#")[0]
            words = content.split(None, 2)
            if len(words) == 2 and words[0] in numbers and words[1] in numbers:
                edges.append(numbers[words[0]])
                edges.append(numbers[words[1]])
            elif words:
                self._read_doubtful_edge(Span(start, start + len(content)))
            start += len(line) + 1

    def _read_doubtful_edge(self, line: Span) -> None:
        words = list(islice(_words(self.file, line), 4))
        if len(words) != 2:
            self._report_not_an_edge(line, [self.file[word] for word in words], words[0].start)
            return
        for word in words:
            location = self.graph.index(location_name(self.file[word]))
            if location < 0:
                self._report_unlisted(word)
            self.graph.edges.append(location)

    def _report_not_an_edge(self, line: Span, words: list[str], start: int) -> None:
        count = ("one word", "", "three words", "more than three words")[len(words) - 1]
        hint = _FORM
        if any(word.startswith(_FOREIGN_COMMENTS) for word in words):
            hint = _COMMENT_HINT
        elif len(words) == 3 and not words[1].strip("-<>=:→↔–—"):
            hint = f"leave out the {quoted(words[1])}: edges have no direction"
        elif len(words) == 1 and "-" in words[0]:
            hint = "put a blank between the two locations, as in `l0 l1`"
        elif len(words) == 1 and "r" in words[0] and not words[0].strip(CELLS):
            hint = "if this is a layout, keep blanks out of its rows and put `#` before other text"
        elif len(words) > 2 and re.fullmatch(r"\{.*|\d+\.\d+", words[2]):
            hint = "edges carry no weights or other data"
        elif len(words) > 2 and not self.graph.edges:
            hint = "if this is the line of locations, put `#` before the text above it; " + _FORM
        span = Span(start, line.start + len(self.file[line].rstrip()))
        self.file.report(span, f"an edge is two locations, but this line has {count}", hint)

    def _report_unlisted(self, word: Span) -> None:
        file = self.file
        name = location_name(file[word])
        header_line = file.position(self.header)[0]
        problem = f"{quoted(file[word])} is not among the locations listed on line {header_line}"
        if similar := self._names_by_look.get(_look(name)):
            file.report(word, problem, f"did you mean {quoted(similar)}?")
        elif self.graph.size == 2:
            file.fail(
                word,
                f"{problem}, which looks like an edge or a heading",
                "start the file with a line that lists all the locations, as in `l0 l1 l2`",
            )
        else:
            file.report(word, problem, f"add it to line {header_line}, or correct the edge")

    @cached_property
    def _names_by_look(self) -> dict[str, str]:
        return {_look(name): name for name in self.graph.names}

    def _word_at(self, line: Span, index: int) -> Span:
        return next(islice(_words(self.file, line), index, None))


def _line_of_locations(file: GraphFile) -> Span:
    line = file.first_content()
    if line is None:
        file.fail(Span(0, 0), "the file lists no locations", _FORM)
    comment = file.text.find("#", *line)
    return line if comment < 0 else Span(line.start, comment)


def _words(file: GraphFile, line: Span) -> Iterator[Span]:
    return (Span(*match.span()) for match in _WORD.finditer(file.text, *line))


def _blank_separators(text: str) -> str:
    return text.replace(",", " ").replace(";", " ").replace("\t", " ")


def _look(name: str) -> str:
    """Names that are easily taken for each other get one key: `L10`, `I10`, `l1O` and `l10`."""
    return name.casefold().replace("i", "l").replace("o", "0")


def _is_name(name: str) -> bool:
    """This allows more than a program can write, since some locations only carry routes."""
    letters = name.replace("-", "_").replace(".", "_")
    return name[0] not in "-." and (f"_{letters}".isidentifier() or letters.isalnum())

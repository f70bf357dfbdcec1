"""Typed access to another tool's JSON, with errors that can be traced to their place in the text.

    root = Value(json.loads('{"arch": {"width": "7"}}'))
    root["arch"]["width"].integer()   # raises: `arch.width` must be a whole number, not a string
    Places(text).span(error.path)     # where "7" stands

Nothing is spent on places until an error needs one.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from typing import Any, NoReturn

from qls.arch.errors import quoted
from qls.arch.formats.graph_file import Span
from qls.base.files import printable

Key = str | int
KeyPath = tuple[Key, ...]

LARGEST_NUMBER = 10**15 - 1
_BLANKS = re.compile(r"[ \t\r\n]*")
_DECODER = json.JSONDecoder()
_KINDS = {
    dict: "an object",
    list: "a list",
    str: "a string",
    int: "a whole number",
    float: "a fraction",
    bool: "true or false",
    type(None): "null",
}


class ValueProblem(Exception):
    def __init__(self, path: KeyPath, message: str) -> None:
        super().__init__(message)
        self.path = path
        self.message = message


class Malformed(ValueProblem):
    """The tool would not have written this."""


class Unsupported(ValueProblem):
    """The tool may have written this, but qls cannot judge it."""


class Value:
    __slots__ = ("data", "path")

    def __init__(self, data: Any, path: KeyPath = ()) -> None:
        self.data = data
        self.path = path

    def __getitem__(self, key: str) -> Value:
        if key not in self._of(dict):
            self.refuse(f"has no `{key}`")
        return Value(self.data[key], (*self.path, key))

    def get(self, key: str, default: object = None) -> Value:
        return Value(self._of(dict).get(key, default), (*self.path, key))

    def members(self) -> dict[str, Value]:
        return {key: self[key] for key in self._of(dict)}

    def items(self, count: int | None = None) -> list[Value]:
        if len(self._of(list)) != count and count is not None:
            self.refuse(
                f"must have {count} {'item' if count == 1 else 'items'}, not {len(self.data):,}"
            )
        return [Value(item, (*self.path, index)) for index, item in enumerate(self.data)]

    def integer(self, least: int = 0, most: int = LARGEST_NUMBER) -> int:
        number: int = self._of(int)
        if not least <= number <= most:
            self.refuse(
                f"must be at least {least}" if number < least else f"must be at most {most}"
            )
        return number

    def integers(self, count: int | None = None, least: int = 0) -> list[int]:
        if count is None and self.data == []:
            return []
        return [item.integer(least) for item in self.items(count)]

    def string(self) -> str:
        return str(self._of(str))

    def boolean(self) -> bool:
        return bool(self._of(bool))

    def refuse(self, problem: str) -> NoReturn:
        steps = (f"[{key}]" if isinstance(key, int) else f".{printable(key)}" for key in self.path)
        name = "".join(steps).removeprefix(".").replace("`", "'")
        raise Malformed(self.path, f"{f'`{name}`' if name else 'the file'} {problem}")

    def unknown(self, what: str) -> NoReturn:
        raise Unsupported(self.path, f"qls does not know the {what} {quoted(str(self.data))}")

    def _of(self, kind: type) -> Any:
        if type(self.data) is not kind:
            self.refuse(f"must be {_KINDS[kind]}, not {_KINDS[type(self.data)]}")
        return self.data


def decode(text: str, start: int) -> tuple[Any, int]:
    """The value at `start`, and its end. Raises `JSONDecodeError`, whatever is wrong."""
    try:
        return _DECODER.raw_decode(text, start)
    except json.JSONDecodeError:
        raise
    except RecursionError:
        raise json.JSONDecodeError("It is nested too deeply", text, start) from None
    except ValueError:
        raise json.JSONDecodeError("A number in it has too many digits", text, start) from None


def load(text: str, read_value: Callable[[str, int], tuple[Any, int]] = decode) -> Value:
    data, end = read_value(text, skip_blanks(text, 0))
    if skip_blanks(text, end) < len(text):
        raise json.JSONDecodeError("Extra data", text, skip_blanks(text, end))
    return Value(data)


def skip_blanks(text: str, offset: int) -> int:
    blanks = _BLANKS.match(text, offset)
    return blanks.end() if blanks else offset


class Entries:
    """Steps through the object or list at `start`, for a reader that parses the values itself.

    It yields each key with the start of its value. The reader then sets `end` to the value's end.
    """

    def __init__(self, text: str, start: int) -> None:
        self._text = text
        self._closer = "}" if text[start] == "{" else "]"
        self.end = start + 1

    def __iter__(self) -> Iterator[tuple[Key, int]]:
        text, count = self._text, 0
        while not text.startswith(self._closer, at := skip_blanks(text, self.end)):
            if count:
                at = self._after(",", at)
            key: Key = count
            if self._closer == "}":
                if not text.startswith('"', at):
                    raise json.JSONDecodeError("A key in double quotes belongs here", text, at)
                key, at = decode(text, at)
                at = self._after(":", skip_blanks(text, at))
            yield key, at
            count += 1
        self.end = at + 1

    def _after(self, mark: str, offset: int) -> int:
        if not self._text.startswith(mark, offset):
            raise json.JSONDecodeError(f"Expecting '{mark}' delimiter", self._text, offset)
        return skip_blanks(self._text, offset + 1)


class Places:
    """Finds values in a text that is valid JSON as far as they reach."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._spans: dict[int, dict[Key, Span]] = {}

    def span(self, path: KeyPath, start: int = 0) -> Span:
        """`path` leads from the value at `start`. Where it leads nowhere, it is cut short."""
        start = skip_blanks(self._text, start)
        span = Span(start, start + 1)
        for key in path:
            if self._text[span.start] not in "{[" or key not in self._entries(span.start):
                break
            span = self._entries(span.start)[key]
        return span

    def _entries(self, start: int) -> dict[Key, Span]:
        if start not in self._spans:
            spans = self._spans[start] = {}
            entries = Entries(self._text, start)
            for key, at in entries:
                entries.end = decode(self._text, at)[1]
                spans[key] = Span(at, entries.end)
        return self._spans[start]

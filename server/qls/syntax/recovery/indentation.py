"""What the layout says about where things end. Only error recovery asks."""

from __future__ import annotations

import re

_BLANK = r"[^\S\r\n]"
_CONTINUATION = r"(?:else|in|then|do|via)\b|[{})\],;]"
_INDENT = re.compile(f"{_BLANK}*")
_DECLARATION = re.compile(rf"[\r\n]{_BLANK}*(?=\[|def\b)")
_LOOK_BACK = 400


def indentation(text: str, offset: int) -> int:
    """That of the line that holds `offset`."""
    start = _line_start(text, offset)
    indent = _INDENT.match(text, start, start + _LOOK_BACK)
    return 0 if indent is None else indent.end() - start


def starts_line(text: str, offset: int) -> bool:
    return not text[_line_start(text, offset) : offset].strip()


def next_dedent(text: str, start: int, limit: int, depth: int, any_token: bool = False) -> int:
    """The next line that is indented by at most `depth` and could begin a statement, or `limit`."""
    refused = r"/[/*]" if any_token else rf"/[/*]|{_CONTINUATION}"
    line = re.compile(rf"[\r\n]{_BLANK}{{0,{depth}}}(?!{refused})(?=\S)").search(text, start, limit)
    return limit if line is None else line.end()


def next_declaration(text: str, start: int, limit: int) -> int:
    line = _DECLARATION.search(text, start, limit)
    return limit if line is None else line.end()


def _line_start(text: str, offset: int) -> int:
    earliest = max(0, offset - _LOOK_BACK)
    line_break = max(text.rfind("\n", earliest, offset), text.rfind("\r", earliest, offset))
    return max(earliest, line_break + 1)

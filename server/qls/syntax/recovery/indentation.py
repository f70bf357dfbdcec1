"""What the layout says about where things end. Only error recovery asks."""

from __future__ import annotations

import re

from qls.base.text import Text

_BLANK = r"[^\S\r\n]"
_CONTINUATION = r"(?:else|in|then|do|via)\b|[{})\],;]"
_DECLARATION = re.compile(rf"[\r\n]{_BLANK}*(?=\[|def\b)")
# A line's start is sought no further back than this, since a whole file may be one line.
_LOOK_BACK = 400


def indentation(text: str | Text, offset: int) -> int:
    """The number of blanks that start the line of the token at `offset`."""
    before = _line_before(text, offset)
    return len(before) - len(before.lstrip())


def starts_line(text: str | Text, offset: int) -> bool:
    return not _line_before(text, offset).strip()


def next_dedent(text: Text, start: int, limit: int, depth: int, any_token: bool = False) -> int:
    """The next line that is indented by at most `depth` and could begin a statement, or `limit`."""
    refused = r"/[/*]" if any_token else rf"/[/*]|{_CONTINUATION}"
    line = re.compile(rf"[\r\n]{_BLANK}{{0,{depth}}}(?!{refused})(?=\S)")
    return text.search(line, start, limit) or limit


def next_declaration(text: Text, start: int, limit: int) -> int:
    return text.search(_DECLARATION, start, limit) or limit


def _line_before(text: str | Text, offset: int) -> str:
    before = text[max(0, offset - _LOOK_BACK) : offset]
    return before[max(before.rfind("\n"), before.rfind("\r")) + 1 :]

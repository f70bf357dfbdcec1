"""Why a text is not JSON. The parser says what it expected, which seldom names the slip."""

from __future__ import annotations

import re
from json import JSONDecodeError

from qls.arch.formats.graph_file import Span

_CUT_SHORT = (
    "the file may be cut short; `json.dump` stops at a NumPy integer unless it gets `default=int`"
)
# What stands where the parser stopped, the cause, and the fix if it is not to write the file again.
_SLIPS = (
    (r"\Z", "it ends before all its brackets are closed", _CUT_SHORT),
    (r"['“”‘’„]", "these are the wrong quotes", 'JSON needs straight double quotes: "'),
    (r"(//|/\*|#).*", "it has a comment", "JSON has none, so remove it"),
    (r"(True|False|None)\b", "this is Python's spelling", "write `true`, `false` or `null`"),
    (r"(np|numpy)\.\w+", "this is a NumPy value", "write the plain number"),
    (r"\(", "this is a Python tuple", "write a pair in square brackets, as in `[0, 1]`"),
    (r",(?=\s*[\]}])", "a comma follows the last item", "remove it"),
    (r"[^\W\d]\w*", "this word has no quotes", "put keys and names in double quotes"),
    (r"[^\x00-\x7f]", "this character is not ASCII", "retype it as plain punctuation or a blank"),
)


def explain_fault(error: JSONDecodeError) -> tuple[Span, str, str]:
    """The place, the cause and a hint, which may be empty."""
    text, start = error.doc, error.pos
    before = text[:start].rstrip()
    # Before Python 3.13, the parser stops at the bracket that follows a stray comma.
    if before.endswith(",") and text.startswith(("]", "}"), start):
        start = len(before) - 1
    for pattern, cause, hint in _SLIPS:
        if found := re.compile(pattern).match(text, start):
            return Span(*found.span()), cause, hint
    span = Span(start, start + 1)
    if text[start:] == "\n":
        return span, "it ends inside a string", _CUT_SHORT
    if text[start] == "\n":
        return span, "a string is not closed on its line", 'add the missing "'
    reason = error.msg.removesuffix(" at").removesuffix(" starting")
    return span, _REWORDED.get(reason, reason[0].lower() + reason[1:]), ""


_REWORDED = {
    "Extra data": "more text follows the closing brace",
    "Expecting ',' delimiter": "a comma or a closing bracket is missing before this",
    "Expecting ':' delimiter": "a colon is missing before this",
    "Expecting value": "a value is missing before this",
    "Expecting property name enclosed in double quotes": "a key in double quotes belongs here",
}

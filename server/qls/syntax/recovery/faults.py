"""A syntax error, and how it is worded."""

from __future__ import annotations

import unicodedata
from typing import NamedTuple

from qls.base.files import printable
from qls.syntax.grammar import END, NAME_KINDS, OPERATOR_KINDS, SPELLING

_CHARACTER_HINTS = {
    **dict.fromkeys("“”„‘’«»'", 'write a path between straight quotes: "graph.txt"'),
    '"': 'close the path with `"` on the same line',
    "#": "a comment starts with `//`",
}


class SyntaxFault(NamedTuple):
    start: int
    end: int
    message: str
    help: str = ""
    # Text that mends it when inserted at `insert_at`, where the parser could tell.
    insertion: str = ""
    insert_at: int = 0
    replacement: str = ""  # Text that mends it in place of `start..end`.


def unexpected(token: str, kind: str, start: int, expected: list[str]) -> SyntaxFault:
    """The token at `start` cannot come here."""
    end = start + len(token)
    if token.startswith("/*"):
        return SyntaxFault(start, end, "this comment is never closed", "close it with `*/`")
    message = f"expected {describe_expected(expected)}, found {describe_token(kind, token)}"
    return SyntaxFault(start, end, message, _hint(kind, token, expected))


def describe_token(kind: str, token: str) -> str:
    if kind == END:
        return "the end of the file"
    if len(token) == 1 and not token.isascii() and not token.isalnum():
        return f"`{printable(token)}` ({unicodedata.name(token, 'unnamed').lower()})"
    return f"`{printable(token)}`"


def describe_expected(kinds: list[str]) -> str:
    if "TRUE" in kinds:
        return "an expression"
    # An operator may follow any expression, so naming them all would hide what is missing.
    kinds = [kind for kind in kinds if kind not in OPERATOR_KINDS]
    choices = []
    if "NAME" in kinds:
        choices.append("a name")
        kinds = [kind for kind in kinds if kind not in NAME_KINDS]
    elif "PAULI_Y" in kinds:
        return "`X`, `Y` or `Z`"
    closers = [kind for kind in kinds if kind in ("SEMI", "IN")]
    others = {"PAULI": "`X` or `Z`", "INT": "a number", "STRING": "a quoted path"}
    for kind in closers + [kind for kind in kinds if kind not in closers and kind != END]:
        choices.append(others.get(kind) or f"`{SPELLING[kind]}`")
    return " or ".join(filter(None, [", ".join(choices[:-1]), choices[-1]]))


def _hint(kind: str, token: str, expected: list[str]) -> str:
    if token in _CHARACTER_HINTS:
        return _CHARACTER_HINTS[token]
    plain = unicodedata.normalize("NFKC", token)
    if plain != token and plain in SPELLING.values():
        return f"write the plain `{plain}`"
    if "PAULI" in expected and token in ("x", "y", "z"):
        return f"a basis is a capital letter: `{token.upper()}`"
    if token == "Y" and "PAULI" in expected:
        return "for the state |+i⟩, write `init[X]` and then `S`"
    if kind == "INT" and "NAME" in expected and "TRUE" not in expected:
        name = printable(token)
        return (
            f"locations and qubits have names, not numbers: location {name} of a grid is `l{name}`"
        )
    if kind == "MKREF" and "TRUE" in expected:
        return f"its result needs a name: `let x = {token} ... in`"
    if kind == "SEMI" and "IN" in expected:
        return "a `let` ends with `in`, not with `;`"
    if kind == "EQUAL" and "ASSIGN" in expected:
        return "write `let x = ... in` for a new name, or `x := ...` to assign to a reference"
    if "NAME" in expected and "TRUE" not in expected and token.isalpha():
        return f"`{printable(token)}` is a keyword, so it cannot be a name"
    return ""

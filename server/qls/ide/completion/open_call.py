"""The call, or the like of `measure[...](...)` and `init(...)`, whose brackets hold the caret."""

from __future__ import annotations

from dataclasses import dataclass

from qls.ide.completion.caret import Prefix
from qls.ide.roles import Role, token_roles
from qls.syntax.grammar import NAME_KINDS
from qls.syntax.positions import Placed

_LISTED = NAME_KINDS | {"COMMA"}
_KEYWORDS = frozenset({"INIT", "MINIT", "MEASURE", "MEAS", "FREE"})


@dataclass(frozen=True)
class OpenCall:
    """`head[square](round)`. A name that is yet to be typed is empty."""

    head: str
    is_function: bool  # `rotate` and `Y` count as such
    square: list[str]
    round: list[str]
    is_in_square: bool
    index: int  # of the name at the caret, in its list
    # What is between the square brackets, or where they would stand.
    square_span: tuple[int, int]

    @property
    def others(self) -> set[str]:
        """The other names in the caret's list."""
        names = self.square if self.is_in_square else self.round
        return {name for index, name in enumerate(names) if name and index != self.index}


def open_call(prefix: Prefix) -> OpenCall | None:
    shape = prefix.placed.statement.shape
    kinds = shape.kinds
    opener = _list_start(kinds, prefix.length)
    if opener < 1 or kinds[opener] not in ("LPAR", "LSQB"):
        return None
    head = opener - 1
    if kinds[opener] == "LPAR" and kinds[head] == "RSQB":
        head = _list_start(kinds, head) - 1
        if head < 0 or kinds[head + 1] != "LSQB":
            return None
    role = token_roles(kinds, shape.is_declaration)[head]
    is_route = kinds[head] == "VIA" and kinds[opener] == "LSQB"
    if role not in (Role.CALL, Role.GATE) and kinds[head] not in _KEYWORDS and not is_route:
        return None
    index = kinds[opener : prefix.length].count("COMMA")
    return _read(prefix.placed, head, role is Role.CALL, kinds[opener] == "LSQB", index)


def _read(placed: Placed, head: int, is_function: bool, is_in_square: bool, index: int) -> OpenCall:
    spans = placed.token_spans
    square, after = names_between(placed, head + 1, "LSQB", "RSQB")
    round_, _ = names_between(placed, after, "LPAR", "RPAR")
    square_span = spans[head][1], spans[head][1]
    if square:
        square_span = spans[head + 1][1], max(spans[head + 1][1], spans[after - 1][0])
    text = placed.text[spans[head][0] : spans[head][1]]
    return OpenCall(text, is_function, square, round_, is_in_square, index, square_span)


def names_between(placed: Placed, token: int, opener: str, closer: str) -> tuple[list[str], int]:
    """The list that opens at a token, if one does, and the first token after it."""
    kinds = placed.statement.shape.kinds
    if kinds[token : token + 1] != (opener,):
        return [], token
    names = [""]
    while (token := token + 1) < len(kinds) and kinds[token] in _LISTED:
        if kinds[token] == "COMMA":
            names.append("")
        else:
            start, end = placed.token_spans[token]
            names[-1] = placed.text[start:end]
    return names, token + (kinds[token : token + 1] == (closer,))


def _list_start(kinds: tuple[str, ...], end: int) -> int:
    """The token before the names and commas that reach up to `end`, or -1."""
    return next((at for at in reversed(range(end)) if kinds[at] not in _LISTED), -1)

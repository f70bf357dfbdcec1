"""Finds the few missing tokens that would let a statement go on."""

from __future__ import annotations

from qls.syntax.grammar import END, NAME_KINDS, START, Recognizer

_PLAIN_ENDINGS = [("SEMI",), ("IN",)]
_ENDINGS = [(*closer, *end) for closer in ((), ("RPAR",), ("RSQB",)) for end in _PLAIN_ENDINGS]
_INSERTIONS = ("RPAR", "RSQB", "COMMA", "COLON", "EQUAL", "LPAR", "LSQB")
LOOKAHEAD = 4


def find(
    state: Recognizer,
    kinds: list[str],
    upcoming: list[str],
    is_on_new_line: bool,
    followers: frozenset[str],
) -> tuple[str, ...] | None:
    """The tokens to insert between `kinds`, which led to `state`, and the `upcoming` ones."""
    if not kinds or (len(kinds) == 1 and kinds[0] in NAME_KINDS):
        return None  # A lone word is more likely a misspelt keyword than a variable.
    kind = upcoming[0]
    if kind in followers or is_on_new_line or _can_go_on(START, upcoming, followers):
        for ending in _ENDINGS if kind in followers or is_on_new_line else _PLAIN_ENDINGS:
            after = state.after(*ending)
            if after is not None and after.is_finished():
                return ending
    for missing in _INSERTIONS:
        after = state.after(missing)
        if after is not None and _can_go_on(after, upcoming, followers):
            return (missing,)
    return None


def _can_go_on(state: Recognizer, upcoming: list[str], followers: frozenset[str]) -> bool:
    for kind in upcoming:
        after = None if kind == END else state.after(kind)
        if after is None:
            return kind in followers and state.accepts(END)
        if after.is_finished():
            break
        state = after
    return True

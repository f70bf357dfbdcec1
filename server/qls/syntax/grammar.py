"""The Lark parser for one statement, and its LALR table as a recogniser."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from pkgutil import get_data
from typing import Any

from lark import Lark, Token
from lark.lexer import Lexer, PatternStr
from lark.parsers.lalr_analysis import Shift

from qls.syntax.builder import NodeBuilder

GRAMMAR = (get_data("qls.grammar", "qls.lark") or b"").decode()


class _Pretokenized(Lexer):
    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, tokens: Any) -> Iterator[Token]:  # type: ignore[override]
        yield from tokens


# No `cache=True`: it would unpickle a predictable file from the shared temporary folder.
PARSER = Lark(
    GRAMMAR,
    parser="lalr",
    start="statement",
    lexer=_Pretokenized,
    transformer=NodeBuilder(),
    maybe_placeholders=False,
)

# A token's kind is the name of its terminal.
SPELLING = {t.name: t.pattern.value for t in PARSER.terminals if isinstance(t.pattern, PatternStr)}
KINDS = {text: kind for kind, text in SPELLING.items()}
KINDS.update(X="PAULI", Z="PAULI", H="CLIFFORD", S="CLIFFORD")
NAME_KINDS = frozenset(
    rule.expansion[0].name
    for rule in PARSER.rules
    if rule.origin.name in ("name", "function_name") and rule.expansion[0].is_term
)
# The kinds whose text a statement keeps in its `words`.
WORD_KINDS = NAME_KINDS | {"INT", "STRING"}
END = "$END"

_CONFIGURATION = PARSER.parse_interactive([]).parser_state.parse_conf
_TABLE: dict[Any, dict[str, tuple[Any, Any]]] = _CONFIGURATION.states


class Recognizer:
    """Where Lark's automaton stands after some tokens. It builds nothing and never changes."""

    __slots__ = ("stack",)

    def __init__(self, stack: tuple[Any, ...] = (_CONFIGURATION.start_state,)) -> None:
        self.stack = stack

    def after(self, *kinds: str) -> Recognizer | None:
        """The automaton after these tokens, or None if they cannot come next."""
        state: Recognizer | None = self
        for kind in kinds:
            state = state and _step(state.stack, kind)
        return state

    def accepts(self, *kinds: str) -> bool:
        return self.after(*kinds) is not None

    def is_finished(self, last_kind: str) -> bool:
        """Whether the last token closed the statement itself, and not something nested in it."""
        entry = _TABLE[self.stack[-1]].get(END)
        if entry is None or len(entry[1].expansion) != len(self.stack) - 1:
            return False
        rule = entry[1].origin.name
        return bool(rule == "function" or last_kind in ("IN", "SEMI"))

    def expected(self) -> list[str]:
        return sorted(k for k in _TABLE[self.stack[-1]] if k.isupper() and self.accepts(k))


@lru_cache(maxsize=1024)
def _step(stack: tuple[Any, ...], kind: str) -> Recognizer | None:
    while entry := _TABLE[stack[-1]].get(kind):
        action, target = entry
        if action is Shift:
            return Recognizer((*stack, target))
        stack = stack[: len(stack) - len(target.expansion)]
        stack += (_TABLE[stack[-1]][target.origin.name][1],)
        if kind == END and stack[-1] == _CONFIGURATION.end_state:
            return Recognizer(stack)
    return None


START = Recognizer()

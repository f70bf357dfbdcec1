"""The Lark parser for one statement, and its LALR table as a recogniser."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from importlib.util import cache_from_source
from pkgutil import get_data
from typing import Any

from lark import Lark, Token
from lark.lexer import Lexer, PatternStr
from lark.parsers.lalr_analysis import Shift

from qls.syntax.builder import NodeBuilder
from qls.syntax.nodes import Operator

GRAMMAR = (get_data("qls.grammar", "qls.lark") or b"").decode()


class _Pretokenized(Lexer):
    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, tokens: Any) -> Iterator[Token]:  # type: ignore[override]
        yield from tokens


# Building the table is a good part of a short check, so Lark keeps it, and builds it again if it
# is stale or damaged. It is a pickle, and so belongs with this module's bytecode, which is trusted
# already, and not in the shared temporary folder.
PARSER = Lark(
    GRAMMAR,
    parser="lalr",
    start="statement",
    lexer=_Pretokenized,
    transformer=NodeBuilder(),
    maybe_placeholders=False,
    cache=f"{cache_from_source(__file__)}.table",
)

# A token's kind is the name of its terminal.
SPELLING = {t.name: t.pattern.value for t in PARSER.terminals if isinstance(t.pattern, PatternStr)}
KINDS = {text: kind for kind, text in SPELLING.items()}
KINDS.update(X="PAULI", Y="PAULI_Y", Z="PAULI", H="CLIFFORD", S="CLIFFORD")
NAME_KINDS = frozenset(
    rule.expansion[0].name
    for rule in PARSER.rules
    if rule.origin.name in ("name", "function_name") and rule.expansion[0].is_term
)
# The kinds whose text a statement keeps in its `words`.
WORD_KINDS = NAME_KINDS | {"INT", "STRING"}
BASIS_KINDS = frozenset({"PAULI", "PAULI_Y"})
OPERATOR_KINDS = frozenset(Operator.__members__)
END = "$END"
CLOSERS = {"LBRACE": "RBRACE", "LPAR": "RPAR"}

_CONFIGURATION = PARSER.parse_interactive([]).parser_state.parse_conf
_TABLE: dict[Any, dict[str, tuple[Any, Any]]] = _CONFIGURATION.states
_NESTING_KINDS = ("IF", "WHILE", "STAR", "NOT", "ASSIGN")


class Recognizer:
    """Where Lark's automaton stands after some tokens. It builds nothing and never changes.

    Each is the top of a linked stack, so a step costs the same however long the statement is.
    """

    __slots__ = ("below", "height", "kind", "nesting", "state")

    def __init__(self, state: Any, kind: str = "", below: Recognizer | None = None) -> None:
        self.state = state
        self.kind = kind
        self.below = below or self
        self.height: int = below.height + 1 if below else 0
        # How many expressions are open, not counting the `if` of an `else if`.
        self.nesting: int = below.nesting if below else 0
        self.nesting += kind in _NESTING_KINDS and (self.below.kind, kind) != ("ELSE", "IF")

    def after(self, *kinds: str) -> Recognizer | None:
        """The automaton after these tokens, or None if they cannot come next."""
        state: Recognizer | None = self
        for kind in kinds:
            state = state and _step(state, kind)
        return state

    def accepts(self, *kinds: str) -> bool:
        return self.after(*kinds) is not None

    def is_finished(self) -> bool:
        """Whether the last token closed the statement itself, and not something nested in it."""
        _, rule = _TABLE[self.state].get(END, (None, None))
        if rule is None or len(rule.expansion) != self.height:
            return False
        return bool(rule.origin.name == "function" or self.kind in ("IN", "SEMI"))

    def is_in_condition(self, starts_in_one: bool) -> bool:
        """Whether an `if` or `while` waits for its `{`, with no bracket opened since."""
        top, is_in_arm = self, False
        while top.height:
            if top.kind in CLOSERS:
                return False
            if top.kind in ("IF", "WHILE"):
                if not is_in_arm:
                    return True
                is_in_arm = False
            is_in_arm = is_in_arm or top.kind in ("THEN", "ELSE", "DO")
            top = top.below
        return starts_in_one

    def expected(self) -> list[str]:
        return sorted(k for k in _TABLE[self.state] if k.isupper() and self.accepts(k))


@lru_cache(maxsize=4096)
def _step(top: Recognizer, kind: str) -> Recognizer | None:
    while entry := _TABLE[top.state].get(kind):
        action, target = entry
        if action is Shift:
            return _pushed(top, target, kind)
        for _ in target.expansion:
            top = top.below
        _, state = _TABLE[top.state][target.origin.name]
        top = _pushed(top, state, target.origin.name)
        if kind == END and top.state == _CONFIGURATION.end_state:
            return top
    return None


@lru_cache(maxsize=4096)
def _pushed(below: Recognizer, state: Any, kind: str) -> Recognizer:
    """Equal stacks are mostly one object, so that a step between them is worked out once."""
    return Recognizer(state, kind, below)


START = Recognizer(_CONFIGURATION.start_state)

"""What each token is, for colouring. It covers keywords too, for editors that have no grammar."""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum, Flag, auto
from typing import NamedTuple

from qls.analysis.document import Analysis
from qls.base.effort import MOST_CHARACTERS, Checkpoint, carry_on
from qls.ide.completion.caret import Caret
from qls.ide.names import Name
from qls.ide.roles import DECLARATIONS, Role, roles_of
from qls.ide.typed_names import typed_names
from qls.syntax.grammar import OPERATOR_KINDS, SPELLING
from qls.syntax.positions import statements_between
from qls.syntax.scanner import COMMENT, tokens
from qls.types.rules.calls import BUILT_IN_CALLS


class Kind(Enum):
    COMMENT = auto()
    KEYWORD = auto()
    NUMBER = auto()
    STRING = auto()
    OPERATOR = auto()
    TYPE = auto()
    FUNCTION = auto()
    VARIABLE = auto()
    PARAMETER = auto()
    LOCATION = auto()
    LOCATION_PARAMETER = auto()


class Trait(Flag):
    DECLARATION = auto()
    BUILT_IN = auto()
    ASSIGNED = auto()
    QUBIT = auto()


class Token(NamedTuple):
    start: int
    end: int
    kind: Kind
    traits: Trait


_Look = tuple[Kind, Trait]
_PLAIN = Trait(0)
_BY_TOKEN_KIND: dict[str, _Look] = {
    **{kind: (Kind.KEYWORD, _PLAIN) for kind, text in SPELLING.items() if text.isalpha()},
    **dict.fromkeys(
        ("INIT", "MINIT", "MEASURE", "MEAS", "FREE", "MKREF", "GRID"),
        (Kind.FUNCTION, Trait.BUILT_IN),
    ),
    **dict.fromkeys(
        ("ASSIGN", "EQUAL", "STAR", "NOT", "ARROW", *OPERATOR_KINDS), (Kind.OPERATOR, _PLAIN)
    ),
    COMMENT: (Kind.COMMENT, _PLAIN),
    "INT": (Kind.NUMBER, _PLAIN),
    "STRING": (Kind.STRING, _PLAIN),
}
_BY_ROLE: dict[Role, _Look] = {
    Role.LET: (Kind.VARIABLE, _PLAIN),
    Role.VARIABLE: (Kind.VARIABLE, _PLAIN),
    Role.PARAMETER: (Kind.PARAMETER, _PLAIN),
    Role.FUNCTION: (Kind.FUNCTION, _PLAIN),
    Role.CALL: (Kind.FUNCTION, _PLAIN),
    Role.LOCATION_PARAMETER: (Kind.LOCATION_PARAMETER, _PLAIN),
    Role.LOCATION: (Kind.LOCATION, _PLAIN),
    Role.GATE: (Kind.FUNCTION, Trait.BUILT_IN),
    Role.BASIS: (Kind.KEYWORD, _PLAIN),
    Role.TYPE: (Kind.TYPE, Trait.BUILT_IN),
}


def semantic_tokens(
    analysis: Analysis, start: int, end: int, checkpoint: Checkpoint = carry_on
) -> Iterator[Token]:
    """The tokens that overlap the span, in order. A comment is cut to the span."""
    text, end = analysis.syntax.text, min(end, start + MOST_CHARACTERS)
    looks = _looks_of_words(analysis, start, end, checkpoint)
    known_start = Caret(analysis.syntax, start).previous_token[1]
    for kind, first, last in tokens(text, known_start, len(text), True):
        if first >= end:
            break
        look = looks.get(first) or _BY_TOKEN_KIND.get(kind)
        if look is not None and last > start:
            span = (max(first, start), min(last, end)) if kind == COMMENT else (first, last)
            yield Token(*span, *look)


def _looks_of_words(
    analysis: Analysis, start: int, end: int, checkpoint: Checkpoint
) -> dict[int, _Look]:
    """By each word's start."""
    looks = {}
    for placed in statements_between(analysis.syntax.text, analysis.syntax.root, start, end):
        checkpoint()
        for slot, role in enumerate(roles_of(placed.statement.shape).by_slot):
            if role in _BY_ROLE:
                looks[placed.span(slot)[0]] = _look(analysis, Name(placed, slot), role)
    variables = typed_names(analysis.program, start, end, {Role.LET, Role.VARIABLE}, checkpoint)
    for name, binding, _ in variables:
        kind, traits = looks[name.span[0]]
        if roles_of(binding.statement.shape).by_slot[binding.slot] is Role.PARAMETER:
            kind = Kind.PARAMETER
        looks[name.span[0]] = kind, (traits | Trait.QUBIT if binding.type.location >= 0 else traits)
    return looks


def _look(analysis: Analysis, name: Name, role: Role) -> _Look:
    kind, traits = _BY_ROLE[role]
    if role in DECLARATIONS:
        is_qubit = name.statement.shape.kinds[name.token + 1 : name.token + 3] == ("COLON", "QBIT")
        traits |= Trait.DECLARATION | (Trait.QUBIT if is_qubit else _PLAIN)
    elif role is Role.LOCATION and not name.is_graph_location:
        kind = Kind.LOCATION_PARAMETER
    elif role is Role.CALL and name.text in BUILT_IN_CALLS:
        traits |= _PLAIN if name.text in analysis.program.signatures else Trait.BUILT_IN
    elif name.is_assigned:
        traits |= Trait.ASSIGNED
    return kind, traits

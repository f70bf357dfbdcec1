"""What each word of a statement is for, and how far the names that it binds reach."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache

from qls.syntax import nodes
from qls.syntax.grammar import NAME_KINDS
from qls.syntax.nodes import Slot
from qls.syntax.shapes import Shape


class Role(Enum):
    LET = auto()  # the name that a `let` binds
    PARAMETER = auto()
    VARIABLE = auto()  # a use of either
    FUNCTION = auto()  # the name in a function's header
    CALL = auto()
    LOCATION_PARAMETER = auto()
    LOCATION = auto()
    GATE = auto()
    BASIS = auto()
    TYPE = auto()
    OTHER = auto()  # keywords, punctuation, numbers and paths


# The three name spaces.
VARIABLES = frozenset({Role.LET, Role.PARAMETER, Role.VARIABLE})
FUNCTIONS = frozenset({Role.FUNCTION, Role.CALL})
LOCATIONS = frozenset({Role.LOCATION_PARAMETER, Role.LOCATION})
NAMES = VARIABLES | FUNCTIONS | LOCATIONS
DECLARATIONS = frozenset({Role.LET, Role.PARAMETER, Role.FUNCTION, Role.LOCATION_PARAMETER})
# Anywhere else, `import` is a name.
_IMPORTS = (("IMPORT", "STRING"), ("IMPORT", "NAME"))


class ShapeRoles:
    def __init__(self, shape: Shape) -> None:
        node, kinds = shape.node, shape.kinds
        by_token = token_roles(kinds, shape.is_declaration)
        self.by_slot = [by_token[token] for token in shape.word_tokens]
        self.hole_tokens = [token for token, kind in enumerate(kinds) if kind == "HOLE"]
        # The name that the statement binds for the rest of its block.
        self.binds: Slot | None = None
        if isinstance(node, nodes.Let):
            self.binds = node.name
        elif isinstance(node, nodes.Broken) and node.defines is not None:
            self.by_slot[node.defines] = Role.FUNCTION
        elif isinstance(node, nodes.Broken) and node.binds is not None:
            self.binds = node.binds
            self.by_slot[node.binds] = Role.LET
        # Each other variable that it binds, in order, with the tokens that can see it.
        self.scopes: dict[Slot, range] = {
            slot: range(token + 1, len(kinds))
            for slot, token in enumerate(shape.word_tokens)
            if self.by_slot[slot] in (Role.LET, Role.PARAMETER) and slot != self.binds
        }
        for sequence in node.descendants():
            for step in sequence.steps if isinstance(sequence, nodes.Seq) else ():
                if isinstance(step, nodes.Let):
                    self.scopes[step.name] = range(step.last + 1, sequence.last + 1)

    def slots(self, role: Role) -> list[Slot]:
        return [slot for slot, found in enumerate(self.by_slot) if found is role]


roles_of = lru_cache(maxsize=4096)(ShapeRoles)


def token_roles(kinds: Sequence[str], is_declaration: bool) -> list[Role]:
    """It goes by the neighbouring tokens alone, so a half-typed statement has roles too."""
    if (is_declaration and kinds[0] == "ARCH") or tuple(kinds[:2]) in _IMPORTS:
        return [Role.OTHER] * len(kinds)
    in_header = is_declaration or kinds[0] in ("DEF", "LSQB")
    roles: list[Role] = []
    listed: Role | None = None  # the role of the names in the open bracket
    for before, kind, after in zip(("", *kinds), kinds, (*kinds[1:], ""), strict=False):
        role = Role.OTHER
        if kind in NAME_KINDS and listed is not None:
            role = listed
        elif kind in NAME_KINDS and _starts_type(before, roles):
            role = Role.TYPE
        elif kind in NAME_KINDS and in_header:
            role = _in_header(before)
        elif kind in NAME_KINDS:
            role = _in_expression(before, kind, after)
        elif kind != "COMMA":
            listed = _role_in_brackets(kinds, roles)
            in_header = in_header and kind != "LBRACE"
        roles.append(role)
    return roles


def _starts_type(before: str, earlier: list[Role]) -> bool:
    return before in ("COLON", "ARROW") or (before == "REF" and earlier[-1] is Role.TYPE)


def _role_in_brackets(kinds: Sequence[str], earlier: list[Role]) -> Role | None:
    """For the token that follows those with the `earlier` roles."""
    at = len(earlier)
    kind, before = kinds[at], kinds[at - 1] if at else ""
    if kind == "LSQB":
        if before in ("MEASURE", "MEAS", "INIT"):
            return Role.BASIS
        return Role.LOCATION if before else Role.LOCATION_PARAMETER
    if kind != "LPAR":
        return None
    is_init = before in ("INIT", "MINIT") or (
        before == "RSQB" and at > 3 and kinds[at - 4] == "INIT"
    )
    return Role.LOCATION if is_init or (before == "QBIT" and earlier[-1] is Role.TYPE) else None


def _in_header(before: str) -> Role:
    if before in ("LPAR", "COMMA"):
        return Role.PARAMETER
    return Role.FUNCTION if before in ("DEF", "RSQB") else Role.OTHER


def _in_expression(before: str, kind: str, after: str) -> Role:
    if before == "LET":
        return Role.LET
    if (before, kind) == ("RPAR", "VIA") or (kind, after) == ("PAR", "LBRACE"):
        return Role.OTHER
    if kind in ("PAULI", "CLIFFORD"):
        return Role.GATE if after == "LPAR" else Role.VARIABLE
    return Role.CALL if after in ("LPAR", "LSQB") else Role.VARIABLE

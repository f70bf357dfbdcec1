"""Random programs for the editor features."""

import re

from qls.ide.names import Name
from qls.ide.roles import NAMES
from qls.syntax.positions import statements_between
from support.random_programs import random_program

FEW_NAMES = ["a", "b", "c", "ab", "ψ"]


def shadowing_program(rng):
    """Its variables share a few names, so they hide each other, and it has type errors."""
    chosen = {}

    def rename(match):
        return chosen.setdefault(match.group(), rng.choice([*FEW_NAMES, match.group()]))

    return re.sub(r"\b(?:[qmrp]\d+|new|made|again)\b", rename, random_program(rng))


def all_names(syntax):
    """In the order of the text."""
    statements = statements_between(syntax.text, syntax.root, 0, len(syntax.text))
    words = (Name(one, slot) for one in statements for slot in range(len(one.statement.words)))
    return sorted((name for name in words if name.role in NAMES), key=lambda name: name.span)

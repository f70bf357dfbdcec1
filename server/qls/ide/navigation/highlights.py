"""The places to mark while the cursor rests on a name."""

from __future__ import annotations

from collections import deque
from typing import NamedTuple

from qls.base.effort import MOST_CHARACTERS, Checkpoint, carry_on
from qls.ide.names import Name, name_at
from qls.ide.navigation.references import references
from qls.ide.roles import DECLARATIONS
from qls.syntax.parser import Syntax

# On each side of the cursor. That is far more than a screen shows.
MOST_HIGHLIGHTS = 200
_REACH = MOST_CHARACTERS // 2


class Highlight(NamedTuple):
    start: int
    end: int
    is_write: bool


def highlights(syntax: Syntax, offset: int, checkpoint: Checkpoint = carry_on) -> list[Highlight]:
    name = name_at(syntax, offset)
    if name is None:
        return []
    nearest: deque[Name] = deque(maxlen=2 * MOST_HIGHLIGHTS + 1)
    past_cursor = 0
    for other in references(syntax, name, checkpoint, since=offset - _REACH):
        if other.placed.offset > offset + _REACH:
            break
        nearest.append(other)
        past_cursor += past_cursor > 0 or other == name
        if past_cursor > MOST_HIGHLIGHTS:
            break
    return [Highlight(*one.span, one.role in DECLARATIONS or one.is_assigned) for one in nearest]

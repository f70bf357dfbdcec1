"""Renaming that never changes what any name refers to."""

from __future__ import annotations

from itertools import zip_longest

from qls.analysis.document import Analysis
from qls.base.effort import Checkpoint, carry_on
from qls.ide.names import Name, is_spelt_as_name, name_at, names_in
from qls.ide.navigation.references import definition, namesakes, references, uses_in_scope
from qls.ide.roles import DECLARATIONS, VARIABLES, Role
from qls.reporting.words import code
from qls.syntax.grammar import KINDS
from qls.syntax.positions import Span
from qls.types.rules.calls import BUILT_IN_CALLS, Y_GATE


class RenameError(Exception):
    """A rename is refused. The message tells the user why."""


def rename(
    analysis: Analysis, offset: int, new: str, checkpoint: Checkpoint = carry_on
) -> list[Span]:
    """The spans that are to read `new`. Raises `RenameError`."""
    name, declared = renameable(analysis, offset)
    if new == name.text:
        return []
    require_name(new)
    if declared.role in VARIABLES:
        _require_no_capture(analysis, declared, new, checkpoint)
    else:
        _require_unused(analysis, declared, new, checkpoint)
    return [one.span for one in references(analysis.syntax, declared, checkpoint)]


def require_name(new: str) -> None:
    if new in KINDS and new not in (Y_GATE, "import"):
        raise RenameError(f"{code(new)} is a keyword")
    if not is_spelt_as_name(new):
        raise RenameError(f"{code(new)} is not a name: use letters, digits and `_`")


def renameable(analysis: Analysis, offset: int) -> tuple[Name, Name]:
    """The name under the cursor, and its definition. Raises `RenameError`."""
    name = name_at(analysis.syntax, offset)
    if name is None:
        raise RenameError("only a variable, a function or a location parameter can be renamed")
    declared = definition(analysis.syntax, name)
    if declared is not None:
        return name, declared
    if name.is_graph_location:
        raise RenameError(f"{code(name.text)} gets its name from the architecture graph")
    is_built_in = name.role is Role.CALL and name.text in BUILT_IN_CALLS
    raise RenameError(f"{code(name.text)} is {'built in' if is_built_in else 'not defined'}")


def _require_no_capture(analysis: Analysis, variable: Name, new: str, check: Checkpoint) -> None:
    old = variable.text
    if variable.role is Role.PARAMETER:
        for other in names_in(variable.placed, Role.PARAMETER):
            if other.text == new:
                raise RenameError(f"there is already a parameter {code(new)}")
    for use in uses_in_scope(variable, new, {new}, check):
        raise RenameError(
            f"the {code(new)} on line {_line(analysis, use)} would then mean this variable"
        )
    uses = uses_in_scope(variable, old, {old}, check)
    for use, still_visible in zip_longest(uses, uses_in_scope(variable, old, {old, new}, check)):
        if use != still_visible:
            line = _line(analysis, use)
            raise RenameError(f"the {code(old)} on line {line} would then mean another {code(new)}")


def _require_unused(analysis: Analysis, declared: Name, new: str, checkpoint: Checkpoint) -> None:
    noun = "function" if declared.role is Role.FUNCTION else "location"
    for other in namesakes(analysis.syntax, declared, new, checkpoint):
        line = _line(analysis, other)
        if other.role in DECLARATIONS or definition(analysis.syntax, other):
            raise RenameError(f"the name of the {noun} {code(new)} is taken; see line {line}")
        raise RenameError(f"the {code(new)} on line {line} would then mean this {noun}")


def _line(analysis: Analysis, name: Name) -> int:
    return analysis.lines.position(name.span[0])[0] + 1

"""Types as they are written: on parameters, on `let` and on results."""

from __future__ import annotations

from qls.syntax import nodes
from qls.types import problems
from qls.types.context import Context
from qls.types.model import BOOL, NOWHERE, UNIT, UNKNOWN, Type, fits, qbit


def declared_type(context: Context, annotation: nodes.Annotation) -> Type:
    if annotation.location is None:
        declared = BOOL if context.words[annotation.base] == "bool" else UNIT
        for _ in range(annotation.ref_count):
            declared = declared.reference()
        return declared
    location = context.location(annotation.location)
    if annotation.ref_count:
        context.report(problems.QubitInRef(context.site(annotation)))
    return UNKNOWN if location == NOWHERE or annotation.ref_count else qbit(location)


def check_annotation(
    context: Context, annotation: nodes.Annotation, role: str, found: Type
) -> Type:
    """The type to go on with. A qubit is where it is, whatever the annotation says."""
    declared = declared_type(context, annotation)
    if fits(found, declared):
        return found
    context.wrong_type(annotation, role, f"`{context.locations.describe(declared)}`", found)
    return found if found.is_qubit else UNKNOWN

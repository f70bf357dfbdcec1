"""The types that the text leaves unsaid: those of variables and of functions' results."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from qls.analysis.document import Analysis
from qls.base.effort import MOST_CHARACTERS, Checkpoint, carry_on
from qls.ide.roles import Role
from qls.ide.typed_names import typed_names
from qls.syntax import nodes
from qls.syntax.positions import statements_between
from qls.syntax.shapes import Shape
from qls.types.model import UNKNOWN
from qls.types.signature import Signature


class Hint(NamedTuple):
    offset: int
    label: str
    is_result: bool = False


def inlay_hints(
    analysis: Analysis, start: int, end: int, checkpoint: Checkpoint = carry_on
) -> list[Hint]:
    program, end = analysis.program, min(end, start + MOST_CHARACTERS)
    hints = [
        Hint(name.span[1], f": {locations.describe(binding.type)}")
        for name, binding, locations in typed_names(program, start, end, {Role.LET}, checkpoint)
        if binding.type is not UNKNOWN and name.slot not in _self_evident(name.statement.shape)
    ]
    for placed in statements_between(analysis.text, analysis.syntax.root, start, end):
        function = program.definitions.get(placed.statement)
        if function is None or not isinstance(function.signature, Signature):
            continue
        result = function.signature.result
        if result is not UNKNOWN and function.definition.node.result is None:
            after_parameters = placed.token_spans[function.definition.node.body.first - 1][1]
            described = function.definition.locations.describe(result)
            hints.append(Hint(after_parameters, f"-> {described}", is_result=True))
    return sorted(hint for hint in hints if start <= hint.offset <= end)


@lru_cache(maxsize=1024)
def _self_evident(shape: Shape) -> set[nodes.Slot]:
    """The variables whose `let` spells out their type, so that a hint would only repeat it."""
    lets = (node for node in shape.node.descendants() if isinstance(node, nodes.Let))
    return {let.name for let in lets if let.annotation or _shows_its_type(let.value)}


def _shows_its_type(value: nodes.Node) -> bool:
    while isinstance(value, nodes.MkRef | nodes.Seq) and len(value.children()) == 1:
        value = value.children()[0]
    is_unit = isinstance(value, nodes.Seq) and not value.steps
    return is_unit or isinstance(
        value, nodes.Init | nodes.Measure | nodes.Boolean | nodes.Not | nodes.Operation
    )

"""Writes, replaces or removes the `via` of a measurement."""

from __future__ import annotations

from qls.ide.fixes.edits import Edit
from qls.syntax.nodes import Measure
from qls.syntax.positions import Placed


def via_edit(placed: Placed, node: Measure, route: list[str] | None) -> Edit:
    spans, closer = placed.token_spans, placed.statement.shape.word_tokens[node.qubits[-1]] + 1
    text = "" if route is None else f" via [{','.join(route)}]"
    return Edit(spans[closer][1], spans[node.last][1], text)

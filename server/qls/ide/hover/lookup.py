"""What the typing engine knows about the thing under the cursor."""

from __future__ import annotations

from qls.analysis.document import Analysis
from qls.formats.interface import Hover
from qls.ide.hover import blocks
from qls.ide.hover import wording as hover_text
from qls.ide.hover.built_ins import MEANINGS
from qls.ide.markdown import code_block
from qls.syntax import nodes
from qls.syntax.grammar import SPELLING
from qls.syntax.nodes import Node, Slot
from qls.syntax.positions import Placed, token_under
from qls.types.incremental.inspection import facts_of
from qls.types.signature import Signature


def hover(analysis: Analysis, offset: int) -> Hover | None:
    found = token_under(analysis.source, analysis.syntax.root, offset)
    if found is None:
        return None
    placed, token = found
    node = placed.nodes_around(token)[-1]
    word_tokens = placed.statement.shape.word_tokens
    slot = word_tokens.index(token) if token in word_tokens else None
    if isinstance(node, nodes.ArchLine):
        sections = hover_text.architecture(analysis)
    elif isinstance(node, nodes.Import):
        sections = hover_text.library(analysis, placed.statement)
    elif isinstance(node, (nodes.Function, nodes.Parameter)):
        sections = _in_header(analysis, placed, node, slot)
    else:
        sections = _in_expression(analysis, placed, node, slot)
    if isinstance(node, nodes.Operation):  # Its own tokens are the operators.
        sections.insert(0, MEANINGS[SPELLING[placed.statement.shape.kinds[token]]])
    if not any(sections):
        return None
    start, end = placed.token_spans[token]
    if isinstance(node, nodes.Measure) and (slot is None or slot in node.bases):
        start, end = placed.span(node)
    return Hover(start, end, "\n\n".join(filter(None, sections)))


def _in_header(analysis: Analysis, placed: Placed, node: Node, slot: Slot | None) -> list[str]:
    function = analysis.program.definitions.get(placed.statement)
    if function is None or not isinstance(function.signature, Signature):
        return []
    signature, header = function.signature, function.definition.node
    name = function.definition.locations.name
    annotation = node if isinstance(node, nodes.Parameter) else header.result
    if slot is not None and slot in (*header.locations, annotation and annotation.location):
        location = function.definition.locations.index(placed.statement.words[slot])
        return hover_text.location_parameter(signature, location) if location >= 0 else []
    if isinstance(node, nodes.Parameter):
        index = header.parameters.index(node)
        described = signature.parameter_types[index].describe(name)
        return [code_block(f"{signature.parameter_names[index]}: {described}")]
    return hover_text.function(analysis, function, name)


def _in_expression(analysis: Analysis, placed: Placed, node: Node, slot: Slot | None) -> list[str]:
    if isinstance(node, nodes.Effect):
        node = node.value
    facts = facts_of(analysis.program, placed.statement, node)
    if facts is None:
        return []
    words = placed.statement.words
    if slot is not None and slot in _location_slots(node):
        return hover_text.location(analysis, facts, words[slot])
    if isinstance(node, nodes.Let) and slot == node.name:
        return hover_text.variable(analysis, facts, facts.after, words[node.name])
    if slot is not None and slot in _variable_slots(node):
        return hover_text.variable(analysis, facts, facts.before, words[slot])
    if isinstance(node, nodes.Broken):
        return []
    if isinstance(node, nodes.Call):
        return hover_text.call(analysis, facts, node)
    if isinstance(node, nodes.Measure):
        route = blocks.shared_route(analysis, facts) or hover_text.route(analysis, facts)
        return [*hover_text.expression(analysis, facts), *route]
    if isinstance(node, nodes.Par):
        meaning, *rest = hover_text.expression(analysis, facts)
        return [meaning, blocks.arms(analysis, facts), *rest]
    return hover_text.expression(analysis, facts)


def _location_slots(node: Node) -> tuple[Slot, ...]:
    if isinstance(node, nodes.Init):
        return (node.location,)
    if isinstance(node, nodes.Let) and node.annotation and node.annotation.location is not None:
        return (node.annotation.location,)
    if isinstance(node, nodes.Measure):
        return node.via or ()
    return node.locations if isinstance(node, nodes.Call) else ()


def _variable_slots(node: Node) -> tuple[Slot, ...]:
    if isinstance(node, (nodes.Free, nodes.Gate)):
        return (node.qubit,)
    if isinstance(node, (nodes.Variable, nodes.Assign)):
        return (node.name,)
    if isinstance(node, nodes.Measure):
        return node.qubits
    if isinstance(node, nodes.Broken):
        return tuple(range(node.last + 1))
    return node.arguments if isinstance(node, nodes.Call) else ()

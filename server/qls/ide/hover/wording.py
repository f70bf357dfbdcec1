"""The wording of hovers. Each function gives paragraphs of Markdown."""

from __future__ import annotations

from qls.analysis.document import Analysis
from qls.base.files import printable
from qls.connectivity.explain import reasons
from qls.ide.hover.built_ins import MEANINGS, OUTCOME
from qls.ide.hover.comments import comment_above
from qls.ide.markdown import code_block, code_span, prose
from qls.ir import commands
from qls.ir.sides import ANY_SIDES
from qls.reporting import effects
from qls.reporting.effects import EffectWriter, Namer
from qls.reporting.picture import text_picture
from qls.reporting.typing_messages import ending_text
from qls.reporting.words import abridged, counted
from qls.syntax import nodes
from qls.syntax.libraries import Library
from qls.syntax.tree import Statement
from qls.types.incremental.inspection import Environment, Facts
from qls.types.model import UNIT, UNKNOWN, Binding, Qubit
from qls.types.rules.calls import BUILT_IN_CALLS
from qls.types.rules.functions import TypedFunction
from qls.types.signature import Signature

_MOST_COMMANDS = 16
_MOST_CHANGES = 8
_MOST_FUNCTIONS = 24
_LONGEST_SIGNATURE = 400
_LONGEST_COMMENT = 1000
_SPELLINGS: dict[type[nodes.Node], str] = {
    nodes.Free: "free",
    nodes.MkRef: "mkref",
    nodes.Deref: "*",
    nodes.Not: "!",
    nodes.Assign: ":=",
    nodes.If: "if",
    nodes.While: "while",
    nodes.Par: "par",
}


def architecture(analysis: Analysis) -> list[str]:
    graph = analysis.architecture
    if graph is None:
        return []
    sides = "Merges must touch a side of the basis measured." * analysis.program.has_boundaries
    return [f"{code_span(graph.description)}: {counted(graph.size, 'location')}", sides]


def library(analysis: Analysis, line: Statement) -> list[str]:
    target = dict(analysis.program.imports.links).get(line)
    if not isinstance(target, Library):
        return []
    names = abridged([code_span(name) for name in target.functions], _MOST_FUNCTIONS)
    return [f"{code_span(target.name)} defines {names or 'no function'}."]


def function(
    analysis: Analysis, typed: TypedFunction, name: Namer, with_header: bool = True
) -> list[str]:
    signature = typed.signature
    if not isinstance(signature, Signature):
        return []
    header = effects.signature_text(signature, name)
    if len(header) > _LONGEST_SIGNATURE:
        header = f"{header[: _LONGEST_SIGNATURE // 2]} … {header[-_LONGEST_SIGNATURE // 2 :]}"
    notes = effects.signature_notes(signature, name, analysis.program.has_boundaries)
    lines = [f"- {heading}: {code_span(abridged(items))}" for heading, items in notes.items()]
    return [
        _comment(analysis, typed),
        code_block(header) if with_header else "",
        _effect(analysis, typed.commands, name),
        "\n".join(lines),
    ]


def call(analysis: Analysis, facts: Facts, node: nodes.Call) -> list[str]:
    words = facts.statement.words
    typed = analysis.program.function_named(words[node.function])
    if typed is None:
        return expression(analysis, facts)
    header = typed.definition
    if len(node.locations) != len(header.node.locations):
        return function(analysis, typed, header.locations.name)
    return function(analysis, typed, [words[slot] for slot in node.locations].__getitem__)


def variable(analysis: Analysis, facts: Facts, environment: Environment, name: str) -> list[str]:
    binding = environment.binding(name)
    if binding is None:
        return []
    header = code_block(f"{name}: {facts.locations.describe(binding.type)}")
    if binding.type is UNKNOWN:
        return [header, "An error hides its type."]
    if binding.ending is not None:
        return [header, f"It was {ending_text(binding.ending)} before this point."]
    if _holds_outcome(binding):
        return [header, f"The result of a measurement: {OUTCOME}"]
    qubit = environment.qubit(binding.type.location)
    return [header, "" if qubit is None else _qubit_notes(analysis, qubit)]


def location(analysis: Analysis, facts: Facts, name: str) -> list[str]:
    number = facts.locations.index(name)
    if number < 0:
        return []
    qubit = facts.before.qubit(number)
    if qubit is None:
        state = "is free here"
    else:
        state = f"is held here by {code_span(qubit.name)}"
        state += "" if qubit.is_owned else ", whose name is out of reach"
    graph = facts.locations.architecture
    if graph is None:
        return [f"Location {code_span(name)} {state}."]
    neighbours = abridged([graph.name(one) for one in dict.fromkeys(graph.neighbours(number))])
    return [
        f"Location {code_span(name)} {state}.",
        f"Neighbours: {code_span(neighbours)}" if neighbours else "It has no neighbours.",
    ]


def location_parameter(signature: Signature, number: int) -> list[str]:
    parameter = signature.occupants[number]
    state = "must be free at each call"
    if parameter >= 0:
        state = f"is held by {code_span(signature.parameter_names[parameter])} on entry"
    return [f"Location {code_span(signature.location_names[number])} {state}."]


def expression(analysis: Analysis, facts: Facts) -> list[str]:
    # The order in which typing meets them depends on the edits so far. Names go first.
    keys = sorted(facts.changed, key=lambda key: (isinstance(key, int), key))[: 4 * _MOST_CHANGES]
    changes = list(filter(None, (_change(facts, key) for key in keys)))
    has_value = not isinstance(facts.node, nodes.Let) and facts.type not in (UNIT, UNKNOWN)
    return [
        _meaning(analysis, facts),
        code_block(facts.locations.describe(facts.type)) if has_value else "",
        _effect(analysis, facts.commands, facts.locations.name),
        f"Afterwards: {abridged(changes, _MOST_CHANGES)}" if changes else "",
    ]


def route(analysis: Analysis, facts: Facts) -> list[str]:
    merge = next((one for one in facts.commands if isinstance(one, commands.Merge)), None)
    if merge is None or analysis.connectivity is None:
        return []
    if facts.function is not None:
        return ["Its route depends on the call, and is checked at each."]
    graph, router = analysis.connectivity.architecture, analysis.connectivity.router
    qubits = facts.before.qubits()
    occupied = bytearray(graph.size)
    for number in qubits:
        occupied[number] = 1
    axes = merge.axes or [ANY_SIDES] * len(merge.locations)
    reason = reasons.diagnose(router, occupied, merge.locations, axes, merge.via)
    path, blockers = merge.via or [], getattr(reason, "blockers", [])
    if reason is None and merge.via is None:
        path = (router.route(occupied, merge.locations, axes) or ([], []))[0]
    if reason is not None:
        summary, path = "**No free route.**", []
    elif path:
        summary = f"Route: {code_span(abridged([graph.name(one) for one in path]))}"
    else:
        summary = "The qubits are neighbours, and need no route."
    names = {number: qubit.name for number, qubit in qubits.items()}
    picture = text_picture(graph, names.get, merge.locations, blockers, path)
    return [summary, picture and code_block(picture, "text")]


def _effect(analysis: Analysis, sequence: list[commands.Command], name: Namer) -> str:
    effect = EffectWriter(analysis.program.functions, _MOST_COMMANDS).text(sequence, name)
    return "" if effect == effects.EMPTY else f"**Effect:** {code_span(effect)}"


def _comment(analysis: Analysis, typed: TypedFunction) -> str:
    statement = typed.definition.statement
    file = analysis.program.imports.library_of(statement) or analysis
    comment = comment_above(file.syntax, statement)
    lines = comment[:_LONGEST_COMMENT].expandtabs(4).split("\n")
    shown = "\n".join(printable(line, 10 * _LONGEST_COMMENT) for line in lines)
    return prose(shown + "…" * (len(comment) > _LONGEST_COMMENT))


def _meaning(analysis: Analysis, facts: Facts) -> str:
    """What the node does, if it is built in."""
    node, words = facts.node, facts.statement.words
    match node:
        case nodes.Measure():
            operator = "⊗".join(words[slot] for slot in node.bases[:_MOST_CHANGES])
            operator += "⊗…" * (len(node.bases) > _MOST_CHANGES)
            names = [code_span(words[slot]) for slot in node.qubits]
            if len(names) == 1:
                return f"Measures {operator} on {names[0]}. {OUTCOME}"
            qubits = " and ".join(names) if len(names) == 2 else abridged(names, _MOST_CHANGES)
            has_y = analysis.program.has_boundaries and "Y" in map(words.__getitem__, node.bases)
            sides = " For Y, the route touches an X side and a Z side." * has_y
            return f"Merges {qubits} to measure {operator}.{sides} {OUTCOME}"
        case nodes.Gate():
            turns = words[node.gate] == "H" and analysis.program.has_boundaries
            return MEANINGS[words[node.gate]] + " It swaps the qubit's sides too." * turns
        case nodes.Init():
            is_plus = node.basis is not None and words[node.basis] == "X"
            return MEANINGS["minit" if node.is_magic else "init[X]" if is_plus else "init"]
        case nodes.Boolean():
            return MEANINGS["true" if node.is_true else "false"]
        case nodes.Call() if words[node.function] in BUILT_IN_CALLS:
            return MEANINGS[words[node.function]]
    return MEANINGS.get(_SPELLINGS.get(type(node), ""), "")


def _holds_outcome(binding: Binding) -> bool:
    return any(
        isinstance(node, nodes.Let)
        and node.name == binding.slot
        and isinstance(node.value, nodes.Measure)
        for node in binding.statement.shape.node.descendants()
    )


def _qubit_notes(analysis: Analysis, qubit: Qubit) -> str:
    notes = ["allocated as a magic state"] if qubit.is_magic else []
    if analysis.program.has_boundaries and qubit.sides < ANY_SIDES:
        notes.append(effects.SIDES[qubit.sides])
    return "; ".join(notes)


def _change(facts: Facts, key: str | int) -> str:
    if isinstance(key, str):
        binding = facts.after.binding(key)
        if binding is None:
            return ""
        if binding.ending is not None:
            return f"{code_span(key)} is {ending_text(binding.ending)}"
        return code_span(f"{key}: {facts.locations.describe(binding.type)}")
    before, after = facts.before.qubit(key), facts.after.qubit(key)
    place = code_span(printable(facts.locations.name(key)))
    if before is None or after is None:
        return f"{place} is {'free' if after is None else 'occupied'}"
    return f"{code_span(after.name)} is turned" if before.sides != after.sides else ""

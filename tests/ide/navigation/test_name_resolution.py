"""Name resolution reads only tokens and scopes. Typing and the tree must agree with it."""

import random

import pytest

from qls.ide.navigation.references import definition, references
from qls.ide.roles import Role, roles_of
from qls.syntax import nodes
from qls.syntax.parser import parse
from qls.types.incremental.inspection import facts_of
from support.lsp_programs import all_names, shadowing_program
from support.programs import analyze
from support.random_programs import damaged, random_program

FIELD_ROLES = {
    nodes.Let: {"name": Role.LET},
    nodes.Init: {"location": Role.LOCATION},
    nodes.Measure: {"bases": Role.BASIS, "qubits": Role.VARIABLE, "via": Role.LOCATION},
    nodes.Assign: {"name": Role.VARIABLE},
    nodes.Variable: {"name": Role.VARIABLE},
    nodes.Free: {"qubit": Role.VARIABLE},
    nodes.Gate: {"gate": Role.GATE, "qubit": Role.VARIABLE},
    nodes.Call: {"function": Role.CALL, "locations": Role.LOCATION, "arguments": Role.VARIABLE},
    nodes.Parameter: {"name": Role.PARAMETER, "base": Role.TYPE, "location": Role.LOCATION},
    nodes.Function: {"name": Role.FUNCTION, "locations": Role.LOCATION_PARAMETER},
}
KEYWORDS_AS_NAMES = """
[qbit, X] ref(ref: ref ref bool, bool: qbit(qbit), H: qbit(X)) {
    let via = measure[X,Z](bool, H) via [qbit] in H(H); ref := via; via }
def via(unit: unit) { arch(); qbit(unit); via[with](unit); X }
"""


def test_roles_agree_with_the_tree():
    rng = random.Random(1)
    for text in [KEYWORDS_AS_NAMES, *(random_program(rng) for _ in range(30))]:
        syntax = parse(text)
        assert not syntax.faults
        for shape in {name.statement.shape for name in all_names(syntax)}:
            for node in shape.node.descendants():
                for field, role in FIELD_ROLES.get(type(node), {}).items():
                    value = getattr(node, field)
                    for slot in [value] if isinstance(value, int) else value or ():
                        assert roles_of(shape).by_slot[slot] is role


@pytest.mark.parametrize("seed", range(20))
def test_a_variable_resolves_as_it_does_in_typing(seed):
    analysis = analyze(shadowing_program(random.Random(seed)))
    for name in all_names(analysis.syntax):
        if name.role is Role.VARIABLE:
            node = name.placed.nodes_around(name.token)[-1]
            binding = facts_of(analysis.program, name.statement, node).before.binding(name.text)
            found = definition(analysis.syntax, name)
            assert (found.statement, found.slot) == (binding.statement, binding.slot)


@pytest.mark.parametrize("seed", range(30))
def test_references_are_the_names_with_the_same_definition(seed):
    rng = random.Random(seed)
    text = shadowing_program(rng)
    for _ in range(seed % 4):
        text = damaged(rng, text)
    syntax = parse(text)
    groups = {}
    for name in all_names(syntax):
        groups.setdefault(definition(syntax, name), []).append(name)
    groups.pop(None, None)
    for group in groups.values():
        assert list(references(syntax, rng.choice(group))) == group


def test_skipping_the_start_of_the_file_does_not_skip_a_binding():
    uses = "x;\n" * 500
    text = f"let x = () in {uses} if c {{ let x = () in {uses} () }}; {uses} x"
    syntax = parse(text)
    last = all_names(syntax)[-1]
    every = list(references(syntax, last))
    for since in range(0, len(text), 400):
        found = list(references(syntax, last, since=since))
        assert set(found) <= set(every)
        assert set(found) >= {name for name in every if name.span[0] >= since}
    assert len(found) < len(every) / 2

"""Random programs with blocks, from the text to the verdict, the interpreter and the editor."""

import random
import re
from collections import Counter

import pytest

from qls.analysis.document import Analyzer
from qls.arch.resolve import ArchResolver
from qls.fmt.formatter import formatted
from qls.ide.completion.suggestions import completions
from qls.ide.fixes.edits import applied
from qls.ide.fixes.rewrites import rewrites
from qls.ide.fixes.search import quick_fixes
from qls.ide.hover.lookup import hover
from qls.ide.navigation.references import definition, references
from qls.ide.roles import Role
from qls.runtime.halts import Halt
from qls.runtime.machine import Machine
from qls.runtime.patches import Patches
from qls.runtime.state import QuantumState, born_rule
from qls.syntax import block_builder
from qls.types.incremental.inspection import facts_of
from support.interleaving import InterleavingMachine
from support.lsp_programs import all_names
from support.naive import failing_merges
from support.parallel_programs import parallel_program, without_blocks
from support.programs import analyze
from support.random_programs import damaged
from support.running import program_of


def programs(seed, count, carelessness=0.0):
    rng = random.Random(seed)
    while count:
        analysis = analyze(parallel_program(rng, carelessness))
        # On so small a chip most have a merge that fails even alone, which tests little.
        if not analysis.failures or rng.random() < 0.15:
            count -= 1
            yield analysis


def errors(analysis):
    return Counter(one.code for one in analysis.diagnostics() if one.severity == "error")


def test_the_verdict_is_that_of_trying_every_sharing(seed=0):
    seen = Counter()
    for analysis in programs(seed, 150):
        assert analysis.verdict in ("safe", "unsafe"), analysis.text
        found = {(one.merge, one.outer_call) for one in analysis.failures}
        found |= {(one.par, one.outer_call) for one in analysis.conflicts}
        assert found == failing_merges(analysis.program, analysis.architecture), analysis.text
        seen.update([analysis.verdict, *errors(analysis)])
    assert min(seen[one] for one in ("safe", "route-conflict", "unreachable-merge")) >= 5


def test_a_safe_block_never_gets_stuck_however_its_arms_interleave(seed=1):
    rng, overlaps, refused = random.Random(seed), 0, 0
    for analysis in programs(seed, 200, carelessness=0.15):
        refused += "par-conflict" in errors(analysis)
        for _ in range(3 * (analysis.verdict == "safe")):
            machine = InterleavingMachine(analysis, rng)
            machine.run()
            overlaps += machine.overlaps > 0
    assert overlaps >= 10
    assert refused >= 10


def result_of(analysis, seed):
    trace, state = [], QuantumState(born_rule(random.Random(seed)))
    machine = Machine(program_of(analysis), state, lambda _, line: trace.append(line), 10**4)
    return machine.run(), trace


def test_deleting_the_braces_changes_no_result(seed=2):
    compared = 0
    for analysis in programs(seed, 60):
        if analysis.verdict == "safe" and "again" not in analysis.text:  # It may never end.
            in_a_row = analyze(without_blocks(analysis.text))
            assert in_a_row.verdict == "safe"
            assert result_of(analysis, compared) == result_of(in_a_row, compared)
            compared += 1
    assert compared >= 20


@pytest.mark.parametrize("seed", range(4))
def test_edits_equal_a_fresh_check(seed, monkeypatch):
    def outcome(analysis):
        hovers = [hover(analysis, offset) for offset in offsets]
        offered = {item.label for item in completions(analysis, offsets[0]).items}
        return analysis.verdict, analysis.diagnostics(pictures=True), hovers, offered

    def edited(text):
        at = rng.choice([0, *(line.end() for line in re.finditer(r"\n *", text))])
        scrap = rng.choice(["par {", "par { ", "if ", "while ", "par", "};", "if par { () };"])
        return damaged(rng, text) if rng.random() < 0.75 else text[:at] + scrap + text[at:]

    monkeypatch.setattr(block_builder, "SEGMENT_SIZE", [1, 2, 3, 64][seed % 4])
    rng = random.Random(seed)
    for _ in range(4):
        history, analyzer, resolver = [parallel_program(rng)], Analyzer(), ArchResolver()
        for _ in range(20):
            text = rng.choice(history[:3]) if rng.random() < 0.35 else edited(history[-1])
            history.append(text)
            offsets = [rng.randrange(len(text) + 1) for _ in range(4)]
            assert outcome(analyzer.analyze(text, resolver)) == outcome(analyze(text)), history


def test_formatting_keeps_the_messages(seed=3):
    for analysis in programs(seed, 30, carelessness=0.2):
        text = formatted(analysis.text)
        assert formatted(text) == text
        assert errors(analyze(text)) == errors(analysis)


def test_names_resolve_as_they_do_in_typing(seed=4):
    rng = random.Random(seed)
    for _ in range(15):
        text = re.sub(r"\b[qm](\d+)", lambda name: f"v{int(name[1]) % 5}", parallel_program(rng))
        analysis, groups = analyze(text), {}
        for name in all_names(analysis.syntax):
            found = definition(analysis.syntax, name)
            groups.setdefault(found, []).append(name)
            if name.role is Role.VARIABLE:
                node = name.placed.nodes_around(name.token)[-1]
                binding = facts_of(analysis.program, name.statement, node).before.binding(name.text)
                assert (found.statement, found.slot) == (binding.statement, binding.slot)
        groups.pop(None, None)
        for group in groups.values():
            assert list(references(analysis.syntax, rng.choice(group))) == group


class Histories:
    """What is done to the qubits at each location, in order. Every outcome is `false`."""

    def __init__(self):
        self.at = {}

    def allocate(self, qubit, is_magic):
        self.apply(is_magic, qubit)

    def discard(self, qubit):
        self.apply("free", qubit)

    def apply(self, gate, qubit):
        self.at.setdefault(qubit, []).append(gate)

    def measure(self, bases, qubits):
        for qubit in qubits:
            self.apply((*bases, *qubits), qubit)
        return False


def histories(analysis):
    state = Histories()
    try:
        return Machine(program_of(analysis), state).run().value, state.at
    except Halt:
        return None  # `rotate` borrows a location that is too far.


def test_fixes_remove_an_error_and_add_none(monkeypatch, seed=5):
    monkeypatch.setattr(Patches, "route", lambda *_: [])
    rng, verbs = random.Random(seed), Counter()
    for original in programs(seed, 100, carelessness=0.05):
        text = original.text
        analysis = analyze(text.replace("\n", rng.choice(["\n", " ", " // note\r\n"])))
        before = errors(analysis)
        for error in [one for one in analysis.diagnostics() if one.severity == "error"][:1]:
            for offer in quick_fixes(analysis, error.start, error.start, ArchResolver()):
                fixed = analyze(applied(analysis.text, offer.fix.edits))
                assert errors(fixed) <= before, (offer.fix.title, analysis.text)
                assert errors(fixed) != before or offer.error_start != error.start
                assert fixed.text.count("// note") == analysis.text.count("// note")
                verbs[verb := offer.fix.title.split()[0]] += 1
                assert verb != "Run" or histories(fixed) == histories(analysis), analysis.text
    assert verbs["Run"] >= 5
    assert {"Move", "Free"} <= verbs.keys()


def test_rewrites_keep_a_program_safe_and_what_it_does(seed=6):
    rng, verbs = random.Random(seed), Counter()
    for analysis in programs(seed, 50):
        starts = [line.end() for line in re.finditer(r"\n *", analysis.text)]
        for _ in range(4 * (analysis.verdict == "safe")):
            start, *_, end = starts[(first := rng.randrange(len(starts) - 1)) : first + 3]
            for fix in rewrites(analysis, start, end, ArchResolver()):
                rewritten = analyze(applied(analysis.text, fix.edits))
                assert rewritten.verdict == "safe"
                assert histories(rewritten) == histories(analysis)
                verbs[fix.title.split()[0]] += 1
    assert min(verbs["Write"], verbs["Run"]) >= 5

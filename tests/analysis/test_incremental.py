"""An analysis that was reached by edits equals a fresh one, and does little work."""

import random

import pytest

import workloads
from qls.analysis.document import Analyzer
from qls.arch.resolve import ArchResolver, GraphLoader
from qls.base.text import Text
from qls.ide.hover.lookup import hover
from qls.syntax import block_builder
from support.programs import analyze
from support.random_programs import damaged, random_program


def outcome(analysis, offsets):
    hovers = [hover(analysis, offset) for offset in offsets]
    return analysis.verdict, analysis.diagnostics(pictures=True), hovers


@pytest.mark.parametrize("seed", range(16))
def test_any_sequence_of_edits_equals_a_fresh_analysis(seed, monkeypatch):
    # Tiny segments put a boundary near every edit.
    monkeypatch.setattr(block_builder, "SEGMENT_SIZE", [2, 3, 8, 64][seed % 4])
    monkeypatch.setattr("qls.base.text.PIECE_SIZE", [1, 40, 8192][seed % 3])
    rng = random.Random(seed)
    for _ in range(3):
        history = [random_program(rng, steps=rng.choice([10, 40]))]
        analyzer, resolver = Analyzer(), ArchResolver()
        for _ in range(25):
            text = rng.choice(history) if rng.random() < 0.3 else damaged(rng, history[-1])
            history.append(text)
            offsets = [rng.randrange(len(text) + 1) for _ in range(6)]
            edited = outcome(analyzer.analyze(text, resolver), offsets)
            assert edited == outcome(analyze(text), offsets), history


def test_an_abandoned_analysis_leaves_nothing_stale():
    class Abandoned(Exception):
        pass

    def abandon_sometimes(fraction):
        if rng.random() < 0.3:
            raise Abandoned

    rng = random.Random(0)
    original = random_program(rng, steps=200)
    analyzer, resolver, abandoned = Analyzer(), ArchResolver(), 0
    for _ in range(20):
        try:
            analyzer.analyze(damaged(rng, original), resolver, abandon_sometimes)
        except Abandoned:
            abandoned += 1
        text = damaged(rng, original)
        assert outcome(analyzer.analyze(text, resolver), []) == outcome(analyze(text), [])
    assert abandoned > 3


LINES = list(workloads.flat(6000, random.Random(1)))
WRAPPERS = {
    "main": "{}",
    "while": "while true {{\n{}\n}}",
    "paper's while": "while true do (\n{}\n)",
    "then": "if true then\n{}",
    "function": "[" + ",".join(f"l{cell}" for cell in range(1024)) + "] def all() {{\n{}\n}}\n()",
}


@pytest.mark.parametrize("wrapper", WRAPPERS)
@pytest.mark.parametrize(
    "line",
    [
        "H(q33);",
        "let m = measure[Z,Z](q33, q35) in",
        "H(nobody);",
        "let m = measure[Z,Z](q33,",
        "let m =",
        "if true {",
        "/* open",
    ],
)
def test_a_local_edit_does_a_bounded_amount_of_work(wrapper, line):
    def program(lines):
        indent = "    " * (wrapper != "main")
        frees = [f"free q{cell};" for cell in workloads.data_cells(32)]
        body = "\n".join(indent + one for one in [*lines[:-1], *frees, "()"])
        return WRAPPERS[wrapper].format(body)

    analyzer, resolver = Analyzer(), ArchResolver(override="32x32", loader=GraphLoader())
    assert analyzer.analyze(program(LINES), resolver).verdict == "safe"
    analysis = analyzer.analyze(program([*LINES[:3006], line, *LINES[3006:]]), resolver)
    assert analysis.diagnostic_count == (0 if line.endswith((" in", "q33);")) else 1)
    assert analysis.syntax.parsed_statements <= 12
    assert analysis.program.typed_statements <= 6 * block_builder.SEGMENT_SIZE
    assert analyzer.connectivity.solved_chunks <= 6
    assert analyzer.connectivity.unfolded_steps <= 6 * block_builder.SEGMENT_SIZE


def test_a_new_qubit_at_the_top_is_solved_again_but_not_typed_again():
    analyzer, resolver = Analyzer(), ArchResolver(override="32x32")
    analyzer.analyze("\n".join(LINES), resolver)
    analysis = analyzer.analyze("\n".join(["let wall = init(l0) in", *LINES]), resolver)
    assert analysis.program.typed_statements <= 3 * block_builder.SEGMENT_SIZE
    assert analyzer.connectivity.solved_chunks == len(analysis.program.commands)


@pytest.mark.parametrize(
    "line", ["H(q33);", "H(nobody);", "let m = measure[Z,Z](q33,", "if true {", "/* open"]
)
def test_an_edit_and_a_hover_never_join_the_text(line, monkeypatch):
    analyzer, resolver = Analyzer(), ArchResolver(override="32x32")
    text = Text("\n".join(LINES))
    analyzer.analyze(text, resolver)
    at = len("\n".join(LINES[:3006])) + 1
    monkeypatch.setattr(Text, "__str__", lambda _: pytest.fail("the text was joined"))
    analysis = analyzer.analyze(text.replaced(at, at, line + "\n"), resolver)
    lines = [analysis.lines.position(one.start)[0] for one in analysis.diagnostics()]
    assert lines == ([] if line == "H(q33);" else [3006])
    assert hover(analysis, at - len(";\n") - 1) is not None

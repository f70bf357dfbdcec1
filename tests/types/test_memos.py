"""Typing after any edits equals typing afresh with no memos, and reuses what is unchanged."""

import random
import re
from contextlib import suppress
from itertools import combinations

import pytest

from qls.analysis.document import Analyzer
from qls.arch.resolve import ArchResolver
from qls.ir.commands import Rename, Run
from qls.ir.walk import Mark, walk
from qls.syntax import block_builder, statements
from qls.types.incremental import blocks, history
from qls.types.incremental.inspection import facts_in
from qls.types.model import Site
from support.grown_programs import grown_programs
from support.random_programs import damaged, random_program


def described(commands):
    def fields(command):
        names = ("function", "location", "locations", "axes", "sides", "via", "effect")
        place = Site(command.statement, command.node).order()
        return type(command), place, [getattr(command, name, None) for name in names]

    events = (one for one in walk(commands) if not isinstance(one, Rename))
    return [one if isinstance(one, Mark) else fields(one) for one in events]


def outcome(analysis):
    program = analysis.program
    bodies = {name: described(one.commands) for name, one in program.functions.items()}
    problems = [(type(one), one.site.order()) for one in program.problems]
    # With no graph, locations are numbered as they are first seen, in any version of the text.
    main = analysis.architecture and (described(program.commands), program.type)
    return analysis.diagnostics(), problems, program.signatures, bodies, main


def assert_fresh(analysis):
    fresh = Analyzer(keeps_memos=False).analyze(analysis.text, ArchResolver())
    assert outcome(analysis) == outcome(fresh), analysis.text


@pytest.fixture
def rng(request, monkeypatch):
    """Also shrinks the parts, so that a small program has long blocks and runs out of labels."""
    rng = random.Random(request.param)
    monkeypatch.setattr(block_builder, "SEGMENT_SIZE", rng.choice([2, 2, 3, 8]))
    monkeypatch.setattr(statements, "_INLINE_TOKENS", rng.choice([4, 12, 40]))
    monkeypatch.setattr(blocks, "LABEL_GAP", rng.choice([4, 1 << 40]))
    return rng


class Abandoned(Exception):
    pass


def disturb(rng, analyzer, resolver, analysis, text):
    """Does what may come between two edits: a cancelled check, a quick fix's trial, or hints."""

    def abandon_sometimes(fraction):
        if rng.random() < 0.3:
            raise Abandoned

    roll = rng.random()
    with suppress(Abandoned):
        if roll < 0.2:
            analyzer.analyze(text, resolver, abandon_sometimes)
        elif roll < 0.4:
            with analysis.trial([text], resolver, rng.choice([None, abandon_sometimes])) as trial:
                assert_fresh(trial)
            segments = analysis.syntax.root.segments
            facts_in(analysis.program, rng.choice(segments).statements if segments else [])


def assert_edits_are_fresh(rng, text, edit, count):
    analyzer, resolver, texts = Analyzer(), ArchResolver(), [text]
    for _ in range(count):
        analysis = analyzer.analyze(texts[-1], resolver)
        assert_fresh(analysis)
        disturb(rng, analyzer, resolver, analysis, edit(rng, texts[-1]))
        texts.append(rng.choice(texts) if rng.random() < 0.3 else edit(rng, texts[-1]))


def renamed_or_damaged(rng, text):
    """Swapping one name for another keeps the syntax, and makes shadowing and leaks common."""
    names = list(re.finditer(r"\b[qpm]\d+", text))
    if not names or rng.random() < 0.4:
        return damaged(rng, text)
    old, new = rng.choice(names), rng.choice(names)
    return text[: old.start()] + new[0] + text[old.end() :]


@pytest.mark.parametrize("rng", range(4), indirect=True)
def test_edits_in_nested_blocks_equal_a_fresh_typing(rng):
    assert_edits_are_fresh(rng, random_program(rng, steps=14), renamed_or_damaged, 25)


@pytest.mark.parametrize("rng", range(2), indirect=True)
def test_blind_edits_equal_a_fresh_typing(rng):
    for analysis in grown_programs(rng, 60, padding=3):
        assert_fresh(analysis)


@pytest.mark.parametrize("wrapper", ["{}", "if true {{\n{}}}; ()"])
def test_cutting_out_any_lines_and_putting_them_back_equals_a_fresh_typing(wrapper, monkeypatch):
    monkeypatch.setattr(block_builder, "SEGMENT_SIZE", 2)
    monkeypatch.setattr(statements, "_INLINE_TOKENS", 4)
    steps = ["let a = init(l0) in", "true;", "free a;", "true;", "let b = init(l0) in", "true;"]
    lines = [f"{line}\n" for step in steps for line in ("();", step)]
    analyzer, resolver = Analyzer(), ArchResolver()
    for start, end in combinations(range(len(lines) + 1), 2):
        for kept in (lines, lines[:start] + lines[end:]):
            text = "arch grid(1, 1);\n" + wrapper.format("".join(kept))
            assert_fresh(analyzer.analyze(text, resolver))


def random_function(rng, name):
    def step():
        call = f"{rng.choice('abcde')}[x](q, c)"
        faulty = ["free q", "H(nobody)", "let p = init(x) in ()", call, "free (", "H(q)"]
        return rng.choice(faulty if rng.random() < 0.15 else ["X(q)", f"if c {{ {call} }}"])

    header = rng.choice(["[x] def {}(q: qbit(x), c: bool)"] * 12 + ["[x] def {}(q: )"])
    return f"{header.format(name)} {{ {'; '.join(step() for _ in range(rng.randint(1, 3)))} }}"


def with_other_functions(rng, text):
    first, *functions, last = text.split("\n")
    at, roll = rng.randrange(len(functions)), rng.random()
    if roll < 0.3:
        functions[at] = functions[at].replace("{ ", rng.choice(["{ Z(q); ", "{ Z(p); "]), 1)
    elif roll < 0.7:
        functions[at] = random_function(rng, functions[at][len("[x] def ")])
    elif roll < 0.8:
        functions.insert(at, random_function(rng, rng.choice("abcde")))
    elif roll < 0.9 and len(functions) > 2:
        del functions[at]
    else:
        functions.insert(at, functions.pop())
    return "\n".join([first, *functions, last])


@pytest.mark.parametrize("rng", range(6), indirect=True)
def test_edits_among_recursive_functions_equal_a_fresh_typing(rng):
    lines = [
        f"arch grid(2, 1){rng.choice(['', ' with boundaries'])};",
        *(random_function(rng, name) for name in "abcde"),
        "let q = init(l0) in let c = true in a[l0](q, c); b[l0](q, c); e[l0](q, c); H(q)",
    ]
    assert_edits_are_fresh(rng, "\n".join(lines), with_other_functions, 40)


def before_and_after(text, old, new):
    analyzer, resolver = Analyzer(), ArchResolver()
    before = analyzer.analyze(text, resolver).program
    assert old in text
    return before, analyzer.analyze(text.replace(old, new, 1), resolver).program


def ring(count):
    functions = "".join(
        f"[x] def f{at}(q: qbit(x), c: bool) {{ if c {{ f{(at + 1) % count}[x](q, c) }} }}\n"
        for at in range(count)
    )
    leaf = "[x] def leaf(q: qbit(x)) { X(q) }\n"
    return f"arch grid(2, 1);\n{leaf}{functions}let q = init(l0) in let c = true in f0[l0](q, c)"


@pytest.mark.parametrize("step", ["H(q)", "H(nobody)", "leaf[x](q)"])
def test_an_edit_in_a_large_recursion_types_one_function(step):
    before, after = before_and_after(ring(300), "{ if c { f150[", f"{{ {step}; if c {{ f150[")
    changed = [name for name, one in after.functions.items() if one is not before.functions[name]]
    assert changed == ["f149"]
    assert after.signatures is before.signatures
    assert after.typed_statements < 3 * block_builder.SEGMENT_SIZE


def test_an_edit_in_the_main_expression_keeps_the_tables_of_functions():
    before, after = before_and_after(ring(3), "f0[l0]", "H(q); f0[l0]")
    assert after.functions is before.functions
    assert after.signatures is before.signatures


def runs_of(program):
    (function,) = program.functions.values()
    loops = [one for one in walk(program.commands) if hasattr(one, "body")]
    lists = [program.commands, function.commands, *(loop.body for loop in loops)]
    return {one for commands in lists for one in commands if isinstance(one, Run)}


@pytest.mark.parametrize(
    "wrapper",
    ["[l0] f() {{ () }} {}", "[l0] f() {{ () }} while true {{\n{}\n}}", "[l0] f() {{\n{}\n}} ()"],
    ids=["main", "loop", "function"],
)
def test_an_edit_in_a_long_block_looks_at_few_memos_and_keeps_the_runs(wrapper, monkeypatch):
    def positions_made(count):
        body = "".join(f"let q{at} = init(l0) in\nfree q{at};\n" for at in range(count)) + "()"
        text = "arch grid(1, 1);\n" + wrapper.format(body)
        analyzer, resolver, made = Analyzer(), ArchResolver(), []
        before = runs_of(analyzer.analyze(text, resolver).program)
        with monkeypatch.context() as patch:
            patch.setattr(blocks, "Position", lambda *all: made.append(1) or history.Position(*all))
            edited = analyzer.analyze(text.replace("q200 = init", "q200 = minit"), resolver)
        assert len(before) > count // block_builder.SEGMENT_SIZE
        assert len(runs_of(edited.program) - before) == 1 + ("while" in wrapper)
        return len(made)

    assert 0 < positions_made(3000) <= positions_made(500) + 2


@pytest.mark.parametrize(
    ("new", "new_runs"), [("let a = minit(l0) in", 1), ("let a = init(l0) in H(a);", 0)]
)
def test_a_segment_that_is_typed_again_to_the_same_commands_keeps_its_run(new, new_runs):
    uses = "let m = measure[Z,Z](a, b) in if m { let n = measure[X,X](a, b) in () };\n" * 400
    text = f"arch grid(2, 1); [x] f() {{ () }} let a = init(l0) in let b = init(l1) in\n{uses}()"
    before, after = before_and_after(text, "let a = init(l0) in", new)
    assert len(runs_of(after) - runs_of(before)) == new_runs

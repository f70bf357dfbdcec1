"""The checker against the interpreter, which shares none of its reasoning."""

import ast
import random
from array import array
from collections import Counter

import pytest

from qls.arch.graph import Lattice, NamedGraph
from qls.runtime.shots import sample
from support.grown_programs import grown_programs
from support.paths import CASES, ROOT
from support.programs import analyze, check
from support.random_programs import random_program
from support.running import program_of, stuck_on_some_path

MERGE_CODES = ("unreachable-merge", "bad-route")


def reported_as(halt, program):
    """The checker reports a merge inside a function on the outermost call."""
    return program.span([*halt.calls, halt.site][0])[0], halt.code


def reported_merges(analysis):
    return [(one.start, one.code) for one in analysis.diagnostics() if one.severity == "error"]


def assert_agreement(analysis, rng, paths):
    """A well-typed program gets stuck only at a merge that the checker reports."""
    program = program_of(analysis)
    halt = stuck_on_some_path(program, rng, paths)
    if halt is not None:
        assert analysis.verdict == "unsafe", (halt.message, analysis.text)
        assert reported_as(halt, program) in reported_merges(analysis), analysis.text
    return analysis.verdict, halt is not None


@pytest.mark.parametrize("seed", range(4))
def test_safe_programs_never_get_stuck_whichever_branches_are_taken(seed):
    rng = random.Random(seed)
    seen = Counter(assert_agreement(analyze(random_program(rng)), rng, 20) for _ in range(120))
    assert seen["safe", False] > 15
    assert seen["unsafe", True] > 25


@pytest.mark.parametrize("seed", range(2))
def test_programs_that_are_well_typed_by_construction_are_never_rejected(seed):
    rng = random.Random(seed)
    for _ in range(120):
        text = random_program(rng)
        for reading in {text, text.replace(" with boundaries", "")}:
            analysis = analyze(reading)
            assert analysis.verdict in ("safe", "unsafe"), reading


def test_safe_programs_run_to_the_end_on_a_real_state():
    rng = random.Random(4)
    analyses = (analyze(random_program(rng, straight=True)) for _ in range(120))
    totals = [sample(program_of(one), 2, 0).total() for one in analyses if one.verdict == "safe"]
    assert len(totals) > 25
    assert set(totals) == {2}


def plain_grid(rng, text):
    return analyze(text)


def layout_with_reserved_cells(rng, text):
    grid = analyze(text).architecture
    return analyze(
        text, Lattice(grid.width, grid.height, bytes(rng.choices(b"rrrQAMY", k=grid.size)))
    )


def any_graph(rng, text):
    size = analyze(text).architecture.size
    edges = array("i", rng.choices(range(size), k=2 * rng.randint(size, 3 * size)))
    graph = NamedGraph([f"l{index}" for index in range(size)], edges, "a random graph")
    return analyze(text.replace(" with boundaries", ""), graph)


@pytest.mark.parametrize("analyze_on", [plain_grid, layout_with_reserved_cells, any_graph])
def test_straight_unsafe_program_gets_stuck_at_the_first_reported_merge(analyze_on):
    rng, codes = random.Random(0), Counter()
    for _ in range(200):
        analysis = analyze_on(rng, random_program(rng, straight=True))
        program = program_of(analysis)
        halt = stuck_on_some_path(program, rng, 1)
        expected = reported_merges(analysis)[:1]
        assert ([reported_as(halt, program)] if halt else []) == expected, analysis.text
        codes[halt and halt.code] += 1
    assert all(codes[code] > 10 for code in (None, *MERGE_CODES))


@pytest.mark.parametrize("seed", range(3))
def test_whatever_blind_edits_get_past_the_checker_runs(seed):
    rng, verdicts = random.Random(seed), Counter()
    for analysis in grown_programs(rng, 300):
        verdicts[analysis.verdict] += 1
        if analysis.verdict != "error":
            assert_agreement(analysis, rng, 8)
    assert verdicts["safe"] > 40
    assert verdicts["unchecked"] == 0


def test_well_typed_case_gets_stuck_exactly_if_it_is_unsafe():
    # The interpreter runs the arms of a block in a row, so a clash between them does not stop it.
    paths = (path for path in CASES.glob("*/*.qls") if path.parent.name != "parallel")
    analyses = (analyze(path.read_text(encoding="utf-8"), path=path) for path in paths)
    seen = {
        assert_agreement(one, random.Random(0), 50) for one in analyses if one.verdict != "error"
    }
    assert seen == {("safe", False), ("unsafe", True)}


@pytest.mark.parametrize(
    ("ending", "stuck_as"),
    [
        ("let p = init(x) in () //~ location-occupied", "location-occupied"),
        ("if c { free q } //~ branch-mismatch", "use-after-free"),
        ("if c { H(q) } //~ branch-mismatch", "unreachable-merge"),
    ],
)
def test_error_in_a_recursive_function_does_not_hide_itself(ending, stuck_as):
    analysis = check(f"""arch grid(2, 1) with boundaries;
        [x] def f(q: qbit(x), c: bool) {{
            if c {{ f[x](q, c) }};
            {ending}
        }}
        let a = init(l0) in let b = init(l1) in let c = true in
        f[l0](a, c);
        let m = measure[X,X](a, b) in ()""")
    assert stuck_on_some_path(program_of(analysis), random.Random(0), 50).code == stuck_as


MEET = "[x, y] def meet(p: qbit(x), q: qbit(y)) { let m = measure[X,X](p, q) in () }"


@pytest.mark.parametrize(
    ("functions", "main"),
    [
        (MEET, "meet[l0, l2](a, b); H(a); meet[l0, l2](a, b)"),
        (MEET, "meet[l0, l2](a, b); let w = init(l1) in meet[l0, l2](a, b)"),
        (MEET, "if (let w = init(l1) in c) { X(a) }; meet[l0, l2](a, b)"),
        (MEET, "while (H(a); meet[l0, l2](a, b); H(a); c) { () }"),
        (MEET, "let a = if c { H(a); a } else { let z = a in H(z); z; } in meet[l0, l2](a, b)"),
        (
            MEET + "[x, y] def f(p: qbit(x), q: qbit(y), c: bool) {"
            "meet[x, y](p, q); if c { H(p); f[x, y](p, q, c); H(p) } }",
            "f[l0, l2](a, b, c)",
        ),
        (
            MEET
            + "[x] def f(c: bool) { if c { let q = f[x](c) in free q }; let p = init(x) in p }",
            "f[l1](c); meet[l0, l2](a, b)",
        ),
    ],
    ids=["turned", "walled", "leak", "guard", "moved", "turned deep", "returned deep"],
)
def test_easily_missed_merge_is_reported_and_gets_stuck(functions, main):
    start = "let a = init(l0) in let b = init(l2) in let c = true in"
    analysis = analyze(f"arch grid(3, 1) with boundaries; {functions} {start} {main}")
    assert assert_agreement(analysis, random.Random(0), 50) == ("unsafe", True)


@pytest.mark.parametrize(
    ("step", "code"),
    [("g[z]()", "unknown-location"), ("let m = measure[Z](p, q) in ()", "arity")],
)
def test_error_just_after_a_recursive_call_is_reported(step, code):
    check(f"""arch grid(2, 1) with boundaries; [x] def g() {{ () }}
        [x, y] def f(p: qbit(x), q: qbit(y)) {{
            if true {{ f[x, y](p, q); {step} }} //~ {code}
        }}""")


def test_interpreter_imports_nothing_of_the_checker():
    imported = set()
    for path in (ROOT / "server" / "qls" / "runtime").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("qls"):
                imported.add(node.module.split(".")[1])
    assert imported == {"arch", "base", "reporting", "runtime", "syntax"}

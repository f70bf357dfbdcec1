import random

import pytest

from qls.runtime.halts import Halt
from qls.runtime.machine import MAX_CALL_DEPTH, Machine
from qls.runtime.shots import sample
from qls.runtime.state import QuantumState, born_rule
from support.running import load

ARCH = "arch grid(3, 2);\n"
A = "let a = init(l0) in "
FREES = "[x] def frees(q: qbit(x)) { free q }\n"


def run(text, arch=None, **options):
    return Machine(load(text, arch), QuantumState(born_rule(random.Random(0))), **options).run()


def halt_of(text, arch=None, **options):
    """The halt, and the text that it points to."""
    program = load(text, arch)
    with pytest.raises(Halt) as raised:
        Machine(program, QuantumState(born_rule(random.Random(0))), **options).run()
    diagnostic = raised.value.diagnostic(program)
    return diagnostic, text[diagnostic.start : diagnostic.end]


def routes(text, arch=None):
    events = []
    run(text, arch, trace=lambda _, event: events.append(event))
    return [event.split(" via ")[1].split(" =")[0] for event in events if " via " in event]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("", None),
        ("true;", True),
        ("(true; false;)", False),
        ("if false { true } else if true { false } else { true }", False),
        ("if false then () ", None),
        ("let x = true in (let x = false in ()); x", True),
        ("let x = true in (let x = false in let x = () in x); x", True),
        ("let x = true in let x = false in x", False),
        ("let r = mkref true in let s = r in s := false; *r", False),
        ("let r = mkref true in let s = mkref r in r := false; **s", False),
        ("let r = mkref () in let s = mkref r in s", "ref ref ()"),
        ("def clear(r: ref bool) { r := false } let r = mkref true in clear(r); r", "ref false"),
        ("def f(x: bool) { let y = x in y } let y = true in let x = false in f(x); y", True),
        ("let r = mkref true in let s = mkref true in while *r { r := *s; s := false }; *s", False),
        ("let r = mkref true in while (r := false; *r) { r := true }; *r", False),
        (A + "let b = a in b", "qbit(l0)"),
        (A + "a; X(a); a;", "qbit(l0)"),
        ("[l0, l1] def f() { let q = init(l0) in q } f[l1, l0]()", "qbit(l1)"),
        ("[x] def same(q: qbit(x)) { q }" + A + "same[l0](a); a", "qbit(l0)"),
        ("[x] def rotate(q: qbit(x)) { true }" + A + "rotate[l0](a)", True),
    ],
)
def test_value(text, value):
    assert run(ARCH + text).value == value


def test_outcome_has_the_final_value_of_each_top_level_ref_bool():
    outcome = run(f"""{ARCH}
        let b = mkref true in let a = mkref true in let alias = a in
        let nested = mkref a in let empty = mkref () in let plain = true in
        (let inner = mkref true in ());
        let b = mkref false in
        a := false""")
    assert outcome.refs == (("b", False), ("a", False), ("alias", False))


@pytest.mark.parametrize(
    ("text", "code", "place"),
    [
        ("X(q)", "unknown-name", "q"),
        ("(let x = true in ()); x", "unknown-name", "x"),
        ("def f() { x } let x = true in f()", "unknown-name", "x"),
        ("f()", "unknown-name", "f"),
        ("let q = init(l6) in ()", "unknown-location", "l6"),
        ("def f() { let q = init(l0) in () } f()", "unknown-location", "l0"),
        (A + "let b = init(l0) in ()", "location-occupied", "l0"),
        (f"({A} ()); {A} ()", "location-occupied", "l0"),
        (A + "rotate[l0](a)", "location-occupied", "l0"),
        (A + "free a; let b = init(l0) in X(a)", "use-after-free", "a"),
        (A + "(let b = a in ()); X(a)", "use-after-free", "a"),
        (FREES + A + "frees[l0](a); a", "use-after-free", "a"),
        (FREES + A + "frees(a)", "arity", "frees(a)"),
        (FREES + "frees[l0]()", "arity", "frees[l0]()"),
        (A + "rotate(a)", "arity", "rotate(a)"),
        (A + "let m = measure[Z,Z](a) in ()", "arity", "measure[Z,Z](a)"),
        (A + "let m = measure[Z,Z](a, a) in ()", "duplicate", "measure[Z,Z](a, a)"),
        (A + "let r = mkref a in ()", "qubit-in-ref", "a"),
        (A + "if a { () }", "type-mismatch", "a"),
        ("while () { () }", "type-mismatch", "()"),
        ("let x = true in free x", "type-mismatch", "x"),
        ("*true", "type-mismatch", "true"),
        ("let x = true in x := false", "type-mismatch", "x"),
        ("let r = mkref true in r := r", "type-mismatch", "r"),
        (A + "rotate[l4](a)", "bad-route", "rotate[l4](a)"),
    ],
)
def test_faulty_program_gets_stuck_where_no_rule_applies(text, code, place):
    diagnostic, marked = halt_of(ARCH + text)
    assert (diagnostic.code, marked) == (code, place)


def test_stuck_merge_shows_each_call_that_leads_to_it_once():
    text = """arch grid(3, 1);
        [x, y] def meet(p: qbit(x), q: qbit(y)) { let m = measure[Z,Z](p, q) in () }
        [x, y] def wait(p: qbit(x), q: qbit(y), r: ref bool, s: ref bool) {
            if *r { r := *s; s := false; wait[x, y](p, q, r, s) } else { meet[x, y](p, q) }
        }
        let a = init(l0) in let wall = init(l1) in let b = init(l2) in
        let r = mkref true in let s = mkref true in
        wait[l0, l2](a, b, r, s)"""
    diagnostic, marked = halt_of(text)
    assert marked == "measure[Z,Z](p, q)"
    assert diagnostic.message == "no free route between `p` at l0 and `q` at l2"
    assert diagnostic.picture.split() == ["[a]", "wall", "[b]"]
    calls = [text[label.start : label.end] for label in diagnostic.related]
    assert calls == ["wait[l0, l2](a, b, r, s)", "wait[x, y](p, q, r, s)", "meet[x, y](p, q)"]


def test_routes_are_found_as_the_chip_changes():
    merge = "let m = measure[X,X](a, b) in "
    text = f"{A} let b = init(l2) in {merge} let c = init(l1) in {merge} free c; {merge} ()"
    assert routes(ARCH + text) == ["[l1]", "[l3, l4, l5]", "[l1]"]


def test_route_of_three_qubits_is_one_connected_set():
    qubits = "let a = init(l1) in let b = init(l0) in let c = init(l2) in "
    merge = "let m = measure[Z,Z,Z](a, b, c) in ()"
    assert routes(ARCH + qubits + merge) == ["[l4, l3, l5]"]
    apart = "let a = init(l2) in let b = init(l0) in let c = init(l4) in "
    assert halt_of("arch grid(5, 1);" + apart + merge)[0].code == "unreachable-merge"


def test_route_meets_the_side_of_the_basis():
    start = f"arch grid(3, 2) with boundaries; {A} let b = init(l2) in "
    merge = "let m = measure[Z,Z](a, b) in "
    text = f"{start} {merge} H(a); rotate[l5](b); {merge} ()"
    assert routes(text) == ["[l3, l4, l5]", "[l1]"]
    diagnostic, _ = halt_of(f"{start} let c = init(l4) in {merge} ()")
    assert "the Z side of `a` at l0 and the Z side of `b` at l2" in diagnostic.message


@pytest.mark.parametrize(
    "step",
    [
        "let m = measure[Z,Z](a, b) in ()",
        "let m = measure[Z,Z](a, b) via [l1] in ()",
        "rotate[l1](a)",
    ],
)
def test_reserved_cell_carries_no_route(tmp_path, step):
    text = f"{A} let b = init(l2) in {step}"
    (tmp_path / "open.txt").write_text("QAQ\n")
    (tmp_path / "reserved.txt").write_text("QMQ\n")
    assert run(text, tmp_path / "open.txt").value is None
    assert halt_of(text, tmp_path / "reserved.txt")[0].code in ("unreachable-merge", "bad-route")


def test_long_program_needs_no_stack():
    chain = "let x = x in\n" * 20_000
    assert run(f"{ARCH} let x = true in if x {{ {chain} x }} else {{ false }}").value is True


def test_deep_nesting_needs_no_stack():
    assert run(ARCH + "(let x = true in " * 300 + "x" + ")" * 300).value is True


def test_deep_recursion_is_refused():
    diagnostic, marked = halt_of(ARCH + "def down() { if true { down() }; () } down()")
    assert (diagnostic.code, marked) == ("limit", "down()")
    assert f"{MAX_CALL_DEPTH:,}" in diagnostic.message
    assert len(diagnostic.related) == 1


def test_endless_loop_is_refused():
    diagnostic, _ = halt_of(ARCH + "while true { () }", max_steps=1000)
    assert diagnostic.code == "limit"
    assert "1,000 steps" in diagnostic.message


def test_wide_merge_is_refused_at_its_place():
    names = [f"q{index}" for index in range(25)]
    inits = "".join(f"let {name} = init(l{index}) in " for index, name in enumerate(names))
    merge = f"measure[{','.join('X' * 25)}]({', '.join(names)})"
    diagnostic, marked = halt_of(f"arch grid(25, 2); {inits} let m = {merge} in ()")
    assert (diagnostic.code, marked) == ("limit", merge)


def test_halt_says_which_shot():
    program = load(ARCH + A + "let m = measure[X](a) in if m { free a }; X(a)")
    shots = set()
    for seed in range(20):
        with pytest.raises(Halt) as raised:
            sample(program, 100, seed)
        shots.add(raised.value.shot)
        assert sample(program, raised.value.shot - 1, seed).total() == raised.value.shot - 1
    assert len(shots) > 1


def test_text_that_does_not_parse_cannot_be_loaded():
    with pytest.raises(ValueError, match="syntax"):
        load(ARCH + "let x = in ()")

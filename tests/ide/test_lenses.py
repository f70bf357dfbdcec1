import pytest

from qls.ide.lenses import lenses
from support.programs import analyze

HEADER = "[x, y, z] def f(p: qbit(x), q: qbit(y))"
MERGE = "let m = measure[Z,Z](p, q) in"
MAGIC = "let t = minit(z) in free t"


def titles(text):
    return [lens.title for lens in lenses(analyze(text)) if lens.action is None]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            "let m = measure[Z](p) in rotate[z](p)",
            "3 steps · 0 merges · 0 magic states · peak 2 qubits",
        ),
        (f"{MERGE} {MAGIC}", "1 step · 1 merge · 1 magic state · peak 3 qubits"),
        (f"free p; {MAGIC}", "0 steps · 0 merges · 1 magic state · peak 2 qubits"),
        (
            f"if true {{ {MERGE} {MAGIC} }} else {{ {MERGE} () }}",
            "1 step · 1 merge · up to 1 magic state · peak 3 qubits",
        ),
        (
            f"while true {{ {MERGE} () }}",
            "1 step · 1 merge · 0 magic states · peak 2 qubits (loops counted once)",
        ),
        (
            f"{MERGE} if m {{ f[x, y, z](p, q) }}",
            "1 step · 1 merge · 0 magic states · peak 2 qubits (recursion counted once)",
        ),
    ],
)
def test_cost(body, expected):
    assert titles(f"{HEADER} {{ {body} }}")[0] == expected


def test_a_call_costs_what_its_function_does():
    outer = (
        "[a, b, c, d] def g(p: qbit(a), q: qbit(b), r: qbit(d)) { f[a,b,c](p, q); f[b,a,c](q, p) }"
    )
    assert titles(f"{outer}\n{HEADER} {{ {MERGE} {MAGIC} }}") == [
        "2 steps · 2 merges · 2 magic states · peak 4 qubits",
        "a ~ b; alloc(c); free(c); b ~ a; alloc(c); free(c)",
        "1 step · 1 merge · 1 magic state · peak 3 qubits",
        "x ~ y; alloc(z); free(z)",
    ]


def test_a_huge_count_is_rounded():
    levels = [f"[l] def f{n}() {{ f{n - 1}[l](); f{n - 1}[l]() }}" for n in range(1, 1101)]
    text = "\n".join(["[l] def f0() { let t = minit(l) in free t }", *levels])
    assert titles(text)[-2] == "0 steps · 0 merges · 1.4e+331 magic states · peak 1 qubit"


def test_an_error_hides_the_cost_of_its_function_and_of_callers():
    caller = "[a, b, c] def g(p: qbit(a), q: qbit(b)) { f[a, b, c](p, q) }"
    assert titles(f"{HEADER} {{ let m = measure[Z,Z](p, typo) in () }}\n{caller}") == []


def test_the_main_expression_has_its_cost_and_its_volume():
    text = "let a = init(l0) in let m = measure[Z](a) in if m { rotate[l1](a) }"
    counts = "up to 3 steps · 0 merges · 0 magic states · peak 1 qubit"
    assert titles(f"arch grid(3, 2)\n{text}") == [f"{counts} · 6 locations · volume 18"]
    assert titles(f"arch grid(3, 2)\n{text}; X(typo)") == []


def test_actions_stand_above_each_function_and_the_main_expression():
    text = "arch grid(1, 1)\n// a note\ndef f() { () }\n\n// the start\nf()"
    found = [
        (text[lens.offset :][:3], lens.action) for lens in lenses(analyze(text)) if lens.action
    ]
    assert found == [("def", "showLattice"), ("f()", "showLattice"), ("f()", "run")]

import pytest

from qls.arch.resolve import ArchResolver
from qls.ide.fixes.edits import applied
from qls.ide.fixes.search import quick_fixes
from support.fixing import check_fix, offered
from support.programs import analyze

PAIR = "let a = init(l0) in let b = init(l2) in\n"


@pytest.mark.parametrize(
    ("title", "fixture"),
    [
        ("Add `import std;`", f"arch grid(3, 1); // c<|\nimport std;>\n{PAIR}$0cx[l0,l2,l1](a, b)"),
        ("Add `import std;`", f"arch grid(3, 1);<| import std;> {PAIR}$0cx<|[l0,l2,l1]>(a, b)"),
        ("Add `import std;`", "<|import std;\n>[l] def f(q: qbit(l)) { $0sdg[l](q) }"),
        (
            "Add `import std;` and call `cx`",
            f"arch grid(3, 1);<|\nimport std;>\n{PAIR}$0<CNOT|cx[l0,l2,l1]>(a, b)",
        ),
        ("Call `t`", f"arch grid(3, 1); import std;\n{PAIR}$0<T|t[l0,l1]>(a)"),
    ],
)
def test_a_gate_of_std_is_offered(title, fixture):
    check_fix(title, fixture)


def test_the_import_mends_every_call_though_it_shows_a_merge_to_fail():
    wall = "let w = init(l4) in let v = init(l3) in\n"
    text = f"arch grid(3, 2);\n{PAIR}$0T(a);\n{wall}cx[l0,l2,l5](a, b)"
    assert "Add `import std;` and call `t`" in offered(text)


def test_a_merge_that_fails_in_std_is_mended_in_the_program():
    text = "arch grid(4, 2); import std;\nlet a = init(l0) in let b = init(l3) in\n"
    text += "let w = init(l2) in let v = init(l7) in\n$0cx[l0,l3,l1](a, b)"
    fixes = offered(text)
    assert any(title.startswith("Move ") for title in fixes)
    assert {analyze(fixed).verdict for fixed in fixes.values()} == {"safe"}


@pytest.mark.parametrize(
    "body",
    [
        "measure[Z,Z](p, q) via []",
        "rotate[z](q); true",
        "let w = init(z) in let r = measure[Z,Z](p, q) in free w; r",
        "par { let r = measure[Z,Z](p, q) via [] in () }; true",
    ],
)
@pytest.mark.parametrize("sides", ["", " with boundaries"])
def test_no_fix_takes_a_place_in_a_library_for_one_in_the_program(tmp_path, body, sides):
    header = "//" + "." * 500 + "\n[x,y,z] def f(p: qbit(x), q: qbit(y))"
    (tmp_path / "a.qls").write_text(f"{header} {{ {body} }}")
    path, call = tmp_path / "main.qls", "f[l0,l3,l1](a, b)"
    text = f'arch grid(5, 1){sides}; import "a.qls"; let a = init(l0) in let b = init(l3) in {call}'
    analysis = analyze(text, path=path)
    assert analysis.verdict == "unsafe"
    for offer in quick_fixes(analysis, len(text) - 1, len(text) - 1, ArchResolver(path)):
        assert all(edit.end <= len(text) for edit in offer.fix.edits)
        assert analyze(applied(text, offer.fix.edits), path=path).verdict == "safe"

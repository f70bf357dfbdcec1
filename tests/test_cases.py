import pytest

from support.paths import CASES, DATA, needs_data
from support.programs import analyze, check, found_errors, marked_errors


@pytest.mark.parametrize("path", sorted(CASES.glob("*/*.qls")), ids=lambda path: path.stem)
def test_case_gets_exactly_its_marked_errors(path):
    text = path.read_text(encoding="utf-8")
    codes = {code for _, code in marked_errors(text)}
    expected = (
        "unsafe" if codes <= {"unreachable-merge", "bad-route", "route-conflict"} else "error"
    )
    assert check(text, path=path).verdict == (expected if codes else "safe")


@needs_data
@pytest.mark.parametrize(
    ("name", "verdict", "errors"),
    [
        ("cx", "safe", []),
        ("flip", "safe", []),
        ("safe", "safe", []),
        ("unsafe1", "unsafe", [(5, "unreachable-merge")]),
        ("unsafe2", "unsafe", [(8, "unreachable-merge"), (9, "unreachable-merge")]),
        ("type_error1", "error", [(2, "type-mismatch")]),
        ("type_error_if1", "error", [(1, "type-mismatch")]),
        ("type_error_if2", "error", [(1, "branch-mismatch")]),
        ("type_error_while", "error", [(2, "loop-mismatch")]),
    ],
)
def test_tysurgery_example(name, verdict, errors):
    path = DATA / "tysurgery" / f"{name}.qls"
    analysis = analyze(path.read_text(), path=path)
    assert (analysis.verdict, found_errors(analysis)) == (verdict, errors)

import json
from xml.etree import ElementTree

import pytest

from qls.cli.main import main
from support.paths import EXAMPLES

COIN = "arch grid(1, 1);\nlet q = init(l0) in\nlet m = measure[X](q) in\nlet x = mkref m in\n()"


@pytest.fixture
def run(tmp_path, capsys):
    """Gives the exit status, the output and the errors. `program` is a path or a text."""

    def run(program, *flags):
        if isinstance(program, str):
            (tmp_path / "a.qls").write_text(program, encoding="utf-8")
            program = tmp_path / "a.qls"
        return main(["run", str(program), *flags]), *capsys.readouterr()

    return run


def test_html_has_the_counts_of_the_text(run):
    _, text, _ = run(COIN, "--seed", "1")
    status, html, errors = run(COIN, "--format", "html", "--seed", "1")
    assert (status, errors) == (0, text)
    assert "".join(ElementTree.fromstring(html).itertext()) == "".join(
        text.replace("#", "").split()
    )


def test_json(run):
    status, output, errors = run(COIN, "--format", "json", "--seed", "1")
    document = json.loads(output)
    counts = [result.pop("count") for result in document["results"]]
    results = [{"value": None, "refs": {"x": value}} for value in (False, True)]
    assert (status, errors, document) == (0, "", {"shots": 100, "results": results})
    assert sum(counts) == 100
    assert min(counts) > 30


def test_histogram_lines_up_under_wide_names(run):
    assert run("arch grid(1, 1); let 補助の値 = mkref true in false", "--shots", "7")[1] == (
        "value  *補助の値  shots\nfalse  true           7  100.0%  " + "#" * 30 + "\n"
    )


def test_unit_has_a_column_when_there_is_no_other(run):
    assert run("arch grid(1, 1); ()")[1].startswith("value  shots\n()       100  100.0%")


def test_seed_fixes_the_outcomes(run):
    outputs = [run(COIN, "--trace", "--shots", "40", "--seed", seed)[1] for seed in "112"]
    assert outputs[0] == outputs[1] != outputs[2]
    assert run(COIN, "--trace", "--shots", "64") != run(COIN, "--trace", "--shots", "64")


def test_trace_is_one_shot_and_keeps_out_of_json(run):
    _, output, errors = run(EXAMPLES / "route.qls", "--trace", "--format", "json")
    assert json.loads(output)["shots"] == 1
    assert "11 | measure[Z,Z](l0, l5) via [l1, l4] = false\n" in errors


def test_unsafe_program_is_not_run(run):
    status, output, errors = run(EXAMPLES / "blocked.qls", "--trace")
    assert (status, output) == (1, "")
    assert "`c` blocks the way" in errors
    assert errors.endswith("unsafe, so it was not run; `--no-check` runs it anyway\n")


def test_no_check_shows_where_it_gets_stuck(run):
    status, output, errors = run(EXAMPLES / "blocked.qls", "--no-check")
    assert (status, output) == (1, "")
    assert "blocked.qls:6:9" in errors
    assert errors.endswith("stuck in shot 1\n")


def test_no_check_runs_past_errors_that_no_shot_meets(run):
    text = "arch grid(1, 1); if false { X(nothing) }; true"
    assert run(text)[0] == 1
    status, output, errors = run(text, "--no-check")
    assert (status, errors) == (0, "")
    assert "true     100" in output


def test_warnings_do_not_stop_a_run(run):
    status, output, errors = run("arch grid(1, 1); true; ()", "--format", "json")
    assert (status, json.loads(output)["shots"]) == (0, 100)
    assert "warning[discarded-value]" in errors


def test_arch_option_overrides_the_arch_line(run):
    assert run(EXAMPLES / "blocked.qls", "--arch", "3x3")[0] == 0


@pytest.mark.parametrize("flags", [[], ["--no-check"]])
@pytest.mark.parametrize(
    ("text", "status", "complaint"),
    [
        ("arch grid(1, 1); let x = in ()", 1, "error[syntax]"),
        ("()", 2, "error[no-arch]"),
        ('arch "missing.txt"; ()', 2, "error[bad-arch]"),
        ('arch "edges.txt" with boundaries; ()', 2, "needs rows and columns"),
        ("arch grid(1, 1); def f() { if true { f() } } f()", 2, "stopped in shot 1"),
        ("arch grid(1, 1);" + "(" * 2000 + ")" * 2000, 2, "error[limit]"),
    ],
    ids=["syntax", "no graph", "missing graph", "no rows", "recursion", "nesting"],
)
def test_refusal(run, tmp_path, text, status, complaint, flags):
    (tmp_path / "edges.txt").write_text("l0 l1\nl0 l1\n")
    found, output, errors = run(text, *flags)
    assert (found, output) == (status, "")
    assert complaint in errors


def test_missing_file(run, tmp_path):
    status, _, errors = run(tmp_path / "absent.qls")
    assert status == 2
    assert "absent.qls" in errors


@pytest.mark.parametrize("shots", ["0", "-1", "1.5", "many", ""])
def test_bad_shot_count(run, capsys, shots):
    with pytest.raises(SystemExit, match="2"):
        run(COIN, f"--shots={shots}")
    assert "a whole number of 1 or more" in capsys.readouterr().err


ONE_AND_ZERO = (
    "arch grid(2, 1); def f(x: bool) { () } let a = init(l0) in let b = init(l1) in X(a);"
)


@pytest.mark.parametrize(
    ("rest", "expected"),
    [
        ("let m = measure[Z](a) in let n = measure[Z](b) in ()", {"m": True, "n": False}),
        ("let m = measure[Z](a) in let m = measure[Z](b) in ()", {"m#1": True, "m#2": False}),
        ("(let m = measure[Z](a) in m); let k = true in ()", {"_": True}),
        ("let m = measure[Z](a) in let n = m in ()", {"n": True}),
        ("let m = measure[Z](a) in if m { X(b) }; let n = measure[Z](b) in ()", {"n": True}),
        ("let m = measure[Z](a) in (let m = measure[Z](b) in f(m))", {"m": True}),
        ("let m = measure[Z](a) in (let m = m in ())", None),
        ("let m = measure[Z](a) in if false { f(m) }", None),
        ("let m = measure[Z](a) in if false { " + "H(b); " * 200 + "f(m) }", None),
        ("let m = measure[Z](a) in false", None),
        ("let m = measure[Z](a) in let r = mkref false in ()", None),
    ],
    ids=lambda value: str(value)[:60],
)
def test_unused_outcomes_stand_in_for_a_result(run, rest, expected):
    document = json.loads(run(ONE_AND_ZERO + rest, "--format", "json", "--shots", "2")[1])
    assert document.get("unused") == (expected and [{"count": 2, "outcomes": expected}])


def test_unused_outcomes_leave_the_results_as_they_were(run):
    bell = ONE_AND_ZERO + "let m = measure[X,X](a, b) in let n = measure[X,X](a, b) in ()"
    document = json.loads(run(bell, "--format", "json", "--seed", "1")[1])
    assert document["results"] == [{"count": 100, "value": None, "refs": {}}]
    rows = [line.split()[:2] for line in run(bell, "--seed", "1")[1].splitlines()]
    assert rows == [["m", "n"], ["false", "false"], ["true", "true"]]


def test_a_table_of_many_outcomes_keeps_the_last(run):
    steps = "".join(f"let m{n} = measure[Z](a) in " for n in range(20))
    header, _, note = run(f"{ONE_AND_ZERO} let x = measure[X](b) in {steps} ()")[1].splitlines()
    assert header.split() == [*(f"m{n}" for n in range(4, 20)), "shots"]
    assert note.startswith("the last 16 of 21 outcomes")

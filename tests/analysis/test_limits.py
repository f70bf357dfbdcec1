"""Past a limit the answer is `unchecked` with the reason, within 2 GB."""

import json
import os
import random
import sys

import pytest

from qls.base import limits
from support.command_line import qls
from support.programs import analyze, found_errors

resource = pytest.importorskip("resource")


def check_within_2_gb(path):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))

    result = qls("check", path, "--format", "json", preexec_fn=cap)
    assert result.stderr == ""
    (file,) = json.loads(result.stdout)["files"]
    return file["verdict"], file["diagnostics"]


def refusal(path):
    verdict, (diagnostic,) = check_within_2_gb(path)
    assert verdict == "unchecked"
    return diagnostic["code"], diagnostic["message"]


def nested(opening, closing, depth):
    return "arch grid(1, 1);\n" + opening * depth + "()" + closing * depth


NESTINGS = {
    "if": ("if true { ", " }"),
    "then": ("if true then ", ""),
    "else": ("if true { () } else { ", " }"),
    "while": ("while true do ", ""),
    "parentheses": ("(", ")"),
    "let": ("let a = (", ") in a"),
}


@pytest.mark.parametrize("kind", NESTINGS)
def test_deep_nesting(tmp_path, kind):
    (tmp_path / "a.qls").write_text(nested(*NESTINGS[kind], 200_000))
    code, message = refusal(tmp_path / "a.qls")
    assert code == "limit"
    assert "500 levels" in message


@pytest.mark.parametrize("kind", NESTINGS)
def test_nesting_within_the_limit_is_checked(tmp_path, kind):
    (tmp_path / "a.qls").write_text(nested(*NESTINGS[kind], 490))
    assert check_within_2_gb(tmp_path / "a.qls") == ("safe", [])


def test_a_huge_grid_is_refused_and_a_large_one_is_checked(tmp_path):
    path = tmp_path / "a.qls"
    path.write_text("arch grid(1000000, 1000000);\n()")
    assert refusal(path)[0] == "limit"
    merge = "let a = init(l0) in let b = init(l1048575) in let m = measure[Z,Z](a, b) in m"
    path.write_text(f"arch grid(1024, 1024);\n{merge}")
    assert check_within_2_gb(path) == ("safe", [])


def test_a_large_grid_is_not_built_until_a_merge_needs_it():
    analysis = analyze("arch grid(2048, 2048); let a = init(l4000000) in free a")
    assert analysis.verdict == "safe"
    assert "adjacency" not in vars(analysis.architecture)


def test_a_binary_file(tmp_path):
    (tmp_path / "a.qls").write_bytes(random.Random(0).randbytes(100_000))
    assert refusal(tmp_path / "a.qls")[0] == "unreadable"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux says what memory is available")
def test_a_program_too_large_for_the_memory_is_refused_before_it_is_parsed(tmp_path):
    (tmp_path / "a.qls").write_text("let a=b in\n" * 4_000_000)
    code, message = refusal(tmp_path / "a.qls")
    assert code == "limit"
    assert "MB are available" in message


def test_a_huge_file(tmp_path):
    with (tmp_path / "a.qls").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    assert refusal(tmp_path / "a.qls")[0] == "limit"


@pytest.mark.parametrize("target", ["folder", "pipe", "/dev/zero"])
def test_an_arch_path_that_is_no_file(tmp_path, target):
    (tmp_path / "folder").mkdir()
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "a.qls").write_text(f'arch "{target}";\n()')
    assert refusal(tmp_path / "a.qls")[0] == "bad-arch"


def test_an_arch_line_does_not_echo_another_file(tmp_path):
    (tmp_path / "private").write_text("".join(f"secret{n}!" * 500 + "\n" for n in range(50)))
    (tmp_path / "a.qls").write_text('arch "private";\n()')
    result = qls("check", "a.qls", cwd=tmp_path)
    assert result.returncode == 2
    assert result.stdout.count("secret") < 10


def test_too_many_syntax_errors_are_refused():
    analysis = analyze("@;\n" * 5000)
    assert (analysis.verdict, found_errors(analysis)) == ("unchecked", [(1, "limit")])


def test_many_open_brackets_are_syntax_errors():
    analysis = analyze("if a {" * 400 + "a", "1x1")
    assert analysis.verdict == "error"
    assert len(analysis.syntax.faults) == 400


@pytest.mark.parametrize("depth", [600, 5000])
@pytest.mark.parametrize("kind", NESTINGS)
def test_the_nesting_limit_points_at_the_first_level_too_many(kind, depth):
    opening, closing = NESTINGS[kind]
    text = "arch grid(1, 1);\n" + "();\n" * 9 + f"{opening}\n" * depth + "()" + closing * depth
    ((line, code),) = found_errors(analyze(text))
    assert code == "limit"
    assert abs(line - (10 + limits.MAX_NESTING)) <= 1


def test_calls_that_reach_ever_new_occupancies_stop_at_the_budget(monkeypatch):
    monkeypatch.setattr(limits, "CALL_BUDGET", 5000)
    lines = ["arch grid(40, 1);", "[x0] f0() { let q = init(x0) in free q }"]
    for level in range(1, 40):
        inner = ",".join(f"x{index}" for index in range(level))
        call = f"f{level - 1}[{inner}]()"
        body = f"{call}; let q = init(x{level}) in {call}; free q"
        lines.append(f"[{inner},x{level}] f{level}() {{ {body} }}")
    lines.append(f"f39[{','.join(f'l{index}' for index in range(40))}]()")
    analysis = analyze("\n".join(lines))
    assert (analysis.verdict, found_errors(analysis)) == ("unchecked", [(42, "limit")])

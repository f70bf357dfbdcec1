"""Standard input, wildcards, and files of another kind."""

import io
import json
import shlex
import sys
from pathlib import Path

import pytest

from qls.cli.main import main
from support.lsp import SAFE, UNSAFE

CIRCUIT = '// A pair.\nOPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[2];\ncx q[0], q[1];\n'
INSTRUCTIONS = "Init 2 |+>\nMultiBodyMeasure 0:Z,2:Z\n"
LAYOUT = "--arch compact_no_clogging"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Writes the files, and gives the exit status, the output and the errors."""
    monkeypatch.chdir(tmp_path)

    def run(command, files=None, stdin=b""):
        for name, text in (files or {}).items():
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(text, encoding="utf-8")
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        return main(shlex.split(command)), *capsys.readouterr()

    return run


def verdicts(run, paths, files=None):
    output = run(f"check {paths} --format json", files)[1]
    return {Path(one["path"]).as_posix(): one["verdict"] for one in json.loads(output)["files"]}


def test_check_reads_standard_input(run):
    status, output, _ = run("check -", stdin=UNSAFE.encode("utf-16"))
    assert status == 1 and "--> <stdin>:4:29" in output
    assert run(f"check - {LAYOUT}", stdin=INSTRUCTIONS.encode())[:2] == (0, "<stdin>: safe\n")
    assert "<stdin> is a binary file" in run("check -", stdin=b"\0\1\2")[1]
    assert run("check ./-", {"-": SAFE}, UNSAFE.encode())[0] == 0


def test_the_other_commands_read_standard_input(run):
    for command, text in [("infer", SAFE), ("run", SAFE), ("draw", SAFE), ("import", CIRCUIT)]:
        status, output, _ = run(f"{command} -", stdin=text.encode())
        assert status == 0 and output


def test_fmt_is_a_filter(run):
    assert run("fmt -", stdin=b"H( q )") == (0, "H(q)\n", "")
    assert run("fmt -", stdin=b"H(q)\n") == (0, "H(q)\n", "")
    assert run("fmt - --check", stdin=b"H( q )") == (1, "<stdin>: not formatted\n", "")
    status, output, errors = run("fmt -", stdin=b"H(")
    assert (status, output) == (2, "") and "<stdin>:1:" in errors
    assert list(Path().iterdir()) == []


def test_wildcards_are_expanded(run):
    files = {"a.qls": SAFE, "b.qls": UNSAFE, "sub/c.qls": SAFE, "[a].qls": UNSAFE}
    assert list(verdicts(run, "?.qls", files)) == ["a.qls", "b.qls"]
    assert list(verdicts(run, "**/c.qls")) == ["sub/c.qls"]
    assert verdicts(run, "[a].qls") == {"[a].qls": "unsafe"}
    assert verdicts(run, "a.qls none*.qls") == {"a.qls": "safe", "none*.qls": "unchecked"}
    assert run("fmt --check x*.qls", {"x1.qls": "H( q )"})[:2] == (1, "x1.qls: not formatted\n")


@pytest.mark.parametrize(
    ("name", "text", "kind", "commands"),
    [
        ("x.qasm", CIRCUIT, "an OpenQASM circuit", "check infer run draw fmt"),
        ("x.txt", CIRCUIT, "an OpenQASM circuit", "check infer run draw fmt"),
        ("x.qls", CIRCUIT, "an OpenQASM circuit", "check infer run draw fmt"),
        ("x.txt", INSTRUCTIONS, "a list of liblsqecc instructions", "infer run fmt"),
        ("graph.txt", "a b\n", "a graph", "check infer run draw fmt import"),
        ("x.json", '{"nodes": [], "edges": []}', "a graph", "check infer run draw fmt import"),
    ],
)
def test_every_command_says_the_same_of_another_kind_of_file(run, name, text, kind, commands):
    said = set()
    for command in commands.split():
        status, output, errors = run(f"{command} {name}", {name: text})
        first, help, *_ = (output + errors).splitlines()
        said.add((status, first.split(": ", 1)[1], help))
    ((status, message, _),) = said
    assert (status, message) == (2, f"{name} is {kind}, not a Q_LS program")
    assert Path(name).read_text() == text


def test_the_hint_to_import_works_as_typed_and_overwrites_nothing(run):
    errors = run("run 'my pair.qasm'", {"my pair.qasm": CIRCUIT, "my pair.qls": UNSAFE})[2]
    assert run(errors.split("`")[1].removeprefix("qls "))[0] == 0
    assert verdicts(run, "*.qls") == {"my pair.qls": "unsafe", "my pair-2.qls": "safe"}


def test_check_and_import_agree_on_what_a_file_is(run):
    files = {"p.txt": INSTRUCTIONS, "q.txt": INSTRUCTIONS, "r.txt": SAFE, "s.txt": "qubit q;"}
    assert verdicts(run, f"p.txt {LAYOUT}", files) == {"p.txt": "safe"}
    assert list(verdicts(run, "p.txt q.txt")) == ["p.txt", "q.txt"]
    assert "measure[Z,Z](q0, q2)" in run(f"import p.txt {LAYOUT}")[1]
    assert "is Q_LS already" in run("import r.txt")[2]
    assert run("import s.txt")[0] == 0

import json
import os
import subprocess
import sys

import pytest

from qls.cli.main import main
from support.command_line import qls
from support.lsp import JOINED_GRAPH, PAIR, SAFE, SPLIT_GRAPH, UNSAFE
from support.paths import EXAMPLES


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Writes the files, and gives the exit status and the output."""
    monkeypatch.chdir(tmp_path)

    def run(command, files=None):
        for name, text in (files or {}).items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        status = main(command.split())
        return status, "".join(capsys.readouterr())

    return run


@pytest.mark.parametrize(
    ("text", "verdict", "status"),
    [(SAFE, "safe", 0), (UNSAFE, "unsafe", 1), (SAFE + ")", "error", 1), (PAIR, "unchecked", 2)],
)
def test_each_verdict_has_its_exit_status(run, text, verdict, status):
    found, output = run("check a.qls", {"a.qls": text})
    assert found == status
    assert output.splitlines()[-1].startswith(f"a.qls: {verdict}")


def test_json(run):
    _, output = run("check a.qls --format json", {"a.qls": UNSAFE})
    (file,) = json.loads(output)["files"]
    assert (file["path"], file["verdict"]) == ("a.qls", "unsafe")
    assert file["diagnostics"] == [
        {
            "code": "unreachable-merge",
            "severity": "error",
            "message": "no free route between `a` at l0 and `b` at l2; `c` at l1 blocks the way",
            "line": 4,
            "column": 29,
            "end_line": 4,
            "end_column": 47,
            "related": [
                {
                    "path": "a.qls",
                    "line": 4,
                    "column": 5,
                    "end_line": 4,
                    "end_column": 6,
                    "message": "`c` blocks the way at l1",
                }
            ],
            "help": "freeing `c` first opens the route l1",
        }
    ]


def test_sarif(run):
    _, output = run("check a.qls --format sarif", {"a.qls": UNSAFE})
    (sarif,) = json.loads(output)["runs"]
    (result,) = sarif["results"]
    assert result["ruleId"] in {rule["id"] for rule in sarif["tool"]["driver"]["rules"]}
    for rule in sarif["tool"]["driver"]["rules"]:
        assert rule["fullDescription"]["text"] in rule["help"]["text"]
    assert result["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "a.qls"},
        "region": {"startLine": 4, "startColumn": 29, "endLine": 4, "endColumn": 47},
    }


def test_github_annotations_take_one_line_each(run):
    _, output = run("check a,b.qls --format github", {"a,b.qls": UNSAFE})
    (line,) = output.splitlines()
    assert line.startswith("::error file=a%2Cb.qls,line=4,endLine=4,col=29,endColumn=47,title=")


def test_a_folder_is_searched_and_its_worst_status_counts(run):
    files = {"p/a.qls": SAFE, "p/sub/b.qls": UNSAFE, "p/notes.txt": "?"}
    status, output = run("check p --format json", files)
    assert [file["verdict"] for file in json.loads(output)["files"]] == ["safe", "unsafe"]
    assert status == 1
    assert run("check p missing.qls")[0] == 2


def test_a_folder_with_no_program_is_not_a_success(run):
    status, output = run("check p", {"p/notes.txt": ""})
    assert status == 2
    assert "no program was found" in output


def test_the_command_line_goes_before_the_arch_line_and_that_before_graph_txt(run):
    files = {"a.qls": PAIR, "b.qls": SAFE, "graph.txt": SPLIT_GRAPH, "g.txt": JOINED_GRAPH}
    assert run("check a.qls", files)[0] == 1
    assert run("check b.qls")[0] == 0
    assert run("check b.qls graph.txt")[0] == 1
    assert run("check a.qls --arch g.txt")[0] == 0
    assert run("check a.qls --arch 3x1")[0] == 0


def test_swapped_arguments_are_named(run):
    status, output = run("check g.txt a.qls", {"a.qls": PAIR, "g.txt": JOINED_GRAPH})
    assert status == 2
    assert "run `qls check a.qls g.txt`" in output


def test_a_program_cannot_drive_the_terminal(run):
    _, output = run("check a.qls --arch 1x1", {"a.qls": "H(q) // \x1b[2J\x07\u202e"})
    assert not {"\x1b", "\x07", "\u202e"} & set(output)


def test_infer_prints_signatures_the_type_and_the_commands(run):
    text = "[x] def f(q: qbit(x)) { free q }\nlet a = init(l0) in f[l0](a); true"
    assert run("infer a.qls", {"a.qls": text}) == (
        0,
        "[x] def f(q: qbit(x)) -> unit\n    consumes: q\n    effect: free(x)\n\n"
        "type: bool\ncommands: alloc(l0); free(l0)\n",
    )
    assert run("infer a.qls", {"a.qls": "H(q)"})[0] == 1


def test_the_papers_serialisation_example(run):
    text = """
        let q1 = init(l1) in
        let w = mkref
          if true then
            let q2 = init(l2) in
            H(q2);
            let w = meas[Z](q2) in w
          else
            let q2 = init(l2) in
            let w = meas[X, X](q1, q2) in w
        in ()
    """
    _, output = run("infer a.qls", {"a.qls": text})
    assert "commands: alloc(l1); (alloc(l2) ∨ alloc(l2); l1 ~ l2)\n" in output
    assert run("infer a.qls --serialized")[1].splitlines()[-1] == (
        "serialized: alloc(l1); alloc(l2); free(l2); alloc(l2); l1 ~ l2; free(l2); free(l1)"
    )


def test_explain(run):
    assert run("explain arity")[1].startswith("error[arity]: A call or a measurement")
    status, output = run("explain leaked_qubit")
    assert status == 2
    assert "did you mean `leaked-qubit`?" in output


def test_checking_loads_no_slow_library():
    result = qls("check", EXAMPLES / "blocked.qls", env={"PYTHONPROFILEIMPORTTIME": "1"})
    loaded = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "lark" in loaded
    assert not loaded & {"pygls", "lsprotocol", "networkx", "numpy", "openqasm3"}


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_colour_unless_no_color_is_set(no_color):
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "qls", "check", EXAMPLES / "route.qls"]
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": no_color}
    subprocess.run(command, stdout=theirs, env=environment, check=True)
    output = os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    assert b"safe" in output
    assert (b"\x1b[" in output) == (not no_color)

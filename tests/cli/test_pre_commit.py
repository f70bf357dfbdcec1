import re
import subprocess
import sys
from pathlib import Path

import pytest

from qls.cli import pre_commit
from support.paths import ROOT

MERGE = "let a = init(l0) in let b = init(l2) in let m = measure[Z,Z](a, b) in m"
JOINED, CUT = "l0 l1 l2\nl0 l1\nl1 l2\n", "l0 l1 l2\nl0 l1\n"
FILES = {
    "beside/a.qls": MERGE,
    "beside/graph.txt": JOINED,
    "named/b.qls": f'arch "../chips/my chip.edges"; {MERGE}',
    "chips/my chip.edges": JOINED,
    "c.lli": "DeclareLogicalQubitPatches 0,1\nMultiBodyMeasure 0:Z,1:Z\n",
    "c.layout.txt": "rrr\nQrQ\nrrr\n",
    "beside/wrong on purpose.qls": f"let c = init(l1) in {MERGE}",
}


def git(*words):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    subprocess.run(["git", *identity, *words], check=True, capture_output=True)


def stage(files):
    for name, text in files.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).unlink() if text is None else Path(name).write_text(text)
    git("add", "--all")


@pytest.fixture
def hook(tmp_path, monkeypatch, capsys):
    """Gives the exit status and the output, in a repository that has `FILES` committed."""
    monkeypatch.chdir(tmp_path)
    git("init")
    stage(FILES)
    git("commit", "-m", "Start")

    def hook(*words):
        monkeypatch.setattr(sys, "argv", ["qls-pre-commit", *words])
        return pre_commit.main(), "".join(capsys.readouterr())

    return hook


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        ({"beside/graph.txt": CUT}, "a.qls: unsafe"),
        ({"beside/graph.txt": None}, "a.qls: unchecked"),
        ({"beside/graph.txt": None, "beside/chip.txt": JOINED}, "a.qls: unchecked"),
        ({"chips/my chip.edges": CUT}, "b.qls: unsafe"),
        ({"chips/my chip.edges": "{"}, "b.qls: unchecked"),
        ({"chips/my chip.edges": None}, "b.qls: unchecked"),
        ({"c.layout.txt": "rXr\nQXQ\nrXr\n"}, "c.lli: unsafe"),
        ({"c.layout.txt": None}, "c.lli: unchecked"),
    ],
)
def test_a_commit_of_a_graph_alone_is_stopped(hook, change, verdict):
    stage(change)
    status, output = hook()
    assert status != 0
    assert verdict in output


def test_a_harmless_commit_passes_in_spite_of_old_errors(hook):
    stage({"beside/graph.txt": "# A comment\n" + JOINED, "notes.md": "Notes"})
    assert hook() == (0, "")


def test_a_graph_behind_a_link(hook):
    Path("beside/graph.txt").unlink()
    Path("beside/graph.txt").symlink_to("../chips/my chip.edges")
    stage({})
    assert hook() == (0, "")
    git("commit", "-m", "Link")
    stage({"chips/my chip.edges": CUT})
    assert re.findall(r"(\w+\.qls): unsafe", hook()[1]) == ["a.qls", "b.qls"]


def test_a_graph_that_only_git_loses(hook):
    git("rm", "--cached", "c.layout.txt")
    assert hook() == (2, "qls check: c.lli needs c.layout.txt, which git will not have\n")


def test_a_range_of_commits(hook, monkeypatch):
    stage({"beside/graph.txt": CUT})
    git("commit", "-m", "Cut")
    monkeypatch.setenv("PRE_COMMIT_FROM_REF", "HEAD~")
    monkeypatch.setenv("PRE_COMMIT_TO_REF", "HEAD")
    assert hook()[0] == 1
    monkeypatch.setenv("PRE_COMMIT_CHECKOUT_TYPE", "1")
    assert hook() == (0, "")


def test_the_first_commit(hook):
    git("checkout", "--orphan", "first")
    assert hook("beside/a.qls", "named/b.qls", "c.lli")[0] == 1
    git("rm", "--cached", "beside/wrong on purpose.qls")
    assert hook("beside/a.qls", "named/b.qls", "c.lli")[0] == 0


def test_arguments_are_those_of_check(hook):
    stage({"chips/my chip.edges": CUT})
    assert hook("--arch", "3x1", "beside/a.qls") == (0, "beside/a.qls: safe\n")
    assert hook("named/b.qls", "beside/graph.txt") == (0, "named/b.qls: safe\n")
    status, output = hook("--arch", "chips/my chip.edges", "--format", "github", "named/b.qls")
    assert (status, re.findall(r"::error file=([^,]*)", output)) == (
        1,
        ["beside/a.qls", "named/b.qls"],
    )


def test_pre_commit_passes_both_kinds_of_program():
    pattern = re.search(r"files: (.*)", (ROOT / ".pre-commit-hooks.yaml").read_text())[1]
    assert [name for name in FILES if re.search(pattern, name)] == [
        name for name in FILES if name.endswith((".qls", ".lli"))
    ]


def test_a_commit_that_changes_only_a_library(hook):
    library = "[x,y] def m(p: qbit(x), q: qbit(y)) {{ {} }}".format
    program = 'arch grid(3, 1); import "lib.qls"; let a = init(l0) in let b = init(l2) in'
    stage({"lib.qls": library("true"), "uses.qls": f"{program} let c = init(l1) in m[l0,l2](a, b)"})
    git("commit", "-m", "Add a library")
    stage({"lib.qls": library("false")})
    assert hook("lib.qls") == (0, "")
    stage({"lib.qls": library("measure[Z,Z](p, q)")})
    status, output = hook("lib.qls")
    assert status == 1 and "uses.qls: unsafe" in output
    stage({"lib.qls": None})
    status, output = hook()
    assert status == 1 and "bad-import" in output

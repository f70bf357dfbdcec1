"""Each way to install qls gives a working `qls check` and `qls lsp`, outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
import venv

import pytest

from support.lsp import UNSAFE, Editor, codes
from support.paths import ROOT

pytestmark = pytest.mark.packages
NO_COMPILER = {"CC": "no-such-compiler"}
WITH_STD = """arch grid(3, 1);
import std;
let a = init(l0) in let b = init(l2) in X(a); cx[l0,l2,l1](a, b); measure[Z](b)"""
IDENTITY = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]


def run(*command, cwd=None, env=None, status=0):
    environment = {**os.environ, **(env or {})}
    result = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert result.returncode == status, result.stdout + result.stderr
    return result.stdout + result.stderr


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The tracked files as they stand, so that nothing left by an earlier build can help."""
    copy = tmp_path_factory.mktemp("repository")
    for name in run("git", "ls-files", cwd=ROOT).splitlines():
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, copy / name)
    run("git", "init", cwd=copy)
    run("git", "add", ".", cwd=copy)
    run("git", *IDENTITY, "commit", "-m", "Copy", cwd=copy)
    return copy


@pytest.fixture(scope="module")
def dist(repository, tmp_path_factory):
    """The wheel is built from the sdist, so it also shows that the sdist compiles."""
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", folder, repository)
    return folder


@pytest.mark.parametrize(
    ("source", "environment", "kernel"),
    [
        ("*.whl", NO_COMPILER, "compiled"),
        ("*.tar.gz", NO_COMPILER, "pure Python"),
        ("git", {"QLS_PURE_PYTHON": "1"}, "pure Python"),
    ],
    ids=["wheel", "sdist with no compiler", "git"],
)
def test_an_install_works(repository, dist, tmp_path, source, environment, kernel):
    target = f"git+{repository.as_uri()}" if source == "git" else next(dist.glob(source))
    venv.create(tmp_path / "venv", with_pip=True)
    scripts = tmp_path / "venv" / ("Scripts" if os.name == "nt" else "bin")
    # A wheel that pip kept from another case would hide what this one builds.
    cache = {"PIP_NO_CACHE_DIR": "1"} if source == "*.tar.gz" else {}
    run(scripts / "pip", "install", target, env=environment | cache)
    command = scripts / "qls"
    (tmp_path / "a.qls").write_text(UNSAFE)
    (tmp_path / "a.qasm").write_text("OPENQASM 2.0;\nqreg q[1];\n")
    assert f"({kernel} kernel)" in run(command, "--version", cwd=tmp_path)
    assert "`c` blocks the way" in run(command, "check", "a.qls", cwd=tmp_path, status=1)
    assert "let q_0 = init(" in run(command, "import", "a.qasm", cwd=tmp_path)
    (tmp_path / "b.qls").write_text(WITH_STD)
    assert re.search(r"true +100 ", run(command, "run", "b.qls", cwd=tmp_path))
    with Editor([command, "lsp", "--stdio"]) as editor:
        editor.initialize()
        uri = editor.open(tmp_path / "a.qls", UNSAFE)
        assert codes(editor.diagnostics(uri)) == ["unreachable-merge"]


def test_the_pre_commit_hook_stops_an_unsafe_program_and_a_lost_graph(repository, tmp_path):
    run("git", "init", cwd=tmp_path)
    (tmp_path / "a.qls").write_text(UNSAFE)
    (tmp_path / "b.qls").write_text("let q = init(l0) in free q")
    (tmp_path / "graph.txt").write_text("l0 l1")
    run("git", "add", "b.qls", "graph.txt", cwd=tmp_path)
    run("git", *IDENTITY, "commit", "-m", "Start", cwd=tmp_path)
    environment = {"PRE_COMMIT_HOME": str(tmp_path / "cache"), "QLS_PURE_PYTHON": "1"}
    command = [sys.executable, "-m", "pre_commit", "try-repo", repository, "qls-check"]
    run("git", "rm", "graph.txt", cwd=tmp_path)
    assert "b.qls: unchecked" in run(*command, cwd=tmp_path, env=environment, status=1)
    run("git", "add", "a.qls", cwd=tmp_path)
    assert "a.qls: unsafe" in run(*command, cwd=tmp_path, env=environment, status=1)

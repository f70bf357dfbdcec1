"""Runs the set-ups of docs/editors.md, as they are printed, in the editors themselves."""

import json
import os
import re
import shutil
import subprocess
import sysconfig
import tomllib
from pathlib import Path

import pytest

from support.paths import ROOT

SESSIONS = Path(__file__).with_name("editors")
PROGRAM = """\
let 𝜓 = init(l0) in
let b = init(l2) in
/* 𝜓 */ let c = init(l1) in
/* 𝜓 */ let m = measure[Z,Z](𝜓, b) in
()
"""
FIXED = PROGRAM.replace("l1", "l3").replace("let 𝜓", "let psi").replace("(𝜓", "(psi")


def snippet(language):
    manual = (ROOT / "docs" / "editors.md").read_text(encoding="utf-8")
    return re.search(rf"```{language}\n(.*?)```", manual, re.DOTALL).group(1)


@pytest.fixture(params=["as printed", "with arch set"])
def set_up(request, tmp_path):
    if request.param == "with arch set":
        return lambda language: snippet(language).replace('""', '"4x1"')
    (tmp_path / "graph.txt").write_text("l0 l1 l2 l3\nl0 l1\nl1 l2\n")
    return snippet


def run_session(folder, command):
    (folder / "a.qls").write_text(PROGRAM, encoding="utf-8")
    homes = ["HOME", *(f"XDG_{part}_HOME" for part in ("CONFIG", "DATA", "CACHE", "STATE"))]
    environment = os.environ | dict.fromkeys(homes, str(folder)) | {"LC_ALL": "C.UTF-8"}
    environment["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    done = subprocess.run(
        command, cwd=folder, env=environment, input="", capture_output=True, text=True, timeout=500
    )
    assert done.returncode == 0, done.stderr
    seen = json.loads((folder / "seen.json").read_text(encoding="utf-8"))
    assert "failure" not in seen, seen
    assert seen["squiggle"] == "measure[Z,Z](𝜓, b)"
    assert "qbit(l2)" in seen["hover"]
    assert seen["completions"] == ["l1", "l3"]
    assert seen["text"] == FIXED
    return seen


@pytest.mark.skipif(not shutil.which("nvim"), reason="Neovim is not installed")
def test_neovim(tmp_path, set_up):
    (tmp_path / "init.lua").write_text(set_up("lua"))
    shutil.copy(SESSIONS / "session.lua", tmp_path)
    command = ["nvim", "--headless", "-n", "-u", "init.lua", "-c", "luafile session.lua"]
    seen = run_session(tmp_path, command)
    assert (seen["code"], seen["graph_code"]) == ("unreachable-merge", "bad-arch")


@pytest.mark.skipif(not shutil.which("emacs"), reason="Emacs is not installed")
def test_emacs(tmp_path, set_up):
    emacs = ["emacs", "--batch", "-f", "package-initialize"]
    if subprocess.run([*emacs, "-l", "eglot"], capture_output=True).returncode != 0:
        pytest.skip("Eglot is not installed")
    (tmp_path / "init.el").write_text(set_up("elisp"))
    run_session(tmp_path, [*emacs, "-l", "./init.el", "-l", str(SESSIONS / "session.el")])


def test_the_helix_set_up_is_toml_that_names_its_server():
    settings = tomllib.loads(snippet("toml"))
    [language] = settings["language"]
    assert language["language-servers"] == list(settings["language-server"])

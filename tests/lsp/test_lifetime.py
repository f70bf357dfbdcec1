import shutil
import subprocess
import sys
import sysconfig

import pytest

from support.lsp import FAULTY_SERVER, PATIENCE_SECONDS, SAFE, Editor, at


@pytest.fixture
def fresh():
    with Editor(FAULTY_SERVER) as editor:
        yield editor


def hang(editor):
    editor.open("untitled:a", "// hang")
    assert editor.result("test/stalled")


def test_the_handshakes_and_an_exit_that_no_running_check_delays(fresh):
    assert fresh.error("textDocument/hover", at("untitled:a"))["code"] == -32002
    assert fresh.initialize()["serverInfo"]["name"] == "qls"
    assert fresh.error("initialize", {"capabilities": {}})["code"] == -32600
    hang(fresh)
    assert fresh.result("shutdown") is None
    assert fresh.error("textDocument/hover", at("untitled:a"))["code"] == -32600
    fresh.notify("exit")
    assert fresh.process.wait(PATIENCE_SECONDS) == 0
    assert fresh.log == ""


def test_it_exits_when_its_input_ends(fresh):
    fresh.initialize()
    hang(fresh)
    fresh.process.stdin.close()
    assert fresh.process.wait(PATIENCE_SECONDS) == 1
    assert fresh.log == ""


def test_it_exits_when_its_editor_dies_and_the_pipes_stay_open(fresh):
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as parent:
        fresh.initialize(processId=parent.pid)
        hang(fresh)
        parent.kill()
    assert fresh.process.wait(PATIENCE_SECONDS) == 1
    assert fresh.log == ""


def test_the_command_imports_nothing_from_the_users_folder(tmp_path):
    for module in ("random", "json", "pygls", "qls"):
        (tmp_path / f"{module}.py").write_text("raise SystemExit('imported from the folder')")
    command = shutil.which("qls", path=sysconfig.get_path("scripts"))
    with Editor([command, "lsp"], tmp_path) as editor:
        editor.initialize(rootUri=tmp_path.as_uri())
        assert editor.status(editor.open(tmp_path / "a.qls", SAFE))["verdict"] == "safe"

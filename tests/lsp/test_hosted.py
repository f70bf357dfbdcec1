"""The server with no threads, driven as Pyodide's worker drives it."""

import gc
import json
import os
from pathlib import Path

import pytest

from qls.analysis.document import Analyzer
from qls.lsp import hosted, uris, worker
from qls.lsp.hosted import HostedServer
from qls.lsp.languages import ANALYZERS
from support.lsp import JOINED_GRAPH, PAIR, SAFE, SPLIT_GRAPH, UNSAFE


class Host:
    def __init__(self, folder, can_listen):
        self.sent, self.inbox = [], []
        self.uri = (folder / "a.qls").as_uri()
        waiting = (lambda: [self.inbox.pop(0) for _ in list(self.inbox)]) if can_listen else None
        self.server = HostedServer(lambda text: self.sent.append(json.loads(text)), waiting)
        params = {"capabilities": {}, "rootUri": folder.as_uri(), "processId": None}
        self.server.receive(message("initialize", params, id=1))
        self.server.receive(message("initialized", {}))

    def open(self, text):
        item = {"uri": self.uri, "languageId": "qls", "version": 1, "text": text}
        self.server.receive(message("textDocument/didOpen", {"textDocument": item}))

    def change(self, text):
        document = {"uri": self.uri, "version": 2}
        params = {"textDocument": document, "contentChanges": [{"text": text}]}
        return message("textDocument/didChange", params)

    def settle(self):
        while self.server.step() == 0:
            pass

    def received(self, method):
        return [each["params"] for each in self.sent if each.get("method") == method]

    def verdicts(self):
        return [(each["version"], each["verdict"]) for each in self.received("qls/status")]


def message(method, params, **fields):
    return json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **fields})


@pytest.fixture
def start(tmp_path, monkeypatch):
    monkeypatch.setattr(worker, "PAUSE_SECONDS", 0)
    monkeypatch.setattr(hosted, "_LISTEN_SECONDS", 0)
    yield lambda can_listen=True: Host(tmp_path, can_listen)
    gc.unfreeze()
    gc.enable()


class Endless(Analyzer):
    def analyze(self, source, resolver, progress=None):
        while "// endless" in str(source):
            progress(0.5)
        return super().analyze(source, resolver, progress)


@pytest.mark.parametrize("can_listen", [True, False])
def test_an_edit_interrupts_a_long_check(start, monkeypatch, can_listen):
    monkeypatch.setitem(ANALYZERS, "qls", Endless)
    host = start(can_listen)
    host.open(SAFE + "// endless")
    if can_listen:
        host.inbox.append(host.change(UNSAFE))
    else:
        assert host.server.step() == 0
        host.server.receive(host.change(UNSAFE))
    host.settle()
    assert host.verdicts() == [(2, "unsafe")]


def test_no_verdict_is_given_while_a_file_is_on_its_way(start, tmp_path, monkeypatch):
    (tmp_path / "graph.txt").write_text(SPLIT_GRAPH)
    host = start()
    # This graph would make it safe, if graph.txt were taken to be missing.
    settings = {"settings": {"qls": {"arch": "3x1"}}}
    host.server.receive(message("workspace/didChangeConfiguration", settings))

    def missing(real):
        def call(path, **options):
            if Path(path).name == "graph.txt":
                host.server.session.worker.miss_file()
            return real(path, **options)

        return call

    with monkeypatch.context() as patch:
        patch.setattr(os, "stat", missing(os.stat))
        patch.setattr(os, "lstat", missing(os.lstat))
        host.open(PAIR)
        host.settle()
        assert host.verdicts() == []
    host.settle()
    assert set(host.verdicts()) == {(1, "unsafe")}


def test_graph_files_are_polled(start, tmp_path, monkeypatch):
    monkeypatch.setattr(hosted, "POLL_SECONDS", 1e-9)
    (tmp_path / "graph.txt").write_text(SPLIT_GRAPH)
    host = start()
    host.open(PAIR)
    host.settle()
    (tmp_path / "graph.txt").write_text(JOINED_GRAPH)
    host.settle()
    assert host.verdicts() == [(1, "unsafe"), (1, "safe")]


def test_unopened_programs_are_checked(start, tmp_path):
    (tmp_path / "b.qls").write_text(UNSAFE)
    host = start()
    host.settle()
    [report] = host.received("textDocument/publishDiagnostics")
    assert report["uri"] == (tmp_path / "b.qls").as_uri()
    assert [each["code"] for each in report["diagnostics"]] == ["unreachable-merge"]


def test_a_client_can_ask_for_an_explanation_and_leave(start):
    host = start()
    for code in ("unreachable-merge", "no-such-code"):
        host.server.receive(message("qls/explanation", {"code": code}, id=code))
    assert host.sent[-2]["result"].startswith("# error: unreachable-merge")
    assert host.sent[-1]["result"] is None
    host.server.receive(message("exit", None))
    assert host.server.step() is None


@pytest.mark.parametrize(
    ("uri", "path"),
    [
        ("file:///home/caf%C3%A9/a.qls", "/home/café/a.qls"),
        ("file:///c%3A/work/a.qls", "/c:/work/a.qls"),
        ("file://server/share/a.qls", "/file:server/share/a.qls"),
        ("vscode-vfs://github%2B7b/me/a%20b.qls", "/vscode-vfs:github+7b/me/a b.qls"),
        ("vscode-remote://localhost%3A80/a.qls", "/vscode-remote:localhost:80/a.qls"),
        ("memfs:/a.qls", "/memfs:/a.qls"),
    ],
)
def test_virtual_files_have_paths(monkeypatch, uri, path):
    monkeypatch.setattr(uris, "_HAS_VIRTUAL_FILES", True)
    assert uris.path_of(uri) == Path(path)
    assert uris.path_of(uris.uri_of(Path(path))) == Path(path)
    assert uris.path_of("untitled:/a.qls") is None

"""A plain, blocking LSP client for a real server process. It can send what no editor should."""

import contextlib
import itertools
import json
import queue
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

Json = dict[str, Any]

SERVER = (sys.executable, "-m", "qls", "lsp")
# The same server with faults and stalls on demand.
FAULTY_SERVER = (sys.executable, str(Path(__file__).with_name("lsp_faults.py")))
PATIENCE_SECONDS = 60
# What nearly every editor can do.
USUAL: Json = {
    "textDocument": {
        "hover": {"contentFormat": ["markdown"]},
        "publishDiagnostics": {"relatedInformation": True},
        "codeAction": {
            "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}},
            "isPreferredSupport": True,
        },
    }
}

PAIR = "let a = init(l0) in\nlet b = init(l2) in\nlet m = measure[Z,Z](a, b) in\n()\n"
SAFE = "arch grid(3, 1)\n" + PAIR
UNSAFE = SAFE.replace("let m", "let c = init(l1) in let m")
JOINED_GRAPH = "l0 l1 l2\nl0 l1\nl1 l2\n"
SPLIT_GRAPH = "l0 l1 l2\nl0 l1\n"


class Editor:
    """Use it in a `with` block, which ends the process."""

    def __init__(self, command: Sequence[str] = SERVER, folder: Path | None = None) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._log, cwd=folder
        )
        # Messages that have arrived and that nothing has waited for yet.
        self.unread: list[Json] = []
        # The `qls` settings by folder URI, for a server that asks.
        self.settings: dict[str | None, Json] = {}
        self._versions: dict[str, int] = {}
        self._ids = itertools.count(1)
        self._inbox: queue.SimpleQueue[Json | None] = queue.SimpleQueue()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def __enter__(self) -> "Editor":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self._reader.join()
        with contextlib.suppress(OSError), self._log, self.process:
            pass

    @property
    def log(self) -> str:
        self._log.seek(0)
        return self._log.read().decode(errors="replace")

    def initialize(self, **params: Any) -> Json:
        result = self.result("initialize", {"processId": None, "capabilities": USUAL, **params})
        self.notify("initialized", {})
        return result

    def open(self, file: Path | str, text: str, language: str = "qls") -> str:
        uri = file.as_uri() if isinstance(file, Path) else file
        self._versions[uri] = 1
        item = {"uri": uri, "languageId": language, "version": 1, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": item})
        return uri

    def change(self, uri: str, text: str, span: tuple[int, int, int, int] | None = None) -> None:
        """Replaces (line, column, end line, end column), or else the whole text."""
        self._versions[uri] += 1
        change: Json = {"text": text}
        if span:
            change["range"] = {"start": position(*span[:2]), "end": position(*span[2:])}
        document = {"uri": uri, "version": self._versions[uri]}
        params = {"textDocument": document, "contentChanges": [change]}
        self.notify("textDocument/didChange", params)

    def close(self, uri: str) -> None:
        self.notify("textDocument/didClose", {"textDocument": {"uri": uri}})

    def diagnostics(self, uri: str) -> list[Json]:
        """The next diagnostics that are published for the latest version."""
        return self._about_latest("textDocument/publishDiagnostics", uri)["diagnostics"]

    def status(self, uri: str) -> Json:
        return self._about_latest("qls/status", uri)

    def hover(self, uri: str, line: int, column: int) -> Json | None:
        return self.result("textDocument/hover", at(uri, line, column))

    def result(self, method: str, params: Any = None) -> Any:
        response = self.response(self.request(method, params))
        assert "error" not in response, response["error"]
        return response["result"]

    def error(self, method: str, params: Any = None) -> Json:
        return self.response(self.request(method, params))["error"]

    def request(self, method: str, params: Any = None) -> int:
        id_ = next(self._ids)
        self._send(id=id_, method=method, params=params)
        return id_

    def response(self, id_: int | None) -> Json:
        return self.wait(lambda message: "method" not in message and message["id"] == id_)

    def notify(self, method: str, params: Any = None) -> None:
        self._send(method=method, params=params)

    def received(self, method: str, **fields: Any) -> Json:
        """The parameters of the next such message from the server that has these fields."""
        return self.wait(lambda message: _is(message, method, fields))["params"]

    def already_received(self, method: str, **fields: Any) -> list[Json]:
        return [message["params"] for message in self.unread if _is(message, method, fields)]

    def wait(self, wanted: Callable[[Json], bool]) -> Json:
        deadline = time.monotonic() + PATIENCE_SECONDS
        for index in itertools.count():
            if index == len(self.unread):
                self.unread.append(self._receive(deadline))
            if wanted(self.unread[index]):
                break
        return self.unread.pop(index)

    def send_bytes(self, body: bytes) -> None:
        assert self.process.stdin
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.process.stdin.flush()

    def _about_latest(self, method: str, uri: str) -> Json:
        return self.received(method, uri=uri, version=self._versions[uri])

    def _send(self, **fields: Any) -> None:
        self.send_bytes(json.dumps({"jsonrpc": "2.0", **fields}).encode())

    def _receive(self, deadline: float) -> Json:
        try:
            message = self._inbox.get(timeout=max(0, deadline - time.monotonic()))
        except queue.Empty:
            raise AssertionError(f"no such message in {self.unread[-5:]}\n{self.log}") from None
        assert message is not None, f"the server's output ended or is corrupt\n{self.log}"
        if message.get("method") == "workspace/configuration":
            items = message["params"]["items"]
            answers = [self.settings.get(item.get("scopeUri")) for item in items]
            self._send(id=message["id"], result=answers)
        elif "method" in message and "id" in message:
            self._send(id=message["id"], result=None)
        return message

    def _read(self) -> None:
        output = self.process.stdout
        assert output
        while (header := output.readline()).startswith(b"Content-Length: "):
            output.readline()
            self._inbox.put(json.loads(output.read(int(header.split()[1]))))
        self._inbox.put(None)


def position(line: int, column: int) -> Json:
    return {"line": line, "character": column}


def at(uri: str, line: int = 0, column: int = 0) -> Json:
    return {"textDocument": {"uri": uri}, "position": position(line, column)}


def codes(diagnostics: list[Json]) -> list[str | None]:
    return [diagnostic.get("code") for diagnostic in diagnostics]


def _is(message: Json, method: str, fields: Json) -> bool:
    return message.get("method") == method and fields.items() <= message["params"].items()

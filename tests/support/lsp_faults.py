"""Runs the real server with an analyzer and features that misbehave on demand.

The analysis of a program that holds `// fault` raises. That of one with `// stall` goes on until
it is interrupted or `test/release` is asked, and with `// hang` it cannot even be interrupted.
"""

import os
import sys
import threading
import time

import attrs
from lsprotocol import types

from qls.analysis.document import Analyzer
from qls.lsp.features import FEATURES
from qls.lsp.languages import ANALYZERS
from qls.lsp.registry import Refusal
from qls.lsp.server import serve

released = threading.Event()
stalling = threading.Event()
analysed = []


class FaultyAnalyzer(Analyzer):
    def analyze(self, source, resolver, progress=None):
        text = str(source)
        analysed.append(text)
        if "// fault" in text:
            raise ZeroDivisionError("injected")
        analysis = super().analyze(source, resolver, progress)
        while ("// stall" in text or "// hang" in text) and not released.is_set():
            stalling.set()
            time.sleep(0.002)
            if "// stall" in text:
                progress(0.5)
        return analysis


@attrs.define
class Params:
    text_document: types.TextDocumentIdentifier


def register(server):
    def on_reader(method, handler):
        server.client.connection.on_request(method, lambda request, _: request.reply(handler()))

    on_reader("test/hold", lambda: (released.clear(), stalling.clear(), analysed.clear()))
    on_reader("test/stalled", lambda: stalling.wait(60))
    on_reader("test/release", released.set)
    on_reader("test/analysed", lambda: analysed)

    def on_worker(method, **options):
        return server.feature(method, params_type=Params, **options)

    on_worker("test/text")(lambda analysis, positions, _: [positions.version, analysis.text])
    on_worker("test/fault")(lambda *_: 1 / 0)
    on_worker("test/unsendable")(lambda *_: object())
    on_worker("test/print")(lambda *_: (print("stray print"), os.write(1, b"stray write\n")))

    @on_worker("test/refuse")
    def refuse(*_):
        raise Refusal("that name is taken")

    @on_worker("test/spin")
    def spin(*_):
        while True:
            stalling.set()
            server.checkpoint()

    @on_worker("test/dawdle", background=True)
    def dawdle(*_):
        while not released.wait(0.002):
            stalling.set()
            server.checkpoint()
        return "done"

    @server.workspace_feature("test/verdicts")
    def verdicts(programs, _):
        return {positions.uri: analysis.verdict for analysis, positions in programs}


if __name__ == "__main__":
    ANALYZERS["qls"] = FaultyAnalyzer
    FEATURES.append(register)
    sys.exit(serve())

"""A progress bar in the editor, for checks that turn out to be long."""

import itertools
import threading
import time

from lsprotocol import types

from qls.lsp.client import Client

QUIET_SECONDS = 0.3

_tokens = itertools.count(1)


class Progress:
    def __init__(self, client: Client, title: str) -> None:
        self._client = client
        self._title = title
        self._started = time.monotonic()
        self._lock = threading.Lock()
        self._token: str | None = None
        self._percent = 0
        self._begun = self._ended = False

    def report(self, fraction: float) -> None:
        percent = max(self._percent, min(int(fraction * 100), 100))
        if self._token is None:
            self._percent = percent
            if time.monotonic() - self._started > QUIET_SECONDS:
                self._create()
        elif percent > self._percent:
            with self._lock:
                self._percent = percent
                if self._begun and not self._ended:
                    self._send(types.WorkDoneProgressReport(percentage=percent))

    def end(self) -> None:
        with self._lock:
            if self._begun and not self._ended:
                self._send(types.WorkDoneProgressEnd())
            self._ended = True

    def _create(self) -> None:
        self._token = f"qls-{next(_tokens)}"
        if self._client.capability("window.work_done_progress"):
            params = types.WorkDoneProgressCreateParams(self._token)
            self._client.connection.ask(types.WINDOW_WORK_DONE_PROGRESS_CREATE, params, self._begin)

    def _begin(self, _: object) -> None:
        with self._lock:
            self._begun = True
            self._send(types.WorkDoneProgressBegin(self._title, percentage=self._percent))
            if self._ended:  # The client holds on to a token until it is ended.
                self._send(types.WorkDoneProgressEnd())

    def _send(self, value: object) -> None:
        self._client.connection.notify(types.PROGRESS, {"token": self._token, "value": value})

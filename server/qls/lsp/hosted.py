"""The language server inside a host that has an event loop and no threads, such as Pyodide.

The host calls `receive` with each message, and `step` whenever something has happened or the
delay that the last step returned is over:

    receive(didChange)    queues a check
    step() -> 0.0         runs it, and sends the diagnostics
    step() -> 0.5         has nothing to do until it is time to look at the files again

A long check still makes way for an edit. If the host can hand over messages in mid-step, the
checkpoints take them in. If not, the check unwinds after each turn, and the next step restarts it.
"""

import json
import logging
import time
from collections.abc import Callable, Iterable

from qls.lsp.connection import Connection
from qls.lsp.features import new_session
from qls.lsp.session import POLL_SECONDS

log = logging.getLogger(__name__)

# Checkpoints come far more often than this, and asking the host costs more than one of them.
_LISTEN_SECONDS = 0.01


class HostedServer:
    def __init__(
        self, send: Callable[[str], None], waiting: Callable[[], Iterable[str]] | None = None
    ) -> None:
        """`waiting` gives the messages that have come since the step began, if the host can."""
        self._connection = Connection(send)
        self._waiting = waiting
        self._next_poll = self._next_listen = 0.0
        self.session = new_session(self._connection)
        self.session.worker.host_needs_turn = self._listen

    def receive(self, message: str) -> None:
        try:
            self._connection.handle_message(json.loads(message))
        except Exception:
            log.exception("a message could not be handled")

    def step(self, files_changed: bool = False) -> float | None:
        """Returns the seconds until the next step is due, or None once the session is over."""
        if self._connection.closed.is_set():
            return None
        worker = self.session.worker
        if files_changed:
            self.session.files_changed()
        self._poll_if_due()
        if worker.delay() == 0:
            self._next_listen = time.monotonic() + _LISTEN_SECONDS
            worker.step()
        delay = None if worker.awaits_file else worker.delay()
        return POLL_SECONDS if delay is None else min(delay, POLL_SECONDS)

    def _listen(self) -> bool:
        if self._waiting is None:
            return True
        if time.monotonic() >= self._next_listen:
            with self.session.worker.without_waiting():
                for message in self._waiting():
                    self.receive(message)
                self._poll_if_due()
            self._next_listen = time.monotonic() + _LISTEN_SECONDS
        return False

    def _poll_if_due(self) -> None:
        if time.monotonic() >= self._next_poll:
            self._next_poll = time.monotonic() + POLL_SECONDS
            self.session.poll()

"""Messages over a pair of byte streams, with a thread for each so that no send ever blocks."""

import json
import logging
import queue
import threading
from typing import Any, BinaryIO, cast

from pygls import exceptions, io_

from qls.lsp.connection import Connection

log = logging.getLogger(__name__)


class Streams:
    def __init__(self) -> None:
        self._outbox: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self._written = threading.Event()
        self.connection = Connection(self._outbox.put)

    def start(self, reader: BinaryIO, writer: BinaryIO) -> None:
        threading.Thread(target=self._read, args=(reader,), name="reader", daemon=True).start()
        threading.Thread(target=self._write, args=(writer,), name="writer", daemon=True).start()

    def flush(self) -> None:
        """Writes what is left, without waiting long for a client that has stopped reading."""
        self._outbox.put(None)
        self._written.wait(timeout=1)

    def structure_message(self, data: dict[str, Any]) -> dict[str, Any]:
        """For pygls. Parameters are converted later, once it is known whom to tell of a fault."""
        return data

    def handle_message(self, message: Any) -> None:
        """For pygls, which calls it with each message read."""
        self.connection.handle_message(message)

    def _read(self, reader: BinaryIO) -> None:
        def on_fault(error: Exception, _: object) -> None:  # pygls has logged it.
            if isinstance(error, json.JSONDecodeError | UnicodeDecodeError):
                self.connection.refuse(exceptions.JsonRpcParseError.of(error))

        try:
            io_.run(self.connection.closed, reader, cast(Any, self), log, on_fault)
        finally:
            self.connection.closed.set()

    def _write(self, writer: BinaryIO) -> None:
        try:
            for message in iter(self._outbox.get, None):
                body = message.encode()
                writer.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
                writer.flush()
        except OSError:
            self.connection.closed.set()
        finally:
            self._written.set()

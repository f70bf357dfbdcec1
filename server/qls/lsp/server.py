"""`qls lsp`: the language server as a process."""

import gc
import logging
import os
import sys
import threading
from typing import BinaryIO

from qls.lsp.features import new_session
from qls.lsp.session import POLL_SECONDS
from qls.lsp.streams import Streams


def serve() -> int:
    """Speaks LSP on standard input and output until the editor leaves. Logs to standard error."""
    reader, writer = _claim_standard_streams()
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", level=logging.WARNING)
    # The reader needs the interpreter lock several times for each message. At the default of
    # 5 ms, a busy worker would hold up the edit that makes its work stale.
    sys.setswitchinterval(0.0005)

    streams = Streams()
    session, closed = new_session(streams.connection), streams.connection.closed

    def watch_disk() -> None:
        while not closed.wait(POLL_SECONDS):
            session.poll()

    streams.start(reader, writer)
    session.worker.start()
    threading.Thread(target=watch_disk, name="disk", daemon=True).start()
    try:
        while not closed.wait(POLL_SECONDS) and session.has_editor():
            pass
        streams.flush()
        return session.exit_status
    except KeyboardInterrupt:
        return 130
    finally:
        gc.freeze()  # Or Python would take every tree apart on its way out.


def _claim_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """Private copies of both, so that a stray `print` goes to the log and not to the editor."""
    reader, writer = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return reader, writer

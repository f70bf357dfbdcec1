"""What the worker calls in Python. `files.ts` says why a missing file arrives as a signal."""

import logging
import marshal
import os
import signal
import sys
from collections.abc import Awaitable, Callable, Iterable
from pathlib import Path
from typing import NoReturn
from zipimport import zipimporter

from pyodide.ffi import run_sync

# To the editor this folder is a scheme, which `bundledFiles.ts` serves.
_UNPACKED = Path("/qls-bundled:")


def install() -> None:
    """Unpacks what `scripts/pack_library.py` has set apart."""
    archive = next(entry for entry in sys.path if entry.endswith(".zip"))
    _UNPACKED.mkdir()
    for name, data in marshal.loads(zipimporter(archive).get_data("unpacked")).items():
        if name.endswith("/"):
            (_UNPACKED / name).mkdir()
        else:
            (_UNPACKED / name).write_bytes(data)
    # In place of the working folder, which may be the user's and must not supply modules.
    sys.path[sys.path.index("")] = str(_UNPACKED)


def serve(
    send: Callable[[str], None],
    waiting: Callable[[], Iterable[str]] | None,
    pause: Callable[[], Awaitable[None]] | None = None,
) -> object:
    from qls.lsp.hosted import HostedServer
    from qls.syntax.parser import parse

    def after_pause() -> Iterable[str]:
        run_sync(pause())
        return waiting()

    # This raises the recursion limit. Pyodide forgets a rise that is made once it has suspended.
    parse("")
    logging.basicConfig(format="%(levelname)s %(message)s", level=logging.WARNING)
    server = HostedServer(send, after_pause if pause else waiting)
    signal.signal(signal.SIGUSR1, lambda *_: server.session.worker.miss_file())
    return server


def run(folder: str, arguments: Iterable[str]) -> bool:
    """False if the command must start again, once a file has come. It reads before it prints."""
    from qls.cli.main import main

    signal.signal(signal.SIGUSR1, _miss_file)
    try:
        os.chdir(folder)
        main(list(arguments))
    except _MissingFile:
        return False
    except SystemExit:  # argparse has said what is wrong with the arguments.
        pass
    return True


def _miss_file(*_: object) -> NoReturn:
    raise _MissingFile


class _MissingFile(BaseException):
    pass

"""What the worker calls in Python. `files.ts` says why a missing file arrives as a signal."""

import logging
import os
import signal
import sys
from collections.abc import Callable, Iterable
from typing import NoReturn

# The working folder may be the user's, and must not supply modules.
sys.path.remove("")


def serve(send: Callable[[str], None], waiting: Callable[[], Iterable[str]] | None) -> object:
    from qls.lsp.hosted import HostedServer

    logging.basicConfig(format="%(levelname)s %(message)s", level=logging.WARNING)
    server = HostedServer(send, waiting)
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

"""Where a command's product goes."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from qls.base.files import printable_path, write_atomically
from qls.cli.errors import CommandError


def output_path(name: str) -> Path | None:
    """None stands for standard output."""
    return None if name == "-" else Path(name)


def write_output(path: Path | None, data: bytes, inputs: Iterable[Path | None] = ()) -> None:
    """As bytes, so that a redirected file keeps its encoding whatever the console's code page."""
    if path is None:
        sys.stdout.buffer.write(data)
        return
    name = printable_path(path)
    for one in filter(None, inputs):
        with suppress(OSError):
            if os.path.samefile(path, one):
                raise CommandError(f"{name} is an input, and would be overwritten")
    try:
        write_atomically(path, data)
    except OSError as error:
        raise CommandError(f"{name} cannot be written: {error.strerror or error}") from None

"""Reads the file that a user names. Every command refuses a file in these same words."""

from __future__ import annotations

import os
import shlex
import sys
from collections.abc import Callable
from itertools import count
from pathlib import Path

from qls.api.unpacking import unpacked
from qls.base.files import SourceText, UnreadableError, decode, printable_path, read_source
from qls.base.limits import MAX_FILE_BYTES, LimitError
from qls.formats.interface import Analyzer, Format, InputFile, Options
from qls.formats.registry import GRAPH, QLS, detect

# What `-` stands for. It is compared by identity, so that no real file is taken for it.
STDIN = Path("<stdin>")

_Unpack = Callable[[bytes, str], bytes]


class Refused(Exception):
    """`code` is an error code. The message names the file."""

    def __init__(self, code: str, message: str, help: str = "") -> None:
        super().__init__(f"{message}\nhelp: {help}" if help else message)
        self.code = code
        self.message = message
        self.help = help


def read_input(path: Path, default: Format = QLS) -> InputFile:
    """Raises `Refused`. `default` is the format of a file that none recognises."""
    text = read_text(path, unpacked).text
    return InputFile(path, text, detect(path, text, default))


def text_if_readable(path: Path) -> str | None:
    try:
        return read_text(path, unpacked).text
    except Refused:
        return None


def read_text(path: Path, unpack: _Unpack = lambda data, _: data) -> SourceText:
    """Raises `Refused`. A command that writes the file back must not unpack it."""
    try:
        return _read_standard_input(unpack) if path is STDIN else read_source(path, unpack=unpack)
    except UnreadableError as error:
        raise Refused("unreadable", error.message) from None
    except LimitError as error:
        raise Refused("limit", error.message) from None


def new_analyzer(file: InputFile, options: Options) -> Analyzer:
    """Raises `Refused` for a format that cannot be checked."""
    if file.format.new_analyzer is None:
        raise wrong_kind(file)
    return file.format.new_analyzer(options)


def require_q_ls(file: InputFile) -> None:
    if file.format is not QLS:
        raise wrong_kind(file)


def wrong_kind(file: InputFile) -> Refused:
    name = "-" if file.path is STDIN else _as_argument(file.path)
    help = f"translate it first: `qls import {name} -o {_as_argument(_unused_name(file.path))}`"
    if file.format.translate is None:
        help = ""
    if file.format is GRAPH:
        help = f"name a program, and pass this with `--arch{'' if name == '-' else ' ' + name}`"
    message = f"{printable_path(file.path)} is {file.format.description}, not {QLS.description}"
    return Refused("unreadable", message, help)


def _unused_name(path: Path) -> Path:
    """So that following a hint overwrites nothing."""
    stem = "imported" if path is STDIN else path.stem
    names = (path.with_name(f"{stem}{f'-{n}' if n > 1 else ''}.qls") for n in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _as_argument(path: Path) -> str:
    name = printable_path(path)
    if os.name == "nt":
        return f'"{name}"' if " " in name else name
    return shlex.quote(name)


def _read_standard_input(unpack: _Unpack) -> SourceText:
    if sys.stdin is None:
        raise UnreadableError("standard input is closed")
    data = bytearray()
    try:
        while len(data) <= MAX_FILE_BYTES and (chunk := sys.stdin.buffer.read(2**20)):
            data += chunk
        if len(data) > MAX_FILE_BYTES:
            raise LimitError(f"{STDIN} is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB")
        return decode(unpack(bytes(data), str(STDIN)), str(STDIN))
    except OSError as error:
        raise UnreadableError(f"{STDIN} cannot be read: {error.strerror or error}") from None
    except MemoryError:
        raise LimitError(f"{STDIN} does not fit in memory") from None

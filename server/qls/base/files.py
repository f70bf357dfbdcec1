"""Text files as people save them: read, decoded, and written back the same way."""

from __future__ import annotations

import codecs
import os
import stat
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from qls.base.limits import MAX_FILE_BYTES, LimitError

# UTF-32 comes first, since its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAMPLE_BYTES = 2**16
_LONGEST_PATH = 200
# Control characters that text does not hold. Tabs, line and page ends, Ctrl-Z and Esc may occur.
_BINARY_CHARACTERS = frozenset(map(chr, [*range(9), *range(14, 26), *range(28, 32)]))


class UnreadableError(Exception):
    """A file could not be read as text."""

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.message = message


class SourceText(NamedTuple):
    """A file's text, without its byte-order mark and with its line ends as they were."""

    text: str
    encoding: str = "utf-8"
    byte_order_mark: bytes = b""

    def encode(self, new_text: str) -> bytes:
        """`new_text` as this file was saved, or in UTF-8 if its code page cannot hold it."""
        if self.encoding.startswith("utf"):
            return self.byte_order_mark + new_text.encode(self.encoding)
        from qls.base.code_pages import encode_code_page

        try:
            return encode_code_page(new_text, self.encoding)
        except UnicodeEncodeError:
            return new_text.encode()


def read_source(
    path: Path,
    max_bytes: int = MAX_FILE_BYTES,
    unpack: Callable[[bytes, str], bytes] = lambda data, _: data,
) -> SourceText:
    """Raises `UnreadableError`, or `LimitError` for a file of more than `max_bytes`."""
    name = printable_path(path)
    try:
        return decode(unpack(_read_bytes(path, name, max_bytes), name), name)
    except FileNotFoundError:
        raise UnreadableError(f"{name} does not exist") from None
    except OSError as error:
        raise UnreadableError(f"{name} cannot be read: {error.strerror or error}") from None
    except ValueError:
        raise UnreadableError(f"{name} is not a valid file name") from None
    except MemoryError:
        raise LimitError(f"{name} does not fit in memory") from None


def decode(data: bytes, name: str = "the file") -> SourceText:
    """Raises `UnreadableError` unless `data` is text. `name` is for the message."""
    source = _decode_marked(data, name) or _decode_unmarked(data)
    if source is None or "\0" in source.text:
        raise UnreadableError(f"{name} is a binary file, not text")
    return source


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file, or the one it links to, whole or not at all. Raises `OSError`."""
    try:
        old = os.stat(path)
    except FileNotFoundError:
        old = None
    if old is not None and not stat.S_ISREG(old.st_mode):
        # A pipe or a device must be written to, never replaced.
        path.write_bytes(data)
        return
    if old is not None:
        # Renaming would get round a read-only file's protection.
        os.close(os.open(path, os.O_WRONLY))
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".qls-{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            if old is not None:
                _copy_permissions(old, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def printable(text: str, limit: int = 40) -> str:
    """A user's text for a message: at most `limit` characters, with invisible ones escaped."""
    if len(text) <= limit and text.isprintable():
        return text
    pieces = [
        character if character.isprintable() else character.encode("unicode_escape").decode()
        for character in text[: limit + 1]
    ]
    if sum(map(len, pieces)) <= limit:
        return "".join(pieces)
    while pieces and sum(map(len, pieces)) + len("...") > limit:
        pieces.pop()
    return "".join(pieces) + "..."


def printable_path(path: Path) -> str:
    """A path for a message. A long one keeps its end, which names the file."""
    text = str(path)
    if len(text) > _LONGEST_PATH:
        text = "..." + text[len("...") - _LONGEST_PATH :]
    return printable(text, limit=2 * _LONGEST_PATH)  # Escapes need room too.


def _read_bytes(path: Path, name: str, max_bytes: int) -> bytes:
    # Opening a device can have effects, so look first. The file may change between the look and
    # the opening, so open without blocking and look again.
    _require_ordinary_file(os.stat(path), name)
    with open(path, "rb", opener=_open_without_blocking) as file:
        status = os.fstat(file.fileno())
        _require_ordinary_file(status, name)
        size = status.st_size
        chunks: list[bytes] = []
        total = 0
        # A growing or virtual file holds more than its stated size.
        while max(size, total) <= max_bytes:
            chunk = file.read(max(size - total, _SAMPLE_BYTES))
            if not chunk:
                return b"".join(chunks)
            chunks.append(chunk)
            total += len(chunk)
    limit = f"{max_bytes // 2**20} MiB" if max_bytes % 2**20 == 0 else f"{max_bytes:,} bytes"
    raise LimitError(f"{name} is larger than the limit of {limit}")


def _open_without_blocking(path: str, flags: int) -> int:
    return os.open(path, flags | getattr(os, "O_NONBLOCK", 0))


def _require_ordinary_file(status: os.stat_result, name: str) -> None:
    if not stat.S_ISREG(status.st_mode):
        kinds = {stat.S_IFDIR: "folder", stat.S_IFIFO: "pipe", stat.S_IFSOCK: "socket"}
        kind = kinds.get(stat.S_IFMT(status.st_mode), "device")
        raise UnreadableError(f"{name} is a {kind}, not a file")


def _copy_permissions(old: os.stat_result, draft: Path) -> None:
    if hasattr(os, "chown"):
        with suppress(OSError):  # Only a privileged user may give a file away.
            os.chown(draft, old.st_uid, old.st_gid)
    os.chmod(draft, stat.S_IMODE(old.st_mode))


def _decode_marked(data: bytes, name: str) -> SourceText | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            body = memoryview(data)[len(mark) :]
            try:
                return SourceText(str(body, encoding), encoding, mark)
            except UnicodeDecodeError as error:
                before = str(body[: error.start], encoding)
                line = 1 + before.count("\n") + before.count("\r") - before.count("\r\n")
                raise UnreadableError(
                    f"{name} is marked as {encoding.upper()}, but line {line} is not; "
                    "save it again as UTF-8"
                ) from None
    return None


def _decode_unmarked(data: bytes) -> SourceText | None:
    if b"\0" in data:
        return _decode_wide(data)
    with suppress(UnicodeDecodeError):
        return SourceText(data.decode())
    return _decode_code_page(data)


def _decode_wide(data: bytes) -> SourceText | None:
    """UTF-16 with no mark shows its byte order by the zero half of each ASCII character."""
    sample = data[:_SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) * 10 < len(sample) // 2:
        return None
    encoding = "utf-16-be" if even > odd else "utf-16-le"
    with suppress(UnicodeDecodeError):
        if _BINARY_CHARACTERS.isdisjoint(sample.decode(encoding, "ignore")):
            return SourceText(data.decode(encoding), encoding)
    return None


def _decode_code_page(data: bytes) -> SourceText | None:
    if not _BINARY_CHARACTERS.isdisjoint(data[:_SAMPLE_BYTES].decode("latin-1")):
        return None
    from qls.base.code_pages import decode_code_page

    return SourceText(*decode_code_page(data))

"""Graphs from disk or from the editor, kept for as long as they are unchanged."""

from __future__ import annotations

import os
from _thread import allocate_lock
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from qls.arch.errors import ArchError
from qls.arch.formats import parse_graph
from qls.arch.graph import Architecture, Lattice
from qls.files import UnreadableError, read_source
from qls.limits import MAX_GRAPH_FILE_BYTES, MAX_LOCATIONS, LimitError

MAX_CACHED_GRAPHS = 16

_Key = Path | tuple[int, int]


class GraphLoader:
    """Returns the same object for an unchanged graph, so results computed for it stay valid.

    `open_text` gives a file's text if the editor has it open, and None if not.
    """

    def __init__(self, open_text: Callable[[Path], str | None] | None = None) -> None:
        self._open_text = open_text
        self._entries: dict[_Key, _Entry] = {}  # the least recently used comes first
        self._lock = allocate_lock()

    def load(self, path: Path) -> Architecture:
        """Raises `ArchError` or `LimitError`."""
        text = self._open_text(path) if self._open_text else None
        version = _disk_version(path) if text is None else text
        return self._get(path.absolute(), version, lambda: _read(path, text))

    def grid(self, width: int, height: int) -> Architecture:
        """Raises `ArchError` or `LimitError`."""
        return self._get((width, height), None, lambda: _grid(width, height))

    def exists(self, path: Path) -> bool:
        """A broken link exists, so that it is reported and not passed over."""
        return os.path.lexists(path) or bool(self._open_text and self._open_text(path) is not None)

    def forget(self, path: Path) -> None:
        with self._lock:
            self._entries.pop(path.absolute(), None)

    def _get(self, key: _Key, version: object, build: Callable[[], Architecture]) -> Architecture:
        with self._lock:
            entry = self._entries.pop(key, None)
            if entry is None or entry.version != version:
                try:
                    entry = _Entry(version, build())
                except (ArchError, LimitError) as error:
                    entry = _Entry(version, _detached(error))
            self._entries[key] = entry
            self._evict()
        if isinstance(entry.result, Exception):
            raise _detached(entry.result)
        return entry.result

    def _evict(self) -> None:
        entries = self._entries
        while len(entries) > MAX_CACHED_GRAPHS or (
            sum(entry.size for entry in entries.values()) > 2 * MAX_LOCATIONS
        ):
            del entries[next(iter(entries))]


class _Entry(NamedTuple):
    version: object
    result: Architecture | ArchError | LimitError

    @property
    def size(self) -> int:
        return self.result.size if isinstance(self.result, Architecture) else 0


def _disk_version(path: Path) -> tuple[int, ...] | None:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _read(path: Path, open_text: str | None) -> Architecture:
    if open_text is not None:
        return parse_graph(open_text, path)
    try:
        return parse_graph(read_source(path, MAX_GRAPH_FILE_BYTES).text, path)
    except UnreadableError as error:
        raise ArchError(f"the graph {error.message}", path) from None


def _grid(width: int, height: int) -> Lattice:
    if max(width, height) >= 10**18:
        # Python refuses to print a very long number.
        raise LimitError(f"the grid has more than the limit of {MAX_LOCATIONS:,} locations")
    if width < 1 or height < 1:
        problem = f"grid({width}, {height}) has no locations"
        raise ArchError(problem, hint="the width and the height must be at least 1")
    return Lattice(width, height)


def _detached(error: ArchError | LimitError) -> ArchError | LimitError:
    """A copy with no traceback, which would keep the file's text alive and grow at each raise."""
    copy = type(error)(*error.args)
    vars(copy).update(vars(error))
    return copy

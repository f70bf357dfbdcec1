"""Graphs and libraries from disk or from the editor, kept for as long as they are unchanged."""

from __future__ import annotations

import copy
import os
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from threading import Lock
from typing import NamedTuple

from qls.arch.confinement import is_within
from qls.arch.errors import ArchError
from qls.arch.formats.detection import parse_graph
from qls.arch.graph import Architecture, Lattice
from qls.base.files import UnreadableError, printable_path, read_source
from qls.base.limits import MAX_GRAPH_FILE_BYTES, MAX_LOCATIONS, LimitError

MAX_CACHED_GRAPHS = 16
# File times are coarse: a file that is saved twice within one tick keeps its time.
_CLOCK_TICK_NS = 50_000_000
_WHOLE_SECOND_TICK_NS = 2_000_000_000

_Failure = ArchError | LimitError


class FileText(NamedTuple):
    text: str
    stamp: tuple[int, ...] | None = None


class GraphLoader:
    """Returns the same object for an unchanged graph, so results computed for it stay valid.

    `open_text` gives a file's text if the editor has it open, and None if not.
    """

    def __init__(self, open_text: Callable[[Path], str | None] | None = None) -> None:
        self._open_text = open_text or (lambda _: None)
        # The least recently used comes first.
        self._entries: dict[Path | tuple[int, int], _Entry] = {}
        self._lock = Lock()
        self._folders: Sequence[Path] | None = None

    def within(self, folders: Sequence[Path] | None) -> GraphLoader:
        """A loader with the same cache that touches nothing outside `folders`, if given."""
        confined = copy.copy(self)
        confined._folders = folders
        return confined

    def with_own_cache(self) -> GraphLoader:
        twin = copy.copy(self)
        twin._entries = {}
        return twin

    def allows(self, path: Path) -> bool:
        return self._folders is None or is_within(path, self._folders)

    def require_allowed(self, path: Path) -> None:
        if not self.allows(path):
            raise ArchError(
                f"the graph {printable_path(path)} is not read, "
                "because it leads out of a workspace that is not trusted",
                hint="copy the graph into the workspace, or trust the workspace",
            )

    def load(self, path: Path) -> Architecture:
        """Raises `ArchError` or `LimitError`."""
        self.require_allowed(path)
        key = path.absolute()
        text = self._unsaved_text(path)
        with self._lock:
            return self._keep(key, _refresh(self._entries.pop(key, None), path, text))

    def read_text(self, path: Path, last: FileText | None = None) -> FileText:
        """A library's text. Raises `UnreadableError` or `LimitError`."""
        if not self.allows(path):
            raise UnreadableError(f"{printable_path(path)} is outside the trusted workspace")
        if (text := self._unsaved_text(path)) is not None:
            return FileText(text)
        stamp = _stamp(path)
        if last and stamp and last.stamp == stamp:
            return last
        return FileText(read_source(path).text, stamp)

    def grid(self, width: int, height: int) -> Architecture:
        """Raises `ArchError` or `LimitError`."""
        key = (width, height)
        with self._lock:
            old = self._entries.pop(key, None)
            return self._keep(key, old or _Entry(_grid(width, height)))

    def exists(self, path: Path) -> bool:
        """A broken link or a forbidden path exists, so that it is reported, not passed over."""
        return not self.allows(path) or os.path.lexists(path) or self._open_text(path) is not None

    def text_of(self, path: Path) -> str:
        """What the last `load` of a file read, if that is still kept."""
        entry = self._entries.get(path.absolute())
        return (entry and entry.text) or ""

    def forget(self, path: Path) -> None:
        with self._lock:
            self._entries.pop(path.absolute(), None)

    def _unsaved_text(self, path: Path) -> str | None:
        text = self._open_text(path)
        if text is None and os.path.islink(path):
            return self._open_text(Path(os.path.realpath(path)))
        return text

    def _keep(self, key: Path | tuple[int, int], entry: _Entry) -> Architecture:
        entries = self._entries
        entries[key] = entry
        while len(entries) > 1 and (
            len(entries) > MAX_CACHED_GRAPHS or sum(kept.share for kept in entries.values()) > 1
        ):
            del entries[next(iter(entries))]
        if isinstance(entry.result, Exception):
            raise _detached(entry.result)
        return entry.result


class _Entry(NamedTuple):
    result: Architecture | _Failure
    text: str | None = None
    stamp: tuple[int, ...] | None = None

    @property
    def share(self) -> float:
        """Of the cache, which has room for one graph of the greatest size."""
        size = self.result.size if isinstance(self.result, Architecture) else 0
        return max(size / MAX_LOCATIONS, len(self.text or "") / MAX_GRAPH_FILE_BYTES)


def _refresh(old: _Entry | None, path: Path, text: str | None) -> _Entry:
    stamp = _stamp(path) if text is None else None
    if old and stamp and old.stamp == stamp:
        return old
    try:
        if text is None:
            text = read_source(path, MAX_GRAPH_FILE_BYTES).text
        result = old.result if old and old.text == text else parse_graph(text, path)
    except UnreadableError as error:
        result = ArchError(f"the graph {error.message}", path)
    except (ArchError, LimitError) as error:
        result = _detached(error)
    return _Entry(result, text, stamp)


def _stamp(path: Path) -> tuple[int, ...] | None:
    """Changes when the file does. None if it is missing, or too new for that to be sure."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    tick = _CLOCK_TICK_NS if status.st_mtime_ns % 10**9 else _WHOLE_SECOND_TICK_NS
    now = time.time_ns()
    if min(abs(now - status.st_mtime_ns), abs(now - status.st_ctime_ns)) < tick:
        return None
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _grid(width: int, height: int) -> Lattice:
    # Python refuses to print a very long number.
    description = f"grid({width}, {height})" if abs(width) + abs(height) < 10**18 else "the grid"
    if width < 1 or height < 1:
        hint = "the width and the height must be at least 1"
        raise ArchError(f"{description} has no locations", hint=hint)
    return Lattice(width, height, description=description)


def _detached(error: _Failure) -> _Failure:
    """A copy with no traceback, which would keep the reader's data alive and grow at each raise."""
    twin = type(error)(*error.args)
    vars(twin).update(vars(error))
    return twin

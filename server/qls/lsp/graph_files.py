"""The graphs and libraries that programs have consulted, and whether they have changed since."""

import os
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from qls.arch.confinement import is_within
from qls.arch.resolve import GraphLoader
from qls.lsp.documents import Documents
from qls.lsp.uris import file_key

Stamp = tuple[int, ...] | None


class GraphFiles:
    """Safe to use from any thread."""

    def __init__(self, documents: Documents, reach: Callable[[Path], list[Path] | None]) -> None:
        self.loader = GraphLoader(self._open_text)
        # Counts the changes seen so far.
        self.changes = 0
        self._documents = documents
        self._reach = reach
        self._lock = threading.Lock()
        self._known: dict[Path, _Known] = {}

    def keep_only(self, paths: set[Path]) -> dict[Path, str]:
        """Follows these paths, drops the graphs of all others, and returns their file keys."""
        keys = {path: self._follow(path).file for path in paths}
        with self._lock:
            unused = self._known.keys() - paths
            for path in unused:
                del self._known[path]
        for path in unused:
            self.loader.forget(path)
        return keys

    def touch(self, file: str) -> set[Path]:
        """Records a change to the file with this key, and returns the paths that lead to it."""
        with self._lock:
            paths = {path for path, known in self._known.items() if known.file == file}
            self.changes += len(paths)
        return paths

    def poll(self) -> set[Path]:
        """Records the changes on disk, and returns their paths."""
        with self._lock:
            before = dict(self._known)
        after = {path: self._look_at(path) for path in before}
        changed = {path for path in before if before[path] != after[path]}
        with self._lock:
            self._known.update({path: after[path] for path in changed & self._known.keys()})
            self.changes += len(changed)
        return changed

    def _open_text(self, path: Path) -> str | None:
        # Followed before it is read, so that no change falls between the two.
        document = self._documents.at_file(self._follow(path).file)
        return document.snapshot().text if document else None

    def _follow(self, path: Path) -> "_Known":
        known = self._known.get(path) or self._look_at(path)
        with self._lock:
            return self._known.setdefault(path, known)

    def _look_at(self, path: Path) -> "_Known":
        # It may have become a link since it was allowed.
        if (reach := self._reach(path)) is not None and not is_within(path, reach):
            return _Known("", None)
        return _Known(file_key(path), stamp_of(path))


@dataclass(frozen=True)
class _Known:
    file: str
    stamp: Stamp


def stamp_of(path: Path) -> Stamp:
    """It changes when the file does."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino

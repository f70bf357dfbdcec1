"""The documents that are open in the editor."""

import threading
import weakref
from collections.abc import Iterator
from dataclasses import dataclass

from lsprotocol import types

from qls.base.text import Text
from qls.lsp.buffer import TextBuffer
from qls.lsp.languages import program_language
from qls.lsp.marks import Mark, edit_between
from qls.lsp.uris import file_key, path_of, uri_key


class Documents:
    """Safe to use from any thread. Hold `lock` to act on a document before it changes again."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self._open: dict[str, Document] = {}

    def __iter__(self) -> Iterator["Document"]:
        with self.lock:
            return iter(list(self._open.values()))

    def get(self, uri: str) -> "Document | None":
        return self._open.get(uri_key(uri))

    def at_file(self, key: str) -> "Document | None":
        return next((document for document in self if document.file == key), None)

    def open(self, item: types.TextDocumentItem, encoding: str) -> "Document":
        document = Document(item, encoding, self.lock)
        with self.lock:
            self._open[uri_key(item.uri)] = document
        return document

    def close(self, uri: str) -> "Document | None":
        with self.lock:
            return self._open.pop(uri_key(uri), None)


class Document:
    def __init__(self, item: types.TextDocumentItem, encoding: str, lock: threading.RLock) -> None:
        # As the client spelt it, which is how it will recognise it.
        self.uri = item.uri
        self.path = path_of(item.uri)
        self.file = file_key(self.path) if self.path else None
        self.language = program_language(item.language_id, self.path, item.text)
        # Each moves with the text for as long as its request holds on to it.
        self.marks: weakref.WeakSet[Mark] = weakref.WeakSet()
        self._encoding = encoding
        self._lock = lock
        self._version = item.version
        self._buffer = TextBuffer(item.text, encoding)
        self._snapshot: Snapshot | None = None

    def change(self, params: types.DidChangeTextDocumentParams) -> None:
        with self._lock:
            self._snapshot = None
            self._version = params.text_document.version
            for change in params.content_changes:
                if self.marks:
                    self._move_marks(change)
                self._buffer.apply(change)

    def _move_marks(self, change: types.TextDocumentContentChangeEvent) -> None:
        if isinstance(change, types.TextDocumentContentChangeWholeDocument):
            edit = edit_between(self._buffer.text(), change.text, self._encoding)
        else:
            edit = types.TextEdit(change.range, change.text)
        for mark in self.marks:
            mark.move(edit, self._encoding)

    def snapshot(self) -> "Snapshot":
        """The same object until the next change."""
        with self._lock:
            if self._snapshot is None:
                self._snapshot = Snapshot(self._version, self._buffer.source)
            return self._snapshot


@dataclass(frozen=True, eq=False)
class Snapshot:
    version: int
    source: Text

    @property
    def text(self) -> str:
        return str(self.source)

"""Keeps the diagnostics of the programs that are not open up to date, in the worker's idle time."""

import logging
import os
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lsprotocol import types

from qls.arch.confinement import is_within
from qls.arch.graph import Architecture
from qls.arch.loader import FileText
from qls.arch.resolve import ArchResolver, GraphLoader
from qls.base.files import UnreadableError, read_source
from qls.base.limits import LimitError
from qls.lsp import reports
from qls.lsp.client import Client
from qls.lsp.documents import Document, Documents
from qls.lsp.graph_files import Stamp, stamp_of
from qls.lsp.languages import ANALYZERS, saved_language
from qls.lsp.positions import Positions
from qls.lsp.settings import Settings
from qls.lsp.uris import file_key, uri_of
from qls.lsp.worker import Worker
from qls.lsp.workspace_files import programs_under

log = logging.getLogger(__name__)

# These bound the memory, and the steps that cannot be interrupted, such as reading a graph.
MOST_PROGRAM_BYTES = 2**20
MOST_GRAPH_BYTES = 2**18
MOST_LOCATIONS = 100_000
# Longer than the pause that the garbage collector waits for.
SWEEP_SECONDS = 3.0
# Looking for changes unasked takes at most this share of the time.
SWEEP_SHARE = 0.02


class WorkspaceChecker:
    """A sweep goes through the workspace, and checks each program whose inputs have changed.

    One program is analysed at a time, and only the stamps of its inputs are kept.
    """

    def __init__(
        self, client: Client, documents: Documents, worker: Worker, settings: Settings
    ) -> None:
        self._client = client
        self._documents = documents
        self._worker = worker
        self._settings = settings
        # Its own, so that it never pushes out the graph of an open program.
        self._loader = _SmallGraphs(self._open_text)
        self._checked: dict[Path, _Inputs] = {}
        # The programs for which the editor may hold diagnostics from here.
        self._shown: set[Path] = set()
        self._graphs_read: dict[Path, _GraphStamp] = {}
        # The keys of the graphs and libraries that any check has read.
        self._files_read: set[str] = set()
        self._sweep: Iterator[Path | None] | None = None
        # The program in hand. Its analyzer keeps what it had finished when it was interrupted.
        self._current: tuple[Path, Any] | None = None
        self._is_due = self._is_busy = False
        self._looking_seconds = 0.0
        self._next_sweep = float("inf")

    def refresh(self) -> None:
        with self._documents.lock:
            self._is_due = True
            if not self._is_busy:
                self._is_busy = True
                self._worker.submit_idle(self._work)

    def poll(self) -> None:
        """Some clients have no file watchers, and a graph file may have any name."""
        if not self._is_busy and time.monotonic() > self._next_sweep:
            self.refresh()

    def opened(self, document: Document) -> None:
        """From now on the document's own checks replace what was published."""
        if document.path in self._shown and document.uri != uri_of(document.path):
            self._publish(document.path, [])
        self.changed(document)

    def changed(self, document: Document) -> None:
        # It may be a graph, or a library of a program that is not open.
        if document.language is None or document.file in self._files_read:
            self.refresh()

    def closed(self, document: Document) -> None:
        if document.path is not None:
            self._checked.pop(document.path, None)
        self.refresh()

    def _work(self) -> None:
        """Each program is a job of its own, so that garbage is collected between them."""
        try:
            # The arrival of a folder's list of files starts another sweep.
            with self._worker.without_waiting():
                self._current = self._current or self._next_stale()
            if self._current is not None:
                self._check(*self._current)
        except Exception:
            log.exception("the check of the workspace failed")
        with self._documents.lock:
            self._current = None
            self._is_busy = self._is_due or self._sweep is not None
            if self._is_busy:
                self._worker.submit_idle(self._work)

    def _next_stale(self) -> tuple[Path, Any] | None:
        if self._sweep is None:
            self._is_due, self._looking_seconds = False, 0.0
            self._sweep = self._stale_programs()
        started = time.monotonic()
        try:
            for path in self._sweep:
                if path is not None and (language := saved_language(path)):
                    return path, ANALYZERS[language]()
                self._worker.checkpoint()
        finally:
            self._looking_seconds += time.monotonic() - started
        self._sweep = None
        pause = max(SWEEP_SECONDS, self._looking_seconds / SWEEP_SHARE)
        self._next_sweep = time.monotonic() + pause
        return None

    def _stale_programs(self) -> Iterator[Path | None]:
        """Yields None wherever the sweep may pause."""
        settings, present = self._settings, set()
        folders = settings.folders() if settings.checks_workspace else []
        for path in programs_under(folders, ANALYZERS, settings.is_trusted):
            if path is not None:
                present.add(path)
            yield path if path and not self._is_open(path) and self._is_stale(path) else None
        with self._documents.lock:
            self._checked = {path: old for path, old in self._checked.items() if path in present}
            for path in self._shown - present:
                if not self._is_open(path):
                    self._publish(path, [])

    def _is_stale(self, path: Path) -> bool:
        old = self._checked.get(path)
        return old is None or old != self._inputs(
            path, {graph: self._graph_stamp(graph) for graph in old.graphs}
        )

    def _inputs(self, path: Path, graphs: dict[Path, "_GraphStamp"]) -> "_Inputs":
        return _Inputs(
            stamp_of(path), self._settings.arch(path), self._settings.reach(path), graphs
        )

    def _check(self, path: Path, analyzer: Any) -> None:
        # Each input is stamped before it is read, so that no change falls between the two.
        self._graphs_read = {}
        inputs = self._inputs(path, self._graphs_read)
        try:
            text = read_source(path, MOST_PROGRAM_BYTES).text
            resolver = ArchResolver(path, None, inputs.setting, self._loader.within(inputs.reach))
            analysis = analyzer.analyze(text, resolver, lambda _: self._worker.checkpoint())
            positions = Positions(uri_of(path), None, analysis.lines, self._client.encoding)
            self._worker.checkpoint()
            report = reports.of_program(analysis, positions)
        except UnreadableError as error:
            report = reports.of_unchecked(error.message) if inputs.stamp else reports.Report([])
        except (LimitError, _LargeGraph):
            report = reports.of_unchecked(
                "it, its graph or a library is large; open it to check it"
            )
        except Exception as error:
            log.exception("the analysis of %s failed", path)
            report = reports.of_fault(repr(error))
        with self._documents.lock:
            if not self._is_open(path):
                self._checked[path] = inputs
                self._publish(path, report.diagnostics)

    def _publish(self, path: Path, diagnostics: list[types.Diagnostic]) -> None:
        if diagnostics or path in self._shown:
            (self._shown.add if diagnostics else self._shown.discard)(path)
            fitted = reports.fitted(diagnostics, self._client, uri_of(path))
            params = types.PublishDiagnosticsParams(uri_of(path), fitted)
            self._client.connection.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

    def _is_open(self, path: Path) -> bool:
        return self._documents.get(uri_of(path)) is not None

    def _open_text(self, graph: Path) -> str | None:
        self._graphs_read.setdefault(graph, self._graph_stamp(graph))
        self._files_read.add(file_key(graph))
        document = self._documents.at_file(file_key(graph))
        text = document.snapshot().text if document else None
        if len(text or "") > MOST_GRAPH_BYTES:
            raise _LargeGraph
        return text

    def _graph_stamp(self, graph: Path) -> "_GraphStamp":
        reach = self._settings.reach(graph)
        if reach is not None and not is_within(graph, reach):
            return None
        document = self._documents.at_file(file_key(graph))
        return hash(document.snapshot().text) if document else stamp_of(graph)


# The hash of its text, if the editor has it open.
_GraphStamp = Stamp | int


@dataclass(frozen=True)
class _Inputs:
    stamp: Stamp
    setting: str | None
    reach: list[Path] | None
    graphs: dict[Path, _GraphStamp]


class _LargeGraph(Exception):
    """Not a `LimitError`, which would be reported as the program's own."""


class _SmallGraphs(GraphLoader):
    def load(self, path: Path) -> Architecture:
        self.require_allowed(path)
        self._open_text(path)  # So that it is stamped, and a smaller one is noticed.
        if os.path.isfile(path) and os.path.getsize(path) > MOST_GRAPH_BYTES:
            raise _LargeGraph
        return super().load(path)

    def read_text(self, path: Path, last: FileText | None = None) -> FileText:
        if self.allows(path):
            self._open_text(path)
            if os.path.isfile(path) and os.path.getsize(path) > MOST_PROGRAM_BYTES:
                raise _LargeGraph
        return super().read_text(path, last)

    def grid(self, width: int, height: int) -> Architecture:
        grid = super().grid(width, height)
        if grid.size > MOST_LOCATIONS:
            raise _LargeGraph
        return grid

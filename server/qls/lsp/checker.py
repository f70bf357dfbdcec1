"""Keeps the diagnostics of every open program and graph file up to date."""

import logging
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from pathlib import Path

from lsprotocol import types

from qls.analysis.document import Analysis
from qls.arch.resolve import ArchResolver
from qls.base.lines import LineIndex
from qls.formats.interface import ForeignAnalysis
from qls.lsp import reports
from qls.lsp.client import Client
from qls.lsp.documents import Document, Documents, Snapshot
from qls.lsp.graph_files import GraphFiles
from qls.lsp.languages import is_named_as_graph
from qls.lsp.positions import Positions
from qls.lsp.program import AnalysisFault, Program
from qls.lsp.settings import Settings
from qls.lsp.worker import Job, Worker

log = logging.getLogger(__name__)


class Checker:
    """Each change cancels the document's pending check and queues a new one.

    So edits coalesce with no timer. Changes are reported, and results are published, under the
    documents' lock: no result goes out for an old version or a closed file.
    """

    def __init__(
        self,
        client: Client,
        documents: Documents,
        worker: Worker,
        settings: Settings,
    ) -> None:
        # Called when the facts about a program change though its text has not.
        self.on_graph_change: list[Callable[[], None]] = []
        self._client = client
        self._documents = documents
        self._worker = worker
        self._settings = settings
        self._graph_files = GraphFiles(documents, settings.reach)
        self._programs: dict[Document, Program] = {}
        self._checks: dict[Document, Job] = {}
        self._published: set[Document] = set()
        self._consulted_files: set[str] = set()

    def opened(self, document: Document) -> None:
        if document.language is not None:
            program = self._programs[document] = Program(document, document.language, self._client)
            program.fallback = self._settings.arch(document.path)
            program.reach = self._settings.reach(document.path)
        self.changed(document)

    def changed(self, document: Document) -> None:
        self._worker.drop_background_jobs(document)
        self._schedule(document)
        self._file_changed(document)

    def closed(self, document: Document) -> None:
        self._worker.drop_background_jobs(document)
        self._checks.pop(document).cancel()
        if document in self._published:
            self._published.remove(document)
            cleared = types.PublishDiagnosticsParams(document.uri, [])
            self._client.connection.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, cleared)
        if program := self._programs.pop(document, None):
            self._worker.submit(document, program.end_progress)
            self._worker.submit(document, self._follow_graphs)
        self._file_changed(document)

    def settings_changed(self) -> None:
        with self._documents.lock:
            for program in self._programs.values():
                fallback = self._settings.arch(program.document.path)
                reach = self._settings.reach(program.document.path)
                if (fallback, reach) != (program.fallback, program.reach):
                    program.fallback, program.reach = fallback, reach
                    self._invalidate(program)

    def poll_disk(self) -> None:
        self._graphs_changed(self._graph_files.poll())

    def program(self, document: Document) -> Program | None:
        return self._programs.get(document)

    def resolver(self, program: Program) -> ArchResolver:
        loader = self._graph_files.loader.within(program.reach)
        return ArchResolver(program.document.path, fallback=program.fallback, loader=loader)

    def analysis(
        self, program: Program, snapshot: Snapshot
    ) -> tuple[Analysis | ForeignAnalysis, Positions]:
        """Runs on the worker."""
        changes, consulted = self._graph_files.changes, program.consulted
        try:
            resolver = partial(self.resolver, program)
            with self._worker.collector.keeping() if program.is_new else nullcontext():
                analysis = program.analysis(snapshot, resolver, self._worker.checkpoint)
        finally:
            if program.consulted != consulted:
                self._follow_graphs()
        # A graph that changed during the run may not yet have been known as this program's.
        if self._graph_files.changes != changes and program.consulted != consulted:
            self._invalidate(program)
        return analysis, self._positions(program.document, snapshot, analysis.lines)

    def _positions(self, document: Document, snapshot: Snapshot, lines: LineIndex) -> Positions:
        return Positions(document.uri, snapshot.version, lines, self._client.encoding)

    def _file_changed(self, document: Document) -> None:
        if document.file is not None:
            self._graphs_changed(self._graph_files.touch(document.file))

    def _graphs_changed(self, paths: set[Path]) -> None:
        with self._documents.lock:
            for program in self._programs.values():
                if not paths.isdisjoint(program.consulted):
                    self._invalidate(program)

    def _invalidate(self, program: Program) -> None:
        with self._documents.lock:
            program.surroundings += 1
            if program.document in self._programs:
                self._schedule(program.document)
                for listener in self.on_graph_change:
                    listener()

    def _follow_graphs(self) -> None:
        with self._documents.lock:
            paths = {path for program in self._programs.values() for path in program.consulted}
            graphs = {path for program in self._programs.values() for path in program.graphs}
        with self._worker.without_waiting():
            keys = self._graph_files.keep_only(paths)
        files = {keys[path] for path in graphs & paths}
        changed_role, self._consulted_files = files ^ self._consulted_files, files
        with self._documents.lock:
            for document in self._documents:
                if document.language is None and document.file in changed_role:
                    self._schedule(document)

    def _schedule(self, document: Document) -> None:
        if document in self._checks:
            self._checks[document].cancel()
        self._checks[document] = self._worker.submit(document, partial(self._check, document))

    def _check(self, document: Document) -> None:
        program = self._programs.get(document)
        if program is None and not self._is_graph(document) and document not in self._published:
            return
        snapshot = document.snapshot()
        try:
            report = self._report(document, program, snapshot)
        except AnalysisFault as fault:
            report = reports.of_fault(fault.message)
        except Exception as error:
            log.exception("the report on %s failed", document.uri)
            report = reports.of_fault(repr(error))
        diagnostics = reports.fitted(report.diagnostics, self._client, document.uri)
        params = types.PublishDiagnosticsParams(document.uri, diagnostics, snapshot.version)
        status = program and reports.status(params, report, program.graphs, program.consulted)
        with self._documents.lock:
            self._worker.stop_if_cancelled()
            self._published.add(document)
            self._client.connection.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)
            if status:
                self._client.connection.notify("qls/status", status)
            elif not self._is_graph(document):
                self._published.remove(document)

    def _report(
        self, document: Document, program: Program | None, snapshot: Snapshot
    ) -> reports.Report:
        if program is not None:
            return reports.of_program(*self.analysis(program, snapshot))
        if document.path is None or not self._is_graph(document):
            return reports.Report([])
        positions = self._positions(document, snapshot, LineIndex(snapshot.source))
        return reports.of_graph(document.path, positions)

    def _is_graph(self, document: Document) -> bool:
        named = document.path is not None and is_named_as_graph(document.path)
        return named or document.file in self._consulted_files

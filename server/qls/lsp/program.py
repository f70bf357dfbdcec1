"""An open program and its latest analysis. Only the worker analyses."""

import logging
from collections.abc import Callable
from pathlib import Path

from pygls.exceptions import JsonRpcInternalError

from qls.analysis.document import Analysis, Analyzer
from qls.arch.resolve import ArchResolver
from qls.base.effort import Checkpoint
from qls.formats.interface import ForeignAnalysis
from qls.lsp.client import Client
from qls.lsp.documents import Document, Snapshot
from qls.lsp.languages import ANALYZERS
from qls.lsp.progress import Progress

log = logging.getLogger(__name__)


class Program:
    def __init__(self, document: Document, language: str, client: Client) -> None:
        self.document = document
        # The files that it depends on, and those of them that are graphs and not libraries.
        self.consulted: list[Path] = []
        self.graphs: list[Path] = []
        # The `qls.arch` setting, as it applies to this program.
        self.fallback: str | None = None
        # The folders that its paths may lead to, or None for anywhere.
        self.reach: list[Path] | None = None
        # Counts the changes to its graph and its setting.
        self.surroundings = 0
        self.is_new = True
        self._client = client
        self._new_analyzer = ANALYZERS[language]
        self._analyzer = self._new_analyzer()
        self._latest: tuple[Snapshot, int, Analysis | ForeignAnalysis | str] | None = None
        self._progress: Progress | None = None

    def analysis(
        self,
        snapshot: Snapshot,
        new_resolver: Callable[[], ArchResolver],
        checkpoint: Checkpoint,
    ) -> Analysis | ForeignAnalysis:
        """Raises `AnalysisFault` if the analyzer fails on this version."""
        inputs = (snapshot, self.surroundings)
        if self._latest is None or self._latest[:2] != inputs:
            self._latest = None  # The run spoils it, even if it is interrupted.
            self._latest = (*inputs, self._analyze(snapshot, new_resolver, checkpoint))
        outcome = self._latest[2]
        if isinstance(outcome, str):
            raise AnalysisFault(outcome)
        return outcome

    def end_progress(self) -> None:
        if self._progress is not None:
            self._progress.end()
            self._progress = None

    def _analyze(
        self, snapshot: Snapshot, new_resolver: Callable[[], ArchResolver], checkpoint: Checkpoint
    ) -> Analysis | ForeignAnalysis | str:
        # One bar lasts through interruptions, until some version has been analysed.
        name = self.document.path.name if self.document.path else self.document.uri
        bar = self._progress = self._progress or Progress(self._client, f"Checking {name}")

        def on_progress(fraction: float) -> None:
            checkpoint()
            bar.report(fraction)

        resolver = new_resolver()
        outcome: Analysis | ForeignAnalysis | str
        try:
            if isinstance(self._analyzer, Analyzer):  # Only Q_LS is read in pieces.
                outcome = self._analyzer.analyze(snapshot.source, resolver, on_progress)
            else:
                outcome = self._analyzer.analyze(snapshot.text, resolver, on_progress)
        except Exception as error:
            log.exception("the analysis of %s failed", self.document.uri)
            self._analyzer = self._new_analyzer()  # Its state cannot be trusted now.
            outcome = repr(error)
        finally:  # An interrupted run keeps hold of its graph, so as not to read it again.
            self.graphs = list(resolver.consulted or self.graphs)
            self.consulted = [*dict.fromkeys(self.consulted + self.graphs + resolver.libraries)]
        self.graphs = list(resolver.consulted)
        self.consulted = [*self.graphs, *resolver.libraries]
        self.is_new = False
        self.end_progress()
        return outcome


class AnalysisFault(JsonRpcInternalError):
    """A bug in qls stopped the analysis. It has been logged."""

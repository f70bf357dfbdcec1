"""The outcome of a check, as the editor is told it."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from lsprotocol import types

from qls.analysis.document import Analysis
from qls.arch.errors import ArchError
from qls.arch.formats.detection import graph_errors
from qls.formats.interface import ForeignAnalysis
from qls.lsp.client import Client
from qls.lsp.explanations import page_uri
from qls.lsp.positions import Positions
from qls.lsp.uris import uri_of
from qls.reporting.diagnostic import Diagnostic
from qls.syntax.libraries import is_only_library

MAX_DIAGNOSTICS = 100
_FIRST_LINE = types.Range(types.Position(0, 0), types.Position(1, 0))


@dataclass(frozen=True)
class Report:
    diagnostics: list[types.Diagnostic]
    verdict: str = "unchecked"
    arch: str | None = None
    arch_path: Path | None = None


def of_program(analysis: Analysis | ForeignAnalysis, positions: Positions) -> Report:
    found = analysis.diagnostics(MAX_DIAGNOSTICS)
    needs_chip = not (isinstance(analysis, Analysis) and is_only_library(analysis.syntax))
    shown = [to_lsp(each, positions) for each in found if needs_chip or each.code != "no-arch"]
    if (more := analysis.diagnostic_count - len(found)) > 0 and shown:
        end = max(each.range.end for each in shown)
        problems = "1 more problem is" if more == 1 else f"{more:,} more problems are"
        message = f"{problems} not shown; `qls check` lists them all"
        severity = types.DiagnosticSeverity.Information
        shown.append(types.Diagnostic(types.Range(end, end), message, severity, source="qls"))
    if (architecture := analysis.architecture) is None:
        return Report(shown, analysis.verdict)
    return Report(shown, analysis.verdict, architecture.description, architecture.path)


def of_graph(path: Path, positions: Positions) -> Report:
    return Report([_graph_error(e, positions) for e in graph_errors(positions.lines.text, path)])


def of_fault(cause: str) -> Report:
    message = (
        f"this file is unchecked, because qls itself failed: {cause}\n"
        "help: this is a bug in qls; the server's log has the details"
    )
    severity = types.DiagnosticSeverity.Error
    return Report([types.Diagnostic(_FIRST_LINE, message, severity, source="qls")])


def of_unchecked(reason: str) -> Report:
    message, severity = f"this file is unchecked: {reason}", types.DiagnosticSeverity.Information
    return Report([types.Diagnostic(_FIRST_LINE, message, severity, source="qls")])


def fitted(diagnostics: list[types.Diagnostic], client: Client, uri: str) -> list[types.Diagnostic]:
    """With links if the client shows them, and related places in the message if it cannot."""
    has_links = client.capability("text_document.publish_diagnostics.code_description_support")
    has_related = client.capability("text_document.publish_diagnostics.related_information")
    for each in diagnostics:
        if has_links and isinstance(each.code, str):
            template = client.explanation_uri
            link = template.replace("{code}", each.code) if template else page_uri(each.code)
            each.code_description = types.CodeDescription(link) if link else None
        if not has_related and each.related_information:
            notes = (
                f"note: {_place_text(one.location, uri)}: {one.message}"
                for one in each.related_information
            )
            each.message = "\n".join([str(each.message), *notes])
            each.related_information = None
    return diagnostics


def _place_text(place: types.Location, uri: str) -> str:
    line = f"line {place.range.start.line + 1}"
    return line if place.uri == uri else f"{unquote(place.uri.rpartition('/')[2])}, {line}"


def status(
    published: types.PublishDiagnosticsParams,
    report: Report,
    graphs: Sequence[Path],
    consulted: Sequence[Path],
) -> dict[str, object]:
    """The parameters of `qls/status`. `archUri` is given for a faulty graph file too."""
    path = report.arch_path
    if report.arch is None and graphs and os.path.isfile(graphs[-1]):
        path = graphs[-1]
    return {
        "uri": published.uri,
        "version": published.version,
        "verdict": report.verdict,
        "arch": report.arch,
        "archUri": uri_of(path) if path else None,
        "consultedUris": [uri_of(each) for each in consulted],
    }


def to_lsp(diagnostic: Diagnostic, positions: Positions) -> types.Diagnostic:
    related = [
        types.DiagnosticRelatedInformation(
            positions.in_library(each.library).location(each.start, each.end), each.message
        )
        for each in diagnostic.related
    ]
    return types.Diagnostic(
        positions.range(diagnostic.start, diagnostic.end),
        _with_help(diagnostic.message, diagnostic.help),
        _SEVERITIES[diagnostic.severity],
        diagnostic.code,
        source="qls",
        related_information=related or None,
    )


_SEVERITIES = {"error": types.DiagnosticSeverity.Error, "warning": types.DiagnosticSeverity.Warning}


def _graph_error(error: ArchError, positions: Positions) -> types.Diagnostic:
    place = positions.range_on_line(error.line, error.column, error.end_column)
    message = _with_help(error.problem, error.hint)
    severity = types.DiagnosticSeverity.Error
    return types.Diagnostic(place, message, severity, "bad-arch", source="qls")


def _with_help(message: str, help_: str) -> str:
    return f"{message}\nhelp: {help_}" if help_ else message

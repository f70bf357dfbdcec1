"""Definition, references, highlights, and the links on the `arch` line and on imports."""

from pathlib import Path

from lsprotocol import types

from qls.analysis.document import Analysis
from qls.arch.formats.detection import find_location
from qls.base.files import UnreadableError
from qls.ide.names import Name, name_at
from qls.ide.navigation.function_rename import function_at
from qls.ide.navigation.graph_links import arch_line_span, graph_link, library_links
from qls.ide.navigation.highlights import highlights
from qls.ide.navigation.references import definition, references
from qls.ide.roles import DECLARATIONS
from qls.lsp.positions import Positions
from qls.lsp.projects import positions_of, project_of
from qls.lsp.registry import Server
from qls.lsp.uris import uri_of
from qls.syntax.positions import Span


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    def on_definition(
        analysis: Analysis, positions: Positions, params: types.DefinitionParams
    ) -> types.Location | None:
        offset = positions.offset(params.position)
        name = name_at(analysis.syntax, offset)
        if name is None:
            top = types.Range(types.Position(0, 0), types.Position(0, 0))
            paths = (path for (start, end), path in _links(analysis) if start - 1 <= offset <= end)
            return next((types.Location(uri_of(path), top) for path in paths), None)
        project = project_of(server, analysis, positions)
        if function := function_at(project, offset):
            return positions_of(project, positions, function.file).location(*function.name.span)
        if declared := definition(analysis.syntax, name):
            return positions.location(*declared.span)
        if not _is_in_graph(analysis, name):
            return None
        # A grid has no file, so its locations lead to the `arch` line.
        line = arch_line_span(analysis)
        return _in_graph_file(server, analysis, name) or (line and positions.location(*line))

    @server.feature(types.TEXT_DOCUMENT_REFERENCES, background=True)
    def on_references(
        analysis: Analysis, positions: Positions, params: types.ReferenceParams
    ) -> list[types.Location] | None:
        name = name_at(analysis.syntax, positions.offset(params.position))
        if name is None:
            return None
        with_declaration = params.context.include_declaration
        project = project_of(server, analysis, positions)
        if function := function_at(project, name.span[0]):
            files = list(project.references(function))
        else:
            files = [(project.here, list(references(analysis.syntax, name, server.checkpoint)))]
        found = [
            positions_of(project, positions, file).location(*one.span)
            for file, names in files
            for one in names
            if with_declaration or one.role not in DECLARATIONS
        ]
        declared = _in_graph_file(server, analysis, name) if with_declaration else None
        return [declared, *found] if declared else found

    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, background=True)
    def on_highlight(
        analysis: Analysis, positions: Positions, params: types.DocumentHighlightParams
    ) -> list[types.DocumentHighlight]:
        kinds = types.DocumentHighlightKind
        found = highlights(analysis.syntax, positions.offset(params.position), server.checkpoint)
        return [
            types.DocumentHighlight(
                positions.range(start, end), kinds.Write if writes else kinds.Read
            )
            for start, end, writes in found
        ]

    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_LINK, background=True)
    def on_link(
        analysis: Analysis, positions: Positions, params: types.DocumentLinkParams
    ) -> list[types.DocumentLink]:
        links = _links(analysis)
        return [types.DocumentLink(positions.range(*span), uri_of(path)) for span, path in links]


def _links(analysis: Analysis) -> list[tuple[Span, Path]]:
    return [*filter(None, [graph_link(analysis)]), *library_links(analysis)]


def _is_in_graph(analysis: Analysis, name: Name) -> bool:
    graph = analysis.architecture
    return graph is not None and name.is_graph_location and graph.index(name.text) >= 0


def _in_graph_file(server: Server, analysis: Analysis, name: Name) -> types.Location | None:
    graph = analysis.architecture
    if graph is None or graph.path is None or not _is_in_graph(analysis, name):
        return None
    try:
        positions = server.positions_in(graph.path)
    except UnreadableError:
        return None
    place = find_location(positions.lines.text, graph, graph.index(name.text))
    return place and types.Location(positions.uri, positions.range_on_line(*place))

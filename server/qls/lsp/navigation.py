"""Definition, references, highlights, and the link on the `arch` line."""

from lsprotocol import types

from qls.analysis.document import Analysis
from qls.arch.formats.detection import find_location
from qls.base.files import UnreadableError
from qls.ide.names import Name, name_at
from qls.ide.navigation.graph_links import arch_line_span, graph_link
from qls.ide.navigation.highlights import highlights
from qls.ide.navigation.references import definition, references
from qls.ide.roles import DECLARATIONS
from qls.lsp.positions import Positions
from qls.lsp.registry import Server
from qls.lsp.uris import uri_of


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    def on_definition(
        analysis: Analysis, positions: Positions, params: types.DefinitionParams
    ) -> types.Location | None:
        offset = positions.offset(params.position)
        name = name_at(analysis.syntax, offset)
        if name is None:
            link = graph_link(analysis)
            if link is None or not link[0][0] - 1 <= offset <= link[0][1]:
                return None
            top = types.Position(0, 0)
            return types.Location(uri_of(link[1]), types.Range(top, top))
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
        found = [
            positions.location(*one.span)
            for one in references(analysis.syntax, name, server.checkpoint)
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
        link = graph_link(analysis)
        return [types.DocumentLink(positions.range(*link[0]), uri_of(link[1]))] if link else []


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

"""The call hierarchy. An item is found again by its file and its name, which outlive edits.

Its file may not be open, so its `data` names the document that the search began in.
"""

from typing import Any

from lsprotocol import types

from qls.analysis.document import Analysis
from qls.ide.names import Name
from qls.ide.navigation.call_hierarchy import callees, callers, main_span
from qls.ide.navigation.function_rename import function_at
from qls.ide.navigation.outline import function_symbol
from qls.ide.navigation.project import FileName, Project
from qls.ide.navigation.references import function_named
from qls.lsp.positions import Positions
from qls.lsp.projects import positions_of, project_of
from qls.lsp.registry import Server
from qls.lsp.uris import path_of
from qls.syntax.libraries import Library
from qls.syntax.positions import Span

# With a blank in it, it is no function's name.
MAIN = "main expression"


def register(server: Server) -> None:
    def ranges(positions: Positions, spans: list[Span]) -> list[types.Range]:
        found = []
        for span in spans:
            server.checkpoint()
            found.append(positions.range(*span))
        return found

    def document_of(params: Any) -> str:
        item: types.CallHierarchyItem = params.item
        is_open = server.version(item.uri) is not None
        return item.data if isinstance(item.data, str) and not is_open else item.uri

    @server.feature(types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)
    def on_prepare(
        analysis: Analysis, positions: Positions, params: types.CallHierarchyPrepareParams
    ) -> list[types.CallHierarchyItem] | None:
        project = project_of(server, analysis, positions)
        function = function_at(project, positions.offset(params.position))
        return None if function is None else [_item(project, positions, *function)]

    @server.feature(types.CALL_HIERARCHY_INCOMING_CALLS, uri=document_of, background=True)
    def on_incoming(
        analysis: Analysis, positions: Positions, params: types.CallHierarchyIncomingCallsParams
    ) -> list[types.CallHierarchyIncomingCall]:
        project = project_of(server, analysis, positions)
        home = _file_of(project, positions, params.item)
        header = None if home is None else function_named(home.syntax, params.item.name)
        if home is None or header is None:
            return []
        return [
            types.CallHierarchyIncomingCall(
                _item(project, positions, file, caller),
                ranges(positions_of(project, positions, file), spans),
            )
            for file, names in project.references(FileName(home, header))
            for caller, spans in callers(file.syntax, names).items()
        ]

    @server.feature(types.CALL_HIERARCHY_OUTGOING_CALLS, uri=document_of, background=True)
    def on_outgoing(
        analysis: Analysis, positions: Positions, params: types.CallHierarchyOutgoingCallsParams
    ) -> list[types.CallHierarchyOutgoingCall]:
        project = project_of(server, analysis, positions)
        home = _file_of(project, positions, params.item)
        header = None if home is None else function_named(home.syntax, params.item.name)
        if home is None or (header is None and params.item.name != MAIN):
            return []
        return [
            types.CallHierarchyOutgoingCall(
                _item(project, positions, *callee),
                ranges(positions_of(project, positions, home), spans),
            )
            for text, spans in callees(home.syntax, header, server.checkpoint).items()
            if (callee := project.function(home, text))
        ]


def _file_of(project: Project, here: Positions, item: types.CallHierarchyItem) -> Library | None:
    if item.uri == here.uri:
        return project.here
    path = path_of(item.uri)
    return None if path is None else project.file(path)


def _item(
    project: Project, here: Positions, file: Library, function: Name | None
) -> types.CallHierarchyItem:
    positions = positions_of(project, here, file)
    if function is None:
        start, end = main_span(file.syntax)
        name, kind, detail = MAIN, types.SymbolKind.Module, None
        spans = positions.range(start, end), positions.range(start, start)
    else:
        symbol = function_symbol(function)
        name, kind, detail = symbol.name, types.SymbolKind.Function, symbol.detail
        spans = positions.range(*symbol.span), positions.range(*symbol.name_span)
    if function is None and file is not project.here:
        detail = file.name
    return types.CallHierarchyItem(name, kind, positions.uri, *spans, detail=detail, data=here.uri)

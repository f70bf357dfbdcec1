"""The call hierarchy. An item is found again by its name, which outlives edits."""

from operator import attrgetter

from lsprotocol import types

from qls.analysis.document import Analysis
from qls.ide.names import Name, name_at
from qls.ide.navigation.call_hierarchy import callees, callers, main_span
from qls.ide.navigation.outline import function_symbol
from qls.ide.navigation.references import definition, function_named
from qls.ide.roles import FUNCTIONS
from qls.lsp.positions import Positions
from qls.lsp.registry import Server
from qls.syntax.positions import Span

# With a blank in it, it is no function's name.
MAIN = "main expression"
_ITEM_URI = attrgetter("item.uri")


def register(server: Server) -> None:
    def ranges(positions: Positions, spans: list[Span]) -> list[types.Range]:
        found = []
        for span in spans:
            server.checkpoint()
            found.append(positions.range(*span))
        return found

    @server.feature(types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)
    def on_prepare(
        analysis: Analysis, positions: Positions, params: types.CallHierarchyPrepareParams
    ) -> list[types.CallHierarchyItem] | None:
        name = name_at(analysis.syntax, positions.offset(params.position))
        function = definition(analysis.syntax, name) if name and name.role in FUNCTIONS else None
        return None if function is None else [_item(analysis, positions, function)]

    @server.feature(types.CALL_HIERARCHY_INCOMING_CALLS, uri=_ITEM_URI, background=True)
    def on_incoming(
        analysis: Analysis, positions: Positions, params: types.CallHierarchyIncomingCallsParams
    ) -> list[types.CallHierarchyIncomingCall]:
        function = function_named(analysis.syntax, params.item.name)
        found = callers(analysis.syntax, function, server.checkpoint) if function else {}
        return [
            types.CallHierarchyIncomingCall(_item(analysis, positions, one), ranges(positions, at))
            for one, at in found.items()
        ]

    @server.feature(types.CALL_HIERARCHY_OUTGOING_CALLS, uri=_ITEM_URI, background=True)
    def on_outgoing(
        analysis: Analysis, positions: Positions, params: types.CallHierarchyOutgoingCallsParams
    ) -> list[types.CallHierarchyOutgoingCall]:
        function = function_named(analysis.syntax, params.item.name)
        if function is None and params.item.name != MAIN:
            return []
        return [
            types.CallHierarchyOutgoingCall(_item(analysis, positions, one), ranges(positions, at))
            for one, at in callees(analysis.syntax, function, server.checkpoint).items()
        ]


def _item(
    analysis: Analysis, positions: Positions, function: Name | None
) -> types.CallHierarchyItem:
    if function is None:
        start, end = main_span(analysis.syntax)
        spans = positions.range(start, end), positions.range(start, start)
        return types.CallHierarchyItem(MAIN, types.SymbolKind.Module, positions.uri, *spans)
    symbol = function_symbol(function)
    spans = positions.range(*symbol.span), positions.range(*symbol.name_span)
    kind = types.SymbolKind.Function
    return types.CallHierarchyItem(symbol.name, kind, positions.uri, *spans, detail=symbol.detail)

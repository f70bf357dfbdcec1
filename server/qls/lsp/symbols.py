"""The outline of a document, and the search for a function in the workspace."""

from collections.abc import Iterator
from itertools import islice

from lsprotocol import types

from qls.analysis.document import Analysis
from qls.ide.navigation.outline import Symbol, functions, outline
from qls.ide.roles import Role
from qls.lsp.positions import Positions
from qls.lsp.registry import Programs, Server
from qls.lsp.saved_programs import SavedPrograms
from qls.lsp.uris import uri_key

MOST_MATCHES = 500
_KINDS = {
    Role.FUNCTION: types.SymbolKind.Function,
    Role.LOCATION_PARAMETER: types.SymbolKind.TypeParameter,
    Role.PARAMETER: types.SymbolKind.Variable,
    Role.LET: types.SymbolKind.Variable,
}


def register(server: Server) -> None:
    saved = SavedPrograms(server.checkpoint)

    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, background=True)
    def on_document_symbols(
        analysis: Analysis, positions: Positions, params: types.DocumentSymbolParams
    ) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
        def nested(symbol: Symbol) -> types.DocumentSymbol:
            server.checkpoint()
            spans = positions.range(*symbol.span), positions.range(*symbol.name_span)
            children = [nested(child) for child in symbol.children] or None
            kind, detail = _KINDS[symbol.role], symbol.detail or None
            return types.DocumentSymbol(symbol.name, kind, *spans, detail, children=children)

        def flat(symbols: list[Symbol], owner: str | None) -> Iterator[types.SymbolInformation]:
            for symbol in symbols:
                server.checkpoint()
                yield _information(symbol, positions.location(*symbol.span), owner)
                yield from flat(symbol.children, symbol.name)

        symbols = outline(analysis.syntax, server.checkpoint)
        capability = "text_document.document_symbol.hierarchical_document_symbol_support"
        if server.client.capability(capability):
            return [nested(symbol) for symbol in symbols]
        return list(flat(symbols, None))

    @server.workspace_feature(types.WORKSPACE_SYMBOL)
    def on_workspace_symbols(
        programs: Programs, params: types.WorkspaceSymbolParams
    ) -> list[types.SymbolInformation]:
        def matches() -> Iterator[types.SymbolInformation]:
            open_uris = set()
            for analysis, positions in programs:
                open_uris.add(uri_key(positions.uri))
                for symbol in functions(analysis.syntax):
                    server.checkpoint()
                    if _is_match(params.query, symbol.name):
                        yield _information(symbol, positions.location(*symbol.name_span))
            paths, encoding = server.saved_programs(["qls"]), server.client.encoding
            for symbol, location in saved.functions(paths, open_uris, encoding):
                if _is_match(params.query, symbol.name):
                    yield _information(symbol, location)

        return list(islice(matches(), MOST_MATCHES))


def _information(
    symbol: Symbol, location: types.Location, owner: str | None = None
) -> types.SymbolInformation:
    kind = _KINDS[symbol.role]
    return types.SymbolInformation(location, symbol.name, kind, container_name=owner)


def _is_match(query: str, name: str) -> bool:
    """Whether the name has the query's letters in order. Editors rank the matches themselves."""
    letters = iter(name.casefold())
    return all(letter in letters for letter in query.strip().casefold())

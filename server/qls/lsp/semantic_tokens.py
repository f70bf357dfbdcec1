"""Semantic tokens."""

import re

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from qls.analysis.document import Analysis
from qls.base.effort import MOST_CHARACTERS
from qls.ide.semantic_tokens import Kind, Trait, semantic_tokens
from qls.lsp.positions import Positions
from qls.lsp.registry import Server

_TYPES = {
    Kind.COMMENT: "comment",
    Kind.KEYWORD: "keyword",
    Kind.NUMBER: "number",
    Kind.STRING: "string",
    Kind.OPERATOR: "operator",
    Kind.TYPE: "type",
    Kind.FUNCTION: "function",
    Kind.VARIABLE: "variable",
    Kind.PARAMETER: "parameter",
    Kind.LOCATION: "enumMember",
    Kind.LOCATION_PARAMETER: "typeParameter",
}
_MODIFIERS = {
    Trait.DECLARATION: "declaration",
    Trait.BUILT_IN: "defaultLibrary",
    Trait.ASSIGNED: "modification",
    Trait.QUBIT: "qubit",
}
# In the order of the enums, so that their values are the protocol's numbers and bits.
LEGEND = types.SemanticTokensLegend(
    [*map(_TYPES.__getitem__, Kind)], [*map(_MODIFIERS.__getitem__, Trait)]
)
_LINE = re.compile(r"[^\r\n]+")


def register(server: Server) -> None:
    def encoded(analysis: Analysis, positions: Positions, start: int, end: int) -> object:
        data: list[int] = []
        previous = types.Position(0, 0)
        for token in semantic_tokens(analysis, start, end, server.checkpoint):
            server.checkpoint()
            for piece in _LINE.finditer(analysis.text, token.start, token.end):
                at = positions.position(piece.start())
                column = at.character - (previous.character if at.line == previous.line else 0)
                data += at.line - previous.line, column, positions.width(*piece.span())
                data += token.kind.value - 1, token.traits.value
                previous = at
        return {"data": data}  # Converting `types.SemanticTokens` would visit every number.

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, LEGEND, background=True)
    def on_range(
        analysis: Analysis, positions: Positions, params: types.SemanticTokensRangeParams
    ) -> object:
        return encoded(analysis, positions, *positions.span(params.range))

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, LEGEND, background=True)
    def on_full(
        analysis: Analysis, positions: Positions, params: types.SemanticTokensParams
    ) -> object:
        # After any answer, even an empty one, VS Code stops asking for the visible range.
        may_decline = server.client.capability(
            "text_document.semantic_tokens.server_cancel_support"
        )
        if len(analysis.text) > MOST_CHARACTERS and may_decline:
            code = types.LSPErrorCodes.ServerCancelled.value
            raise JsonRpcException("the file is large: ask for a range", code)
        return encoded(analysis, positions, 0, len(analysis.text))

    server.refresh_on_graph_change(types.WORKSPACE_SEMANTIC_TOKENS_REFRESH, "semantic_tokens")

"""Hover."""

from lsprotocol import types

from qls.analysis import Analysis
from qls.ide.hover import hover
from qls.lsp.positions import Positions
from qls.lsp.registry import Server


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_HOVER)
    def on_hover(
        analysis: Analysis, positions: Positions, params: types.HoverParams
    ) -> types.Hover | None:
        found = hover(analysis, positions.offset(params.position))
        if found is None:
            return None
        contents = types.MarkupContent(types.MarkupKind.Markdown, found.markdown)
        return types.Hover(contents, positions.range(found.start, found.end))

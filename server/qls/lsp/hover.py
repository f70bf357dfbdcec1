"""Hover."""

from lsprotocol import types

from qls.analysis.document import Analysis
from qls.formats.interface import ForeignAnalysis
from qls.ide.hover.lookup import hover
from qls.lsp.languages import ANALYZERS
from qls.lsp.positions import Positions
from qls.lsp.registry import Server


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_HOVER, languages=ANALYZERS)
    def on_hover(
        analysis: Analysis | ForeignAnalysis, positions: Positions, params: types.HoverParams
    ) -> types.Hover | None:
        offset = positions.offset(params.position)
        found = (
            hover(analysis, offset) if isinstance(analysis, Analysis) else analysis.hover(offset)
        )
        if found is None:
            return None
        contents = types.MarkupContent(types.MarkupKind.Markdown, found.markdown)
        return types.Hover(contents, positions.range(found.start, found.end))

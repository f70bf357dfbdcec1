"""Hover."""

from lsprotocol import types

from qls.analysis.document import Analysis
from qls.formats.lli.analysis import LliAnalysis
from qls.ide.hover import lli as lli_hover
from qls.ide.hover.lookup import hover
from qls.lsp.positions import Positions
from qls.lsp.registry import Server


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_HOVER, languages=("qls", "lli"))
    def on_hover(
        analysis: Analysis | LliAnalysis, positions: Positions, params: types.HoverParams
    ) -> types.Hover | None:
        offset = positions.offset(params.position)
        found = (
            lli_hover.hover(analysis, offset)
            if isinstance(analysis, LliAnalysis)
            else hover(analysis, offset)
        )
        if found is None:
            return None
        contents = types.MarkupContent(types.MarkupKind.Markdown, found.markdown)
        return types.Hover(contents, positions.range(found.start, found.end))

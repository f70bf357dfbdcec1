"""Inlay hints."""

from lsprotocol import types

from qls.analysis.document import Analysis
from qls.ide.inlay_hints import inlay_hints
from qls.lsp.positions import Positions
from qls.lsp.registry import Server


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_INLAY_HINT, background=True)
    def on_inlay_hints(
        analysis: Analysis, positions: Positions, params: types.InlayHintParams
    ) -> list[types.InlayHint]:
        hints = inlay_hints(analysis, *positions.span(params.range), server.checkpoint)
        kind = types.InlayHintKind.Type
        return [
            types.InlayHint(positions.position(offset), label, kind, padding_left=is_result)
            for offset, label, is_result in hints
        ]

    server.refresh_on_graph_change(types.WORKSPACE_INLAY_HINT_REFRESH, "inlay_hint")

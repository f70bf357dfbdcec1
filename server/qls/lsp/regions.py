"""Folding and selection ranges."""

from itertools import islice

from lsprotocol import types

from qls.analysis.document import Analysis
from qls.ide.navigation.regions import folds, selections
from qls.lsp.positions import Positions
from qls.lsp.registry import Server

MOST_FOLDS = 5000
# Each step nests in the reply, and some clients cannot read JSON that is nested much deeper.
MOST_SELECTION_STEPS = 100


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE, background=True)
    def on_folding(
        analysis: Analysis, positions: Positions, params: types.FoldingRangeParams
    ) -> list[types.FoldingRange]:
        limit = server.client.capability("text_document.folding_range.range_limit") or MOST_FOLDS
        found = islice(folds(analysis, server.checkpoint), min(limit, MOST_FOLDS))
        comment = types.FoldingRangeKind.Comment
        return [
            types.FoldingRange(first, last, kind=comment if is_comment else None)
            for first, last, is_comment in sorted(found)
        ]

    @server.feature(types.TEXT_DOCUMENT_SELECTION_RANGE)
    def on_selection(
        analysis: Analysis, positions: Positions, params: types.SelectionRangeParams
    ) -> list[types.SelectionRange]:
        def around(offset: int) -> types.SelectionRange:
            server.checkpoint()
            *inner, whole = selections(analysis.syntax, offset)
            found = types.SelectionRange(positions.range(*whole))
            for span in reversed(inner[:MOST_SELECTION_STEPS]):
                found = types.SelectionRange(positions.range(*span), found)
            return found

        return [around(positions.offset(position)) for position in params.positions]

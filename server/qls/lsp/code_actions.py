"""Quick fixes."""

from lsprotocol import types

from qls.analysis.document import Analysis
from qls.ide.fixes.search import Offer, quick_fixes
from qls.lsp.client import Client
from qls.lsp.positions import Positions
from qls.lsp.registry import Server
from qls.lsp.workspace_edits import workspace_edit

_KIND = types.CodeActionKind.QuickFix


def register(server: Server) -> None:
    @server.feature(
        types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([_KIND]), background=True
    )
    def on_code_action(
        analysis: Analysis, positions: Positions, params: types.CodeActionParams
    ) -> list[types.CodeAction]:
        only = params.context.only
        if only and _KIND not in only and types.CodeActionKind.Empty not in only:
            return []
        start, end = sorted(positions.span(params.range))
        resolver = server.resolver(positions.uri)
        offers = quick_fixes(analysis, start, end, resolver, server.checkpoint)
        return [_action(offer, positions, params.context, server.client) for offer in offers]


def _action(
    offer: Offer, positions: Positions, context: types.CodeActionContext, client: Client
) -> types.CodeAction:
    start = positions.position(offer.error_start)
    diagnostics = [one for one in context.diagnostics if one.range.start == start]
    edit = workspace_edit(client, positions, [positions.edit(*one) for one in offer.fix.edits])
    return types.CodeAction(
        offer.fix.title, _KIND, diagnostics or None, offer.is_preferred or None, edit=edit
    )

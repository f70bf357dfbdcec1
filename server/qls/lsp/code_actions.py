"""Quick fixes and rewrites."""

from lsprotocol import types

from qls.analysis.document import Analysis
from qls.formats.interface import ForeignAnalysis
from qls.ide.fixes.edits import Fix, insertion
from qls.ide.fixes.rewrites import rewrites
from qls.ide.fixes.search import Offer, quick_fixes
from qls.lsp.client import Client
from qls.lsp.languages import ANALYZERS
from qls.lsp.positions import Positions
from qls.lsp.registry import Refusal, Server
from qls.lsp.workspace_edits import workspace_edit

_KIND = types.CodeActionKind.QuickFix
_REWRITE = types.CodeActionKind.RefactorRewrite
_APPLY = "qls.applyFix"


def register(server: Server) -> None:
    client = server.client

    def apply(uri: str, version: int, edit: object) -> None:
        if server.version(uri) != version:
            raise Refusal("the file has changed since this fix was offered")
        client.connection.ask(types.WORKSPACE_APPLY_EDIT, {"edit": edit})

    server.command(_APPLY, apply)

    @server.feature(
        types.TEXT_DOCUMENT_CODE_ACTION,
        types.CodeActionOptions([_KIND, _REWRITE]),
        languages=ANALYZERS,
        background=True,
    )
    def on_code_action(
        analysis: Analysis | ForeignAnalysis, positions: Positions, params: types.CodeActionParams
    ) -> list[types.CodeAction] | list[types.Command]:
        has_literals = client.capability("text_document.code_action.code_action_literal_support")
        if not has_literals and not client.capability("workspace.apply_edit"):
            return []
        start, end = sorted(positions.span(params.range))
        resolver = server.resolver(positions.uri)
        if not _is_wanted(_KIND, params.context):
            offers = []
        elif isinstance(analysis, Analysis):
            offers = quick_fixes(analysis, start, end, resolver, server.checkpoint)
        else:
            offers = [
                Offer(Fix(one.title, [insertion(one.offset, one.text)]), one.error_start, False)
                for one in analysis.fixes(start, end)
            ]
        actions = [_action(offer, positions, params.context, client) for offer in offers]
        if isinstance(analysis, Analysis) and _is_wanted(_REWRITE, params.context):
            for fix in rewrites(analysis, start, end, resolver, server.checkpoint):
                edit = workspace_edit(client, positions, [positions.edit(*e) for e in fix.edits])
                actions.append(types.CodeAction(fix.title, _REWRITE, edit=edit))
        if has_literals:
            return actions
        return [
            types.Command(one.title, _APPLY, arguments=[positions.uri, positions.version, one.edit])
            for one in actions
        ]


def _is_wanted(kind: types.CodeActionKind, context: types.CodeActionContext) -> bool:
    """A kind includes those below it, as `refactor` does `refactor.rewrite`."""
    family = {types.CodeActionKind.Empty, kind, kind.value.partition(".")[0]}
    return not context.only or not family.isdisjoint(context.only)


def _action(
    offer: Offer, positions: Positions, context: types.CodeActionContext, client: Client
) -> types.CodeAction:
    start = positions.position(offer.error_start)
    diagnostics = [one for one in context.diagnostics if one.range.start == start]
    edit = workspace_edit(client, positions, [positions.edit(*one) for one in offer.fix.edits])
    is_preferred = offer.is_preferred and client.capability(
        "text_document.code_action.is_preferred_support"
    )
    return types.CodeAction(
        offer.fix.title, _KIND, diagnostics or None, is_preferred or None, edit=edit
    )

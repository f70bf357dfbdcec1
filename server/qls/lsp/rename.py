"""Rename."""

from lsprotocol import types

from qls.analysis.document import Analysis
from qls.ide.navigation.rename import RenameError, rename, renameable
from qls.lsp.positions import Positions
from qls.lsp.registry import Refusal, Server
from qls.lsp.workspace_edits import workspace_edit


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)
    def on_prepare(
        analysis: Analysis, positions: Positions, params: types.PrepareRenameParams
    ) -> types.Range:
        try:
            name, _ = renameable(analysis, positions.offset(params.position))
        except RenameError as error:
            raise Refusal(str(error)) from None
        return positions.range(*name.span)

    @server.feature(
        types.TEXT_DOCUMENT_RENAME,
        background=True,
        if_lost="the name was edited while it was being renamed",
    )
    def on_rename(
        analysis: Analysis, positions: Positions, params: types.RenameParams
    ) -> types.WorkspaceEdit:
        offset, new = positions.offset(params.position), params.new_name.strip()
        edits = []
        try:
            for span in rename(analysis, offset, new, server.checkpoint):
                server.checkpoint()
                edits.append(positions.edit(*span, new))
        except RenameError as error:
            raise Refusal(str(error)) from None
        return workspace_edit(server.client, positions, edits)

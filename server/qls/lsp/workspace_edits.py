"""Edits to one document, in the form that the client takes."""

from lsprotocol import types

from qls.lsp.client import Client
from qls.lsp.positions import Positions


def workspace_edit(
    client: Client, positions: Positions, edits: list[types.TextEdit]
) -> types.WorkspaceEdit:
    if not client.capability("workspace.workspace_edit.document_changes"):
        return types.WorkspaceEdit(changes={positions.uri: edits})
    # With the version, the editor refuses the edits if the text has changed since.
    document = types.OptionalVersionedTextDocumentIdentifier(positions.uri, positions.version)
    return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(document, edits)])

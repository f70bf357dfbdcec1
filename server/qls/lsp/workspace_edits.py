"""Edits to documents, in the form that the client takes."""

from lsprotocol import types

from qls.lsp.client import Client
from qls.lsp.positions import Positions


def workspace_edit(
    client: Client, positions: Positions, edits: list[types.TextEdit]
) -> types.WorkspaceEdit:
    return edits_to_files(client, {positions: edits})


def edits_to_files(
    client: Client, files: dict[Positions, list[types.TextEdit]]
) -> types.WorkspaceEdit:
    if not client.capability("workspace.workspace_edit.document_changes"):
        return types.WorkspaceEdit(changes={file.uri: edits for file, edits in files.items()})
    # With the version, the editor refuses the edits if the text has changed since.
    changes = [
        types.TextDocumentEdit(
            types.OptionalVersionedTextDocumentIdentifier(file.uri, file.version), edits
        )
        for file, edits in files.items()
    ]
    return types.WorkspaceEdit(document_changes=changes)

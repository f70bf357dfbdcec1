"""Rename."""

from lsprotocol import types

from qls.analysis.document import Analysis
from qls.base.files import UnreadableError
from qls.ide.names import name_at
from qls.ide.navigation.function_rename import function_at, rename_function, require_renameable
from qls.ide.navigation.rename import RenameError, rename, renameable
from qls.lsp.positions import Positions
from qls.lsp.projects import project_of
from qls.lsp.registry import Refusal, Server
from qls.lsp.workspace_edits import edits_to_files
from qls.reporting.words import code
from qls.syntax.libraries import Library


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)
    def on_prepare(
        analysis: Analysis, positions: Positions, params: types.PrepareRenameParams
    ) -> types.Range:
        offset, project = positions.offset(params.position), project_of(server, analysis, positions)
        name = name_at(analysis.syntax, offset)
        try:
            if name and (function := function_at(project, offset)):
                require_renameable(project, function)
            else:
                name, _ = renameable(analysis, offset)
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
        project = project_of(server, analysis, positions)
        try:
            if function := function_at(project, offset):
                spans = rename_function(project, function, new)
            else:
                spans = {project.here: rename(analysis, offset, new, server.checkpoint)}
        except RenameError as error:
            raise Refusal(str(error)) from None
        edits: dict[Positions, list[types.TextEdit]] = {}
        for file, found in (spans or {project.here: []}).items():
            target = positions if file is project.here else _as_it_is_now(server, file)
            edits[target] = []
            for span in found:
                server.checkpoint()
                edits[target].append(target.edit(*span, new))
        return edits_to_files(server.client, edits)


def _as_it_is_now(server: Server, file: Library) -> Positions:
    """With the editor's version, if it is open. Spans of an older text would spoil the file."""
    try:
        positions = server.positions_in(file.path)
    except UnreadableError as error:
        raise Refusal(error.message) from None
    if positions.lines.text != file.syntax.text:
        raise Refusal(f"{code(file.name)} has just changed; try again")
    return positions

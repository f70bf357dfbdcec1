"""Code lenses."""

from lsprotocol import types

from qls.analysis.document import Analysis
from qls.ide.lenses import lenses
from qls.lsp.positions import Positions
from qls.lsp.registry import Server


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_CODE_LENS, types.CodeLensOptions(), background=True)
    def on_code_lens(
        analysis: Analysis, positions: Positions, params: types.CodeLensParams
    ) -> list[types.CodeLens]:
        found, commands = [], _client_commands(server)
        for lens in lenses(analysis, server.checkpoint):
            place = positions.range(lens.offset, lens.offset)
            command = "" if lens.action is None else f"qls.{lens.action}"
            if lens.action is None:
                found.append(types.CodeLens(place, types.Command(lens.title, command)))
            elif command in commands:
                arguments = [positions.uri, place.start]
                action = types.Command(lens.title, command, arguments=arguments)
                found.append(types.CodeLens(place, action))
        return found


def _client_commands(server: Server) -> list[object]:
    """The client runs these itself, and lists those that it has in `experimental.qlsCommands`."""
    experimental = server.client.capability("experimental")
    commands = experimental.get("qlsCommands") if isinstance(experimental, dict) else None
    return commands if isinstance(commands, list) else []

"""Formatting. There is one style, so the editor's options are not read."""

from lsprotocol import types

from qls.analysis.document import Analysis
from qls.base.differences import common_prefix, common_suffix
from qls.fmt.formatter import FormatError, formatted
from qls.lsp.positions import Positions
from qls.lsp.registry import Server


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_FORMATTING, background=True)
    def on_formatting(
        analysis: Analysis, positions: Positions, params: types.DocumentFormattingParams
    ) -> list[types.TextEdit] | None:
        try:
            result = formatted(analysis.text, analysis.syntax, server.checkpoint)
        except FormatError as error:
            # Not a failed request: with format on save, that would look like a fault of the server.
            line = (
                ""
                if error.offset is None
                else f" (line {positions.position(error.offset).line + 1})"
            )
            message = f"The file was not formatted: {error.message}{line}"
            notice = types.ShowMessageParams(types.MessageType.Warning, message)
            server.client.connection.notify(types.WINDOW_SHOW_MESSAGE, notice)
            return None
        return [] if result == analysis.text else [_changed_lines(positions, result)]


def _changed_lines(positions: Positions, new: str) -> types.TextEdit:
    """Whole lines, so that the edit never splits a CRLF."""
    lines, old = positions.lines, positions.lines.text
    start = lines.line_start(lines.position(common_prefix(old, new))[0])
    start = lines.line_start(lines.position(start - 1)[0])
    end = lines.line_start(lines.position(len(old) - common_suffix(old, new, start))[0] + 1)
    return positions.edit(start, end, new[start : len(new) - (len(old) - end)])

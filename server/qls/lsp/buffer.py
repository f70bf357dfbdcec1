"""The text of an open document, kept in step with the editor's."""

import re

from lsprotocol import types

from qls.lsp.columns import to_code_points


class TextBuffer:
    """A list of lines, so that an edit costs the same however long the file is.

    pygls's own buffer also breaks lines at form feed, U+0085 and U+2028, where editors do not.
    """

    def __init__(self, text: str, encoding: str) -> None:
        self._encoding = encoding
        # Each line holds its line break. The last has none, and may be empty.
        self._lines = _split(text)

    def text(self) -> str:
        return "".join(self._lines)

    def apply(self, change: types.TextDocumentContentChangeEvent) -> None:
        if isinstance(change, types.TextDocumentContentChangeWholeDocument):
            self._lines = _split(change.text)
            return
        (first, start), (last, end) = sorted(
            (self._locate(change.range.start), self._locate(change.range.end))
        )
        text = self._lines[first][:start] + change.text + self._lines[last][end:]
        if first > 0 and text.startswith("\n"):  # It may complete a CR on the line above.
            first -= 1
            text = self._lines[first] + text
        lines = _split(text)
        if last + 1 < len(self._lines):
            lines.pop()
        self._lines[first : last + 1] = lines

    def _locate(self, position: types.Position) -> tuple[int, int]:
        if position.line >= len(self._lines):
            return len(self._lines) - 1, len(self._lines[-1])
        line = self._lines[position.line].rstrip("\r\n")
        return position.line, to_code_points(line, position.character, self._encoding)


_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")


def _split(text: str) -> list[str]:
    lines = _LINE.findall(text)
    if not text or text.endswith(("\r", "\n")):
        lines.append("")
    return lines

"""Applies the editor's changes to the text of an open document."""

from lsprotocol import types

from qls.base.lines import LineIndex
from qls.base.text import Text
from qls.lsp.positions import Positions


class TextBuffer:
    """pygls's own buffer copies the whole text, and breaks lines at form feed, U+0085 and U+2028,
    where editors do not."""

    def __init__(self, text: str, encoding: str) -> None:
        self._encoding = encoding
        self.source = Text(text)

    def text(self) -> str:
        return str(self.source)

    def apply(self, change: types.TextDocumentContentChangeEvent) -> None:
        if isinstance(change, types.TextDocumentContentChangeWholeDocument):
            self.source = Text(change.text)
        else:
            positions = Positions("", None, LineIndex(self.source), self._encoding)
            start, end = sorted(positions.span(change.range))
            self.source = self.source.replaced(start, end, change.text)

"""The functions of the workspace's programs that are not open."""

from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from lsprotocol import types

from qls.base.effort import MOST_CHARACTERS, Checkpoint
from qls.base.files import UnreadableError, read_source
from qls.base.limits import LimitError
from qls.base.lines import LineIndex
from qls.ide.navigation.outline import Symbol, functions
from qls.lsp.graph_files import Stamp, stamp_of
from qls.lsp.positions import Positions
from qls.lsp.uris import uri_key, uri_of
from qls.syntax.parser import parse

# Functions come first in a file, so the rest of a long one is not parsed.
_PARSED_CHARACTERS = 10 * MOST_CHARACTERS
_MOST_BYTES = 64 * 2**20

Found = tuple[Symbol, types.Location]


class SavedPrograms:
    """Each file is read when a search first reaches it, and again only once it has changed."""

    def __init__(self, checkpoint: Checkpoint) -> None:
        self._checkpoint = checkpoint
        self._known: dict[Path, tuple[Stamp, list[Found]]] = {}

    def functions(
        self, saved: Iterable[Path], open_uris: Collection[str], encoding: str
    ) -> Iterator[Found]:
        paths = sorted(saved)
        self._known = {path: self._known[path] for path in paths if path in self._known}
        for path in paths:
            self._checkpoint()
            if uri_key(uri_of(path)) not in open_uris:
                stamp = stamp_of(path)
                if path not in self._known or self._known[path][0] != stamp:
                    self._known[path] = stamp, self._read(path, encoding)
                yield from self._known[path][1]

    def _read(self, path: Path, encoding: str) -> list[Found]:
        try:
            text = read_source(path, _MOST_BYTES).text[:_PARSED_CHARACTERS]
            syntax = parse(text, None, lambda _: self._checkpoint())
        except (UnreadableError, LimitError):
            return []
        positions = Positions(uri_of(path), None, LineIndex(text), encoding)
        return [(symbol, positions.location(*symbol.name_span)) for symbol in functions(syntax)]

"""Functions across files: where one is defined, and which files can call it."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from qls.analysis.document import Analysis
from qls.analysis.libraries import Reading, identity_of, standard_library
from qls.arch.resolve import ArchResolver
from qls.base.effort import Checkpoint, carry_on
from qls.base.files import UnreadableError
from qls.base.limits import LimitError
from qls.ide.names import Name
from qls.ide.navigation.references import function_named, namesakes, references
from qls.ide.roles import Role
from qls.syntax.libraries import Library, Link, provider
from qls.syntax.parser import parse

# Gives the path and the text of each program that the editor knows of.
Programs = Callable[[], Iterable[tuple[Path, str]]]


class FileName(NamedTuple):
    file: Library
    name: Name


class Project:
    """The files around one document, for one request. Any of them may be a library."""

    def __init__(
        self,
        analysis: Analysis,
        resolver: ArchResolver,
        programs: Programs = tuple,
        checkpoint: Checkpoint = carry_on,
    ) -> None:
        path = resolver.program_path
        self.here = Library(path or Path(), identity_of(path) if path else "", analysis.syntax)
        self.checkpoint = checkpoint
        self._loader = resolver.loader
        self._programs = programs
        self._known = [self.here, *analysis.program.imports.libraries]
        self._reading = Reading(resolver, checkpoint)
        self._reading.take_as_read(reversed(self._known))

    def file(self, path: Path) -> Library | None:
        if path == standard_library().path:
            return standard_library()
        with suppress(UnreadableError, LimitError):
            return self._reading.library(path) if self._loader.allows(path) else None
        return None

    def links(self, file: Library) -> list[Link]:
        return self._reading.links(file.syntax, file.path)

    def function(self, file: Library, text: str) -> FileName | None:
        """The header of the function that a call in this file means."""
        home = file if text in file.functions else provider(self.links(file), text)
        header = None if home is None else function_named(home.syntax, text)
        return None if home is None or header is None else FileName(home, header)

    def is_standard(self, file: Library) -> bool:
        return file.identity == standard_library().identity

    def importers(self, function: FileName) -> Iterator[Library]:
        """The other files that import its file. None do, if it is a second one of its name."""
        home, header = function
        if function_named(home.syntax, header.text) != header:
            return
        real_home = _real(home)
        for file in self._candidates(home, header.text):
            targets = (one for _, one in self.links(file) if isinstance(one, Library))
            if real_home in map(_real, targets):
                yield file

    def calls(self, function: FileName, importer: Library) -> list[Name]:
        text = function.name.text
        meant = self.function(importer, text)
        if meant is None or _real(meant.file) != _real(function.file):
            return []
        found = namesakes(importer.syntax, function.name, text, self.checkpoint)
        return [name for name in found if name.role is Role.CALL]

    def references(self, function: FileName) -> Iterator[tuple[Library, list[Name]]]:
        """Its own file comes first, with the header."""
        home, header = function
        yield home, list(references(home.syntax, header, self.checkpoint))
        for importer in self.importers(function):
            if calls := self.calls(function, importer):
                yield importer, calls

    def _candidates(self, home: Library, text: str) -> Iterator[Library]:
        """Each once. A file that names neither the library nor the function is not parsed."""
        seen = {_real(home)}
        for file in self._known:
            if (real := _real(file)) not in seen:
                seen.add(real)
                yield file
        for path, source in self._programs():
            is_likely = "import" in source and (text in source or home.path.name in source)
            if is_likely and (real := os.path.normcase(os.path.realpath(path))) not in seen:
                seen.add(real)
                with suppress(LimitError):
                    syntax = parse(source, None, lambda _: self.checkpoint())
                    yield Library(path, identity_of(path), syntax)


def _real(file: Library) -> str:
    """The same for a file and a link to it, since an edit to one is an edit to both."""
    return file.identity and os.path.normcase(os.path.realpath(file.identity))

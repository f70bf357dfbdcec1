"""Finds and parses the files that a program imports, and those that they import in turn."""

from __future__ import annotations

import os
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from qls.arch.loader import FileText
from qls.arch.resolve import ArchResolver
from qls.base.effort import Checkpoint, carry_on
from qls.base.files import UnreadableError, printable, printable_path, read_source
from qls.base.limits import LimitError
from qls.syntax.libraries import (
    NO_IMPORTS,
    Imports,
    Library,
    Link,
    Unread,
    import_lines,
    source_of,
)
from qls.syntax.parser import Syntax, parse

STANDARD_NAME = "std"
STANDARD_PATH = Path(__file__).parent.with_name("std.qls")


class LibraryReader:
    """Looks at every library each time, and parses only those whose text has changed.

    An unchanged library stays the same object, and so do unchanged `Imports`. Nothing that it
    holds is changed in place, so a copy can try out another text.
    """

    def __init__(self) -> None:
        self._imports = NO_IMPORTS
        self._files: dict[Path, tuple[FileText, Library]] = {}

    def read(
        self, syntax: Syntax, resolver: ArchResolver, checkpoint: Checkpoint = carry_on
    ) -> Imports:
        reading = Reading(resolver, checkpoint, self._files)
        links = reading.links(syntax, resolver.program_path)
        libraries: dict[Library, list[Link]] = {}
        pending = list(links)
        for _, target in pending:
            if isinstance(target, Library) and target not in libraries:
                libraries[target] = reading.links(target.syntax, target.path)
                pending += libraries[target]
        old, self._files = self._imports, reading.files
        if [*libraries.items()] != [*old.libraries.items()]:
            self._imports = Imports(links, libraries)
        elif links != old.links:
            self._imports = Imports(links, old.libraries)
        return self._imports


class Reading:
    """One look at the files. Each is read once, so all who import it see the same version."""

    def __init__(
        self,
        resolver: ArchResolver,
        checkpoint: Checkpoint = carry_on,
        known: dict[Path, tuple[FileText, Library]] | None = None,
    ) -> None:
        self.files: dict[Path, tuple[FileText, Library]] = {}
        self._resolver = resolver
        self._checkpoint = checkpoint
        self._known = known or {}
        self._libraries: dict[str, Library] = {}

    def take_as_read(self, libraries: Iterable[Library]) -> None:
        self._libraries.update({library.identity: library for library in libraries})

    def links(self, syntax: Syntax, path: Path | None) -> list[Link]:
        folder = path.parent if path else Path()
        return [Link(line, self._target(source_of(line), folder)) for line in import_lines(syntax)]

    def library(self, path: Path) -> Library:
        """Raises `UnreadableError` or `LimitError`. The loader must allow the path."""
        identity = identity_of(path)
        if identity == _standard_identity():
            return standard_library()
        if identity not in self._libraries:
            self._checkpoint()
            old_file, library = self._known.get(path, (None, None))
            file = self._resolver.loader.read_text(path, old_file)
            is_same = old_file is not None and old_file.text == file.text
            if library is None or library.identity != identity or not is_same:
                syntax = parse(file.text, None, lambda _: self._checkpoint())
                library = Library(path, identity, syntax)
            self.files[path] = file, library
            self._libraries[identity] = library
        return self._libraries[identity]

    def _target(self, source: str, folder: Path) -> Library | Unread:
        if source == STANDARD_NAME:
            return standard_library()
        if not source.startswith('"'):
            name = printable(source)
            hint = f'only `std` comes with qls; for a file, write `import "{name}.qls";`'
            return Unread(f"there is no library `{name}`", hint)
        written = source[1:-1]
        if not written.strip():
            return Unread("the library's path is empty", 'name a file, as in "gates.qls"')
        path = self._resolver.library_path(folder, written)
        if not self._resolver.loader.allows(path):
            return Unread(
                f"the library {printable_path(path)} is not read, "
                "because it leads out of a workspace that is not trusted",
                "copy the library into the workspace, or trust the workspace",
            )
        try:
            return self.library(path)
        except LimitError as error:
            return Unread(f"the library {printable(written)} passes a limit: {error.message}")
        except UnreadableError as error:
            hint = ""
            if written in (STANDARD_NAME, STANDARD_PATH.name):
                hint = "for the standard library, write `import std;` with no quotes"
            elif not self._resolver.loader.exists(path):
                hint = "the path starts from the folder of the file that imports it"
            return Unread(f"the library {error.message}", hint)


@cache
def standard_library() -> Library:
    """It is part of qls, so it is read once, whatever the workspace."""
    syntax = parse(read_source(STANDARD_PATH).text)
    return Library(STANDARD_PATH, _standard_identity(), syntax, is_standard=True)


def identity_of(path: Path) -> str:
    """A link to a file is a library of its own, since its imports start from the link's folder."""
    try:
        return os.path.normcase(os.path.join(os.path.realpath(path.parent), path.name))
    except ValueError:
        return str(path)  # Reading it says what is wrong with the name.


@cache
def _standard_identity() -> str:
    return identity_of(STANDARD_PATH)

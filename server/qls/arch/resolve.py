"""Which graph a program is checked against."""

from __future__ import annotations

import os
import re
from pathlib import Path

from qls.arch.errors import ArchError
from qls.arch.graph import Architecture
from qls.arch.loader import GraphLoader

__all__ = ["DEFAULT_GRAPH_FILE", "ArchRequest", "ArchResolver", "GraphLoader", "grid_size"]

# What an `arch` line says: a grid's width and height, or a path.
ArchRequest = tuple[int, int] | str

DEFAULT_GRAPH_FILE = "graph.txt"


class ArchResolver:
    """Takes the first of `override`, the `arch` line, graph.txt beside the program, `fallback`.

    A string `override` or `fallback` is `3x2`, `grid(3, 2)` or a path from the working folder.
    `consulted` holds the paths whose change or creation would alter the last answer.
    `libraries` holds those that imports have named since.
    """

    def __init__(
        self,
        program_path: Path | None = None,
        override: Architecture | str | Path | None = None,
        fallback: str | None = None,
        loader: GraphLoader | None = None,
    ) -> None:
        self.program_path = program_path
        self.override = override
        self.fallback = fallback
        self.loader = loader or GraphLoader()
        self.consulted: list[Path] = []
        self.libraries: list[Path] = []

    def resolve(self, request: ArchRequest | None) -> Architecture | None:
        """Raises `ArchError` or `LimitError`: a faulty graph never gives way to a later one."""
        self.consulted, self.libraries = [], []
        if isinstance(self.override, Architecture):
            return self.override
        if self.override is not None:
            return self._from_setting(self.override)
        if isinstance(request, tuple):
            return self.loader.grid(*request)
        if request is not None:
            return self._from_arch_line(request)
        if self.program_path is not None:
            beside = self.program_path.parent / DEFAULT_GRAPH_FILE
            if self.loader.exists(beside):
                return self._load(beside)
            self.consulted.append(beside)
        if self.fallback and not self.fallback.isspace():
            return self._from_setting(self.fallback.strip())
        return None

    def with_own_cache(self) -> ArchResolver:
        """For trying out `arch` lines. It reads the same libraries."""
        return ArchResolver(self.program_path, loader=self.loader.with_own_cache())

    def library_path(self, folder: Path, written: str) -> Path:
        """Where an import leads. Only `/` parts a path on every system, so `\\` is read as one."""
        path = folder / written.replace("\\", "/")
        if self.loader.allows(path):
            path = _without_parent_steps(path)
            self.libraries.append(path)
            if os.path.islink(path):
                self.libraries.append(Path(os.path.realpath(path)))
        return path

    def _from_setting(self, setting: str | Path) -> Architecture:
        if isinstance(setting, Path):
            return self._load(setting)
        if size := grid_size(setting):
            return self.loader.grid(*size)
        _require_name(setting)
        path = Path(os.path.expanduser(setting) if setting.isprintable() else setting)
        try:
            return self._load(path)
        except ArchError as error:
            if not self.loader.exists(path):
                error.hint = "name a graph file, or a grid as in `3x2`"
            raise

    def _from_arch_line(self, written: str) -> Architecture:
        _require_name(written)
        folder = self.program_path.parent if self.program_path else Path()
        path = folder / written
        portable = folder / written.replace("\\", "/")
        if portable != path and not self.loader.exists(path):
            self.consulted.append(path)
            path = portable
        try:
            return self._load(path)
        except ArchError as error:
            if not error.line and (size := grid_size(written)):
                error.hint = f"for a grid, write `arch grid({size[0]}, {size[1]})` with no quotes"
            elif not self.loader.exists(path):
                error.hint = "the path on an `arch` line starts from the program's folder"
            raise

    def _load(self, path: Path) -> Architecture:
        self.loader.require_allowed(path)
        path = _without_parent_steps(path)
        self.consulted.append(path)
        if os.path.islink(path):
            self.consulted.append(Path(os.path.realpath(path)))
        return self.loader.load(path)


def grid_size(setting: str) -> tuple[int, int] | None:
    """The width and height in `3x2` or `grid(3, 2)`, or None if `setting` is a path."""
    match = re.fullmatch(
        r"([0-9]+)\s*[xX×]\s*([0-9]+)|grid\s*\(\s*([0-9]+)\s*,\s*([0-9]+)\s*\)", setting.strip()
    )
    if match is None:
        return None
    # Twenty digits are past every limit, and Python refuses to read a very long number.
    width, height = (int(digits.lstrip("0")[:20] or 0) for digits in match.groups() if digits)
    return width, height


def _without_parent_steps(path: Path) -> Path:
    """`a/../b` as `b`, which is how an editor names it, unless a link makes that another file."""
    if ".." not in path.parts:
        return path
    try:
        short, real = os.path.normpath(path), os.path.realpath(path)
    except ValueError:
        return path  # Reading it says what is wrong with the name.
    return Path(short if os.path.realpath(short) == real else real)


def _require_name(path: str) -> None:
    if not path.strip():
        raise ArchError("the graph's path is empty", hint="name a graph file, or a grid")

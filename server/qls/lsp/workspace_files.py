"""Finds the programs in the workspace's folders."""

import logging
import os
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from pathlib import Path

from qls.arch.confinement import is_within
from qls.lsp.languages import saved_language

log = logging.getLogger(__name__)

# An editor that was started in the home folder makes all of that the workspace.
MOST_FOLDERS = 20_000
MOST_PROGRAMS = 5_000
_SKIPPED = frozenset({"node_modules", "__pycache__", "site-packages"})
# A folder with one of these is an environment or a cache, whatever its name.
_SIGNS_OF_TOOLS = frozenset({"pyvenv.cfg", "conda-meta", "CACHEDIR.TAG"})


def programs_under(
    roots: Sequence[Path], languages: Collection[str], is_trusted: bool
) -> Iterator[Path | None]:
    """The shallowest come first. A None after each folder lets the caller pause."""
    folders = list(dict.fromkeys(roots))
    room = MOST_PROGRAMS
    for folder in folders:
        entries = _entries(folder)
        if folder not in roots and not _SIGNS_OF_TOOLS.isdisjoint(entries):
            continue
        for name, is_folder in entries.items():
            is_program = not is_folder and saved_language(Path(name)) in languages
            if name[0] == "." or name in _SKIPPED or not (is_folder or is_program):
                continue
            path = folder / name
            if path in roots or not (is_trusted or is_within(path, roots)):
                continue
            if is_folder and len(folders) < MOST_FOLDERS:
                folders.append(path)
            elif not is_folder and room:
                room -= 1
                yield path
            else:
                _warn_once()
        yield None


def _entries(folder: Path) -> dict[str, bool]:
    """Whether each name is a folder. Links to folders are not followed: they may form a loop."""
    try:
        with os.scandir(folder) as entries:
            return {entry.name: entry.is_dir(follow_symlinks=False) for entry in entries}
    except OSError:
        return {}


@cache
def _warn_once() -> None:
    limits = f"{MOST_PROGRAMS:,} programs and {MOST_FOLDERS:,} folders"
    log.warning("only the first %s of the workspace are read", limits)

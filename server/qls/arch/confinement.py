"""Whether a path stays inside some folders, decided without touching anything outside them."""

from __future__ import annotations

import errno
import os
import re
from collections.abc import Sequence
from pathlib import Path

_MOST_LINKS = 40
_NOT_A_LINK = (errno.EINVAL, errno.ENOENT, errno.ENOTDIR)
# Windows puts this before the drive in a link's target.
_LONG_PATH_PREFIX = re.compile(r"^\\\\\?\\(?=[A-Za-z]:)")


def is_within(path: Path, folders: Sequence[Path]) -> bool:
    """`realpath` will not do: on Windows, merely looking at a network share logs in to it."""
    roots = [Path(os.path.realpath(folder)) for folder in folders]
    # The way down to each folder is the user's own, so its links may be followed.
    steps = {step for folder in (*folders, *roots) for step in (folder, *folder.parents)}
    approach = {Path(os.path.realpath(step.parent), step.name) for step in steps}
    # Windows cancels `a/..` before it follows links, and other systems after.
    readings = {path.absolute(), Path(os.path.abspath(path))}
    return all(_ends_within(reading, roots, approach) for reading in readings)


def _ends_within(path: Path, roots: list[Path], approach: set[Path]) -> bool:
    here, ahead, links = Path(), list(reversed(path.parts)), 0
    while ahead:
        part = ahead.pop()
        here = here.parent if part == ".." else here / part
        if here in approach:
            here = Path(os.path.realpath(here))
            continue
        if not any(map(here.is_relative_to, roots)):
            return False
        try:
            target = _LONG_PATH_PREFIX.sub("", os.readlink(here))
        except ValueError:
            continue
        except OSError as error:
            if error.errno in _NOT_A_LINK:
                continue
            return False
        if (links := links + 1) > _MOST_LINKS:
            return False
        here = here.parent
        ahead += reversed(Path(target).parts)
    return any(map(here.is_relative_to, roots))

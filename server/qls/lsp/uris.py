"""URIs and paths. One file has many spellings, such as `file:///C%3A/x` and `file:///c:/x`."""

import os
import re
from pathlib import Path

from pygls import uris

# RFC 8089: this host is the same as none. pygls would take it for a network share.
_LOCALHOST = re.compile(r"^file://localhost(?=/)", re.IGNORECASE)


def path_of(uri: str) -> Path | None:
    """None for `untitled:` buffers and whatever else is not a file."""
    try:
        # pygls would drop what follows a semicolon, which clients need not escape.
        path = uris.to_fs_path(_LOCALHOST.sub("file://", uri).replace(";", "%3B"))
    except ValueError:
        return None
    return Path(path) if path and "\0" not in path else None


def uri_of(path: Path) -> str:
    return Path(os.path.abspath(path)).as_uri()


def uri_key(uri: str) -> str:
    """The same for all spellings of a URI."""
    path = path_of(uri)
    return uri if path is None else os.path.normcase(path)


def file_key(path: Path) -> str:
    """The same for all paths that lead to a file, through links too."""
    try:
        return os.path.normcase(os.path.realpath(path))
    except (OSError, ValueError):
        return os.path.normcase(path)

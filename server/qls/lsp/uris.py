"""URIs and paths. One file has many spellings, such as `file:///C%3A/x` and `file:///c:/x`.

On Pyodide the editor supplies the files, so those of a virtual workspace have paths too:
`vscode-vfs://github/me/chip.txt` is `/vscode-vfs:github/me/chip.txt`.
"""

import os
import re
import sys
from pathlib import Path
from urllib.parse import quote, unquote

from pygls import uris

# RFC 8089: this host is the same as none. pygls would take it for a network share.
_LOCALHOST = re.compile(r"^file://localhost(?=/)", re.IGNORECASE)
_HAS_VIRTUAL_FILES = sys.platform == "emscripten"
# A scheme has two letters or more, which tells it from a drive.
_VIRTUAL_URI = re.compile(r"(?!untitled:|file:///)([a-z][\w+.-]+):(?://([^/]*))?(/[^?#]*)?")
_VIRTUAL_PATH = re.compile(r"/([a-z][\w+.-]+):([^/]*)(.*)", re.DOTALL)


def path_of(uri: str) -> Path | None:
    """None for `untitled:` buffers and whatever else is not a file."""
    if _HAS_VIRTUAL_FILES and (virtual := _VIRTUAL_URI.fullmatch(uri)):
        scheme, authority, rest = virtual.groups("")
        return None if "%00" in uri else Path(unquote(f"/{scheme}:{authority}{rest}"))
    if _HAS_VIRTUAL_FILES and uri.startswith("file:///"):
        # The root holds Windows's drives, and pygls would make their paths relative.
        return None if "%00" in uri else Path(unquote(uri.removeprefix("file://")))
    try:
        # pygls would drop what follows a semicolon, which clients need not escape.
        path = uris.to_fs_path(_LOCALHOST.sub("file://", uri).replace(";", "%3B"))
    except ValueError:
        return None
    return Path(path) if path and "\0" not in path else None


def uri_of(path: Path) -> str:
    absolute = os.path.abspath(path)
    if _HAS_VIRTUAL_FILES and (virtual := _VIRTUAL_PATH.fullmatch(absolute)):
        scheme, authority, rest = virtual.groups()
        return f"{scheme}://{quote(authority, safe=':@')}{quote(rest)}"
    return Path(absolute).as_uri()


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

"""The pages that error codes link to. They are files, so that the links work offline.

A client that sets `explanationUri` can get a page's Markdown with the request `qls/explanation`.
"""

import logging
import os
import textwrap
from functools import cache
from pathlib import Path

import attrs

from qls.base.files import write_atomically
from qls.ide.markdown import code_block, code_span
from qls.lsp.connection import Request
from qls.lsp.uris import uri_of
from qls.reporting.codes import CODES
from qls.version import VERSION

log = logging.getLogger(__name__)


@attrs.define
class ExplanationParams:
    code: str


def send_page(request: Request, params: ExplanationParams) -> None:
    request.reply(_page(params.code) if params.code in CODES else None)


@cache
def page_uri(code: str) -> str | None:
    """Writes the page into the user's cache. None if that cannot be done."""
    if code not in CODES:
        return None
    page = _page(code).encode()
    try:
        cache_folder = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
        path = Path(cache_folder or Path.home() / ".cache", "qls", VERSION, "errors", f"{code}.md")
        if not path.is_file() or path.read_bytes() != page:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, page)
    except (OSError, RuntimeError) as error:
        log.warning("`%s` has no link to its explanation: %s", code, error)
        return None
    return uri_of(path)


def _page(code: str) -> str:
    entry = CODES[code]
    parts = [
        f"# {entry.severity}: {code}",
        entry.summary,
        textwrap.fill(entry.explanation, 88, break_on_hyphens=False),
        f"Example: {code_span(entry.command)}",
        entry.example and code_block(entry.example.rstrip()),
    ]
    return "\n\n".join(filter(None, parts)) + "\n"

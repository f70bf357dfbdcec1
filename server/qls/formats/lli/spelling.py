"""Warns of files that qls reads and the slicer does not.

The slicer splits a line at single spaces, and ignores what follows the last argument or the digits
of an id. So `HGate 0` may end in CRLF, but `MeasureSinglePatch 0 X` may not.
"""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from qls.arch.errors import describe_file
from qls.arch.formats.layout import CELLS
from qls.arch.resolve import ArchResolver
from qls.formats.lli.parser import Instructions
from qls.formats.lli.syntax import DECLARE
from qls.reporting.diagnostic import Diagnostic

_REST = r"[^\r\n]*\r?"
_READ = (
    rf"(?:[HS]Gate|RotateSingleCellPatch|[567]) \d{_REST}"
    rf"|(?:Request\w+|[39]) \d+ \d{_REST}"
    rf"|(?:MultiBodyMeasure|2) \d+:[XZ],\d+:[XZ](?: {_REST})?"
    rf"|(?:MeasureSinglePatch|LogicalPauli|[14]) \d+ [IXYZ](?: {_REST})?"
    rf"|(?:Init|0) \d+ \|?[0+]>?(?: \d+:[XZ](?: {_REST})?)?"
    rf"|(?:BellPairInit|8) \d+ \d+ \d+:[XZ],\d+:[XZ](?: {_REST})?"
    rf"|(?:BellBasedCNOT|10) \d+ \d+ \d+ \d{_REST}"
    rf"|{DECLARE} \d+(?:,\d+)*+[^,\r\n]*\r?"
)
_ONLY_PRINTED = (
    rf"(?:[XYZ]Gate|Reset) \d{_REST}|(?:MultiBodyMeasure|2) -\d+:[XZ],\d+:[XZ]"
    r"|(?:MeasureSinglePatch|1) \d+ -[IXYZ]"
)
# A file with no declaration is the slicer's output, so it may hold what the slicer prints.
_UNREAD_INPUT = re.compile(rf"^(?!(?:{_READ})?$).*", re.MULTILINE)
_UNREAD_OUTPUT = re.compile(rf"^(?!(?:{_READ}|{_ONLY_PRINTED})?$).*", re.MULTILINE)
_RESAVE = "save it as plain UTF-8, with LF line ends"


def spelling_warnings(
    instructions: Instructions, resolver: ArchResolver, layout: Path | None
) -> Iterator[Diagnostic]:
    """At most one for the instructions, which must parse, and one for their layout file."""
    first_span = instructions.span(instructions.first_line)
    unread = _UNREAD_INPUT if instructions.declared else _UNREAD_OUTPUT
    if _is_marked_or_wide(resolver.program_path):
        title = "the slicer will not read this file, which has a byte-order mark or is UTF-16"
        yield Diagnostic("slicer-spelling", title, *first_span, help=_RESAVE)
    elif found := unread.search(instructions.lines.text):
        cause, help = _line_fault(found[0].removesuffix("\r"), unread)
        line = instructions.lines.position(found.start())[0]
        span = found.start(), instructions.lines.line_end(line)
        title = f"the slicer will not read this line, because of {cause}"
        yield Diagnostic("slicer-spelling", title, *span, help=help)
    if layout and (fault := _layout_fault(layout, resolver.loader.text_of(layout))):
        title = f"the slicer will not read {describe_file(layout)}, because of {fault[0]}"
        yield Diagnostic("slicer-spelling", title, *first_span, help=fault[1])


def _line_fault(line: str, unread: re.Pattern[str]) -> tuple[str, str]:
    """The cause and the help. `line` comes without the CR that may have ended it."""
    if "\r" in line or not unread.match(line):
        return "a CR or CRLF line end", _RESAVE
    if not _UNREAD_OUTPUT.match(line):
        help = "write `LogicalPauli 0 X` for `XGate 0`, and leave out minus signs and `Reset`"
        return "a spelling that it prints but does not take", help
    help = "put one plain space between arguments, and none around `,` or `:` or at either end"
    return "a blank or an invisible character", help


def _layout_fault(path: Path, text: str) -> tuple[str, str] | None:
    if _is_marked_or_wide(path):
        return "its byte-order mark or UTF-16", _RESAVE
    found = re.search(rf"[^{CELLS}\n]", text)
    if found is None:
        return None
    if found[0] == "\r":
        return "its CR or CRLF line ends", _RESAVE
    line = text.count("\n", 0, found.start())
    cause = "comment" if "#" in text.split("\n")[line] else "blank"
    return f"the {cause} on its line {line + 1}", "leave nothing in it but rows of cells"


def _is_marked_or_wide(path: Path | None) -> bool:
    """This asks the disk, as the slicer will: editors and `read_source` hide an encoding."""
    if path is not None and os.path.isfile(path):
        with suppress(OSError), open(path, "rb") as file:
            start = file.read(4)
            return start.startswith(codecs.BOM_UTF8) or b"\0" in start
    return False

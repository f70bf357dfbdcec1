"""Where a site is: in the program's own text, or in that of a library."""

from __future__ import annotations

from qls.base.text import Text
from qls.reporting.diagnostic import Label
from qls.syntax.positions import Placed, Span
from qls.types.model import Site
from qls.types.program import TypedProgram


def label_at(program: TypedProgram, site: Site, message: str, is_blocker: bool = False) -> Label:
    library = program.imports.library_of(site.statement)
    return Label(*span_in_its_file(program, site), message, is_blocker, library=library)


def span_in_its_file(program: TypedProgram, site: Site) -> Span:
    return Placed(text_around(program, site), site.statement).span(site.part)


def text_around(program: TypedProgram, site: Site) -> Text:
    return (program.imports.library_of(site.statement) or program).syntax.source

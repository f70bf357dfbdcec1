"""Hovers in another tool's file."""

from qls.formats.interface import ForeignAnalysis
from qls.ide.hover.lookup import Hover


def hover(analysis: ForeignAnalysis, offset: int) -> Hover | None:
    found = analysis.hover(offset)
    return None if found is None else Hover(found.start, found.end, found.markdown)

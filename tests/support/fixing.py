"""Fixtures for quick fixes. `$0` marks the cursor, and `<old|new>` what the fix changes."""

import re

from qls.arch.resolve import ArchResolver
from qls.ide.fixes.edits import applied
from qls.ide.fixes.search import quick_fixes
from support.programs import analyze, cursor

_CHANGE = re.compile(r"<([^<|>]*)\|([^<|>]*)>")


def offered(fixture, arch=None):
    """The text that each fix gives, by its title."""
    text, offset = cursor(_CHANGE.sub(r"\1", fixture))
    offers = quick_fixes(analyze(text, arch), offset, offset, ArchResolver(None, arch))
    return {offer.fix.title: applied(text, offer.fix.edits) for offer in offers}


def check_fix(title, fixture, arch=None):
    fixes = offered(fixture, arch)
    assert title in fixes
    assert fixes[title] == _CHANGE.sub(r"\2", fixture).replace("$0", "")


def check_no_fix(verb, fixture, arch=None):
    text, offset = cursor(fixture)
    diagnostics = analyze(text, arch).diagnostics()
    assert any(one.start <= offset <= one.end for one in diagnostics)
    assert [title for title in offered(fixture, arch) if title.startswith(verb)] == []

"""Checking a program given as text."""

import re

from qls.analysis.document import Analyzer
from qls.arch.resolve import ArchResolver


def analyze(text, arch=None, path=None):
    return Analyzer().analyze(text, ArchResolver(path, arch))


def found_errors(analysis, severity="error"):
    """(line, code) of each diagnostic, with lines counted from 1."""
    return [
        (analysis.lines.position(diagnostic.start)[0] + 1, diagnostic.code)
        for diagnostic in analysis.diagnostics()
        if diagnostic.severity == severity
    ]


def marked_errors(text):
    """(line, code) of each `//~ code` comment."""
    lines = enumerate(text.split("\n"), 1)
    return [(number, code) for number, line in lines for code in re.findall(r"//~ ([\w-]+)", line)]


def check(text, arch=None, path=None):
    """Asserts that the program gets exactly its marked errors."""
    analysis = analyze(text, arch, path)
    assert found_errors(analysis) == marked_errors(text), [
        d.message for d in analysis.diagnostics()
    ]
    return analysis


def cursor(text):
    """The text without its `$0`, and where that stood."""
    return text.replace("$0", ""), text.index("$0")

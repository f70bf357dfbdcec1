"""What must hold for any text at all. The tests and the fuzzer share it."""

from qls.analysis.document import Analyzer
from qls.arch.resolve import ArchResolver
from qls.ide.hover.lookup import hover

CHIP = "4x3"


def check_any_text(text):
    """Nothing raises, each verdict has its reason, and an edit gives what a fresh check gives."""
    fresh = Analyzer().analyze(text, ArchResolver(None, CHIP))
    diagnostics = fresh.diagnostics(pictures=True)
    assert (fresh.verdict == "safe") == all(one.severity == "warning" for one in diagnostics)
    assert all(0 <= one.start <= one.end <= len(text) for one in diagnostics)
    for offset in range(0, len(text), len(text) // 6 + 1):
        hover(fresh, offset)
    analyzer, resolver = Analyzer(), ArchResolver(None, CHIP)
    middle = len(text) // 2
    analyzer.analyze(text[:middle] + text[middle + 3 :], resolver)
    assert analyzer.analyze(text, resolver).diagnostics(pictures=True) == diagnostics

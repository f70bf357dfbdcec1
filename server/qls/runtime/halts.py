"""How a run ends early: it is stuck, or it passes a limit."""

from __future__ import annotations

from qls.reporting.diagnostic import Diagnostic, Label
from qls.runtime.program import Program, Site

_MOST_CALLS_SHOWN = 6


class Halt(Exception):
    """`code` is `limit`, or else the checker's code for what got the program stuck."""

    def __init__(
        self,
        code: str,
        message: str,
        site: Site,
        cause: tuple[Site, str] | None = None,
        picture: str = "",
    ) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.site = site
        self.cause = cause
        self.picture = picture
        self.calls: list[Site] = []  # those under way, outermost first
        self.shot = 1

    def diagnostic(self, program: Program) -> Diagnostic:
        """A halt in a library is shown at the call that left the program's own file."""
        library_of = program.imports.library_of
        own = next(one for one in [self.site, *self.calls[::-1]] if not library_of(one.statement))
        # A recursion repeats its calls, and each is shown once.
        calls = [call for call in dict.fromkeys(self.calls) if call not in (self.site, own)]
        del calls[1 : 1 - _MOST_CALLS_SHOWN]
        notes = [(call, "inside this call") for call in calls]
        if own != self.site:
            notes.append((self.site, "it stops here"))
        if self.cause is not None:
            notes.append(self.cause)
        related = tuple(
            Label(*program.span(site), note, library=library_of(site.statement))
            for site, note in notes
        )
        start, end = program.span(own)
        return Diagnostic(self.code, self.message, start, end, related, picture=self.picture)

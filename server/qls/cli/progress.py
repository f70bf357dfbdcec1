"""A progress bar for long checks, shown only in a terminal."""

from __future__ import annotations

import sys
import time

from qls.cli.console import obeys_escapes

_QUIET_SECONDS = 0.4
_REDRAW_SECONDS = 0.1
_WIDTH = 24


class ProgressBar:
    """Entering gives the function to call with a fraction, or None if nobody is watching."""

    def __init__(self, label: str) -> None:
        self._label = label[-40:]
        self._next_draw = time.monotonic() + _QUIET_SECONDS
        self._is_drawn = False

    def __enter__(self) -> ProgressBar | None:
        return self if obeys_escapes(sys.stderr) else None

    def __call__(self, fraction: float) -> None:
        if time.monotonic() >= self._next_draw:
            self._next_draw = time.monotonic() + _REDRAW_SECONDS
            self._is_drawn = True
            bar = ("#" * int(fraction * _WIDTH)).ljust(_WIDTH, "-")
            print(f"\r[{bar}] {fraction:4.0%} {self._label}", end="", file=sys.stderr, flush=True)

    def __exit__(self, *exception: object) -> None:
        if self._is_drawn:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)

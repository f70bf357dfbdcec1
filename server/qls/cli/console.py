"""Whether a stream is a terminal that obeys escape sequences."""

from __future__ import annotations

import os
import sys
from typing import Any, TextIO

_VIRTUAL_TERMINAL_PROCESSING = 0x0004


def obeys_escapes(stream: TextIO) -> bool:
    if not stream.isatty() or os.environ.get("TERM") == "dumb":
        return False
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        return _turn_on_escapes(ctypes.windll.kernel32, msvcrt.get_osfhandle(stream.fileno()))
    return True


def _turn_on_escapes(kernel: Any, handle: int) -> bool:
    """A Windows console prints them as text until it is asked. Old ones refuse, and so does NUL."""
    import ctypes

    console, mode = ctypes.c_void_p(handle), ctypes.c_ulong()
    return bool(
        kernel.GetConsoleMode(console, ctypes.pointer(mode))
        and kernel.SetConsoleMode(console, mode.value | _VIRTUAL_TERMINAL_PROCESSING)
    )

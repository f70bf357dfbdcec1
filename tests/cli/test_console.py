"""Colour on Windows, against a stand-in for its console."""

import ctypes
import sys
from types import SimpleNamespace

import pytest

from qls.cli.console import obeys_escapes


class Console:
    def __init__(self, is_console, knows_escapes):
        self.is_console, self.knows_escapes, self.mode = is_console, knows_escapes, 3

    def GetConsoleMode(self, handle, mode):
        mode.contents.value = self.mode
        return self.is_console and handle.value == 77

    def SetConsoleMode(self, handle, mode):
        self.mode = mode if self.knows_escapes else self.mode
        return self.knows_escapes


@pytest.mark.parametrize(
    ("is_console", "knows_escapes", "expected"),
    [(True, True, (True, 7)), (True, False, (False, 3)), (False, True, (False, 3))],
)
def test_escapes_are_used_only_once_turned_on(monkeypatch, is_console, knows_escapes, expected):
    console = Console(is_console, knows_escapes)
    with monkeypatch.context() as windows:
        windows.delenv("TERM", raising=False)
        windows.setattr(sys, "platform", "win32")
        windows.setattr(ctypes, "windll", SimpleNamespace(kernel32=console), raising=False)
        windows.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle={1: 77}.get))
        obeys = obeys_escapes(SimpleNamespace(isatty=lambda: True, fileno=lambda: 1))
    assert (obeys, console.mode) == expected

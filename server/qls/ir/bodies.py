"""What a `Call` refers to."""

from __future__ import annotations

from typing import Protocol

from qls.ir.commands import Command


class Body(Protocol):
    """A function, as far as its commands go."""

    @property
    def commands(self) -> list[Command]: ...


def key_of(name: str, library: str) -> str:
    """What commands call a function. Two files may use one name, so a library's has its file."""
    return f"{name}@{library}" if library else name


def name_of(key: str) -> str:
    """The function's name, as it is written."""
    return key.partition("@")[0]

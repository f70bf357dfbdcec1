"""What a `Call` refers to."""

from __future__ import annotations

from typing import Protocol

from qls.ir.commands import Command


class Body(Protocol):
    """A function, as far as its commands go."""

    @property
    def commands(self) -> list[Command]: ...

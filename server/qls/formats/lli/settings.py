"""The slicer's options that change a verdict. They go by the slicer's own names."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from qls.arch.errors import ArchError
from qls.formats.interface import Options, positive_integer
from qls.reporting.words import code

_FLAGS = ("--explicitfactories", "--local", "--notwists", "--nostagger")
_WITH_VALUE = ("--numlanes", "--condensed", "--disttime")
_HINT = "write the options as in `edpc --numlanes 2 --condensed 1 --explicitfactories --local`"


class Settings(NamedTuple):
    numlanes: int = 1
    condensed: bool = False
    explicitfactories: bool = False
    local: bool = False
    notwists: bool = False

    def updated(self, options: Options) -> Settings:
        return self._replace(**{name: options[name] for name in self._fields if name in options})


def read_options(words: Sequence[str]) -> Options:
    """What follows a layout's name. Those on the factories' clock are taken and not used, since
    every timing is checked. Raises `ArchError`."""
    options: dict[str, Any] = {}
    rest = iter(words)
    for word in rest:
        if word not in _FLAGS + _WITH_VALUE:
            raise ArchError(f"{code(word)} is not an option that qls knows", hint=_HINT)
        value = "1" if word in _FLAGS else next(rest, "")
        if word == "--condensed" and value not in ("0", "1"):
            raise ArchError("the slicer ignores `--condensed` unless 1 follows it", hint=_HINT)
        try:
            is_number = word in ("--numlanes", "--disttime")
            options[word[2:]] = positive_integer(value) if is_number else value == "1"
        except ValueError:
            raise ArchError(f"`{word}` needs a whole number of 1 or more", hint=_HINT) from None
    return options

"""One entry of a list of completions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, auto

from qls.ide.completion.caret_state import CaretState, matches
from qls.types.model import Type


class Kind(Enum):
    KEYWORD = auto()
    VARIABLE = auto()
    FUNCTION = auto()
    LOCATION = auto()
    BASIS = auto()
    SNIPPET = auto()  # of no use to an editor without tab stops


@dataclass(frozen=True)
class Item:
    label: str
    kind: Kind
    detail: str = ""
    # What is inserted, where that is not the label.
    text: str | None = None
    # The same with tab stops, as in `cx[$2]($1)`, for an editor that has them.
    snippet: str | None = None
    # A span elsewhere, and its new text.
    also_replaces: tuple[int, int, str] | None = None


def location(name: str, holder: str | None = None) -> Item:
    return Item(name, Kind.LOCATION, "free" if holder is None else f"holds {holder}")


def variables(state: CaretState, typed: str, among: Iterable[tuple[str, Type]]) -> Iterator[Item]:
    for name, type in among:
        if matches(typed, name):
            yield Item(name, Kind.VARIABLE, state.describe(type))

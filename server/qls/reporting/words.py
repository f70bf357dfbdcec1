"""Small pieces of English that messages share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from qls.base.files import printable


def code(name: str) -> str:
    return f"`{printable(name)}`"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def listed(items: Sequence[str], most: int = 8) -> str:
    """`a`, `a and b`, `a, b and c`; the end of a long list is only counted."""
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def abridged(items: Sequence[str], most: int = 12) -> str:
    """A comma-separated list that keeps both its ends."""
    if len(items) > most:
        items = [*items[: most - 3], "…", *items[-2:]]
    return ", ".join(items)


def closest(name: str, candidates: Iterable[str]) -> str | None:
    """The candidate that `name` is most likely a misspelling of."""
    from difflib import get_close_matches

    folded = name.casefold()
    near = [other for other in candidates if abs(len(other) - len(name)) <= 2 and other != name]
    for other in near:
        if other.casefold() == folded:
            return other
    # The newest names are the likeliest, and comparing with 100,000 would be slow.
    matches = get_close_matches(name, near[-200:], n=1, cutoff=0.6) if len(name) < 80 else []
    return matches[0] if matches else None

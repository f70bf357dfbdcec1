"""The words for what a program costs."""

from decimal import Decimal

_LARGEST_EXACT = 10**12


def rounded(count: int) -> str:
    """Nested calls can give counts with thousands of digits."""
    return f"{count:,}" if count < _LARGEST_EXACT else f"{Decimal(count):.1e}"


def amount(count: int, noun: str) -> str:
    return f"{rounded(count)} {noun}{'s' * (count != 1)}"


def repetition_note(has_loops: bool, has_recursion: bool) -> str:
    repeats = ["loops"] * has_loops + ["recursion"] * has_recursion
    return f"{' and '.join(repeats)} counted once" if repeats else ""

"""Forms that other languages have and Q_LS lacks. Each gets one error, which says what to do."""

from __future__ import annotations

from qls.syntax.recovery.faults import SyntaxFault

# Each spelling, with the kind of token that it stands for.
OPERATORS = {
    "not": "NOT",
    "~": "NOT",
    "and": "AND",
    "&": "AND",
    "or": "OR",
    "|": "OR",
    "xor": "XOR",
}
_BUILDER = "build the program in Python with `qls.Schedule`"


def operator(word: str, spelling: str, start: int) -> SyntaxFault:
    message, help = f"Q_LS has no operator `{word}`", f"write `{spelling}`"
    message = "`=` does not compare" if word == "=" else message
    return SyntaxFault(start, start + len(word), message, help, replacement=spelling)


def for_loop(start: int, end: int) -> SyntaxFault:
    help = f"use `while` to repeat until a result comes; for a number of rounds, {_BUILDER}"
    return SyntaxFault(start, end, "Q_LS has no `for` loop", help)


def array(start: int, end: int) -> SyntaxFault:
    help = f"give each qubit a name of its own, such as `q0`, or {_BUILDER}"
    return SyntaxFault(start, end, "Q_LS has no arrays", help)


def is_array(kinds: list[str], upcoming: list[str], is_after_name: bool) -> bool:
    """Whether the first of the `upcoming` tokens, which cannot come here, is part of one."""
    if upcoming[0] == "LSQB":
        return is_after_name or kinds[-1:] in (["EQUAL"], ["MKREF"])
    is_index = upcoming[:2] == ["INT", "RSQB"] and upcoming[2] != "LPAR"
    return is_index and kinds[-2:] == ["NAME", "LSQB"]

"""The spelling of each LLI instruction."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache

NOTHING, INIT, MEASURE, MERGE, MAGIC, PAULI, HADAMARD, PHASE, ROTATE, Y_STATE, RESET = range(11)
BELL_PAIR, BELL_CNOT = range(11, 13)
BELL = frozenset({BELL_PAIR, BELL_CNOT})
CREATORS = frozenset({INIT, MAGIC, Y_STATE})
DECLARE = "DeclareLogicalQubitPatches"
# The slicer's ids are 32-bit integers.
MAX_ID = 2**31 - 1


@dataclass(frozen=True, slots=True, eq=False)
class Form:
    """An instruction without its patch ids. A letter is a state, a basis or a Pauli operator.

    There is one object for each.
    """

    operation: int
    first_letter: str = ""
    second_letter: str = ""

    @property
    def bases(self) -> tuple[str, str]:
        return self.first_letter, self.second_letter


BLANK = Form(NOTHING)
DECLARATION = Form(NOTHING, DECLARE)

_ID = r"([0-9]{1,10})"
_ONE_PATCH = rf"{_ID}()()()"
_TWO_PATCHES = rf"{_ID}()\s+{_ID}()"
_TWO_SIDES = rf"{_ID}\s*:\s*([XZ])\s*,\s*{_ID}\s*:\s*([XZ])"
# What editors and word processors leave in a file without showing it.
_INVISIBLE = re.compile("[\ufeff\u200b\u2060\x1a]")


class Pattern:
    """The groups of `arguments` are an id and a letter, twice."""

    def __init__(self, operation: int, arguments: str, example: str, letter: str = "") -> None:
        self.operation = operation
        self.example = example
        self._letter = letter
        self._match = re.compile(arguments + r"\s*").fullmatch

    def read(self, arguments: str) -> tuple[Form, int, int] | None:
        match = self._match(arguments)
        if match is None:
            return None
        first, first_letter, second, second_letter = match.groups("")
        first_id, second_id = int(first), int(second) if second else -1
        if first_id > MAX_ID or second_id > MAX_ID:
            return None
        form = _form(self.operation, first_letter or self._letter, second_letter)
        return form, first_id, second_id


class BellPattern(Pattern):
    """It gives the two patches that the pair joins, and only checks the ids of the pair."""

    def read(self, arguments: str) -> tuple[Form, int, int] | None:
        match = self._match(arguments)
        if match is None:
            return None
        if self.operation == BELL_CNOT:
            (first, second, *pair), bases = match.groups(), ["Z", "X"]
        else:
            *pair, first, first_basis, second, second_basis = match.groups()
            bases = [first_basis, second_basis]
        ids = [int(one) for one in (first, second, *pair)]
        if max(ids) > MAX_ID or len(set(ids)) < len(ids):
            return None
        return _form(self.operation, *bases), ids[0], ids[1]


PATTERNS = {
    "Init": Pattern(
        INIT,
        rf"{_ID}\s+(?=\|.>|[0+](?!>))\|?([0+])>?(?:\s+{_ID}\s*:\s*([XZ]))?",
        "`Init 4 |+>`, or `Init 4 |0> 1:Z` for a cell on a Z side of patch 1",
    ),
    "MeasureSinglePatch": Pattern(MEASURE, rf"{_ID}\s+-?([IXYZ])()()", "`MeasureSinglePatch 4 X`"),
    "MultiBodyMeasure": Pattern(MERGE, f"-?{_TWO_SIDES}", "`MultiBodyMeasure 0:Z,4:X`"),
    "RequestMagicState": Pattern(
        MAGIC, _TWO_PATCHES, "`RequestMagicState 4 0`, for a new patch 4 near patch 0"
    ),
    "LogicalPauli": Pattern(PAULI, rf"{_ID}\s+([IXYZ])()()", "`LogicalPauli 0 X`"),
    "HGate": Pattern(HADAMARD, _ONE_PATCH, "`HGate 0`"),
    "SGate": Pattern(PHASE, _ONE_PATCH, "`SGate 0`"),
    "RotateSingleCellPatch": Pattern(ROTATE, _ONE_PATCH, "`RotateSingleCellPatch 0`"),
    "BellPairInit": BellPattern(
        BELL_PAIR,
        rf"{_ID}\s+{_ID}\s+{_TWO_SIDES}",
        "`BellPairInit 4 5 0:Z,1:X`, for new patches 4 and 5 beside patches 0 and 1",
    ),
    "RequestYState": Pattern(
        Y_STATE, _TWO_PATCHES, "`RequestYState 4 0`, for a new patch 4 near patch 0"
    ),
    "BellBasedCNOT": BellPattern(
        BELL_CNOT,
        r"\s+".join([_ID] * 4),
        "`BellBasedCNOT 0 1 4 5`, from patch 0 to patch 1 through new patches 4 and 5",
    ),
    "Reset": Pattern(RESET, _ONE_PATCH, "`Reset 0`"),
} | {f"{letter}Gate": Pattern(PAULI, _ONE_PATCH, f"`{letter}Gate 0`", letter) for letter in "XYZ"}
NAMES = [DECLARE, *PATTERNS]
# The slicer numbers its instructions in this order, up to `Reset`.
PATTERNS |= {
    str(number): PATTERNS[name] for number, name in enumerate(NAMES[1 : NAMES.index("Reset")])
}


def declared_ids(arguments: str) -> list[int] | None:
    """In order and without repeats, as the slicer takes them."""
    words = [word.strip() for word in arguments.split(",")]
    if not all(word.isascii() and word.isdigit() and is_id(word) for word in words):
        return None
    return list(dict.fromkeys(map(int, words)))


def declaration(count: int) -> str:
    return f"{DECLARE} {','.join(map(str, range(count)))}\n"


def is_id(digits: str) -> bool:
    return len(digits) <= len(str(MAX_ID)) and int(digits) <= MAX_ID


def plain_line(line: str) -> str:
    """With a blank for each invisible character, so that columns stay as they are."""
    return _INVISIBLE.sub(" ", line)


def id_spans(line: str) -> list[tuple[int, int]]:
    """Where the patch ids are in a line that parses."""
    plain = plain_line(line)
    name, *_ = plain.split(None, 1) or [""]
    spans = [
        one.span() for one in re.compile("[0-9]+").finditer(plain, plain.find(name) + len(name))
    ]
    if name in PATTERNS and PATTERNS[name].operation == INIT and len(spans) > 1:
        return [spans[0], spans[-1]] if ":" in plain else spans[:1]
    return spans


_form = cache(Form)

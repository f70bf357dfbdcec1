"""Says what is wrong with a line of LLI that does not parse, and how to mend it."""

from __future__ import annotations

import re

from qls.formats.lli.syntax import (
    BELL,
    DECLARE,
    INIT,
    MAX_ID,
    MERGE,
    NAMES,
    PATTERNS,
    is_id,
    plain_line,
)
from qls.reporting.diagnostic import Diagnostic
from qls.reporting.words import closest, code

_PRINT_AGAIN = "print the instructions with `lsqecc_slicer --printlli before`"
# What the first line of another kind of file looks like, what that is, and the fix.
_OTHER_FILES = (
    (r'\[\s*(?:$|[\[{"n])|\{', "unsupported", "the slicer's JSON output", _PRINT_AGAIN),
    (r"OPENQASM\b|qreg\b|include\b", "syntax", "an OpenQASM circuit", _PRINT_AGAIN),
    (r"(?:arch|let|def)\b", "syntax", "a Q_LS program", "give the file the suffix `.qls`"),
    (r"(?=.*Q)[rTDQAMYX0-9]+$", "syntax", "a layout", "pass it with `--arch`"),
)
_LONGEST_SAMPLE = 4096


def explain_line(line: str, offset: int, is_first: bool) -> tuple[Diagnostic, bool]:
    """The diagnostic for the line at `offset`, and whether it stands for the whole file."""
    plain = plain_line(line)
    text = plain.strip()
    start = offset + len(plain) - len(plain.lstrip())
    if refusal := _refuse_file(text[:_LONGEST_SAMPLE], is_first):
        error_code, title, help = refusal
        return Diagnostic(error_code, title, start, start + len(text), help=help), True
    error_code, title, help, (first, last) = _explain(text, is_first)
    return Diagnostic(error_code, title, start + first, start + last, help=help), False


def _refuse_file(text: str, is_first: bool) -> tuple[str, str, str] | None:
    for pattern, error_code, kind, help in _OTHER_FILES if is_first else ():
        if re.match(pattern, text):
            return error_code, f"this is {kind}, not liblsqecc instructions", help
    name = text.split(None, 1)[0]
    is_sliced = name == "BusyRegion" or (name in PATTERNS and _SLICED.search(text))
    if is_sliced and not _COMMENT.search(text):
        title = "this is sliced output, with `;` or steps in brackets, which is not checked"
        return "unsupported", title, f"{_PRINT_AGAIN}, one to a line"
    return None


_SLICED = re.compile(r";|\s\[[A-Z][A-Za-z]{3}")
_COMMENT = re.compile(r"(?:#|//).*")
_Finding = tuple[str, str, str, tuple[int, int]]


def _explain(text: str, is_first: bool) -> _Finding:
    if comment := _COMMENT.search(text):
        return "syntax", "liblsqecc's instructions have no comments", "remove it", comment.span()
    name = text.split(None, 1)[0]
    if name != DECLARE and name not in PATTERNS:
        return "syntax", f"{code(name)} is not an instruction", _guess(name), (0, len(name))
    if name == DECLARE and not is_first:
        title = f"`{DECLARE}` must be the first instruction"
        return "syntax", title, "declare all the qubits on the first line", (0, len(name))
    arguments = text[len(name) :].lstrip()
    span = len(text) - len(arguments or text), len(text)
    for number in re.finditer("[0-9]{10,}", text):
        if not is_id(number[0]):
            return "syntax", f"a patch id is at most {MAX_ID}", "", number.span()
    example = f"`{DECLARE} 0,1,2`" if name == DECLARE else PATTERNS[name].example
    help = f"write it as in {example}"
    if odd := re.search(r"[^\s -~]", text):
        title = f"{code(odd[0])} (U+{ord(odd[0]):04X}) cannot be part of an instruction"
        return "syntax", title, help, odd.span()
    error_code, title = _explain_arguments(name, arguments[:_LONGEST_SAMPLE])
    return error_code, title, help, span


def _explain_arguments(name: str, arguments: str) -> tuple[str, str]:
    operation = PATTERNS[name].operation if name in PATTERNS else None
    words = arguments.split()
    if not words:
        return "syntax", f"{code(name)} lacks its arguments"
    if (
        name in PATTERNS
        and arguments.upper() != arguments
        and PATTERNS[name].read(arguments.upper())
    ):
        return "syntax", "X, Y and Z are written as capitals"
    ids = [int(one) for one in re.findall("[0-9]{1,10}", arguments)]
    if operation in BELL and len(ids) == 4 > len(set(ids)):
        return "duplicate", f"{code(name)} needs four different patches"
    if operation in (MERGE, INIT, *BELL) and re.search(r":\s*[IY]", arguments):
        return "syntax", "a patch has only X and Z sides"
    if operation == MERGE:
        parts = [re.fullmatch(r"\s*-?([0-9]+)\s*:\s*[XZ]\s*", one) for one in arguments.split(",")]
        ids = [int(part[1]) for part in parts if part]
        if len(ids) == len(parts) != 2:
            return "arity", f"the slicer merges exactly 2 patches, not {len(ids)}"
        if len(ids) == len(parts) and ids[0] == ids[1]:
            return "duplicate", f"patch {ids[0]} cannot be merged with itself"
    if operation == INIT and len(words) > 1 and words[1] not in ("0", "+", "|0>", "|+>"):
        return "syntax", f"the state of a new patch is `|0>` or `|+>`, not {code(words[1])}"
    return "syntax", f"{code(arguments)} does not fit {code(name)}"


def _guess(name: str) -> str:
    if joined := next((one for one in NAMES if re.match(rf"{one}[^A-Za-z]", name)), None):
        return f"put a space after `{joined}`"
    if f"{name.upper()}Gate" in NAMES:
        return f"did you mean `{name.upper()}Gate`?"
    if name.casefold() == "tgate":
        return "a T gate is `RequestMagicState`, `MultiBodyMeasure` and `MeasureSinglePatch`"
    longer = (one for one in NAMES if len(name) > 3 and one.casefold().startswith(name.casefold()))
    if guess := closest(name, NAMES) or next(longer, None):
        return f"did you mean `{guess}`?"
    return "each line starts with an instruction such as `Init`, `MultiBodyMeasure` or `HGate`"

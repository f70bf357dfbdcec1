"""The `flat` workload as other people and other compilers might write it."""

import re
from collections.abc import Callable

import workloads

_NAMES = {"q": "données_", "x": "補助", "a": "first_parity_", "b": "second_parity_", "d": "ψ"}


def _other_names(text: str) -> str:
    return re.sub(r"\b([qxabd])(?=\d)", lambda found: _NAMES[found[1]], text)


def _indented(text: str) -> str:
    return "".join(f"\t    {line}\n" for line in text.splitlines())


def _commented(text: str) -> str:
    return "".join(
        f"{line} // step {number}\n" if number % 3 else f"/* step {number}; let it be */ {line}\n"
        for number, line in enumerate(text.splitlines())
    )


def _several_a_line(text: str) -> str:
    lines = text.splitlines()
    return "".join(" ".join(lines[at : at + 9]) + "\n" for at in range(0, len(lines), 9))


def _over_several_lines(text: str) -> str:
    for old, new in (" = ", " =\n    "), (" in\n", "\nin\n"), ("{ ", "{\n    "), (" }", "\n}"):
        text = text.replace(old, new)
    return text


def _in_a_loop(text: str) -> str:
    return f"while true {{\n{_freeing_everything(text)}}}\n"


def _in_a_function(text: str) -> str:
    locations = ",".join(f"l{cell}" for cell in range(workloads.SIDE["flat"] ** 2))
    return f"[{locations}]\ndef all() {{\n{_freeing_everything(text)}}}\nall[{locations}]()\n"


def _freeing_everything(text: str) -> str:
    frees = "".join(f"free q{cell};\n" for cell in workloads.data_cells(workloads.SIDE["flat"]))
    return _indented(text.removesuffix("()\n") + frees + "()")


def _with_boundaries(text: str) -> str:
    """Each `H` is undone, so that every qubit still shows the sides that the merges need."""
    text = re.sub(r"H\((\w+)\);", r"H(\1); H(\1);", text)
    return "arch grid(32, 32) with boundaries;\n" + re.sub(r"\(l(\d*[02468])\)", _diagonal, text)


def _diagonal(location: re.Match[str]) -> str:
    """An ancilla beside its qubit would cover an X side of that qubit and of the next."""
    return f"(l{int(location[1]) + workloads.SIDE['flat']})"


STYLES: dict[str, Callable[[str], str]] = {
    "other names": _other_names,
    "indented": _indented,
    "commented": _commented,
    "several a line": _several_a_line,
    "over several lines": _over_several_lines,
    "in one function": _in_a_function,
    "in one while": _in_a_loop,
    "with boundaries": _with_boundaries,
}

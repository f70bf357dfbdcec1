"""Reads a circuit's file, and those that it includes."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from openqasm3 import ast

from qls.base.files import UnreadableError
from qls.base.limits import LimitError
from qls.formats.interface import ImportRefused
from qls.formats.qasm.circuit import (
    Circuit,
    Note,
)
from qls.formats.qasm.classical.registers import Declaration
from qls.formats.qasm.gates import quantinuum
from qls.formats.qasm.gates.rotations import Rotations
from qls.formats.qasm.reading.parser import OpaqueDeclaration, Origin, Reader
from qls.formats.qasm.reading.shortcuts import Shortcuts
from qls.formats.qasm.reading.statements import Fatal, Walker
from qls.formats.qasm.refusals import Refusal
from qls.reporting.words import code

# A shortcut counts no steps, so it is kept only for a statement that gives little.
_MAX_SHORTCUT_STEPS = 16
_DEFINITIONS = ast.QuantumGateDefinition | OpaqueDeclaration | ast.Include | Declaration
STANDARD_INCLUDES = ("qelib1.inc", "stdgates.inc")


def translate(
    text: str, path: Path, rotations: Rotations | None, read_file: Callable[[Path], str]
) -> tuple[Circuit, list[Path]]:
    """The circuit, and the files that it includes. Raises `ImportRefused`."""
    try:
        return _Files(rotations, read_file).translate(text, path, version=3)
    except ImportRefused:
        # Qiskit reads version 2 without its first line too.
        if "OPENQASM" not in text and re.search(r"\bqreg\b", text):
            with suppress(ImportRefused):
                return _Files(rotations, read_file).translate(text, path, version=2)
        raise


class _Files:
    def __init__(self, rotations: Rotations | None, read_file: Callable[[Path], str]) -> None:
        self._walker = Walker(rotations, self._include)
        self._read_file = read_file
        self._included: list[Path] = []
        self._open_files: list[str] = []

    def translate(self, text: str, path: Path, version: int) -> tuple[Circuit, list[Path]]:
        walker = self._walker
        try:
            self._read(text, path, version)
        except Fatal as error:
            walker.refusals.add(error.args[0])
        walker.refusals.raise_any()
        unused = (gate for gate in walker.gates.unused() if gate.origin.path == path)
        notes = [Note(f"The gate {code(gate.name)} is defined but never used.") for gate in unused]
        walker.circuit.body[:0] = notes
        return walker.circuit, self._included

    def _read(self, text: str, path: Path, version: int) -> None:
        self._open_files.append(os.path.realpath(path))
        walker, reader = self._walker, Reader(text, path, version)
        body = walker.circuit.body
        shortcuts = Shortcuts(reader.text, walker.globals)
        try:
            while not walker.refusals.is_full:
                start = shortcuts.read(reader.offset, body) if reader.offset else 0
                if (parsed := reader.read(start)) is None:
                    break
                for node, origin in parsed:
                    steps, failures = walker.steps, walker.failures
                    body += (operations := walker.top_level(node, origin))
                    is_short = walker.steps - steps <= _MAX_SHORTCUT_STEPS
                    if isinstance(node, _DEFINITIONS):
                        shortcuts.forget()
                    elif is_short and walker.failures == failures and len(parsed) == 1:
                        shortcuts.learn(start, reader.offset, node, operations)
        except Refusal as refusal:
            raise Fatal(refusal) from None
        self._open_files.pop()

    def _include(self, node: ast.Include, origin: Origin) -> None:
        name = node.filename.replace("\\", "/")
        if name.rpartition("/")[2] in STANDARD_INCLUDES:
            return
        path = origin.path.parent / name
        try:
            text = self._read_file(path)
        except (UnreadableError, LimitError) as error:
            if path.name not in quantinuum.INCLUDES:
                hint = "the path of an `include` starts from the folder of the file that holds it"
                raise Fatal(Refusal(error.message, hint, origin.place(node))) from None
            text = None
        # The published file leaves its own gates opaque.
        if text is None or (
            path.name in quantinuum.INCLUDES and re.search(r"(?m)^opaque U1q", text)
        ):
            self._included += [path] if text else []
            self._read(quantinuum.definitions(path.name), path, version=2)
            return
        if os.path.realpath(path) in self._open_files:
            raise Refusal(f"{code(name)} includes itself", "remove this `include`")
        self._included.append(path)
        self._read(text, path, origin.version)

"""Which layout a file of instructions runs on: a file, or one that the slicer generates."""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path

from qls.arch.errors import ArchError
from qls.arch.graph import Architecture, Lattice, require_size
from qls.arch.resolve import ArchResolver
from qls.base.limits import MAX_LOCATIONS, LimitError
from qls.reporting.words import counted

FACTORY_CELLS = b"0123456789"
_GENERATED = ("compact", "compact_no_clogging")


class GeneratedLayout(Lattice):
    """As the slicer builds it for `-L`."""


def choose_layout(resolver: ArchResolver) -> Lattice | str | None:
    """The first of `--arch`, NAME.layout.txt and the editor's setting. A generated layout is given
    by its name. Raises `ArchError` or `LimitError`."""
    found = _find(resolver)
    if found is None or isinstance(found, str):
        return found
    if not isinstance(found, Lattice) or found.cells is None:
        raise ArchError(
            f"{found.description} does not say which cells hold qubits and ancillas",
            hint="liblsqecc's instructions need a character layout, with rows such as `QrAr`",
        )
    if b"M" in found.cells and has_factories(found.cells):
        message = f"{found.description} has both factories and `M` cells, which the slicer refuses"
        raise ArchError(message, hint="keep one of the two")
    return found


def slot_count(layout: Lattice) -> int:
    assert layout.cells is not None
    return layout.cells.count(b"Q")


def fit_layout(found: Lattice | str | None, qubit_count: int) -> Lattice | None:
    """Raises `ArchError` or `LimitError` if the layout cannot hold that many qubits."""
    if qubit_count > MAX_LOCATIONS:
        raise LimitError(f"{qubit_count:,} qubits are more than the limit of {MAX_LOCATIONS:,}")
    if isinstance(found, str):
        return _generate(found, qubit_count)
    if found is not None and (slots := slot_count(found)) < qubit_count:
        message = f"{found.description} has {counted(slots, '`Q` cell')}"
        hint = "each qubit needs a `Q` cell of its own"
        raise ArchError(f"{message} for {counted(qubit_count, 'qubit')}", hint=hint)
    return found


def default_layout_path(program: Path) -> Path:
    return program.parent / f"{program.stem}.layout.txt"


def has_factories(cells: bytes) -> bool:
    return any(digit in cells for digit in FACTORY_CELLS)


def _find(resolver: ArchResolver) -> Architecture | str | None:
    if resolver.override is not None:
        if isinstance(resolver.override, str) and resolver.override in _GENERATED:
            return resolver.override
        if resolver.override == "edpc" and not resolver.loader.exists(Path("edpc")):
            hint = "write the layout to a file, or use `compact` or `compact_no_clogging`"
            raise ArchError("qls does not build the slicer's `edpc` layouts", hint=hint)
        return resolver.resolve(None)
    if resolver.program_path is not None:
        beside = default_layout_path(resolver.program_path)
        if resolver.loader.exists(beside):
            return resolver.resolve(beside.name)
        resolver.consulted.append(beside)
    # The editor makes a path of its setting.
    setting = Path(resolver.fallback or "")
    if setting.name in _GENERATED and not resolver.loader.exists(setting):
        return setting.name
    rest = ArchResolver(None, None, resolver.fallback, resolver.loader)
    try:
        return rest.resolve(None)
    finally:
        resolver.consulted.extend(rest.consulted)


# An edit that keeps the number of qubits gets the same object, and so reuses the last check.
@lru_cache(maxsize=2)
def _generate(name: str, qubit_count: int) -> Lattice:
    """Two rows of qubits with a corridor between them, and the other cells at its right end."""
    description = f"the `{name}` layout for {counted(qubit_count, 'qubit')}"
    ends = (
        (b"rAr00000", b"rrr00000", b"rAr00000") if name == "compact" else (b"rAr", b"rrM", b"rrr")
    )
    columns = (qubit_count + 1) // 2
    width = columns + len(ends[0])
    require_size(3 * width, description)
    starts = b"Q" * columns, b"r" * columns, (b"Q" * (qubit_count // 2)).ljust(columns, b"r")
    cells = b"".join(start + end for start, end in zip(starts, ends, strict=True))
    return GeneratedLayout(width, 3, cells, description)

"""Which layout a file of instructions runs on: a file, or one that the slicer generates."""

from __future__ import annotations

from pathlib import Path

from qls.arch.errors import ArchError
from qls.arch.graph import Architecture, Lattice
from qls.arch.resolve import ArchResolver
from qls.base.limits import MAX_LOCATIONS, LimitError
from qls.formats.interface import Options
from qls.formats.lli.generated import NAMES, generate
from qls.formats.lli.settings import Settings, read_options
from qls.reporting.words import counted

FACTORY_CELLS = b"0123456789"


def choose_layout(
    resolver: ArchResolver, options: Options
) -> tuple[Lattice | str | None, Settings]:
    """The first of `--arch`, NAME.layout.txt and the editor's setting. A generated layout is given
    by its name, which the slicer's options may follow. Raises `ArchError` or `LimitError`."""
    found, settings = _find(resolver), Settings()
    if isinstance(found, str):
        found, *words = found.split()
        settings = settings.updated(read_options(words))
    settings = settings.updated(options)
    has_y_cells = b"Y" in (found.cells or b"") if isinstance(found, Lattice) else found == "edpc"
    if settings.notwists and found is not None and not has_y_cells:
        message = "the slicer refuses `--notwists` on a layout with no `Y` cell"
        raise ArchError(message, hint="use `edpc`, or a layout file that has one")
    if found is None or isinstance(found, str):
        return found, settings
    if not isinstance(found, Lattice) or found.cells is None:
        raise ArchError(
            f"{found.description} does not say which cells hold qubits and ancillas",
            hint="liblsqecc's instructions need a character layout, with rows such as `QrAr`",
        )
    if b"M" in found.cells and has_factories(found.cells):
        message = f"{found.description} has both factories and `M` cells, which the slicer refuses"
        raise ArchError(message, hint="keep one of the two")
    return found, settings


def slot_count(layout: Lattice) -> int:
    assert layout.cells is not None
    return layout.cells.count(b"Q")


def fit_layout(found: Lattice | str | None, qubit_count: int, settings: Settings) -> Lattice | None:
    """Raises `ArchError` or `LimitError` if the layout cannot hold that many qubits."""
    if qubit_count > MAX_LOCATIONS:
        raise LimitError(f"{qubit_count:,} qubits are more than the limit of {MAX_LOCATIONS:,}")
    if isinstance(found, str):
        return generate(found, qubit_count, settings)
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
        # Users may keep that layout in a file of the same name.
        is_file = resolver.override == "edpc" and resolver.loader.exists(Path("edpc"))
        if isinstance(resolver.override, str) and _is_generated(resolver.override) and not is_file:
            return resolver.override
        return resolver.resolve(None)
    if resolver.program_path is not None:
        beside = default_layout_path(resolver.program_path)
        if resolver.loader.exists(beside):
            return resolver.resolve(beside.name)
        resolver.consulted.append(beside)
    # The editor makes a path of its setting.
    setting = Path(resolver.fallback or "")
    if _is_generated(setting.name) and not resolver.loader.exists(setting):
        return setting.name
    rest = ArchResolver(None, None, resolver.fallback, resolver.loader)
    try:
        return rest.resolve(None)
    finally:
        resolver.consulted.extend(rest.consulted)


def _is_generated(setting: str) -> bool:
    return setting.partition(" -")[0].strip() in NAMES

"""The public functions."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qls.api.checking import Report, check_input, refusal
from qls.api.results import Result
from qls.arch.errors import ArchError
from qls.arch.resolve import ArchResolver
from qls.base.limits import LimitError
from qls.formats.interface import InputFile
from qls.formats.registry import QLS

if TYPE_CHECKING:
    import networkx as nx


def check(source: str, arch: nx.Graph[Any] | str | os.PathLike[str] | None = None) -> Result:
    """Checks the text of a Q_LS program. A faulty program or graph gives diagnostics, not an error.

    `arch` is a networkx graph, a grid such as "3x2", or the path of a graph file. It takes the
    place of the program's `arch` line, whose path would start from the working folder.
    """
    if not isinstance(source, str):
        raise TypeError(f"source must be a str, not {type(source).__name__}; try qls.check_file")
    file = InputFile(Path(), source, QLS)
    return _with_resolver(None, arch, lambda resolver: check_input(file, resolver, {}))


def check_file(
    path: str | os.PathLike[str],
    arch: nx.Graph[Any] | str | os.PathLike[str] | None = None,
    *,
    qubits: int | None = None,
) -> Result:
    """Checks a file as `qls check` does. `arch` is as for `check`, and `qubits` is `--qubits`."""
    file, options = Path(path), {} if qubits is None else {"qubits": operator.index(qubits)}
    if qubits is not None and qubits < 1:
        raise ValueError(f"qubits must be 1 or more, not {qubits}")
    return _with_resolver(file, arch, lambda resolver: check_input(file, resolver, options))


def _with_resolver(
    path: Path | None,
    arch: nx.Graph[Any] | str | os.PathLike[str] | None,
    run: Callable[[ArchResolver], Report],
) -> Result:
    if arch is None or isinstance(arch, str):
        return run(ArchResolver(path, arch)).result()
    if isinstance(arch, os.PathLike):
        return run(ArchResolver(path, Path(arch))).result()
    if not hasattr(arch, "adjacency"):
        raise TypeError(
            f"arch must be a networkx graph, a str or a path, not {type(arch).__name__}"
        )
    from qls.arch.from_networkx import from_networkx

    try:
        architecture = from_networkx(arch)
    except ArchError as error:
        return refusal("bad-arch", error.message, error.hint).result()
    except LimitError as error:
        return refusal("limit", error.message).result()
    return run(ArchResolver(path, architecture)).result()

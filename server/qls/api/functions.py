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
from qls.ir.cost import Cost

if TYPE_CHECKING:
    import networkx as nx


def check(source: str, arch: nx.Graph[Any] | str | os.PathLike[str] | None = None) -> Result:
    """Checks the text of a Q_LS program. A faulty program or graph gives diagnostics, not an error.

    `arch` is a networkx graph, a grid such as "3x2", or the path of a graph file. It takes the
    place of the program's `arch` line, whose path would start from the working folder.
    """
    return _check(_text(source, "check_file"), arch, None, False).result()


def check_file(
    path: str | os.PathLike[str],
    arch: nx.Graph[Any] | str | os.PathLike[str] | None = None,
    *,
    qubits: int | None = None,
) -> Result:
    """Checks a file as `qls check` does. `arch` is as for `check`, and `qubits` is `--qubits`."""
    return _check(Path(path), arch, qubits, False).result()


def stats(source: str, arch: nx.Graph[Any] | str | os.PathLike[str] | None = None) -> Cost:
    """What a Q_LS program costs, safe or not. The arguments are those of `check`.

    Raises `ValueError` if there is no chip, or if an error hides the cost.
    """
    return _cost(_check(_text(source, "stats_file"), arch, None, True))


def stats_file(
    path: str | os.PathLike[str],
    arch: nx.Graph[Any] | str | os.PathLike[str] | None = None,
    *,
    qubits: int | None = None,
) -> Cost:
    """As `stats`, for any file that `check_file` takes."""
    return _cost(_check(Path(path), arch, qubits, True))


def _text(source: str, alternative: str) -> InputFile:
    if not isinstance(source, str):
        raise TypeError(f"source must be a str, not {type(source).__name__}; try qls.{alternative}")
    return InputFile(Path(), source, QLS)


def _check(
    file: Path | InputFile,
    arch: nx.Graph[Any] | str | os.PathLike[str] | None,
    qubits: int | None,
    counts_cost: bool,
) -> Report:
    options = {} if qubits is None else {"qubits": operator.index(qubits)}
    if qubits is not None and qubits < 1:
        raise ValueError(f"qubits must be 1 or more, not {qubits}")
    return _with_resolver(
        file if isinstance(file, Path) else None,
        arch,
        lambda resolver: check_input(file, resolver, options, counts_cost=counts_cost),
    )


def _cost(report: Report) -> Cost:
    if report.cost is not None:
        return report.cost
    errors = (one for one in report.result().diagnostics if one.severity == "error")
    reasons = (f": {one.message} (line {one.line}, {one.code})" for one in errors)
    raise ValueError(f"the cost is not known{next(reasons, '')}")


def _with_resolver(
    path: Path | None,
    arch: nx.Graph[Any] | str | os.PathLike[str] | None,
    run: Callable[[ArchResolver], Report],
) -> Report:
    if arch is None or isinstance(arch, str):
        return run(ArchResolver(path, arch))
    if isinstance(arch, os.PathLike):
        return run(ArchResolver(path, Path(arch)))
    if not hasattr(arch, "adjacency"):
        raise TypeError(
            f"arch must be a networkx graph, a str or a path, not {type(arch).__name__}"
        )
    from qls.arch.from_networkx import from_networkx

    try:
        architecture = from_networkx(arch)
    except ArchError as error:
        return refusal("bad-arch", error.message, error.hint)
    except LimitError as error:
        return refusal("limit", error.message)
    return run(ArchResolver(path, architecture))

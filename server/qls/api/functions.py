"""The public functions."""

from __future__ import annotations

import operator
import os
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qls.analysis.document import Analysis, Analyzer
from qls.api.checking import Report, check_input, collector_paused, refusal
from qls.api.chips import Arch, new_resolver, resolver_of
from qls.api.reading import Refused, new_analyzer, read_input
from qls.api.results import Result
from qls.arch.errors import ArchError
from qls.arch.resolve import ArchResolver
from qls.base.limits import LimitError
from qls.formats.interface import InputFile, Options
from qls.formats.registry import QLS
from qls.ir.cost import Cost
from qls.reporting.diagnostic import Diagnostic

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


def analysis_of(source: str, arch: Arch | None) -> Analysis:
    if not isinstance(source, str):
        raise TypeError(f"source must be the text of a program, not {type(source).__name__}")
    with collector_paused():
        return Analyzer().analyze(source, resolver_of(arch))


def explained(problem: str, analysis: Analysis, cause: Diagnostic | None = None) -> ValueError:
    """`cause` is by default the program's first error."""
    for one in [cause] if cause else analysis.diagnostics(limit=1):
        problem += f": {one.message} (line {analysis.lines.position(one.start)[0] + 1}, {one.code})"
    return ValueError(problem)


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
    try:
        resolver = new_resolver(arch, file if isinstance(file, Path) else None)
    except ArchError as error:
        return refusal("bad-arch", error.message, error.hint)
    except LimitError as error:
        return refusal("limit", error.message)
    report = check_input(file, resolver, options, counts_cost=counts_cost)
    report.illustrate = partial(_redrawn, file, resolver, options)
    return report


def _redrawn(
    file: Path | InputFile, resolver: ArchResolver, options: Options, result: Result
) -> tuple[str, str | None]:
    """The text and its picture. Few results are shown, so none holds on to its analysis."""
    from qls.api.drawing import default_svg

    try:
        file = read_input(file) if isinstance(file, Path) else file
        with collector_paused():
            analysis = new_analyzer(file, options).analyze(file.text, resolver)
    except Refused:
        return "", None
    if Report(file.text, analysis.verdict, analysis.diagnostics()).result() != result:
        return "", None  # The file or its graph has changed since.
    return file.text, default_svg(analysis)


def _cost(report: Report) -> Cost:
    if report.cost is not None:
        return report.cost
    errors = (one for one in report.result().diagnostics if one.severity == "error")
    reasons = (f": {one.message} (line {one.line}, {one.code})" for one in errors)
    raise ValueError(f"the cost is not known{next(reasons, '')}")

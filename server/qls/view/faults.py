"""What the view can stop on as a failure: a merge that fails, or a block whose arms conflict."""

from __future__ import annotations

from qls.analysis.document import Analysis
from qls.connectivity.solve.findings import Conflict, Failure
from qls.ir.commands import Merge, Par

Fault = Failure | Conflict


def faults_of(analysis: Analysis) -> list[Fault]:
    return [*analysis.failures, *analysis.conflicts]


def command_of(fault: Fault) -> Merge | Par:
    return fault.merge if isinstance(fault, Failure) else fault.par

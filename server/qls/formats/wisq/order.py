"""wisq's steps must run the circuit in `gates`: each gate once, and in order on each qubit."""

from __future__ import annotations

from collections.abc import Iterator

from qls.schedule.model import Fault
from qls.schedule.timeline import Timeline


def gates_keep_their_order(gates: list[list[int]], timeline: Timeline) -> Iterator[Fault]:
    schedule = timeline.schedule
    operations: dict[int, int] = {}
    for operation, (gate, action) in enumerate(
        zip(schedule.numbers, schedule.actions, strict=True)
    ):
        if gate is None:
            continue
        if gate >= len(gates):
            yield Fault("wrong-gates", operation, f"is not among the {len(gates):,} in `gates`")
        elif gate in operations:
            related = ((operations[gate], "it runs here first"),)
            yield Fault("wrong-gates", operation, "runs a second time", related=related)
        else:
            operations[gate] = operation
            qubits = [name for name in action.qubits if name != action.factory]
            if qubits != [f"q{number}" for number in gates[gate]]:
                problem = f"is not on the qubits that `gates` gives it, {gates[gate][:8]}"
                yield Fault("wrong-gates", operation, problem)
    last: dict[int, int] = {}
    for gate, operation in sorted(operations.items()):
        for qubit in gates[gate]:
            earlier, last[qubit] = last.get(qubit), operation
            if earlier is not None and schedule.starts[earlier] >= schedule.starts[operation]:
                label, step = schedule.label(earlier), schedule.starts[earlier]
                problem = f"must follow {label} on qubit {qubit}, which runs at step {step}"
                related = ((earlier, "this comes first in the circuit"),)
                yield Fault("too-early", operation, problem, related=related, cause=earlier)

"""The nodes of a statement's tree.

Statements that differ only in their names share one tree. So a node holds no text and no offset:
a `Slot` indexes the statement's `words`, and `first` and `last` index its tokens.
"""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum

Slot = int


class Node:
    __slots__ = ("first", "last")
    first: int
    last: int

    def children(self) -> tuple[Node, ...]:
        return ()

    def descendants(self) -> Iterator[Node]:
        """This node and all below it, in source order. Holes are not entered."""
        pending: list[Node] = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.children()))


class _Wrapper(Node):
    __slots__ = ("value",)

    def __init__(self, value: Node) -> None:
        self.value = value

    def children(self) -> tuple[Node, ...]:
        return (self.value,)


class Let(_Wrapper):
    """`let name = value in`. Its body is the rest of the sequence that holds it."""

    __slots__ = ("annotation", "name")

    def __init__(self, name: Slot, value: Node, annotation: Annotation | None) -> None:
        super().__init__(value)
        self.name = name
        self.annotation = annotation


class Effect(_Wrapper):
    """`value;`"""

    __slots__ = ()


class Seq(Node):
    """A scope: `{ ... }`, `( ... )` or a bare chain. `()` has no steps."""

    __slots__ = ("steps",)

    def __init__(self, steps: tuple[Node, ...]) -> None:
        self.steps = steps

    def children(self) -> tuple[Node, ...]:
        return self.steps


class Hole(Node):
    """A scope like `Seq`, but too long to share: its steps are in `statement.blocks[index]`."""

    __slots__ = ("index",)

    def __init__(self, index: int) -> None:
        self.index = index


class Par(Node):
    """`par { ... }`. Its body is no scope: the arms bind in the sequence around the block.

    It is always a step or a step's value. Anywhere else, it is put in a `Seq` of its own.
    """

    __slots__ = ("body",)

    def __init__(self, body: Hole) -> None:
        self.body = body

    def children(self) -> tuple[Node, ...]:
        return (self.body,)


class Init(Node):
    """`binder` is the name in `let name = init(...)`. Anywhere else the qubit has none yet."""

    __slots__ = ("basis", "binder", "is_magic", "location")

    def __init__(self, location: Slot, is_magic: bool, basis: Slot | None) -> None:
        self.location = location
        self.is_magic = is_magic
        self.basis = basis
        self.binder: Slot | None = None


class Measure(Node):
    __slots__ = ("bases", "qubits", "via")

    def __init__(
        self, bases: tuple[Slot, ...], qubits: tuple[Slot, ...], via: tuple[Slot, ...] | None
    ) -> None:
        self.bases = bases
        self.qubits = qubits
        self.via = via


class MkRef(_Wrapper):
    __slots__ = ()


class Deref(_Wrapper):
    __slots__ = ()


class Not(_Wrapper):
    __slots__ = ()


class Operator(Enum):
    """Tightest first. Each is named as its token's kind is."""

    EQUALS = "=="
    DIFFERS = "!="
    XOR = "^"
    AND = "&&"
    OR = "||"


class Operation(Node):
    """A chain of operands, with an operator between each two. It is not grouped by precedence:
    all of them are `bool` and all are evaluated, so only the interpreter's result depends on it."""

    __slots__ = ("operands", "operators")

    def __init__(self, operands: tuple[Node, ...], operators: tuple[Operator, ...]) -> None:
        self.operands = operands
        self.operators = operators

    def children(self) -> tuple[Node, ...]:
        return self.operands

    def operator_of(self, operand: int) -> Operator:
        """The one beside that operand that binds it more tightly."""
        return min(self.operators[max(operand - 1, 0) : operand + 1], key=list(Operator).index)


class Assign(_Wrapper):
    __slots__ = ("name",)

    def __init__(self, name: Slot, value: Node) -> None:
        super().__init__(value)
        self.name = name


class If(Node):
    """A chain of `else if` may be of any length, so nothing may recurse along one."""

    __slots__ = ("condition", "has_simple_arms", "otherwise", "then")

    def __init__(self, condition: Node, then: Node, otherwise: Node | None) -> None:
        self.condition = condition
        self.then = then
        self.otherwise = otherwise
        self.has_simple_arms = all(map(_is_only_gates, self.children()[1:]))

    def children(self) -> tuple[Node, ...]:
        if self.otherwise is None:
            return (self.condition, self.then)
        return (self.condition, self.then, self.otherwise)

    def else_if(self) -> If | None:
        return self.otherwise if isinstance(self.otherwise, If) else None


class While(Node):
    __slots__ = ("body", "guard")

    def __init__(self, guard: Node, body: Node) -> None:
        self.guard = guard
        self.body = body

    def children(self) -> tuple[Node, ...]:
        return (self.guard, self.body)


class Free(Node):
    __slots__ = ("qubit",)

    def __init__(self, qubit: Slot) -> None:
        self.qubit = qubit


class Gate(Node):
    __slots__ = ("gate", "is_pauli", "qubit")

    def __init__(self, gate: Slot, qubit: Slot, is_pauli: bool) -> None:
        self.gate = gate
        self.qubit = qubit
        self.is_pauli = is_pauli


class Call(Node):
    """`function[locations](arguments)`, which includes the built-in `rotate` and `Y`."""

    __slots__ = ("arguments", "function", "locations")

    def __init__(
        self, function: Slot, locations: tuple[Slot, ...], arguments: tuple[Slot, ...]
    ) -> None:
        self.function = function
        self.locations = locations
        self.arguments = arguments


class Variable(Node):
    __slots__ = ("name",)

    def __init__(self, name: Slot) -> None:
        self.name = name


class Boolean(Node):
    __slots__ = ("is_true",)

    def __init__(self, is_true: bool) -> None:
        self.is_true = is_true


class Annotation(Node):
    """`ref ... ref base`, where `base` is `bool`, `unit`, or `qbit` with its `location`.

    That of a `let` or of a result is no expression, and is not among their children.
    """

    __slots__ = ("base", "location", "ref_count")

    def __init__(self, ref_count: int, base: Slot, location: Slot | None) -> None:
        self.ref_count = ref_count
        self.base = base
        self.location = location


class Parameter(Annotation):
    """`name: type`"""

    __slots__ = ("name",)

    def __init__(self, name: Slot, type: Annotation) -> None:
        super().__init__(type.ref_count, type.base, type.location)
        self.name = name


class Function(Node):
    __slots__ = ("body", "locations", "name", "parameters", "result")

    def __init__(
        self,
        name: Slot,
        locations: tuple[Slot, ...],
        parameters: tuple[Parameter, ...],
        result: Annotation | None,
        body: Node,
    ) -> None:
        self.name = name
        self.locations = locations
        self.parameters = parameters
        self.result = result
        self.body = body

    def children(self) -> tuple[Node, ...]:
        return (*self.parameters, self.body)


class ArchLine(Node):
    """`source` is the quoted path alone, or a grid's width and height."""

    __slots__ = ("has_boundaries", "source")

    def __init__(self, source: tuple[Slot, ...], has_boundaries: bool) -> None:
        self.source = source
        self.has_boundaries = has_boundaries


class Import(Node):
    """`source` is a quoted path, or the name of a library that comes with qls."""

    __slots__ = ("source",)

    def __init__(self, source: Slot) -> None:
        self.source = source


class Broken(Node):
    """A statement that did not parse, with what it was probably meant to declare."""

    __slots__ = ("binds", "defines", "holes", "may_move_qubits")

    def __init__(
        self,
        binds: Slot | None,
        defines: Slot | None,
        holes: tuple[Hole, ...],
        may_move_qubits: bool,
    ) -> None:
        self.binds = binds
        self.defines = defines
        self.holes = holes
        self.may_move_qubits = may_move_qubits

    def children(self) -> tuple[Node, ...]:
        return self.holes


def with_depths(root: Node) -> Iterator[tuple[Node, int]]:
    """Each node in source order, with its level of nesting. An `else if` adds no level."""
    pending = [(root, 0)]
    while pending:
        node, depth = pending.pop()
        depth += isinstance(node, (If, While, Seq, Deref, Not, Assign, MkRef))
        yield node, depth
        link = node.else_if() if isinstance(node, If) else None
        pending.extend((child, depth - (child is link)) for child in reversed(node.children()))


def _is_only_gates(node: Node) -> bool:
    """Whether it is a few Pauli gates at most, and so cannot change the environment."""
    for step in node.steps if isinstance(node, Seq) else (node,):
        gate = step.value if isinstance(step, Effect) else step
        if not (isinstance(gate, Gate) and gate.is_pauli):
            return False
    return True

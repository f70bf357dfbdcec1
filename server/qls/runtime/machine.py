"""Runs one shot: the rules for sequences, control flow, references and calls."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable
from typing import Any

from qls.base.limits import LimitError
from qls.reporting.words import code
from qls.runtime.frame import Frame, wrong_type
from qls.runtime.halts import Halt
from qls.runtime.outcome import Outcome, outcome_of
from qls.runtime.program import Expression, Program, Site, steps_of, with_arms
from qls.runtime.surgery import State, Surgery, Trace, require_count
from qls.runtime.values import Handle, Reference, Value, chain_value, type_name, type_of
from qls.syntax import nodes
from qls.syntax.nodes import Node
from qls.syntax.tree import Statement

MAX_STEPS = 5_000_000
MAX_CALL_DEPTH = 10_000

# A rule yields each expression whose value it needs, so Python's own stack never grows.
Evaluation = Generator[Expression, Value, Value]


class Machine:
    """A step is the evaluation of one expression."""

    def __init__(
        self, program: Program, state: State, trace: Trace | None = None, max_steps: int = MAX_STEPS
    ) -> None:
        self.program = program
        self.surgery = Surgery(program, state, trace)
        self._trace = trace
        self._max_steps = max_steps
        self._frame = Frame(program.architecture, None, {})
        self._calls: list[Site] = []

    def run(self) -> Outcome:
        """Raises `Halt` if the program gets stuck or passes a limit."""
        top_level: list[tuple[Site, Value]] = []
        try:
            value = self._evaluate(self._sequence(steps_of(self.program.main), top_level))
        except Halt as halt:
            halt.calls = self._calls
            raise
        return outcome_of(value, top_level, self.program)

    def holds(self, condition: Value, statement: Statement, node: Node) -> bool:
        """Whether an `if` takes its first arm, or a `while` goes round."""
        return _boolean(condition, statement, node)

    def order(self, steps: Iterable[Expression]) -> Iterable[Expression]:
        """The steps of a scope as they run."""
        return with_arms(steps)

    def _evaluate(self, main: Evaluation) -> Value:
        stack = [main]
        value: Value = None
        steps = 0
        while stack:
            try:
                statement, node = stack[-1].send(value)
            except StopIteration as finished:
                stack.pop()
                value = finished.value
                continue
            steps += 1
            if steps > self._max_steps:
                message = f"the shot has not ended within the limit of {self._max_steps:,} steps"
                raise Halt("limit", message, Site(statement, node))
            rule = _COMPOUND_RULES.get(type(node))
            if rule is None:
                value = self._primitive(statement, node)
            else:
                stack.append(rule(self, statement, node))
                value = None
        return value

    def _primitive(self, statement: Statement, node: Node) -> Value:
        if isinstance(node, nodes.Variable):
            return self._frame.value(statement, node.name)
        if isinstance(node, nodes.Boolean):
            return node.is_true
        if isinstance(node, nodes.Par):
            return None  # Its arms have run.
        try:
            return _QUANTUM_RULES[type(node)](self.surgery, self._frame, statement, node)
        except LimitError as error:
            raise Halt("limit", error.message, Site(statement, node)) from None
        except MemoryError:
            message = "there is not enough memory for the quantum state"
            raise Halt("limit", message, Site(statement, node)) from None

    def _sequence(
        self, steps: Iterable[Expression], results: list[tuple[Site, Value]] | None = None
    ) -> Evaluation:
        """Runs a scope. Its value is that of its last step, with or without a `;`."""
        values = self._frame.values
        hidden: dict[str, Value] = {}
        fresh: set[str] = set()
        value: Value = None
        for statement, step in self.order(steps):
            value = yield statement, step.value if isinstance(step, _STEPS) else step
            if isinstance(step, nodes.Let):
                name = statement.words[step.name]
                if name not in values:
                    fresh.add(name)
                elif name not in fresh:
                    hidden.setdefault(name, values[name])
                values[name] = self._owned(value, name, Site(statement, step))
            if results is not None and isinstance(value, (Reference, bool)):
                results.append((Site(statement, step), value))
            if isinstance(step, nodes.Let):
                value = None
        values.update(hidden)
        for name in fresh:
            del values[name]
        return value

    def _owned(self, value: Value, name: str, site: Site) -> Value:
        """A qubit moves to its new name."""
        if not isinstance(value, Handle):
            return value
        value.ending = "moved", site
        self.surgery.patches.at[value.location].name = name
        return Handle(value.location)

    def _seq(self, statement: Statement, node: nodes.Seq) -> Evaluation:
        return self._sequence([(statement, step) for step in node.steps])

    def _hole(self, statement: Statement, node: nodes.Hole) -> Evaluation:
        return self._sequence(steps_of(statement.blocks[node.index]))

    def _if(self, statement: Statement, node: nodes.If) -> Evaluation:
        condition = yield statement, node.condition
        arm = node.then if self.holds(condition, statement, node.condition) else node.otherwise
        return None if arm is None else (yield statement, arm)

    def _while(self, statement: Statement, node: nodes.While) -> Evaluation:
        while self.holds((yield statement, node.guard), statement, node.guard):
            yield statement, node.body
        return None

    def _not(self, statement: Statement, node: nodes.Not) -> Evaluation:
        return not _boolean((yield statement, node.value), statement, node.value)

    def _operation(self, statement: Statement, node: nodes.Operation) -> Evaluation:
        values = []
        for operand in node.operands:
            values.append(_boolean((yield statement, operand), statement, operand))
        return chain_value(values, node.operators)

    def _mkref(self, statement: Statement, node: nodes.MkRef) -> Evaluation:
        content = yield statement, node.value
        if isinstance(content, Handle):
            message = "a reference cannot hold a qubit"
            raise Halt("qubit-in-ref", message, Site(statement, node.value))
        return Reference(content)

    def _deref(self, statement: Statement, node: nodes.Deref) -> Evaluation:
        reference = yield statement, node.value
        if not isinstance(reference, Reference):
            raise wrong_type("a reference", reference, statement, node.value)
        return reference.content

    def _assign(self, statement: Statement, node: nodes.Assign) -> Evaluation:
        reference = self._frame.value(statement, node.name)
        if not isinstance(reference, Reference):
            raise wrong_type("a reference", reference, statement, node.name)
        content = yield statement, node.value
        if type_of(content) != reference.content_type:
            raise wrong_type(code(type_name(reference.content)), content, statement, node.value)
        reference.content = content
        return None

    def _call(self, statement: Statement, node: nodes.Call) -> Evaluation:
        """This is the paper's rule E-Call."""
        name, caller = statement.words[node.function], self._frame
        if (found := self.program.function(name, statement)) is None:
            self._built_in(statement, node)
            return None
        definition, function = found
        _require_counts(statement, node, len(function.locations), len(function.parameters))
        locations = [caller.location(statement, slot) for slot in node.locations]
        arguments = [caller.value(statement, slot) for slot in node.arguments]
        site, words = Site(statement, node), definition.words
        if len(self._calls) == MAX_CALL_DEPTH:
            message = f"calls are nested deeper than the limit of {MAX_CALL_DEPTH:,}"
            raise Halt("limit", message, site)
        if self._trace:
            self._trace(site, f"call {name}[{', '.join(map(caller.architecture.name, locations))}]")
        self._frame = Frame(
            caller.architecture,
            {words[slot]: one for slot, one in zip(function.locations, locations, strict=True)},
            {words[p.name]: one for p, one in zip(function.parameters, arguments, strict=True)},
        )
        self._calls.append(site)
        value = yield definition, function.body
        self._calls.pop()
        self._frame = caller
        return value

    def _built_in(self, statement: Statement, node: nodes.Call) -> None:
        name = statement.words[node.function]
        if name == "rotate":
            _require_counts(statement, node, 1, 1)
            self.surgery.rotate(self._frame, statement, node)
        elif name == "Y":
            _require_counts(statement, node, 0, 1)
            self.surgery.y_gate(self._frame, statement, node)
        else:
            message = f"there is no function {code(name)}"
            raise Halt("unknown-name", message, Site(statement, node.function))


def _boolean(value: Value, statement: Statement, node: Node) -> bool:
    if not isinstance(value, bool):
        raise wrong_type("`bool`", value, statement, node)
    return value


def _require_counts(statement: Statement, call: nodes.Call, locations: int, arguments: int) -> None:
    name = statement.words[call.function]
    require_count(name, "location", locations, len(call.locations), statement, call)
    require_count(name, "argument", arguments, len(call.arguments), statement, call)


_STEPS = (nodes.Let, nodes.Effect)
_COMPOUND_RULES: dict[type, Callable[[Machine, Statement, Any], Evaluation]] = {
    nodes.Assign: Machine._assign,
    nodes.Call: Machine._call,
    nodes.Deref: Machine._deref,
    nodes.Hole: Machine._hole,
    nodes.If: Machine._if,
    nodes.MkRef: Machine._mkref,
    nodes.Not: Machine._not,
    nodes.Operation: Machine._operation,
    nodes.Seq: Machine._seq,
    nodes.While: Machine._while,
}
_QUANTUM_RULES: dict[type, Callable[[Surgery, Frame, Statement, Any], Value]] = {
    nodes.Free: Surgery.free,
    nodes.Gate: Surgery.gate,
    nodes.Init: Surgery.init,
    nodes.Measure: Surgery.measure,
}

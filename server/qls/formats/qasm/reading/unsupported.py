"""The statements that have no translation, and what to do about each."""

from __future__ import annotations

from openqasm3 import ast

from qls.formats.qasm.refusals import Refusal
from qls.formats.qasm.scope import Scope, quote

_TIMING = "Q_LS has no timing or pulses; export the circuit before it is scheduled"
_JUMP = "Q_LS has no jumps; use `if`, or the condition of a `while`"
_KNOWN: dict[type, tuple[str, str]] = {
    ast.ExternDeclaration: ("an external function", "compute the value with bits and `if`"),
    ast.IODeclaration: ("an input", "give it a value with `const`"),
    ast.Pragma: ("a pragma", "it may change what the circuit does; remove it if it does not"),
    ast.Annotation: ("an annotation", "it may change what the circuit does; remove it if not"),
    ast.DelayInstruction: ("a delay", _TIMING),
    ast.Box: ("a box", _TIMING),
    ast.CalibrationStatement: ("a calibration", _TIMING),
    ast.CalibrationDefinition: ("a calibration", _TIMING),
    ast.CalibrationGrammarDeclaration: ("a calibration", _TIMING),
    ast.BreakStatement: ("a jump", _JUMP),
    ast.ContinueStatement: ("a jump", _JUMP),
    ast.ReturnStatement: (
        "a jump",
        "Q_LS has no jumps; `return` must come last, or last in each arm",
    ),
    ast.EndStatement: ("a jump", _JUMP),
}


def unsupported(node: ast.QASMNode, scope: Scope) -> Refusal:
    if isinstance(node, ast.ExpressionStatement) and isinstance(node.expression, ast.FunctionCall):
        scope.find(node.expression.name.name)  # A refused subroutine needs no second message.
    if type(node) not in _KNOWN:
        hint = (
            "gates with their qubits, `measure`, `reset`, `def`, branches and loops are translated"
        )
        return Refusal(f"{quote(node)} is not supported", hint)
    what, hint = _KNOWN[type(node)]
    return Refusal(f"{quote(node)} is {what}, which is not supported", hint)


def declared_name(node: ast.QASMNode) -> str | None:
    match node:
        case ast.SubroutineDefinition() | ast.ExternDeclaration():
            return node.name.name
        case ast.ClassicalDeclaration() | ast.ConstantDeclaration() | ast.IODeclaration():
            return node.identifier.name
        case ast.QubitDeclaration():
            return node.qubit.name
        case ast.AliasStatement():
            return node.target.name
    return None

"""Writes conditions in Q_LS. All but the simplest become a function of the bits they read."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from qls.formats.qasm.circuit import Choice, Comparison, Condition, Wire, bits_read
from qls.formats.qasm.classical.numbers import COMPARISONS, fits
from qls.formats.qasm.output.definitions import Definitions
from qls.formats.qasm.output.names import Names
from qls.reporting.words import listed

_RELATIONS = {
    "==": "is",
    "!=": "is_not",
    "<": "below",
    "<=": "at_most",
    ">": "above",
    ">=": "at_least",
}


class ConditionWriter:
    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions

    def text(self, condition: Condition, names: Mapping[Wire, str]) -> str:
        if isinstance(condition, bool):
            return _boolean(condition)
        if isinstance(condition, Wire):
            return f"*{names[condition]}"
        name = self._definitions.names.get(condition)
        if isinstance(condition, Comparison):
            bits = [names[bit] for bit in condition.bits]
            name = name or self._define_comparison(condition)
        else:
            bits = [names[bit] for bit in dict.fromkeys(bits_read(condition))]
            name = name or self._define_choice(condition, bits, names)
        return f"{name}({', '.join(bits)})"

    def _define_choice(self, choice: Choice, bits: list[str], names: Mapping[Wire, str]) -> str:
        body: list[str] = []
        variables = Names(bits)

        written: dict[Choice, str] = {}

        def expression(part: Choice) -> str:
            test, then, otherwise = map(simple, (part.test, part.then, part.otherwise))
            return _if_else(test, then, otherwise)

        def simple(part: Condition) -> str:
            if not isinstance(part, Choice):
                return self.text(part, names)
            if part not in written:
                value, written[part] = expression(part), variables.fresh("part")
                body.append(f"let {written[part]} = {value} in")
            return written[part]

        result = expression(choice)
        head = [f"// A condition on {listed(bits)}."]
        return self._definitions.add(choice, "condition", head, [], bits, [*body, result])

    def _define_comparison(self, comparison: Comparison) -> str:
        register, _, is_signed, operator, value = comparison
        # Python refuses to print a very long number in decimal.
        number = f"{value}" if value.bit_length() < 4096 else f"{value:#x}"
        word = number.replace("-", "minus_") if len(number) < 22 else "constant"
        kind = "a signed number" if is_signed else "a number"
        head = [f"// `{register} {operator} {number}`, for {kind} with its lowest bit first."]
        bits = [f"bit{position}" for position in range(len(comparison.bits))]
        name, body = f"{register}_{_RELATIONS[operator]}_{word}", list(_steps(comparison, bits))
        return self._definitions.add(comparison, name, head, [], bits, body)


def _steps(comparison: Comparison, bits: list[str]) -> Iterator[str]:
    """The highest bit that differs from the number decides, so each such bit sets the answer."""
    holds, value = COMPARISONS[comparison.operator], comparison.value
    if not fits(value, len(bits), comparison.is_signed):
        yield _boolean(holds(0, value))
        return
    yield f"let holds = mkref {_boolean(holds(0, 0))} in"
    for position, bit in enumerate(bits):
        wanted = value >> position & 1
        weight = -1 if comparison.is_signed and position == len(bits) - 1 else 1
        answer = holds(weight * (1 - wanted), weight * wanted)
        if not wanted:
            yield f"if *{bit} {{ holds := {_boolean(answer)} }};"
        elif answer:
            yield _if_else(f"*{bit}", "()", "holds := true") + ";"
        else:
            yield f"if *holds {{ holds := *{bit} }};"
    yield "*holds"


def _if_else(test: str, then: str, otherwise: str) -> str:
    return f"if {test} {{\n    {then}\n}} else {{\n    {otherwise}\n}}"


def _boolean(value: bool) -> str:
    return "true" if value else "false"

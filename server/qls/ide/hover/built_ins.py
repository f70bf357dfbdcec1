"""What each built-in form does, in a sentence of Markdown."""

from qls.types.rules.calls import ROTATE

OUTCOME = "`true` means the outcome −1."

MEANINGS = {
    "init": "Makes a new qubit in the state |0⟩, at a free location.",
    "init[X]": "Makes a new qubit in the state |+⟩, at a free location.",
    "minit": "Makes a new qubit in the magic state (|0⟩ + e^(iπ/4)|1⟩)/√2, at a free location.",
    "free": "Discards the qubit, and frees its location.",
    "X": "The Pauli X gate: it swaps |0⟩ and |1⟩.",
    "Y": "The Pauli Y gate: up to a phase, it is `Z` and then `X`.",
    "Z": "The Pauli Z gate: it flips the sign of |1⟩.",
    "H": "The Hadamard gate: it swaps the X and Z bases, so |0⟩ becomes |+⟩.",
    "S": "The phase gate: it multiplies |1⟩ by i.",
    ROTATE: "Swaps the qubit's X and Z sides, and keeps its state. It borrows a free neighbour.",
    "mkref": "Makes a reference. `*r` reads it, and `r := e` writes it.",
    "*": "Reads the reference.",
    ":=": "Writes the reference.",
    "!": "Not: `true` if its operand is `false`.",
    "==": "`true` if its operands are the same.",
    "!=": "`true` if its operands differ.",
    "^": "Exclusive or: `true` if just one operand is. A chain of them gives the parity.",
    "&&": "And: `true` if both operands are. Both are always evaluated.",
    "||": "Or: `true` if either operand is. Both are always evaluated.",
    "if": "Takes one arm. Both are checked, and must leave the same locations occupied.",
    "while": "Repeats while the guard is `true`. Each round must leave the chip as it found it.",
    "par": "Runs its steps, the arms, at the same time. Their routes must not meet.",
    "true": "As the result of a measurement, it means the outcome −1.",
    "false": "As the result of a measurement, it means the outcome +1.",
}

"""What each built-in form does, in a sentence of Markdown."""

from qls.types.rules.calls import ROTATE

OUTCOME = "`true` means the outcome −1."

MEANINGS = {
    "init": "Makes a new qubit in the state |0⟩, at a free location.",
    "minit": "Makes a new qubit in the magic state (|0⟩ + e^(iπ/4)|1⟩)/√2, at a free location.",
    "free": "Discards the qubit, and frees its location.",
    "X": "The Pauli X gate: it swaps |0⟩ and |1⟩.",
    "Z": "The Pauli Z gate: it flips the sign of |1⟩.",
    "H": "The Hadamard gate: it swaps the X and Z bases, so |0⟩ becomes |+⟩.",
    "S": "The phase gate: it multiplies |1⟩ by i.",
    ROTATE: "Swaps the qubit's X and Z sides, and keeps its state. It borrows a free neighbour.",
    "mkref": "Makes a reference. `*r` reads it, and `r := e` writes it.",
    "*": "Reads the reference.",
    ":=": "Writes the reference.",
    "if": "Takes one arm. Both are checked, and must leave the same locations occupied.",
    "while": "Repeats while the guard is `true`. Each round must leave the chip as it found it.",
    "par": "Runs its steps, the arms, at the same time. Their routes must not meet.",
    "true": "As the result of a measurement, it means the outcome −1.",
    "false": "As the result of a measurement, it means the outcome +1.",
}

"""What every gate comes down to: lattice surgery, with a correction after each measurement.

A gadget that needs an ancilla makes it at the location `spare`, and frees it again.
"""

from __future__ import annotations

from qls.formats.qasm.circuit import Gadget

X, Z, H, S = map(Gadget, "XZHS")

CX = Gadget(
    "cx",
    "Controlled X: an ancilla is merged with each qubit in turn.",
    ("control", "target"),
    """\
let ancilla = init(spare) in
let xx = measure[X,X](ancilla, target) in
if xx { Z(control) };
let zz = measure[Z,Z](control, ancilla) in
if zz { X(target) };
let minus = measure[X](ancilla) in
if minus { Z(control) };
free ancilla""",
    needs_spare=True,
)

T = Gadget(
    "t",
    "T, from a magic state. An odd parity gives its inverse, which S puts right.",
    ("q",),
    """\
let magic = minit(spare) in
let odd = measure[Z,Z](q, magic) in
if odd { S(q) };
let minus = measure[X](magic) in
if minus { Z(q) };
free magic""",
    needs_spare=True,
)

RESET = Gadget(
    "reset",
    "Puts a qubit in the state |0>.",
    ("q",),
    """\
let one = measure[Z](q) in
if one { X(q) }""",
)

MEASURE_INTO = Gadget(
    "measure_into",
    "Measures a qubit and keeps the result: `true` is 1.",
    ("q",),
    """\
let one = measure[Z](q) in
bit := one""",
    bits=("bit",),
)

MEASURE_AND_FORGET = Gadget(
    "measure_and_forget",
    "Measures a qubit and keeps no result.",
    ("q",),
    """\
let one = measure[Z](q) in
()""",
)

"""The registry of error codes. `qls explain` and docs/errors.md are made from it."""

from __future__ import annotations

from typing import Literal, NamedTuple

_CHECK_PROGRAM = "qls check example.qls"
_CHECK_SCHEDULE = "qls check example.json"
_CHECK_INSTRUCTIONS = "qls check example.lli --arch compact_no_clogging"


class ErrorCode(NamedTuple):
    summary: str
    explanation: str
    example: str  # a file that gets this code and no other from `command`
    # What the verdict can be at best.
    verdict: Literal["safe", "unsafe", "error", "unchecked"] = "error"
    command: str = _CHECK_PROGRAM

    @property
    def severity(self) -> Literal["error", "warning"]:
        return "warning" if self.verdict == "safe" else "error"


_ONE = "arch grid(2, 1);\nlet a = init(l0) in\n"
_WALLED = "arch grid(3, 1);\nlet a = init(l0) in\nlet wall = init(l1) in\nlet b = init(l2) in\n"
_BOTH = '"0": 0, "1": 3'
_CX = '[{"id": 0, "op": "cx", "qubits": [0, 1], "path": [2]}]'
_NO_BITS = '"ccreate": [], "cdepend": [], "condition": [], "ancilla": [], "metadata": {"beat": '
_FACTORY_TWICE = """\
{"metadata": {"format": "SC_LS_FIXED_V0", "schema_version": "0.1"},
 "parameter": {"target": {"topology": [{"type": "plane", "coord": [3, 1, 0]}],
   "machine_option": {"magic_generation_period": 1, "reaction_time": 1}}},
 "program": [
  {"type": "ALLOCATE_MAGIC_FACTORY", "qtarget": [], "mtarget": [0], "dest": [1, 0, 0], @0}},
  {"type": "ALLOCATE", "qtarget": [0], "mtarget": [], "dest": [0, 0, 0], "dir": 0, @0}},
  {"type": "ALLOCATE", "qtarget": [1], "mtarget": [], "dest": [2, 0, 0], "dir": 0, @0}},
  {"type": "MOVE_MAGIC", "qtarget": [0], "mtarget": [0], @5}},
  {"type": "MOVE_MAGIC", "qtarget": [1], "mtarget": [0], @5}}]}""".replace(" @", "\n   " + _NO_BITS)


def _wisq(qubits: str, steps: str, gates: str) -> str:
    chip = '{"width": 2, "height": 2, "alg_qubits": [0, 3], "magic_states": []}'
    return f'{{"arch": {chip},\n "map": {{{qubits}}}, "gates": [{gates}],\n "steps": [{steps}]}}'


CODES = {
    "syntax": ErrorCode(
        "The text does not parse.",
        "The message says what was expected. A `let` ends with `in`, and other steps are "
        "separated by `;`, even after a `}`. There is no `for` and no array, and the operators "
        "are `!`, `&&` and `||`, not words. The rest of the file is still checked.",
        _ONE + "if true { H(a) } X(a)",
    ),
    "unknown-name": ErrorCode(
        "A variable or function is not defined.",
        "A name is visible from its `let` to the end of the enclosing block. A function sees only "
        "its parameters. Gates are capital letters.",
        _ONE + "H(b)",
    ),
    "bad-import": ErrorCode(
        "A library cannot be used.",
        "The file is missing, or it does not parse, or one of its functions or imports has an "
        "error; or two imports define the same name. A path starts from the folder of the file "
        "that imports it. `std` has no quotes.",
        'arch grid(1, 1);\nimport "missing.qls";\n()',
    ),
    "unknown-location": ErrorCode(
        "A location is not in the graph, or is not a parameter of the function.",
        "`grid(w, h)` has the locations `l0` to `l(w*h-1)`. A function names only the locations "
        "in its own `[...]` list, so add the location there and pass it at each call.",
        "arch grid(2, 2);\nlet a = init(l4) in ()",
    ),
    "type-mismatch": ErrorCode(
        "A value has the wrong type.",
        "A qubit's location is part of its type, so an argument must be at the location that the "
        "call names for it, and both arms of an `if` must give a qubit at the same location. "
        "Operators take `bool`, and an annotation must be the type that the value has.",
        "arch grid(2, 1);\n[x] def flip(q: qbit(x)) { X(q) }\nlet a = init(l0) in\nflip[l1](a)",
    ),
    "arity": ErrorCode(
        "A call or a measurement has too many or too few parts.",
        "A call gives every location and every argument. A measurement has one basis for each "
        "qubit.",
        _ONE + "let m = measure[Z,Z](a) in ()",
    ),
    "duplicate": ErrorCode(
        "Something that must be distinct is repeated.",
        "The qubits of a measurement, the locations of a call, the parameters of a function and "
        "the names of functions must each be distinct.",
        _ONE + "let m = measure[X,Z](a, a) in ()",
    ),
    "location-occupied": ErrorCode(
        "A location that must be free holds a qubit.",
        "`init`, `minit` and `rotate` need a free location. So does a call, for each location "
        "that none of its arguments occupies. Free the qubit first, or choose another location.",
        _ONE + "let b = init(l0) in ()",
    ),
    "use-after-free": ErrorCode(
        "A qubit's name is used after the qubit was freed or moved.",
        "A qubit has one owner. `free`, `let y = x`, and a function that does either, end the "
        "name for good, even if the location is filled again.",
        _ONE + "free a;\nH(a)",
    ),
    "branch-mismatch": ErrorCode(
        "The arms of an `if` leave the chip in different states.",
        "Conditions are never evaluated, so both arms must end with the same locations occupied "
        "and, `with boundaries`, with each usable qubit facing the same way.",
        _ONE + "if true { free a }",
    ),
    "loop-mismatch": ErrorCode(
        "A loop does not put the chip back as it found it.",
        "The number of rounds is unknown, so the guard and the body must each free what they "
        "allocate, keep the qubits from outside, and, `with boundaries`, restore their sides.",
        "arch grid(1, 1);\nwhile true { let q = init(l0) in H(q) }",
    ),
    "qubit-in-ref": ErrorCode(
        "A reference would hold a qubit.",
        "A reference could give a qubit a second owner. Store the result of a measurement instead.",
        _ONE + "let r = mkref a in ()",
    ),
    "endless-recursion": ErrorCode(
        "A recursive function never returns.",
        "A signature is inferred from the paths that return, so there must be one. Put the "
        "recursive call under an `if`.",
        "arch grid(1, 1);\ndef spin() { spin() }\n()",
    ),
    "par-conflict": ErrorCode(
        "Two arms of a `par` block have a location or a name in common.",
        "An arm owns the location of each qubit that it names, and each location that it "
        "allocates, borrows or passes to a call. No two arms own one location, and no arm uses a "
        "name that another binds. Run one of them after the block.",
        _ONE + "par { H(a); S(a) }",
    ),
    "unreachable-merge": ErrorCode(
        "A merge has no free route, so the program would get stuck.",
        "Qubits merge if one connected set of free locations touches them all; two neighbours "
        "need none. The message names the qubits in the way. Move one, free it earlier or "
        "allocate it later. `with boundaries`, the route must also touch each qubit on a side of "
        "the basis it is measured in, and `rotate` swaps the sides.",
        _WALLED + "let m = measure[Z,Z](a, b) in ()",
        "unsafe",
    ),
    "bad-route": ErrorCode(
        "A route that the program names cannot be used.",
        "The locations after `via` must be free and connected, and must touch every qubit. "
        "`via []` is for two neighbours. The location that `rotate` borrows must be next to the "
        "qubit.",
        _WALLED + "let m = measure[Z,Z](a, b) via [l1] in ()",
        "unsafe",
    ),
    "route-conflict": ErrorCode(
        "The merges of a `par` block cannot all have routes at once.",
        "Each arm passes alone, but there is no way to share out the free locations among them. "
        "The message names merges that clash, and why. Run one of them after the block, name "
        "another route with `via`, or move a qubit.",
        "arch grid(3, 3);\nlet a = init(l1) in let b = init(l7) in\n"
        "let c = init(l3) in let d = init(l5) in\n"
        "par {\n    let m = measure[Z,Z](a, b) in\n    let n = measure[Z,Z](c, d) in\n}",
        "unsafe",
    ),
    "no-free-cell": ErrorCode(
        "A liblsqecc instruction has no cell to use, so the slicer would wait for ever.",
        "`Init` needs a free `A` cell, `RequestMagicState` an `M` cell or a factory, and a "
        "rotation or a new patch beside another needs a free neighbour. Measure a patch earlier, "
        "or add a cell to the layout.",
        "DeclareLogicalQubitPatches 0\nInit 1 +\nInit 2 +",
        "unsafe",
        _CHECK_INSTRUCTIONS,
    ),
    "timing": ErrorCode(
        "A liblsqecc instruction can hang, depending on the slicer's timing.",
        "The slicer overlaps instructions, and passes over a cell that is still in use if another "
        "will do. Factories also leave magic states where they block routes. Every such choice is "
        "checked, and here only some get stuck. A layout with one `A` cell, one `M` cell and no "
        "factory leaves no choice.",
        "DeclareLogicalQubitPatches 0\nRotateSingleCellPatch 0\n"
        "RequestMagicState 1 0\nMultiBodyMeasure 0:Z,1:Z",
        "unchecked",
        "qls check example.lli --arch compact",
    ),
    "unsupported": ErrorCode(
        "The file is liblsqecc output of a kind that is not checked.",
        "Sliced output and the slicer's JSON are not read. Print the instructions with "
        "`--printlli before`.",
        "DeclareLogicalQubitPatches 0,1\nHGate 0;HGate 1;",
        "unchecked",
        _CHECK_INSTRUCTIONS,
    ),
    "assumption": ErrorCode(
        "The verdict on liblsqecc instructions depends on how many qubits there are.",
        "`--printlli` output declares no qubits, and idle ones block routes. Where the ids do not "
        "give the number either, and it matters, pass `--qubits N`, or list the qubits on a first "
        "line. The two must agree if both are there.",
        "MultiBodyMeasure 1:X,2:X",
        "unchecked",
        _CHECK_INSTRUCTIONS,
    ),
    "slicer-spelling": ErrorCode(
        "qls reads this file, but liblsqecc's slicer will not.",
        "The slicer takes plain UTF-8 with LF line ends, one space between arguments and none "
        "after a comma, and a layout with no comments. The verdict holds once that is mended.",
        "DeclareLogicalQubitPatches 0, 1",
        "safe",
        _CHECK_INSTRUCTIONS,
    ),
    "bad-schedule": ErrorCode(
        "A compiler's schedule is malformed.",
        "It is not valid JSON, as when it was cut short, or a value is missing or has the wrong "
        "type. Only the first such mistake is reported, and the schedule is not checked.",
        '{"map": {"0": 0}, "steps": []}',
        "error",
        _CHECK_SCHEDULE,
    ),
    "unknown-schedule": ErrorCode(
        "A schedule holds something that qls cannot judge.",
        "That is an unknown version or instruction, a machine of several chips, the file that "
        "wisq writes when it gives up, or JSON of another kind.",
        '{"map": [[0, 0]], "steps": "timeout"}',
        "unchecked",
        _CHECK_SCHEDULE,
    ),
    "bad-placement": ErrorCode(
        "A schedule puts a qubit where it cannot be.",
        "The cell is off the chip, dead, occupied or held by a route, or the qubit is on the chip "
        "already. The qubits of an operation between layers must lie directly above each other.",
        _wisq('"0": 0, "1": 0', "", ""),
        "unsafe",
        _CHECK_SCHEDULE,
    ),
    "qubit-unavailable": ErrorCode(
        "An operation of a schedule needs a qubit that is busy or is not there.",
        "An operation holds its qubits for its whole duration. A qubit is there from its "
        "allocation until it is freed, or until a move uses it up.",
        _wisq('"0": 0', _CX, "[0, 1]"),
        "unsafe",
        _CHECK_SCHEDULE,
    ),
    "too-early": ErrorCode(
        "An operation of a schedule runs before something that it depends on.",
        "That is an earlier gate on one of its qubits, a magic state that its factory has not "
        "made yet, or the outcome of a measurement, which takes the reaction time to be known.",
        _wisq(_BOTH, _CX.replace('"id": 0', '"id": 1') + ",\n  " + _CX, "[0, 1], [0, 1]"),
        "unsafe",
        _CHECK_SCHEDULE,
    ),
    "wrong-gates": ErrorCode(
        "The steps of a wisq schedule are not the circuit in its `gates`.",
        "Each gate must be in exactly one step, on the qubits that `gates` gives it.",
        _wisq(_BOTH, "", "[0, 1]"),
        "unsafe",
        _CHECK_SCHEDULE,
    ),
    "factory-twice": ErrorCode(
        "Two instructions of Quration draw on one factory in the same beat.",
        "Its simulator lets a factory serve one instruction a beat, but its router sometimes asks "
        "for two. Both states are in stock and the routes do not meet, so this is only a warning.",
        _FACTORY_TWICE,
        "safe",
        _CHECK_SCHEDULE,
    ),
    "left-open": ErrorCode(
        "A schedule leaves something open, and the verdict does not cover it.",
        "With Quration's cultivation, magic states come at random, so no file can show that they "
        "come in time. For a gate of wisq with no `path`, `safe` means that a route exists. "
        "A schedule holds its own chip, so `--arch` does not apply to it.",
        _wisq(_BOTH, _CX.replace(', "path": [2]', ""), "[0, 1]"),
        "safe",
        _CHECK_SCHEDULE,
    ),
    "no-arch": ErrorCode(
        "There is no architecture graph, so merges were not checked.",
        "Start the file with an `arch` line, put a `graph.txt` beside it, pass `--arch`, or set "
        "`qls.arch` in the editor. Types are checked all the same.",
        "let a = init(l0) in ()",
        "unchecked",
    ),
    "bad-arch": ErrorCode(
        "The architecture graph cannot be used.",
        "The graph file is missing or has a mistake, which the message locates, or "
        "`with boundaries` is used on a graph that has no rows and columns.",
        "arch grid(0, 3);\n()",
        "unchecked",
    ),
    "unreadable": ErrorCode(
        "The file cannot be read as text.",
        "It is missing, not permitted, binary, or not an ordinary file.",
        "",
        "unchecked",
        "qls check missing.qls",
    ),
    "limit": ErrorCode(
        "A limit on size or work was reached, so the check is incomplete.",
        "The message names the limit. The limit on work stops calls that reach ever new "
        "occupancies, whose number can grow exponentially. The search for the routes of a `par` "
        "block has a limit too, and naming them with `via` avoids it.",
        "arch grid(1000000, 1000000);\n()",
        "unchecked",
    ),
    "leaked-qubit": ErrorCode(
        "A qubit loses its name but keeps its location.",
        "Nothing can free it afterwards, so it blocks routes to the end of the program. Free it "
        "before its name is shadowed or goes out of scope.",
        _ONE + "let a = init(l1) in ()",
        "safe",
    ),
    "discarded-value": ErrorCode(
        "A value before `;` is thrown away.",
        "The paper demands `unit` there. Bind the value with `let`, or remove the expression.",
        "arch grid(1, 1);\ntrue;\n()",
        "safe",
    ),
}

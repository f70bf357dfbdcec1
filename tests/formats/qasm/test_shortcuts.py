"""Reading a statement without the parser changes nothing but the time."""

from random import Random

import pytest

from qls.formats.interface import ImportRefused
from qls.formats.qasm.reading import parser, shortcuts
from support.qasm import VERSION_2, VERSION_3, imported

GOOD = [
    *("h {q};", "cx {q},r[0];", "cx r[1], {q} ;", "rz(pi/4){q};", "rz(1.5707963) {q};", "h r;"),
    *("measure {q} -> c[1];", "reset {q};", "barrier {q}, r;", "if (c == 1) x {q};", ";"),
    *("// x {q};\n", "/* x {q}; */", "x /* ; */ {q};", "c3x {q}, r[0], r[1], r[2];", "h\n{q};"),
    *("if(c==2) measure {q} -> c[0];", "if(c==2) cx {q},r[1];", "if (c == 1) h r;"),
    *("cx {q}, r;", "gphase(1) {q};"),
]
NEW = ["if (c == 1) x {q}; /**/ else z {q};", "c[0] = measure {q};", "inv @ s {q};", "h $1;"]
NEW += ["if (!c[0]) x {q};", "if (c[0]) x {q};", "if (false) h {q};", "if (true) z {q};"]
NEW += ["if (!c[0]) x none;", "if (true) if (c[1]) x {q};", "if (c[1]) if (c[0]) x {q};"]
ONCE = ["gate h a { x a; }", "qreg late[1]; h late;"]
BAD = ["h q[3];", "cx r[0],r[0];", "h {q}, r[0];", "cx {q};", "h c[0];", "measure {q} -> r[0];"]


def outcome(folder, circuit):
    try:
        return imported(folder, circuit)
    except ImportRefused as error:
        return str(error)


@pytest.mark.parametrize("seed", range(12))
def test_the_program_and_the_refusals_are_those_of_the_parser(tmp_path, monkeypatch, seed):
    random = Random(seed)
    forms = GOOD + NEW * (seed % 2) + BAD * (seed % 3 == 0)
    lines = [form.format(q=f"q[{random.randrange(3)}]") for form in random.choices(forms, k=120)]
    for statement in ONCE:
        lines.insert(random.randrange(30, 60), statement)
    circuit = (
        VERSION_3 if seed % 2 else VERSION_2
    ) + "qreg q[3]; qreg r[3]; qreg none[0]; creg c[2];"
    circuit += "".join(random.choice(["\n", " ", "\r\n\n"]) + line for line in lines)
    quick = outcome(tmp_path, circuit)
    assert quick.startswith("// Imported") == (seed % 3 != 0)
    monkeypatch.setattr(shortcuts.Shortcuts, "read", lambda _, offset, body: offset)
    assert outcome(tmp_path, circuit) == quick


def test_the_parser_sees_each_kind_of_gate_once(tmp_path, monkeypatch):
    runs, run = [], parser.Reader._run
    monkeypatch.setattr(parser.Reader, "_run", lambda reader: runs.append(1) or run(reader))
    body = "".join(
        f"cx q[{n}],q[{n + 1}];\nmeasure q[{n}] -> c[{n}];\nif(c==1) x q[{n}];" for n in range(99)
    )
    program = imported(tmp_path, f"{VERSION_2}qreg q[100]; creg c[100];\n{body}")
    assert program.count("\ncx[") == program.count("\nmeasure_into[") == 99
    assert len(runs) < 9

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import qls
from qls.cli.main import main
from support.paths import EXAMPLES
from support.qasm import ones


@pytest.fixture(autouse=True)
def _among_the_examples(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES / "qasm", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_the_examples_do_what_they_say(tmp_path):
    assert ones(tmp_path, Path("half_adder.qasm").read_text()) == "c_1"
    teleport = Path("teleport.qasm").read_text()
    assert ones(tmp_path, f"{teleport} c = 0;") == ""


def test_printed_and_saved_programs_are_the_same(capsys):
    assert main(["import", "teleport.qasm", "-o", "out.qls"]) == 0
    warning = (
        "The placement is qls's own. That it is `safe` proves nothing about another compiler's."
    )
    assert capsys.readouterr() == ("", f"wrote out.qls\n{warning}\n")
    assert f"\n// {warning}\n" in Path("out.qls").read_text()
    for options in [], ["-o", "-"]:
        assert main(["import", "teleport.qasm", *options]) == 0
        assert capsys.readouterr() == (Path("out.qls").read_text(), "")
    assert qls.check_file("out.qls").verdict == "safe"


def test_the_program_is_in_the_formatters_style():
    tests = "if (c != 1 && !result) { x q; } else barrier; while (c[0] ^ c[1]) c = measure q[:1];"
    Path("more.qasm").write_text(Path("teleport.qasm").read_text() + tests)
    assert main(["import", "more.qasm", "-o", "more.qls"]) == 0
    assert main(["fmt", "--check", "more.qls"]) == 0
    assert qls.check_file("more.qls").verdict == "safe"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings(capsys, encoding):
    main(["import", "teleport.qasm"])
    expected = capsys.readouterr().out
    Path("teleport.qasm").write_text(Path("teleport.qasm").read_text() + "// café", encoding)
    assert main(["import", "teleport.qasm"]) == 0
    assert capsys.readouterr().out == expected


def test_a_pipe_gets_utf_8_whatever_the_code_page():
    Path("psi.qasm").write_text("qubit ψ;", "utf-8")
    command = [sys.executable, "-m", "qls", "import", "psi.qasm"]
    printed = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "let ψ = init(l0) in" in printed.decode()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("fine_rotation.qasm -o old.qls", "fine_rotation.qasm, line 7: `rz(pi/8)`"),
        ("fine_rotation.qasm -o new.qls", "line 7"),
        ("fine_rotation.qasm", "line 7"),
        ("teleport.qasm --arch 2x2 -o old.qls", "no room was found on grid(2, 2) for 3 qubits"),
        ("absent.qasm -o old.qls", "absent.qasm does not exist"),
        ("old.qls", "is Q_LS already"),
        ("teleport.qasm -o absent/new.qls", "cannot be written"),
        ("teleport.qasm -o .", "cannot be written"),
        ("teleport.qasm -o teleport.qasm", "is an input"),
        ("teleport.qasm -o link.qls", "is an input"),
        ("whole.qasm -o teleport.qasm", "is an input"),
        ("teleport.qasm --arch one.layout.txt -o one.layout.txt", "is an input"),
        ("one.lli -o one.lli", "is an input"),
        ("one.lli -o one.layout.txt", "is an input"),
        ("bad.lli --arch one.layout.txt -o old.qls", "bad.lli, line 1"),
    ],
)
def test_a_refusal_changes_no_file(capsys, words, message):
    Path("old.qls").write_text("true")
    Path("whole.qasm").write_text('include "teleport.qasm";')
    Path("one.lli").write_text("DeclareLogicalQubitPatches 0\nHGate 0\n")
    Path("bad.lli").write_text("Nonsense 0\n")
    Path("one.layout.txt").write_text("QrQ\nrAr\nQrQ\n")
    os.link("teleport.qasm", "link.qls")
    before = files()
    assert main(["import", *words.split()]) == 2
    printed = capsys.readouterr()
    assert (printed.out, files()) == ("", before)
    assert message in printed.err


def test_the_arch_line_leads_from_the_output_to_the_graph():
    Path("out").mkdir()
    Path("chip.txt").write_text("hub a b c\nhub a\nhub b\nhub c\n")
    assert main(["import", "teleport.qasm", "--arch", "chip.txt", "-o", "out/a.qls"]) == 0
    assert 'arch "../chip.txt";' in Path("out/a.qls").read_text()
    assert qls.check_file("out/a.qls").verdict == "safe"


def test_liblsqecc_instructions():
    Path("one.LLI").write_text("DeclareLogicalQubitPatches 0\nHGate 0\n")
    Path("one.layout.txt").write_text("QrA\nrrr\n")
    assert main(["import", "one.LLI", "-o", "one.qls"]) == 0
    assert "H(q0)" in Path("one.qls").read_text()


def test_only_epsilon_needs_qiskit_and_nothing_needs_numpy():
    script = (
        "import sys; sys.modules.update(qiskit=None, numpy=None); from qls.cli.main import main; "
        "assert main(['import', 'teleport.qasm']) == 0; "
        "sys.exit(main(['import', 'fine_rotation.qasm', '--epsilon', '1e-3']))"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.returncode == 2
    assert 'pip install "qiskit>=2.3"' in result.stderr


def test_epsilon(capsys):
    assert main(["import", "fine_rotation.qasm"]) == 2
    assert "`--epsilon 1e-3`" in capsys.readouterr().err
    assert main(["import", "fine_rotation.qasm", "--epsilon", "1e-3"]) == 0
    assert "\n// Total error: at most 0.000" in capsys.readouterr().out


@pytest.mark.parametrize("value", ["0", "-0.1", "1", "nan", "inf", "small"])
def test_a_faulty_epsilon(capsys, value):
    with pytest.raises(SystemExit):
        main(["import", "fine_rotation.qasm", "--epsilon", value])
    assert "expected a number between 0 and 1" in capsys.readouterr().err


def test_deep_nesting_is_refused_by_line():
    # In a process of its own, since checking a program raises Python's recursion limit.
    Path("deep.qasm").write_text(f"qubit q;\nrz({'(' * 2000}0{')' * 2000}) q;")
    command = [sys.executable, "-m", "qls", "import", "deep.qasm"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.stderr.startswith("qls import: deep.qasm, line 2: ")
    assert "nesting" in result.stderr

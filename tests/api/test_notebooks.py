"""Importing, running and drawing from Python, and what Jupyter shows of each."""

import ast
import copy
import dataclasses
import json
import math
import pickle
from base64 import b64decode
from html.parser import HTMLParser
from xml.etree import ElementTree

import networkx as nx
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit import Parameter

import qls
from support.lsp import UNSAFE
from support.paths import EXAMPLES

BELL = "qubit[2] q; bit[2] c; h q[0]; cx q[0], q[1]; c = measure q;"
HOSTILE = '<script>alert("$1$")</script>&amp;'


class Page(HTMLParser):
    def __init__(self, shown):
        super().__init__()
        self.tags, self.text, self.pictures = set(), "", []
        self.feed(shown._repr_html_())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        if tag == "img":
            svg = b64decode(dict(attributes)["src"].partition(",")[2]).decode()
            self.pictures.append(svg)

    def handle_data(self, data):
        self.text += data


def test_the_example_notebook():
    notebook = json.loads((EXAMPLES / "from_qiskit.ipynb").read_text(encoding="utf-8"))
    names, shown = {}, []
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            *statements, last = ast.parse("".join(cell["source"])).body
            exec(compile(ast.Module(statements, []), "cell", "exec"), names)
            shown.append(eval(compile(ast.Expression(last.value), "cell", "eval"), names))
    safe, cost, heat, run, unsafe = filter(None, shown)
    assert (safe.verdict, unsafe.verdict) == ("safe", "unsafe")
    assert len(Page(safe).pictures) == len(Page(unsafe).pictures) == 1
    assert cost.merges == cost.magic_states + 4 > 4
    assert ElementTree.fromstring(heat._repr_svg_()).tag.endswith("svg")
    assert run.names == ("c_0", "c_1", "c_2")
    assert all(a == b for a, b, _ in run.counts)
    differing = sum(count for (_, b, c), count in run.counts.items() if b != c)
    assert differing / 200 == pytest.approx(math.sin(0.5) ** 2, abs=0.09)


def test_a_run():
    run = qls.run(qls.import_circuit(BELL), shots=40, seed=2)
    assert run == qls.run(qls.import_circuit(BELL), shots=40, seed=2)
    assert list(run.counts) == [(False, False), (True, True)]
    assert sum(run.counts.values()) == 40
    assert f"truetrue{run.counts[True, True]}" in Page(run).text
    assert qls.run("true", "1x1", shots=3) == qls.Run(("value",), {(True,): 3})


def test_a_long_histogram_keeps_its_commonest_bars():
    text = Page(qls.Run(("value",), {(f"v{n}.",): n + 1 for n in range(100)})).text
    assert "v36." in text and "v35." not in text
    assert "the commonest 64 of 100 outcomes" in text


def test_a_qiskit_circuit_with_control_flow_on_a_networkx_graph():
    circuit = QuantumCircuit(4, 2)
    circuit.x([0, 1, 2])
    circuit.mcx([0, 1, 2], 3)
    circuit.measure(3, 0)
    with circuit.if_test((0, 1)):
        circuit.measure(0, 1)
    graph = nx.star_graph(6)
    program = qls.import_circuit(circuit, graph)
    assert qls.check(program).verdict == "unchecked"
    assert qls.run(program, graph, shots=2).counts == {(True, True): 2}


def test_an_angle_from_qiskit_is_not_rounded_on_the_way():
    circuit = QuantumCircuit(1)
    circuit.rz(math.pi / 2 + 2e-10, 0)
    assert "Total error: at most 1.01e-10" in qls.import_circuit(circuit, epsilon=0.1)


def test_a_step_that_qiskit_cannot_export_is_decomposed_first():
    circuit = QuantumCircuit(2, 2)
    circuit.initialize("10")
    circuit.measure([0, 1], [0, 1])
    assert qls.run(qls.import_circuit(circuit), shots=3).counts == {(False, True): 3}


def unbound():
    circuit = QuantumCircuit(1)
    circuit.rz(Parameter("theta"), 0)
    return circuit


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: qls.import_circuit("qubit q;\nrz(1) q;"), ValueError, r"(?s)line 2.*`epsilon=`"),
        (lambda: qls.import_circuit(BELL, epsilon=0), ValueError, "between 0 and 1"),
        (lambda: qls.import_circuit(BELL, "2x1"), ValueError, "no room"),
        (lambda: qls.import_circuit(unbound()), ValueError, "no value for theta"),
        (lambda: qls.import_circuit(EXAMPLES), TypeError, "OpenQASM text or a Qiskit"),
        (lambda: qls.run(UNSAFE), ValueError, "`unsafe`.*line 4, unreachable-merge"),
        (lambda: qls.run("true"), ValueError, "no-arch"),
        (lambda: qls.run("true", "1x1", shots=0), ValueError, "1 or more"),
        (lambda: qls.run("true", nx.DiGraph([(0, 1)])), ValueError, "directed"),
        (lambda: qls.run(EXAMPLES), TypeError, "text of a program"),
        (lambda: qls.draw("free q", "1x1"), ValueError, "unknown-name"),
        (lambda: qls.draw(UNSAFE, at=9), ValueError, "from 0 to 1"),
        (lambda: qls.draw(UNSAFE, at=0, heat=True), ValueError, "only one"),
    ],
)
def test_bad_input_says_why(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_a_result_shows_its_errors_and_the_picture(tmp_path):
    (tmp_path / "a.qls").write_text(UNSAFE)
    for result in qls.check(UNSAFE), qls.check_file(tmp_path / "a.qls"):
        page = Page(result)
        assert "error[unreachable-merge]" in page.text
        assert UNSAFE.splitlines()[3] in page.text
        assert page.pictures == [qls.draw(UNSAFE)]
    (tmp_path / "a.qls").write_text("true")
    assert "unreachable-merge" in Page(result).text
    assert Page(result).pictures == []


def test_other_results_are_shown_too(tmp_path):
    schedule = qls.Schedule("3x1")
    for qubit in range(3):
        schedule.init(qubit, qubit)
    schedule.measure("ZZ", 0, 2)
    assert Page(schedule.check()).pictures == [schedule.draw()._repr_svg_()]
    assert len(Page(qls.check_file(EXAMPLES / "lli" / "corridor.lli")).pictures) == 1
    assert "unreadable" in Page(qls.check_file(tmp_path / "absent.qls")).text
    assert "no-arch" in Page(qls.check("")).text


def test_a_result_is_still_plain_data():
    result = qls.check(UNSAFE)
    made = qls.Result(result.verdict, result.diagnostics)
    assert [field.name for field in dataclasses.fields(result)] == list(vars(result))
    assert list(vars(result)) == ["verdict", "diagnostics"]
    for other in made, copy.deepcopy(result), pickle.loads(pickle.dumps(result)):
        assert (other, hash(other), repr(other)) == (result, hash(result), repr(result))
        assert "unreachable-merge" in Page(other).text


def test_a_users_text_stays_text():
    graph = nx.Graph([("a", "<b>&")])
    pages = [
        Page(qls.check(f"free q // {HOSTILE}", "1x1")),
        Page(qls.check(f'arch "{HOSTILE.replace(chr(34), "")}"; ()')),
        Page(qls.Run((HOSTILE,), {(HOSTILE,): 1})),
    ]
    for page in pages:
        assert "<script>alert(" in page.text and "</script>&amp;" in page.text
        assert "script" not in page.tags
    (svg,) = Page(qls.check("let q = init(a) in ()", graph)).pictures
    assert "<b>&" in "".join(ElementTree.fromstring(svg).itertext())

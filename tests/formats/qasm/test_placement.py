"""`imported` checks that each program is safe, through the `arch` line that it was given."""

import re
from itertools import permutations
from random import Random

import networkx as nx
import pytest

from qls.formats.interface import ImportRefused
from qls.formats.qasm import importer as qasm
from qls.formats.qasm.output.placement import Placement
from support.qasm import VERSION_2, imported, refusal


def ring(count):
    gates = "".join(f"cx q[{n}], q[{(n + 1) % count}];" for n in range(count) if count > 1)
    return f"{VERSION_2}qreg q[{count}]; t q; {gates}"


def homes(program):
    return re.findall(r"^let \w+ = init\((\w+)\)", program, re.MULTILINE)


def graph_file(folder, text):
    (folder / "chip.txt").write_text(text)
    return folder / "chip.txt"


@pytest.mark.parametrize("count", [1, 2, 3, 6, 7, 18, 19, 20, 45, 46, 101])
def test_the_default_grid_wastes_little(tmp_path, count):
    size = re.search(r"arch grid\((\d+), (\d+)\);", imported(tmp_path, ring(count)))
    assert int(size[1]) * int(size[2]) <= 2 * count + 1


@pytest.mark.parametrize(
    ("arch", "count"),
    [("2x1", 1), ("3x1", 2), ("2x2", 2), ("3x3", 6), ("9x3", 18), ("3x9", 18), ("9x9", 50)],
)
def test_a_full_grid(tmp_path, arch, count):
    program = imported(tmp_path, ring(count), arch)
    assert f"arch grid({arch.replace('x', ', ')});" in program
    message = refusal(tmp_path, ring(count + 3), arch)
    assert f"for {count + 3} qubits" in message
    assert "leave out `--arch`" in message


def test_qubits_that_never_merge_need_no_room_beside_them(tmp_path):
    assert len(homes(imported(tmp_path, f"{VERSION_2}qreg q[4]; h q;", "2x2"))) == 4
    assert len(homes(imported(tmp_path, f"{VERSION_2}qreg q[5]; cx q[4], q[2];", "6x1"))) == 5
    assert "for 5 qubits" in refusal(tmp_path, f"{VERSION_2}qreg q[5]; h q;", "2x2")


def test_a_layouts_own_slots_are_used(tmp_path):
    program = imported(tmp_path, ring(3), graph_file(tmp_path, "rQrrM\nrrrAX\nQrQr1\n"))
    assert homes(program) == ["l1", "l10", "l12"]
    assert "t[l1,l8](q_0)" in program
    assert 'arch "chip.txt";' in program


def test_locations_that_a_program_cannot_name_only_carry_routes(tmp_path):
    chip = "a b-1 if hub c\na b-1\nb-1 if\nif hub\nhub c\n"
    assert homes(imported(tmp_path, ring(2), graph_file(tmp_path, chip))) == ["a", "c"]


def test_random_graphs_give_a_safe_program_or_no_room(tmp_path):
    placed = 0
    for seed in range(40):
        random = Random(seed)
        if seed % 2:
            graph = nx.gnm_random_graph(12, random.randint(8, 20), seed)
            rows = [" ".join(map(str, graph)), *(f"{a} {b}" for a, b in graph.edges)]
        else:
            rows = ["".join(random.choices("rrrrrQQAMX", k=5)) for _ in range(4)]
        try:
            imported(tmp_path, ring(random.randint(2, 8)), graph_file(tmp_path, "\n".join(rows)))
            placed += 1
        except ImportRefused as error:
            assert str(error).startswith("no room was found")
    assert 20 < placed < 40


def test_a_faulty_graph(tmp_path):
    assert "chip.txt, line 2" in refusal(tmp_path, ring(2), graph_file(tmp_path, "a b\na c\n"))
    assert "help: name a graph file" in refusal(tmp_path, ring(2), tmp_path / "absent.txt")


def test_the_proof_of_routes_never_passes_what_the_checker_rejects(tmp_path, monkeypatch):
    pairs = "".join(f"cx q[{a}], q[{b}];" for a, b in permutations(range(3), 2))
    refused = 0
    for seed in range(60):

        def at_random(circuit, chip, seed=seed):
            random = Random(seed)
            names = [f"l{n}" for n in random.sample(range(8), 8)]
            spares = {qubit: random.choice(names[2:]) for qubit in circuit.qubits}
            return Placement(chip, dict(zip(circuit.qubits, names, strict=False)), spares)

        monkeypatch.setattr(qasm, "place", at_random)
        try:
            imported(tmp_path, f"{VERSION_2}qreg q[3]; {pairs}", "4x2")
        except ImportRefused:
            refused += 1
    assert 10 < refused < 55


def test_a_placement_that_the_checker_rejects_is_never_handed_out(tmp_path, monkeypatch):
    place = qasm.place

    def walled_in(circuit, chip):
        homes = dict(zip(circuit.qubits, ["l0", "l1", "l2"], strict=True))
        return place(circuit, None)._replace(
            chip=chip, homes=homes, spares=dict.fromkeys(homes, "l3")
        )

    monkeypatch.setattr(qasm, "place", walled_in)
    assert "is `unsafe`" in refusal(tmp_path, ring(3), "4x1")

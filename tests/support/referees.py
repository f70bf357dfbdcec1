"""The rules of Quration and wisq, followed beat by beat in the plainest way.

They share no code with qls, and say only whether a well-formed schedule is valid.
"""

from collections import Counter, defaultdict
from itertools import pairwise, product

import networkx as nx

_BEATS = {"ROTATE": 3, "TWIST": 2, "MEAS_Y": 2, "CNOT": 2, "MOVE": 1, "MOVE_MAGIC": 1}
_BEATS |= {"LATTICE_SURGERY": 1, "LATTICE_SURGERY_MAGIC": 1}
_STEPS = [(1, 0), (0, 1), (-1, 0), (0, -1)]


class _Invalid(Exception):
    pass


def _require(condition):
    if not condition:
        raise _Invalid


def is_valid(data):
    try:
        _Quration(data) if "program" in data else _wisq(data)
    except _Invalid:
        return False
    return True


def _adjacent(one, other):
    return one[2] == other[2] and abs(one[0] - other[0]) + abs(one[1] - other[1]) == 1


class _Quration:
    def __init__(self, data):
        target = data["parameter"]["target"]
        chip, self.options = target["topology"][0], target["machine_option"]
        width, height, low, *high = chip["coord"]
        self.cells = set(product(range(width), range(height), range(low, *high or [low + 1])))
        self.cells -= {(*cell, low)[:3] for cell in chip.get("ban", [])}
        self.where, self.dir, self.factories, self.taken = {}, {}, {}, Counter()
        self.held_until = defaultdict(int)
        self.in_listed_order(data["program"])
        by_beat = defaultdict(list)
        for one in data["program"]:
            by_beat[one["metadata"]["beat"]].append(one)
        for beat in sorted(by_beat):
            pending = [one for one in by_beat[beat] if one["type"] not in _BEATS]
            while pending:
                pending.remove(ready := self.next_instant(pending, beat))
                self.run(ready, beat)
            for one in by_beat[beat]:
                if one["type"] in _BEATS:
                    self.run(one, beat)

    def in_listed_order(self, program):
        free_from, known_from = defaultdict(int), dict.fromkeys(range(10), 0)
        for one in program:
            beat = one["metadata"]["beat"]
            for qubit in one["qtarget"]:
                _require(free_from[qubit] <= beat)
                free_from[qubit] = beat + _BEATS.get(one["type"], 0)
            for bit in one["cdepend"] + one["condition"]:
                _require(known_from.get(bit, beat + 1) <= beat)
            delay = self.options["reaction_time"] + (_BEATS.get(one["type"], 1) - 1)
            is_classical = one["type"] in ("XOR", "AND", "OR", "PROBABILITY_HINT")
            known_from |= dict.fromkeys(one["ccreate"], beat + (0 if is_classical else delay))

    def next_instant(self, pending, beat):
        behind = set()
        for one in pending:
            waits = one["type"] == "ALLOCATE" and not self.is_free(tuple(one["dest"]), beat)
            if not waits and behind.isdisjoint(one["qtarget"]):
                return one
            behind.update(one["qtarget"])
        raise _Invalid

    def is_free(self, cell, beat):
        holders = [*self.where.values(), *(place for place, _ in self.factories.values())]
        return cell in self.cells and cell not in holders and self.held_until[cell] <= beat

    def touches(self, qubit, pauli, cell):
        place = self.where[qubit]
        is_z_side = (place[1] == cell[1]) == (self.dir[qubit] == 0)
        return _adjacent(place, cell) and is_z_side == (pauli == ord("Z"))

    def run(self, one, beat):
        kind, qubits = one["type"], one["qtarget"]
        if kind.startswith("ALLOCATE"):
            _require(self.is_free(tuple(one["dest"]), beat))
            if qubits:
                _require(qubits[0] not in self.where)
                self.where[qubits[0]], self.dir[qubits[0]] = tuple(one["dest"]), one["dir"]
            else:
                _require(one["mtarget"][0] not in self.factories)
                self.factories[one["mtarget"][0]] = tuple(one["dest"]), beat
            return
        _require(all(qubit in self.where for qubit in qubits))
        places, route = [self.where[qubit] for qubit in qubits], list(map(tuple, one["ancilla"]))
        factories = []
        for factory in one["mtarget"]:
            _require(factory in self.factories)
            self.taken[factory] += 1
            place, since = self.factories[factory]
            if not self.options.get("use_magic_state_cultivation"):
                _require(
                    beat > since + self.taken[factory] * self.options["magic_generation_period"]
                )
            factories.append(place)
        if kind in ("ROTATE", "TWIST", "MEAS_Y"):
            steps = [_STEPS[one["dir"]]]
            if kind == "MEAS_Y":
                right, down = 1 - 2 * (one["dir"] % 2), 1 - 2 * (one["dir"] // 2)
                steps = [(right, 0), (0, down), (right, down)]
            x, y, z = places[0]
            route = [(x + right, y + down, z) for right, down in steps]
        _require(all(self.is_free(cell, beat) for cell in route))
        self.held_until |= dict.fromkeys(route, beat + _BEATS.get(kind, 0))
        self.check_shape(one, places, factories, route)
        if kind in ("HADAMARD", "ROTATE"):
            self.dir[qubits[0]] ^= 1
        if kind == "MOVE_MAGIC":
            self.dir[qubits[0]] = 0
        if kind in ("MOVE", "MOVE_TRANS"):
            chain = [places[0], *route, places[1]]
            turns = (chain[0][0] == chain[1][0]) != (chain[-2][0] == chain[-1][0])
            self.dir[qubits[1]] = self.dir[qubits[0]] ^ turns
            self.held_until[places[0]] = beat + 1
        if kind in ("MOVE", "MOVE_TRANS", "DEALLOCATE"):
            del self.where[qubits[0]]

    def check_shape(self, one, places, factories, route):
        kind, qubits = one["type"], one["qtarget"]
        if kind in ("CNOT", "MOVE", "MOVE_MAGIC"):
            chain = [(factories or places)[0], *route, places[-1]]
            _require(
                all(_adjacent(*hop) for hop in pairwise(chain)) and len(set(chain)) == len(chain)
            )
            if kind == "CNOT":
                _require(self.touches(qubits[0], ord("Z"), chain[1]))
                _require(self.touches(qubits[1], ord("X"), chain[-2]))
                _require(all(len({cell[axis] for cell in chain}) > 1 for axis in (0, 1)))
        elif kind.startswith("LATTICE_SURGERY"):
            graph = nx.Graph((a, b) for a in route for b in route if a == b or _adjacent(a, b))
            _require(nx.is_connected(graph) if route else len(places + factories) == 2)
            contacts = route or places + factories
            for qubit, pauli in zip(qubits, one["basis_list"], strict=True):
                _require(any(self.touches(qubit, pauli, cell) for cell in contacts))
            _require(all(any(_adjacent(place, cell) for cell in contacts) for place in factories))
        elif kind.endswith("_TRANS"):
            _require(places[0][:2] == places[1][:2] and abs(places[0][2] - places[1][2]) == 1)
        elif kind == "TWIST" and "pauli" in one["metadata"]:
            _require(self.touches(qubits[0], one["metadata"]["pauli"], route[0]))


def _wisq(data):
    width, height = data["arch"]["width"], data["arch"]["height"]
    magic, homes = set(data["arch"]["magic_states"]), {int(q): c for q, c in data["map"].items()}
    _require(len(set(homes.values())) == len(homes))
    _require(set(homes.values()) <= set(data["arch"]["alg_qubits"]) - magic)

    def in_column(one, other):
        return abs(one - other) == width

    def in_row(one, other):
        return abs(one - other) == 1 and one // width == other // width

    times = {}
    for time, step in enumerate(data["steps"]):
        cells = [cell for gate in step for cell in gate["path"]]
        _require(len(set(cells)) == len(cells))
        _require(set(cells) <= set(range(width * height)) - magic - set(homes.values()))
        choices = []
        for gate in step:
            qubits, path = gate["qubits"], gate["path"]
            _require(gate["id"] not in times and gate["id"] < len(data["gates"]))
            _require(path and qubits == data["gates"][gate["id"]] and set(qubits) <= set(homes))
            times[gate["id"]] = time
            _require(all(in_row(*hop) or in_column(*hop) for hop in pairwise(path)))
            _require(in_column(homes[qubits[0]], path[0]))
            if gate["op"] == "cx":
                _require(in_row(homes[qubits[1]], path[-1]))
            else:
                choices.append([cell for cell in magic if in_row(cell, path[-1])])
        _require(any(len(set(choice)) == len(choice) for choice in product(*choices)))
    _require(len(times) == len(data["gates"]))
    for qubit in homes:
        own = [times[id] for id, qubits in enumerate(data["gates"]) if qubit in qubits]
        _require(all(one < other for one, other in pairwise(own)))

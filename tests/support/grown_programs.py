"""Programs grown by blind edits, keeping whichever the checker calls `safe`.

Nothing here knows the typing rules, so it reaches programs that a careful generator never writes.
Few names and few locations make shadowing, moves and aliasing common.
"""

import copy
import re

from qls.analysis.document import Analyzer
from qls.arch.resolve import ArchResolver

_FUNCTIONS = ["f", "g", "h"]
_CURSOR = "@"


def grown_programs(rng, edits, padding=0):
    """The analysis of each edit, made by one `Analyzer` as in an editor.

    `padding` is the number of idle statements that may be put in to make a block long.
    """
    grower, analyzer, resolver = _Grower(rng, padding), Analyzer(), ArchResolver()
    program = grower.start()
    for _ in range(edits):
        candidate = copy.deepcopy(program)
        for _ in range(rng.choice([1, 1, 1, 2])):
            grower.edit(candidate)
        analysis = analyzer.analyze(_text(candidate), resolver)
        if analysis.verdict == "safe":
            program = candidate
        yield analysis


class _Block(list):
    """Steps, each a list of text and blocks. `places` are the locations that it may name."""

    def __init__(self, places, steps=(), value="()"):
        super().__init__(steps)
        self.places = places
        self.value = value


def _text(part):
    if isinstance(part, str):
        return part
    if isinstance(part, _Block):
        return "\n".join([*map(_text, part), part.value])
    return "".join(map(_text, part))


def _blocks(part):
    if isinstance(part, _Block):
        yield part
    if isinstance(part, list):
        for inner in part:
            yield from _blocks(inner)


def _names_before_cursor(program):
    """A guess from the text alone at which name holds the qubit at each location."""
    part = next(index for index, one in enumerate(program) if _CURSOR in _text(one))
    names = {}
    before = _text(program[part - 1 : part + 1]).split(_CURSOR)[0]
    for verb, name, place in re.findall(r"(let |free |\(|, )([pq](\d))(?::| =|;)", before):
        names[int(place)] = None if verb == "free " else name
    return {place: name for place, name in names.items() if name}


class _Grower:
    def __init__(self, rng, padding):
        self.rng = rng
        self.padding = padding
        self.names = {}
        # For each function: how many locations it has, and how many of them hold an argument.
        self.shapes = {
            name: (rng.randint(2, 4), rng.choice([0, 1, 2, 2, 2])) for name in _FUNCTIONS
        }

    def start(self):
        rng = self.rng
        width, height = rng.choice([(2, 2), (3, 2), (3, 2), (4, 1), (2, 3), (3, 3)])
        program = [f"arch grid({width}, {height}){rng.choice(['', ' with boundaries'])};\n"]
        for name, (location_count, qubit_count) in self.shapes.items():
            places = rng.sample(range(4), location_count)
            parameters = [f"q{place}: qbit(l{place})" for place in places[:qubit_count]]
            parameters = ", ".join([*parameters, "r: ref bool"])
            program += [
                f"[{_locations(places)}] {name}({parameters}) {{\n",
                _Block(places),
                "\n}\n",
            ]
        places = list(range(width * height))
        steps = [[f"let q{place} = init(l{place}) in"] for place in rng.sample(places, 3)]
        return [*program, "let r = mkref true in\n", _Block(places, steps)]

    def edit(self, program):
        rng = self.rng
        blocks, bodies = list(_blocks(program)), [p for p in program if isinstance(p, _Block)]
        block = rng.choice(rng.choice([blocks, bodies, bodies, bodies[-1:]]))
        at, roll = rng.choice([rng.randint(0, len(block)), len(block)]), rng.random()
        block.insert(at, [_CURSOR])
        self.names = _names_before_cursor(program)
        del block[at]
        if roll < 0.1 or len(block) > 12:
            at = rng.randint(0, len(block))
            del block[at : at + rng.randint(1, 2)]
        elif roll < 0.18:
            block.value = self.value(block.places, self.place(block.places))
        elif roll < 0.22:
            at = rng.randint(0, len(block))
            moved = block[at : at + rng.randint(1, 3)]
            block[at : at + len(moved)] = [self.wrapped(block.places, moved)]
        elif roll < 0.25:
            block[at:at] = copy.deepcopy(rng.choice(blocks)[:2])
        elif roll < 0.37 and at > 0:
            # The same step again after a small change, which a checker may take for a repeat.
            again, place = rng.randrange(at), self.place(block.places)
            name = self.name(place)
            change = rng.choice([f"H({name});", f"let {name} = init(l{place}) in"])
            block[again + 1 : again + 1] = [[change], copy.deepcopy(block[again])]
        else:
            block[at:at] = self.steps(block.places, self.place(block.places), 0)

    def name(self, place):
        """Usually a name that goes with the location, so that an edit often makes sense."""
        return self.names.get(place, f"q{place}") if self.rng.random() < 0.9 else self.alias(place)

    def alias(self, place):
        return self.rng.choice([f"q{place}", f"q{place}", f"p{place}", f"q{self.rng.randrange(4)}"])

    def place(self, places):
        return self.rng.choice([self.likely_held(places)[0], self.rng.choice(places)])

    def likely_held(self, places):
        """Shuffled, with those that seem to hold a qubit first."""
        return sorted(places, key=lambda place: self.rng.random() - 0.9 * (place in self.names))

    def value(self, places, place):
        name = self.name(place)
        new = f"let {name} = init(l{place}) in {name}"
        renewed, moved = f"free {name}; {new}", f"let p{place} = {name} in p{place}"
        either = f"if *r {{ {self.rng.choice([renewed, moved])} }} else {{ {name} }}"
        qubits = [name, name, f"{name};", new, renewed, moved, either]
        return self.rng.choice(["()", "*r", self.call(places, place), *qubits])

    def call(self, places, place):
        function = self.rng.choice(_FUNCTIONS)
        location_count, qubit_count = self.shapes[function]
        order = self.likely_held(places)
        chosen = (order[:qubit_count] + order[qubit_count:][::-1])[:location_count]
        if self.rng.random() < 0.05:
            chosen[self.rng.randrange(len(chosen))] = place
        arguments = [*map(self.name, chosen[:qubit_count]), "r"]
        return f"{function}[{_locations(chosen)}]({', '.join(arguments)})"

    def merge(self, places, place):
        rng = self.rng
        others = [other for other in self.likely_held(places) if other != place]
        qubits = [place, *others[: rng.choice([0, 1, 1, 1, 1, 1, 1, 2])]]
        bases = ",".join(rng.choice("XZXZXZY") for _ in qubits)
        route = rng.sample(others, rng.randint(0, min(3, len(others))))
        via = f" via [{_locations(route)}]" * (rng.random() < 0.2)
        return f"let m = measure[{bases}]({', '.join(map(self.name, qubits))}){via} in"

    def steps(self, places, place, depth):
        rng, name = self.rng, self.name(place)
        init, free = f"let {name} = init(l{place}) in", f"free {name};"
        call, merge = self.call(places, place), self.merge(places, place)
        choices = [
            *([init], [free], [free, init], [init, merge, free], [merge], [merge], [merge]),
            *([f"H({name});"], [f"H({name});", merge, f"H({name});"]),
            [f"rotate[l{rng.choice(places)}]({name});"],
            *([f"let {self.alias(place)} = {rng.choice([name] * 5 + ['*r'])} in"], [f"H({name});"]),
            *([f"{call};"], [f"let {self.alias(place)} = {call} in"], [f"if *r {{ {call} }};"]),
            [f"H({name});", f"if *r {{ {call} }};", f"H({name});"],
            [
                rng.choice(
                    ["r := false;", "let r = mkref *r in", "let r = r in", "();\n" * self.padding]
                )
            ],
        ]
        if depth < 2 and rng.random() < 0.3:
            return [self.wrapped(places, self.steps(places, place, depth + 1), place, depth + 1)]
        return [[line] for line in rng.choice(choices)]

    def wrapped(self, places, steps, place=None, depth=1):
        """The steps inside a block, an arm, a guard or a body."""
        rng = self.rng
        place = rng.choice(places) if place is None else place
        others = rng.choice([copy.deepcopy(steps), [], self.steps(places, place, depth)])
        unit, other_unit = _Block(places, steps), _Block(places, others)
        guard = _Block(places, steps, "*r")
        one = _Block(places, steps, self.value(places, place))
        other = _Block(places, others, rng.choice([one.value, self.value(places, place)]))
        let = f"let {self.alias(place)} = "
        return rng.choice(
            [
                ["(", one, ");"],
                [let, "(", one, ") in"],
                ["if *r {", unit, "};"],
                ["if *r {", one, "} else {", other, "};"],
                [let, "if *r {", one, "} else {", other, "} in"],
                [let, "if *r then (", other, ") else (", one, ") in"],
                ["if ", guard, " {", other_unit, "};"],
                ["while *r {", unit, "};"],
                ["while (", guard, ") {", other_unit, "};"],
                ["r := (", guard, ");"],
            ]
        )


def _locations(places):
    return ",".join(f"l{place}" for place in places)

"""Random programs that are well typed by construction. Some get stuck and some do not."""

from dataclasses import dataclass, field


def random_program(rng, extensions=True, straight=False, steps=None):
    """`straight` leaves out branches, loops and recursion."""
    return _Writer(rng, extensions, straight).program(steps or rng.randint(4, 24))


def damaged(rng, text):
    """The text after one edit of the kind that people make."""
    lines = text.splitlines(keepends=True) or [""]
    at, line = rng.randrange(len(text) + 1), rng.randrange(len(lines))
    roll = rng.random()
    if roll < 0.25:
        return text[:at] + text[at + rng.choice([1, 1, 2, 5, 40]) :]
    if roll < 0.5:
        return text[:at] + rng.choice(_SCRAPS) + text[at:]
    if roll < 0.65:
        lines[line] = ""
    elif roll < 0.8:
        lines.insert(line, rng.choice(lines))
    elif roll < 0.9:
        lines.insert(line, rng.choice(lines)[: rng.randrange(20)] + "\n")
    else:
        lines[line] = lines[line].replace(f"l{rng.randrange(6)}", f"l{rng.randrange(9)}")
    return "".join(lines)


_SCRAPS = [*'{}()[];,*= \nx1"é', "/*", "*/", "//", " in ", "let ", "if ", " else ", "def ", "\r\n"]
_SCRAPS += ["!", " ^ ", "&", " == ", " -> ", ": bool", "Y", " and ", "not ", "for "]
_OPERATORS = ["==", "!=", "^", "&&", "||"]


@dataclass
class _Function:
    name: str
    qubit_count: int
    location_count: int
    # What it does to its first argument, or to its last location.
    ending: str = "nothing"
    result_sides: tuple = None  # if it gives back a qubit in place of its first argument


# A qubit's sides: whether they are relative to those of an argument, and whether they are swapped.
_NEW, _AS_GIVEN = (False, False), (True, False)
_ENDINGS = ["nothing"] * 3 + ["free", "turn", "return", "leak", "replace", "replace", "retry"]


@dataclass
class _Scope:
    locations: list
    qubits: dict = field(default_factory=dict)  # name: location
    lost: set = field(default_factory=set)
    bits: list = field(default_factory=list)
    # Qubits from outside the enclosing arm or loop, which must be left as they are.
    fixed: set = field(default_factory=set)
    sides: dict = field(default_factory=dict)  # by location

    def add(self, name, location, sides=_NEW):
        self.qubits[name], self.sides[location] = location, sides

    def turn(self, name):
        is_relative, is_swapped = self.sides[self.qubits[name]]
        self.sides[self.qubits[name]] = is_relative, not is_swapped

    def free(self):
        taken = self.lost | set(self.qubits.values())
        return [location for location in self.locations if location not in taken]

    def own(self):
        return [name for name in self.qubits if name not in self.fixed]

    def inner(self):
        qubits, sides = dict(self.qubits), dict(self.sides)
        return _Scope(self.locations, qubits, set(self.lost), list(self.bits), set(qubits), sides)


class _Writer:
    def __init__(self, rng, extensions, straight):
        self.rng = rng
        self.extensions = extensions
        self.straight = straight
        self.boundaries = extensions and rng.random() < 0.35
        self.functions = []
        self.name_count = 0

    def program(self, steps):
        width, height = self.rng.randint(2, 5), self.rng.randint(2, 4)
        lines = [f"arch grid({width}, {height}){' with boundaries' * self.boundaries};"]
        definitions = [self.function() for _ in range(self.rng.randint(0, 3))]
        self.rng.shuffle(definitions)
        lines += [line for definition in definitions for line in definition]
        scope = _Scope([f"l{cell}" for cell in range(width * height)])
        lines += self.allocate(scope, 0) + self.allocate(scope, 0)
        return "\n".join(self.ended([*lines, *self.steps(scope, steps, 0), "()"])) + "\n"

    def uses_convenience(self, chance=0.25):
        return self.extensions and self.rng.random() < chance

    def ended(self, lines):
        """A `let` at the end of a file or a bracket needs no `()`."""
        ends_in_let = len(lines) > 1 and lines[-1] == "()" and lines[-2].endswith(" in")
        return lines[:-1] if ends_in_let and self.uses_convenience(0.6) else lines

    def annotation(self, type):
        return f": {type}" if self.uses_convenience() else ""

    def init(self, location):
        words = ["init[X]", "init[Z]"] if self.uses_convenience() else ["init", "init", "minit"]
        return f"{self.rng.choice(words)}({location})"

    def condition(self, scope, depth=0):
        """A `bool` that changes no location, and may merge."""
        rng = self.rng
        if depth > 1 or not self.uses_convenience(0.4):
            return rng.choice([*scope.bits[-3:], "true", "false"])
        words = []
        for _ in range(rng.randint(1, 3)):
            operand = self.measurement(scope) if rng.random() < 0.3 else None
            operand = operand or self.condition(scope, depth + 1)
            operand = f"({operand})" if rng.random() < 0.3 else operand
            words += [rng.choice(["", "", "!"]) + operand, rng.choice(_OPERATORS)]
        return " ".join(words[:-1])

    def fresh(self, prefix):
        self.name_count += 1
        return f"{prefix}{self.name_count}"

    def function(self):
        rng = self.rng
        count = rng.randint(1, 2)
        ending = rng.choice(_ENDINGS[:-1] if self.straight or not self.extensions else _ENDINGS)
        function = _Function(self.fresh("f"), count, count + rng.randint(1, 2), ending)
        scope = _Scope([f"x{index}" for index in range(function.location_count)])
        for index in range(count):
            scope.add(f"p{index}", f"x{index}", _AS_GIVEN)
        parameters = ", ".join(f"{name}: qbit({at})" for name, at in scope.qubits.items())
        body = self.balanced(scope, 1)[:-1]
        if ending == "nothing" and self.extensions and not self.straight and rng.random() < 0.5:
            names, spare = list(scope.qubits), scope.free()
            rng.shuffle(names)
            rng.shuffle(spare)
            locations = ",".join([scope.qubits[name] for name in names] + spare)
            body.append(f"let again = measure[{rng.choice('XZ')}](p0) in")
            body.append(f"if again {{ {function.name}[{locations}]({', '.join(names)}) }};")
        last = scope.locations[-1]
        if ending == "replace":
            lines, function.result_sides = self.replacement(scope, "p0", 1)
            body += lines
        elif ending == "retry":
            body += self.retry(scope, function)
        else:
            body += {
                "nothing": ["()"],
                "free": ["free p0"],
                "turn": ["H(p0)"],
                "return": [self.init(last)]
                if self.uses_convenience(0.5)
                else [f"let made = init({last}) in", "made"],
                "leak": [f"let litter = init({last}) in", "()"],
            }[ending]
        self.functions.append(function)
        place = last if ending == "return" else "x0" if function.result_sides else None
        result = f" -> {f'qbit({place})' if place else 'unit'}" * self.uses_convenience(0.4)
        header = f"{rng.choice(['def ', ''])}{function.name}({parameters}){result} {{"
        return [f"[{','.join(scope.locations)}]", header, *_indented(self.ended(body)), "}"]

    def retry(self, scope, function):
        """Discards the first argument and starts again with a new one, until it measures well."""
        arguments = ", ".join(["next", *list(scope.qubits)[1:]])
        call = f"{function.name}[{','.join(scope.locations)}]({arguments})"
        # With boundaries the arms must agree, so there the one that returns renews the qubit too.
        done = "free p0; let last = init(x0) in last" if self.boundaries else "p0"
        function.result_sides = _NEW
        return [
            "let bad = measure[Z](p0) in",
            f"if bad {{ free p0; let next = minit(x0) in {call} }} else {{ {done} }}",
        ]

    def replace(self, scope, depth):
        if not scope.own():
            return []
        old, new = self.rng.choice(scope.own()), self.fresh("q")
        lines, sides = self.replacement(scope, old, depth + 1)
        scope.add(new, scope.qubits.pop(old), sides)
        return [f"let {new} = (", *_indented(lines), ") in"]

    def replacement(self, outer, name, depth):
        """An expression that keeps, moves or renews the qubit and gives it back; and its sides."""
        rng, scope, location = self.rng, outer.inner(), outer.qubits[name]
        if not self.straight and depth < 3 and rng.random() < 0.6:
            arms = [self.replacement(scope, name, depth + 1) for _ in range(2)]
            (then, sides), (otherwise, other_sides) = arms
            if self.boundaries and sides != other_sides:
                if sides[0] == other_sides[0]:
                    otherwise = ["let odd = (", *otherwise, ") in H(odd); odd"]
                else:
                    renewal = f") in free old; let new = init({location}) in new"
                    then, otherwise = (["let old = (", *arm, renewal] for arm in (then, otherwise))
                    sides = _NEW
            header = f"if {rng.choice([*scope.bits[-3:], 'true'])} {{"
            return [header, *_indented(then), "} else {", *_indented(otherwise), "}"], sides
        way, new, lines = rng.choice(["keep", "move", "renew"]), self.fresh("q"), []
        if way == "move":
            scope.qubits[new] = scope.qubits.pop(name)
            lines, name = [f"let {new} = {name} in"], new
        elif way == "renew":
            del scope.qubits[name]
            lines = [f"free {name};", *self.merge(scope, depth)]
            if self.uses_convenience():
                return [*lines, self.init(location)], _NEW
            name = rng.choice([name, new])
            scope.add(name, location)
            lines.append(f"let {name} = {rng.choice(['init', 'minit'])}({location}) in")
        if rng.random() < 0.3:
            scope.turn(name)
            lines.append(f"H({name});")
        return [*lines, *self.merge(scope, depth), name], scope.sides[location]

    def steps(self, scope, count, depth):
        choices = [self.allocate, self.allocate, self.free, self.gate, self.call, self.move]
        choices += [self.merge, self.merge, self.merge, self.replace]
        if not self.straight and depth < 3:
            choices += [self.branch, self.loop]
        if self.boundaries:
            choices.append(self.rotate)
        if self.extensions:
            choices.append(self.bit)
        return [line for _ in range(count) for line in self.rng.choice(choices)(scope, depth)]

    def balanced(self, outer, depth):
        scope = outer.inner()
        lines = self.steps(scope, self.rng.randint(0, 5), depth)
        return [*lines, *(f"free {name};" for name in scope.own()), "()"]

    def allocate(self, scope, depth):
        if not scope.free():
            return []
        name, location = self.fresh("q"), self.rng.choice(scope.free())
        scope.add(name, location)
        return [f"let {name}{self.annotation(f'qbit({location})')} = {self.init(location)} in"]

    def bit(self, scope, depth):
        name, value = self.fresh("m"), self.condition(scope)
        scope.bits.append(name)
        return [f"let {name}{self.annotation('bool')} = {value} in"]

    def free(self, scope, depth):
        if not scope.own():
            return []
        name = self.rng.choice(scope.own())
        del scope.qubits[name]
        return [self.rng.choice([f"free {name};", f"free({name});"])]

    def move(self, scope, depth):
        if not scope.own() or self.rng.random() < 0.5:
            return []
        old, new = self.rng.choice(scope.own()), self.fresh("q")
        scope.qubits[new] = scope.qubits.pop(old)
        return [f"let {new}{self.annotation(f'qbit({scope.qubits[new]})')} = {old} in"]

    def gate(self, scope, depth):
        if not scope.qubits:
            return []
        name, gate = self.rng.choice(list(scope.qubits)), self.rng.choice("XZHHS")
        gate = "Y" if self.uses_convenience(0.15) else gate
        if gate == "H" and self.boundaries and name in scope.fixed:
            return [f"H({name});", *self.merge(scope, depth), f"H({name});"]
        if gate == "H":
            scope.turn(name)
        return [f"{gate}({name});"]

    def rotate(self, scope, depth):
        if not scope.own() or not scope.free():
            return []
        name = self.rng.choice(scope.own())
        scope.turn(name)
        return [f"rotate[{self.near(scope.qubits[name], scope.free())}]({name});"]

    def near(self, location, candidates):
        return min(
            candidates,
            key=lambda other: abs(int(other[1:]) - int(location[1:])) * self.rng.random(),
        )

    def merge(self, scope, depth):
        if (value := self.measurement(scope)) is None:
            return []
        scope.bits.append(self.fresh("m"))
        return [f"let {scope.bits[-1]} = {value} in"]

    def measurement(self, scope):
        rng = self.rng
        count = rng.choice([1, 2, 2, 2, 2, 3, 4] if self.extensions else [1, 2, 2, 2])
        names = rng.sample(list(scope.qubits), min(count, len(scope.qubits)))
        if not names:
            return None
        via = ""
        if self.extensions and rng.random() < 0.12:
            pool = rng.choice([scope.free(), scope.free(), scope.locations])
            size = rng.choice([len(pool), rng.randint(0, len(pool))])
            via = f" via [{', '.join(rng.sample(pool, size))}]"
        bases = ",".join("Y" if self.uses_convenience(0.12) else rng.choice("XZ") for _ in names)
        return f"{rng.choice(['measure', 'meas'])}[{bases}]({', '.join(names)}){via}"

    def call(self, scope, depth):
        if not self.functions:
            return []
        function = self.rng.choice(self.functions)
        spare = function.location_count - function.qubit_count
        if len(scope.qubits) < function.qubit_count or len(scope.free()) < spare:
            return []
        names = self.rng.sample(list(scope.qubits), function.qubit_count)
        locations = [scope.qubits[name] for name in names] + self.rng.sample(scope.free(), spare)
        call = f"{function.name}[{','.join(locations)}]({', '.join(names)})"
        changes_argument = function.ending in ("free", "turn", "replace", "retry")
        if (changes_argument and names[0] in scope.fixed) or (function.ending == "leak" and depth):
            return []
        if function.ending == "free":
            del scope.qubits[names[0]]
        elif function.ending == "turn":
            scope.turn(names[0])
        elif function.result_sides:
            name, sides = self.fresh("q"), function.result_sides
            if sides[0]:
                is_relative, is_swapped = scope.sides[locations[0]]
                sides = is_relative, is_swapped != sides[1]
            scope.add(name, scope.qubits.pop(names[0]), sides)
            return [f"let {name} = {call} in"]
        elif function.ending == "leak":
            scope.lost.add(locations[-1])
        elif function.ending == "return":
            name = self.fresh("q")
            scope.add(name, locations[-1])
            return [f"let {name} = {call} in"]
        return [f"{call};"]

    def branch(self, scope, depth):
        rng = self.rng
        condition = self.condition(scope)
        arms = [self.balanced(scope, depth + 1) for _ in range(2)]
        start, end = "", ";"
        roll = rng.random()
        if roll < 0.2 and scope.own():
            name = rng.choice(scope.own())
            early = scope.inner()
            del early.qubits[name], scope.qubits[name]
            arms = [[f"free {name};", *self.balanced(early, depth + 1)], arms[1][:-1]]
            arms[1].append(f"free {name}")
        elif roll < 0.35 and scope.free():
            name, location = self.fresh("q"), rng.choice(scope.free())
            scope.add(name, location)
            arms = [[*arm[:-1], f"let new = init({location}) in", "new"] for arm in arms]
            start, end = f"let {name} = ", " in"
        elif roll < 0.7:
            arms.pop()
        opener, closer = rng.choice([("{", "}"), ("{", "}"), ("then (", ")")])
        lines = [f"{start}if {condition} {opener}", *_indented(self.ended(arms[0]))]
        if len(arms) == 2:
            lines += [f"{closer} else {opener[-1]}", *_indented(arms[1])]
        return [*lines, closer + end]

    def loop(self, scope, depth):
        flag = self.fresh("r")
        guard = f"*{flag}"
        if self.rng.random() < 0.3:
            guard = f"({' '.join(self.merge(scope.inner(), depth))} *{flag})"
        elif self.uses_convenience():
            guard += f" && ({self.condition(scope)})"
        body = [*self.balanced(scope, depth + 1)[:-1], f"{flag} := false"]
        opener, closer = self.rng.choice([("{", "}"), ("do (", ")")])
        header = [
            f"let {flag}{self.annotation('ref bool')} = mkref true in",
            f"while {guard} {opener}",
        ]
        return [*header, *_indented(body), closer + ";"]


def _indented(lines):
    return ["    " + line for line in lines]

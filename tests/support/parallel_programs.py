"""Random programs with `par` blocks, on chips small enough to try every sharing."""

import re

from support.random_programs import _indented, _Scope, _Writer

_CLOSER = "} ;"  # Spelt so that `without_blocks` can find it.


def parallel_program(rng, carelessness=0.0):
    """It is well typed, but for the chance that an arm is given what another has too."""
    return _ParallelWriter(rng, carelessness).program(rng.randint(1, 3))


def without_blocks(text):
    return re.sub(rf"par \{{|{re.escape(_CLOSER)}", "", text)


class _ParallelWriter(_Writer):
    def __init__(self, rng, carelessness):
        super().__init__(rng, extensions=True, straight=False)
        self.boundaries = rng.random() < 0.2
        self.carelessness = carelessness

    def program(self, steps):
        rng = self.rng
        width, height = rng.choice([(3, 3), (4, 2), (4, 3), (4, 3), (5, 2)])
        lines = [f"arch grid({width}, {height}){' with boundaries' * self.boundaries};"]
        for _ in range(rng.choice([0, 1, 1, 2])):
            lines += self.function()
        scope = _Scope([f"l{cell}" for cell in range(width * height)])
        for _ in range(rng.choice([4, 4, 4, 5, 6])):
            lines += self.allocate(scope, 0)
        if rng.random() < 0.3:
            definition, call = self.wide_function(scope)
            lines[1:1] = definition
            lines.append(call)
        else:
            lines += rng.choice([self.block] * 4 + [self.branch, self.loop])(scope, 0)
        lines += self.steps(scope, steps - 1, 0)
        return "\n".join([*lines, rng.choice(["()", *scope.bits[-2:]])]) + "\n"

    def wide_function(self, caller):
        """One with qubits enough for two merges at once, and a call of it."""
        name, qubits = self.fresh("f"), self.rng.sample(list(caller.qubits), 4)
        scope = _Scope([f"x{index}" for index in range(5)])
        for index in range(4):
            scope.add(f"p{index}", f"x{index}", (True, False))
        body = self.balanced(scope, 1)
        parameters = ", ".join(f"{one}: qbit({at})" for one, at in scope.qubits.items())
        header = f"[{','.join(scope.locations)}] def {name}({parameters}) {{"
        places = [*map(caller.qubits.get, qubits), self.rng.choice(caller.free())]
        return [header, *_indented(body), "}"], f"{name}[{','.join(places)}]({', '.join(qubits)});"

    def steps(self, scope, count, depth):
        lines = []
        for _ in range(min(count, 2)):
            is_block = depth < 3 and self.rng.random() < (0.8 if len(scope.qubits) > 3 else 0.15)
            lines += self.block(scope, depth) if is_block else super().steps(scope, 1, depth)
        return lines

    def block(self, scope, depth):
        rng, lines = self.rng, []
        names, spares, bits = list(scope.qubits), scope.free(), list(scope.bits)
        rng.shuffle(names)
        rng.shuffle(spares)
        for _ in range(rng.choice([2, 2, 3])):
            count = rng.choice([1, 2, 2, 2, 2, 2, 2, 3])
            mine = {name: scope.qubits[name] for name in names[:count] if name in scope.qubits}
            spare = [one for one in spares[: rng.choice([0, 1, 1, 2])] if one in scope.free()]
            if rng.random() >= self.carelessness:
                names, spares = names[count:], spares[len(spare) :]
            locations = [*mine.values(), *spare]
            own = _Scope(locations, dict(mine), set(), list(bits), scope.fixed, scope.sides)
            lines += self.arm(own, scope, depth + 1)
            for name in mine:
                del scope.qubits[name]
            scope.qubits.update(own.qubits)
            scope.bits += own.bits[len(bits) :]
        return ["par {", *_indented(lines), _CLOSER]

    def arm(self, own, around, depth):
        rng = self.rng
        if len(own.qubits) > 1 and rng.random() < 0.55:
            bit, bases = self.fresh("m"), ",".join(rng.choice("XZXZXZY") for _ in own.qubits)
            own.bits.append(bit)
            route = rng.sample(around.free(), min(rng.randint(1, 2), len(around.free())))
            via = f" via [{','.join(route)}]" * (rng.random() < 0.1)
            return [f"let {bit} = measure[{bases}]({', '.join(own.qubits)}){via} in"]
        if rng.random() < 0.3:
            return ["(", *_indented(self.balanced(own, depth)), ");"]
        kinds = [self.allocate, self.free, self.call, self.call, self.call, self.move, self.replace]
        kinds += [self.rotate] * self.boundaries + [self.branch, self.block] * (depth < 3)
        return rng.choice(kinds)(own, depth)

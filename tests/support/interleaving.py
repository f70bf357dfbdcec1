"""Runs the arms of blocks in a random interleaving, while each merge holds its route for a time.

The checker only says how to share out the free locations. The interpreter's own search must then
find each route within the arm's share, and no arm may touch a location that it does not own.
"""

from qls.connectivity.checker import sharing_of
from qls.ir.commands import Par
from qls.ir.sides import TURNED, UPRIGHT
from qls.ir.walk import arms_of, walk
from qls.runtime.frame import Frame
from qls.runtime.machine import _COMPOUND_RULES, Machine
from qls.runtime.patches import Patches
from qls.runtime.program import Site
from qls.syntax import nodes
from qls.syntax.arms import arms_in
from support.running import program_of

_MOST_STEPS = 2000


class _Thread:
    """`owned` and `share` are None outside any block."""

    def __init__(self, evaluation, frame, parent=None, owned=None, share=None):
        self.stack, self.value, self.frame = [evaluation], None, frame
        self.parent, self.owned, self.share = parent, owned, share
        self.running_arms = 0
        self.route = []


class _SharedPatches(Patches):
    thread = None

    def is_open(self, location):
        share = self.thread.share
        return super().is_open(location) and (share is None or location in share)

    def route(self, qubits, bases, via):
        self.thread.route = super().route(qubits, bases, via)
        return self.thread.route


class InterleavingMachine(Machine):
    """It takes branches at random, and is its own quantum state, which only watches locations."""

    def __init__(self, analysis, rng):
        super().__init__(program_of(analysis), self)
        self.analysis, self.rng, self.threads = analysis, rng, []
        self.surgery.patches = _SharedPatches(analysis.architecture, self.program.has_boundaries)
        self.patches = self.surgery.patches
        bodies = [analysis.program, *analysis.program.functions.values()]
        commands = (one for body in bodies for one in walk(body.commands))
        self.blocks = {(one.statement, one.node): one for one in commands if isinstance(one, Par)}
        self.sides_given = {}
        self.overlaps = 0  # How often two routes were held at once.

    def holds(self, condition, statement, node):
        return self.rng.random() < 0.5

    def order(self, steps):
        return steps

    def allocate(self, qubit, is_magic):
        self._touch(qubit)

    def discard(self, qubit):
        self._touch(qubit)

    def apply(self, gate, qubit):
        self._touch(qubit)

    def measure(self, bases, qubits):
        for qubit in qubits:
            self._touch(qubit)
        return False

    def _touch(self, location):
        owned = self.patches.thread.owned
        assert owned is None or location in owned

    def _built_in(self, statement, node):
        super()._built_in(statement, node)
        if not node.locations:
            return  # The gate Y borrows nothing.
        borrowed = self._frame.location(statement, node.locations[0])
        self.measure((), [borrowed, self._frame.qubit(statement, node.arguments[0]).location])
        self.patches.thread.route = [borrowed]

    def _evaluate(self, main):
        self.threads = [_Thread(main, self._frame)]
        for _ in range(_MOST_STEPS):
            if not self.threads:
                break
            thread = self.rng.choice([one for one in self.threads if not one.running_arms])
            thread.route, self._frame, self.patches.thread = [], thread.frame, thread
            self._step(thread)
            held = [location for one in self.threads for location in one.route]
            assert len(held) == len(set(held)) and self.patches.at.keys().isdisjoint(held)
            self.overlaps += sum(bool(one.route) for one in self.threads) > 1

    def _step(self, thread):
        try:
            statement, node = thread.stack[-1].send(thread.value)
        except StopIteration as finished:
            thread.frame, thread.value = self._frame, finished.value
            thread.stack.pop()
            if not thread.stack:
                self.threads.remove(thread)
                if thread.parent:
                    thread.parent.running_arms -= 1
            return
        thread.frame, thread.value = self._frame, None
        if self._frame not in self.sides_given and self._frame.locations is not None:
            at = map(self.patches.at.get, self._frame.locations.values())
            self.sides_given[self._frame] = [TURNED if p and p.is_turned else UPRIGHT for p in at]
        if isinstance(node, nodes.Par):
            self._fork(thread, statement, node)
        elif rule := _COMPOUND_RULES.get(type(node)):
            thread.stack.append(rule(self, statement, node))
        else:
            thread.value = self._primitive(statement, node)

    def _fork(self, thread, statement, node):
        frame, par, claims = thread.frame, self.blocks.get((statement, node)), {}
        if par is not None:
            claims = self._claims(thread, par)
        for arm in arms_in(statement, node):
            # An arm sees the names from before the block, and none that another arm binds.
            inner = Frame(frame.architecture, frame.locations, dict(frame.values))
            self.sides_given[inner] = self.sides_given.get(frame)
            owned, share = claims.get(arm, (set(), set()))
            self.threads.append(_Thread(self._arm(arm, inner, frame), inner, thread, owned, share))
            thread.running_arms += 1

    def _claims(self, thread, par):
        chip, frame = self.program.architecture, thread.frame
        places = None if frame.locations is None else list(frame.locations.values())
        outside = set() if thread.share is None else set(range(chip.size)) - thread.share
        sides = self.sides_given.get(frame) if self.program.has_boundaries else None
        functions = self.analysis.program.functions
        sharing = sharing_of(par, outside | set(self.patches.at), chip, functions, places, sides)
        assert sharing.holds
        claims = {}
        for arm in arms_of(par):
            owned = {location if places is None else places[location] for location in arm.owned}
            assert thread.owned is None or owned <= thread.owned
            claims[arm.statement] = owned, set(owned)
            for demand, route in sharing.routes.items():
                if demand.origin.frame.real(demand.origin.position.event.locations[0]) in owned:
                    claims[arm.statement][1].update(route)
        return claims

    def _arm(self, arm, inner, outer):
        step, before = arm.shape.node, dict(inner.values)
        value = yield arm, step.value if isinstance(step, nodes.Let | nodes.Effect) else step
        if isinstance(step, nodes.Let):
            name = arm.words[step.name]
            inner.values[name] = self._owned(value, name, Site(arm, step))
        outer.values.update(
            (name, one) for name, one in inner.values.items() if before.get(name, self) is not one
        )

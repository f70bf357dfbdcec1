"""Supplies a missing location: in a function's `[...]`, and in those of its calls."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from qls.analysis.document import Analysis
from qls.base.effort import Checkpoint
from qls.ide.fixes.blocked_merge import nearby
from qls.ide.fixes.edits import Edit, Fix, Remedy, insertion
from qls.ide.fixes.steps import separator
from qls.ide.names import Name
from qls.ide.navigation.references import references
from qls.ide.roles import Role
from qls.reporting.words import code, listed
from qls.syntax import nodes
from qls.syntax.positions import Placed
from qls.syntax.tree import Statement
from qls.types import problems as p
from qls.types.incremental.inspection import Facts, enclosing_function, facts_of
from qls.types.rules.functions import Definition
from qls.types.signature import Signature

_MOST_ATTEMPTS = 8
# Each call costs a replay of the typing, so calls times characters is limited.
_WORK = 50_000_000


def complete_call(analysis: Analysis, problem: p.WrongCount) -> Remedy:
    statement, node = problem.site
    signature = analysis.program.signatures.get(problem.subject)
    if problem.found > problem.expected or not isinstance(node, nodes.Call):
        return
    # Of the built-in calls, only `rotate` takes a location.
    occupants = signature.occupants if isinstance(signature, Signature) else (-1,)
    call = _Call(analysis, statement, node)
    for attempt in range(_MOST_ATTEMPTS):
        if (names := call.locations(occupants, [], attempt)) is not None:
            yield Fix(f"Pass the locations `[{','.join(names)}]`", [call.edit(names)])


def add_location_parameters(
    analysis: Analysis, problem: p.UnknownLocation, checkpoint: Checkpoint
) -> Remedy:
    function = enclosing_function(analysis.program, problem.site.statement)
    if function is None:
        return
    unknown = (one for one in function.problems if isinstance(one, p.UnknownLocation))
    missing = list(dict.fromkeys(one.name for one in unknown))
    definition = function.definition
    title = f"Add {listed(list(map(code, missing)))} to the locations of {code(definition.name)}"
    extension = _Extension(analysis, missing, checkpoint)
    for attempt in range(_MOST_ATTEMPTS):
        if edits := extension.edits(definition, attempt):
            yield Fix(title, edits)
    # Calls that pass the location already may have it anywhere in their lists.
    for position in range(len(definition.node.locations)):
        yield Fix(title, [_header_edit(analysis.text, definition, missing, position)])


class _Extension:
    """A function with no location to spare for a call gains the new ones too."""

    def __init__(self, analysis: Analysis, missing: list[str], checkpoint: Checkpoint) -> None:
        self._analysis = analysis
        self._missing = missing
        self._checkpoint = checkpoint
        self._calls: dict[Definition, list[_Call]] = {}
        self._calls_left = _WORK // len(analysis.text)

    def edits(self, first: Definition, attempt: int) -> list[Edit]:
        text, edits, extended = self._analysis.text, [], [first]
        for definition in extended:
            edits.append(_header_edit(text, definition, self._missing))
            occupants = _occupants(definition, self._missing)
            for call in self._calls_of(definition):
                if len(call.node.locations) == len(occupants):
                    continue
                caller = enclosing_function(self._analysis.program, call.statement)
                names = call.locations(occupants, self._missing, attempt)
                if caller is not None and (names is None or caller.definition in extended):
                    names = call.written + self._missing
                    if caller.definition not in extended:
                        extended.append(caller.definition)
                if names is None:
                    return []
                edits.append(call.edit(names))
        return edits if self._calls_left >= 0 else []

    def _calls_of(self, definition: Definition) -> list[_Call]:
        if definition not in self._calls:
            analysis = self._analysis
            header = Name(Placed(analysis.text, definition.statement), definition.node.name)
            found = references(analysis.syntax, header, self._checkpoint)
            names = [name for name in found if name.role is Role.CALL]
            self._calls_left -= len(names)
            self._calls[definition] = calls = []
            for name in names if self._calls_left >= 0 else ():
                self._checkpoint()
                node = name.placed.nodes_around(name.token)[-1]
                if isinstance(node, nodes.Call):
                    calls.append(_Call(analysis, name.statement, node))
        return self._calls[definition]


class _Call:
    def __init__(self, analysis: Analysis, statement: Statement, node: nodes.Call) -> None:
        self.statement = statement
        self.node = node
        self.written = [statement.words[slot] for slot in node.locations]
        self._text = analysis.text
        self._facts = facts_of(analysis.program, statement, node)

    def locations(
        self, occupants: Sequence[int], favourites: list[str], attempt: int
    ) -> list[str] | None:
        """Gives each argument its own location, and fills up with written and then free ones."""
        facts = self._facts
        if facts is None or max(occupants, default=-1) >= len(self.node.arguments):
            return None
        bindings = (facts.before.binding(self.statement.words[at]) for at in self.node.arguments)
        places = [-1 if binding is None else binding.type.location for binding in bindings]
        if any(places[parameter] < 0 for parameter in occupants if parameter >= 0):
            return None
        held = {at: facts.locations.name(place) for at, place in enumerate(places) if place >= 0}
        taken = {*held.values(), *self.written}
        free = _free_locations(facts, favourites, [place for place in places if place >= 0])
        spare = chain(
            (name for name in self.written if name not in held.values()),
            islice((name for name in free if name not in taken), attempt, None),
        )
        names = [held[parameter] if parameter >= 0 else next(spare, "") for parameter in occupants]
        return names if all(names) else None

    def edit(self, names: list[str]) -> Edit:
        placed, node = Placed(self._text, self.statement), self.node
        if self.written and names[: len(self.written)] == self.written:
            added = "".join(f",{name}" for name in names[len(self.written) :])
            return insertion(placed.span(node.locations[-1])[1], added)
        opener = self.statement.shape.kinds.index("LPAR", node.first)
        span = placed.span(node.function)[1], placed.token_spans[opener][0]
        return Edit(*span, f"[{','.join(names)}]")


def _free_locations(facts: Facts, favourites: list[str], seeds: list[int]) -> Iterator[str]:
    """Yields the favourites that are free here, and then the free locations nearest the seeds."""
    locations = facts.locations
    if facts.function is not None:
        known: Iterable[int] = range(len(facts.function.definition.node.locations))
    elif (architecture := locations.architecture) is not None:
        start = seeds or [next(filter(architecture.exists, range(architecture.size)), 0)]
        known = filter(architecture.adjacency.routable.__getitem__, nearby(architecture, start))
    else:
        known = ()
    seen = {-1}
    for location in chain(map(locations.index, favourites), known):
        if location not in seen and facts.before.qubit(location) is None:
            yield locations.name(location)
        seen.add(location)


def _occupants(definition: Definition, added: list[str]) -> list[int]:
    """Works out `Signature.occupants`, which is missing while a header has an unknown location."""
    words, node = definition.statement.words, definition.node
    holders = {
        words[parameter.location]: index
        for index, parameter in enumerate(node.parameters)
        if parameter.location is not None
    }
    return [holders.get(name, -1) for name in (*(words[slot] for slot in node.locations), *added)]


def _header_edit(
    text: str, definition: Definition, added: list[str], position: int | None = None
) -> Edit:
    placed, slots = Placed(text, definition.statement), definition.node.locations
    names = ",".join(added)
    if position is not None:
        return insertion(placed.span(slots[position])[0], names + ",")
    if slots:
        return insertion(placed.span(slots[-1])[1], "," + names)
    start, end = placed.token_spans[0]
    if definition.statement.shape.kinds[0] == "LSQB":
        return insertion(end, names)
    return insertion(start, f"[{names}]{separator(text, start)}")

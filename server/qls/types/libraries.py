"""Types the functions of a program's libraries, and says what its imports bring in.

They are typed together, so libraries may import each other, and their functions may call each
other. Each function goes by a key that names its file too, so no other can take its place.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from qls.ir.bodies import key_of
from qls.syntax import nodes
from qls.syntax.libraries import Imports, Library, Link, Unread, function_name
from qls.syntax.tree import Statement
from qls.types import problems
from qls.types.call_graph import recursion_groups
from qls.types.context import Work
from qls.types.model import Site
from qls.types.rules.functions import Definition, TypedFunction, t_function
from qls.types.rules.recursion import settle
from qls.types.signature import NoSignature, Signature, Signatures


class Imported:
    """What a program gets from its imports. A faulty library gives names, but no signatures."""

    def __init__(
        self, imports: Imports, has_boundaries: bool, work: Work, previous: Imported | None = None
    ) -> None:
        self.imports = imports
        if previous is not None and previous.imports.libraries is imports.libraries:
            typed = previous._typed
        else:
            typed = _TypedLibraries(imports, has_boundaries, work)
        self._typed: _TypedLibraries = typed
        self.functions = typed.functions
        self.definitions = typed.definitions
        self.problems = _link_problems(imports.links)
        self.signatures: Signatures = {}
        for line, library in imports.links:
            if isinstance(library, Unread):
                continue
            if fault := typed.faults.get(library):
                self.problems.append(problems.FaultyImport(_site(line), library, *fault))
            for name in library.functions:
                function = self.functions.get(key_of(name, library.identity))
                is_clear = function is not None and imports.provider(name) is library
                self.signatures[name] = (
                    function.signature if function and is_clear else NoSignature.BROKEN
                )


class _TypedLibraries:
    """`functions` has those of the sound libraries alone: they reach no fault by any import."""

    def __init__(self, imports: Imports, has_boundaries: bool, work: Work) -> None:
        # For each faulty library: the one that holds the fault, and the fault.
        self.faults: dict[Library, tuple[Library, problems.LibraryFault]] = {}
        self._imports = imports
        self._work = work
        self._signatures: Signatures = {}
        for library, links in imports.libraries.items():
            if found := library.syntax.faults or _link_problems(links) or _duplicates(library):
                self.faults[library] = library, found[0]
        self._spread_faults()
        definitions = [
            _LibraryDefinition(imports, library, statement, has_boundaries)
            for library in imports.libraries
            if library not in self.faults
            for statement in library.functions.values()
        ]
        typed = self._type({definition.name: definition for definition in definitions})
        self._spread_faults()
        self.functions = {
            one.name: typed[one.name] for one in definitions if one.library not in self.faults
        }
        self.definitions = {one.definition.statement: one for one in self.functions.values()}

    def _type(self, definitions: dict[str, _LibraryDefinition]) -> dict[str, TypedFunction]:
        typed = {}
        for group in recursion_groups({key: one.callees for key, one in definitions.items()}):
            members = [definitions[key] for key in sorted(group)]
            settled = settle([*members], self._signatures, self._infer)
            for definition, rounds in zip(members, settled, strict=True):
                typed[definition.name] = function = rounds[-1].accepted
                harmless = {*problems.WARNINGS, problems.UnknownEffect}
                errors = problems.without(harmless, function.problems)
                if fault := rounds[-1].failure or next(iter(errors), None):
                    self.faults.setdefault(definition.library, (definition.library, fault))
        return typed

    def _infer(self, definition: Definition) -> TypedFunction:
        assert isinstance(definition, _LibraryDefinition)
        self._work.typed_statements += 1
        assumptions = {name: self._signatures[key] for name, key in definition.keys.items()}
        typed = t_function(definition, assumptions, self._work)
        if not isinstance(typed.signature, Signature):
            return typed
        name = definition.statement.words[definition.node.name]
        signature = replace(typed.signature, name=name, library=definition.library.identity)
        return replace(typed, signature=signature)

    def _spread_faults(self) -> None:
        importers: dict[object, list[Library]] = {}
        for library, links in self._imports.libraries.items():
            for link in links:
                importers.setdefault(link.target, []).append(library)
        faulty = list(self.faults)
        for library in faulty:
            for importer in importers.get(library, ()):
                if importer not in self.faults:
                    self.faults[importer] = self.faults[library]
                    faulty.append(importer)


class _LibraryDefinition(Definition):
    """Its `name` and its `callees` are keys. `keys` has the latter by the names that it writes."""

    def __init__(
        self, imports: Imports, library: Library, statement: Statement, has_boundaries: bool
    ) -> None:
        node = statement.shape.node
        assert isinstance(node, nodes.Function)
        super().__init__(statement, node, has_boundaries)
        self.library = library
        self.keys = {
            name: key_of(name, provider.identity)
            for name in self.callees
            if (provider := imports.provider(name, library))
        }
        self.name = key_of(self.name, library.identity)
        self.callees = list(self.keys.values())


def _link_problems(links: Sequence[Link]) -> list[problems.Problem]:
    """The imports that lead nowhere, and those that define a name which an earlier one has."""
    found: list[problems.Problem] = []
    firsts: dict[str, Link] = {}
    for link in links:
        line, target = link
        if isinstance(target, Unread):
            found.append(problems.UnreadImport(_site(line), target))
            continue
        taken = [one for one in target.functions if firsts.setdefault(one, link).target != target]
        if taken:
            found.append(problems.ImportClash(_site(line), taken, _site(firsts[taken[0]].line)))
    return found


def _duplicates(library: Library) -> list[problems.Problem]:
    def name_site(statement: Statement) -> Site:
        node = statement.shape.node
        return Site(statement, node.name if isinstance(node, nodes.Function) else node)

    return [
        problems.Duplicate(name_site(one), "function", name, name_site(library.functions[name]))
        for one in library.syntax.declarations
        if (name := function_name(one)) and library.functions[name] is not one
    ]


def _site(line: Statement) -> Site:
    return Site(line, line.shape.node)

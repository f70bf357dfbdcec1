"""Name resolution: what a name refers to, and every name that refers to the same thing.

    name = name_at(syntax, offset)       # or Name(Placed(text, binding.statement), binding.slot)
    definition(syntax, name)             # a Name, or None
    references(syntax, name)             # Names in the order of the text, the definition included

It needs the tree alone, so it works where there are no types, and it keeps no index.
"""

from __future__ import annotations

from collections.abc import Collection, Generator, Iterator
from itertools import starmap

from qls.base.effort import Checkpoint, carry_on
from qls.ide.names import Name, enclosing, function_around, is_function, names_in
from qls.ide.roles import DECLARATIONS, FUNCTIONS, LOCATIONS, Role, roles_of
from qls.syntax import nodes
from qls.syntax.arms import in_a_row, par_of
from qls.syntax.nodes import Slot
from qls.syntax.parser import Syntax
from qls.syntax.positions import Placed, Span
from qls.syntax.tree import Block, Segment, Statement


def definition(syntax: Syntax, name: Name) -> Name | None:
    """Where a name is declared. An unknown one, `rotate` and a graph's location have no place."""
    if name.role in DECLARATIONS:
        return name
    if name.role is Role.CALL:
        return function_named(syntax, name.text)
    if name.role is Role.LOCATION:
        function = function_around(name.statement)
        if function is None:
            return None
        parameters = names_in(Placed(syntax.text, function), Role.LOCATION_PARAMETER)
        return next((one for one in reversed(parameters) if one.text == name.text), None)
    for statement, slot in visible_variables(name.statement, name.token, name.text):
        return Name(Placed(syntax.text, statement), slot)
    return None


def references(
    syntax: Syntax, name: Name, checkpoint: Checkpoint = carry_on, since: int = 0
) -> Iterator[Name]:
    """An unknown variable has only itself. Those before the offset `since` may be left out."""
    target, lead_up = definition(syntax, name), (since, name.span[0])
    if name.role in FUNCTIONS | LOCATIONS:
        is_used = name.role not in DECLARATIONS or _is_the_one_used(syntax, name)
        for other in namesakes(syntax, name, name.text, checkpoint, lead_up):
            if other == target or (is_used and other.role not in DECLARATIONS):
                yield other
    else:
        yield target or name
        if target is not None:
            yield from uses_in_scope(target, name.text, {name.text}, checkpoint, lead_up)


def function_named(syntax: Syntax, text: str) -> Name | None:
    """As in typing, the first counts, and one with a broken header only if there is no other."""
    headers = (
        header
        for statement in syntax.declarations
        if text in statement.words
        for header in names_in(Placed(syntax.text, statement), Role.FUNCTION)
        if header.text == text
    )
    return min(
        headers, key=lambda one: isinstance(one.statement.shape.node, nodes.Broken), default=None
    )


def visible_variables(
    statement: Statement, token: int, text: str | None = None
) -> Iterator[tuple[Statement, Slot]]:
    """Where the variables that a token can see are bound, innermost first, hidden ones too."""
    for outer, at in enclosing(statement, token):
        for slot, scope in reversed(roles_of(outer.shape).scopes.items()):
            if at in scope and text in (None, outer.words[slot]):
                yield outer, slot
        if is_function(outer):
            return
        for statements in _statements_before(outer):
            for earlier in reversed(
                [s for s in statements if text is None or s.blocks or text in s.words]
            ):
                for binder, bound in reversed(_bound_by(earlier)):
                    if text in (None, binder.words[bound]):
                        yield binder, bound


def uses_in_scope(
    variable: Name,
    text: str,
    hiders: Collection[str],
    checkpoint: Checkpoint = carry_on,
    lead_up: Span = (0, 0),
) -> Iterator[Name]:
    """The uses spelt `text` in a variable's scope, but not where a later one of `hiders` is bound.

    With other spellings than the variable's own, it tells what a new name would capture.
    """
    search = _Search(variable.placed.text, text, {Role.VARIABLE}, hiders, checkpoint, lead_up)
    statement = variable.statement
    scope = roles_of(statement.shape).scopes.get(variable.slot)
    if scope is not None:
        return search.statement(variable.placed, scope, variable.slot)
    return search.after(statement)


def namesakes(
    syntax: Syntax, name: Name, text: str, checkpoint: Checkpoint = carry_on, lead_up: Span = (0, 0)
) -> Iterator[Name]:
    """Every name spelt `text` in the name space of a function or a location."""
    roles = FUNCTIONS if name.role in FUNCTIONS else LOCATIONS
    search = _Search(syntax.text, text, roles, (), checkpoint, lead_up)
    function = function_around(name.statement) if roles is LOCATIONS else None
    if function is None:
        return search.block(syntax.root, 0)
    return search.statement(Placed(syntax.text, function))


def _is_the_one_used(syntax: Syntax, declared: Name) -> bool:
    """Whether uses refer to this declaration, and not to another with the same name."""
    if declared.role is Role.FUNCTION:
        return function_named(syntax, declared.text) == declared
    later = names_in(declared.placed, Role.LOCATION_PARAMETER)
    return not any(one.slot > declared.slot and one.text == declared.text for one in later)


def _bound_by(statement: Statement) -> list[tuple[Statement, Slot]]:
    """For the rest of its block, in order. The arms of a `par` bind there too."""
    row = (one for one, _ in in_a_row(statement, statement.shape.node))
    return [(one, slot) for one in row if (slot := roles_of(one.shape).binds) is not None]


def _statements_before(statement: Statement) -> Iterator[list[Statement]]:
    """The earlier statements of the same block, a segment at a time, from the nearest."""
    segment = statement.segment
    assert segment is not None and segment.block is not None
    yield segment.statements[: segment.statements.index(statement)]
    segments = segment.block.segments
    for earlier in reversed(segments[: segments.index(segment)]):
        yield earlier.statements


class _Search:
    """`lead_up` ends at a name that is known to be in scope. What precedes it may be skipped."""

    def __init__(
        self,
        source: str,
        text: str,
        roles: Collection[Role],
        hiders: Collection[str],
        checkpoint: Checkpoint,
        lead_up: Span,
    ) -> None:
        self._source = source
        self._text = text
        self._roles = roles
        self._hiders = hiders
        self._words = {text, *hiders}
        self._checkpoint = checkpoint
        self._lead_up = lead_up

    def after(self, statement: Statement) -> Iterator[Name]:
        """Searches the rest of the statement's block, and on from a `par` that it is an arm of."""
        while True:
            assert statement.segment is not None and statement.segment.block is not None
            block, end = statement.segment.block, statement.offset() + statement.length
            is_hidden = yield from self.block(block, block.offset(), end)
            owner = block.owner
            par = owner and par_of(owner.shape.node)
            if is_hidden or not owner or not par or owner.blocks[par.body.index] is not block:
                return
            if (bound := roles_of(owner.shape).binds) is not None and self._hides(owner, bound):
                return
            statement = owner

    def block(self, block: Block, base: int, start: int = 0) -> Generator[Name, None, bool]:
        """Returns whether it stopped at a name that hides the variable."""
        since, known = self._lead_up
        # Any other block may bind the name anew in the part that would be skipped.
        skipped = max(start, since) if base <= known < base + block.length else start
        for segment in block.segments:
            offset = base + segment.start
            if offset + segment.length <= skipped or not self._may_be_in(segment, offset):
                continue
            self._checkpoint()
            for statement in segment.statements:
                is_relevant = statement.blocks or not self._words.isdisjoint(statement.words)
                if is_relevant and offset >= start:
                    if self._roles is FUNCTIONS or not is_function(statement):
                        yield from self.statement(Placed(self._source, statement, offset))
                    if self._hiders and any(starmap(self._hides, _bound_by(statement))):
                        return True
                offset += statement.length
        return False

    def statement(
        self, placed: Placed, within: range | None = None, after: Slot = -1
    ) -> Iterator[Name]:
        statement = placed.statement
        words, roles = statement.words, roles_of(statement.shape)
        hidden = [
            s for slot, s in roles.scopes.items() if slot > after and words[slot] in self._hiders
        ]
        parts: dict[int, Slot | Block] = dict(zip(roles.hole_tokens, statement.blocks, strict=True))
        for slot, token in enumerate(statement.shape.word_tokens):
            if words[slot] == self._text and roles.by_slot[slot] in self._roles:
                parts[token] = slot
        for token, part in sorted(parts.items()):
            if (within is not None and token not in within) or any(token in s for s in hidden):
                continue
            if isinstance(part, int):
                yield Name(placed, part)
            else:
                yield from self.block(part, placed.offset + part.start)

    def _hides(self, statement: Statement, slot: Slot) -> bool:
        return statement.words[slot] in self._hiders

    def _may_be_in(self, segment: Segment, offset: int) -> bool:
        """Searching the text is far quicker than visiting the statements."""
        end = offset + segment.length
        return any(self._source.find(word, offset, end) >= 0 for word in self._words)

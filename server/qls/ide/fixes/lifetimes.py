"""Shortens a blocker's life: it is freed after its last use, or allocated before its first.

Nothing touches the qubit in the time that is cut, so the other qubits cannot tell.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice

from qls.ide.fixes import steps as fix_steps
from qls.ide.fixes.blocked_merge import BlockedMerge
from qls.ide.fixes.edits import Edit, Fix, Remedy
from qls.ide.fixes.frees import free_at_end, free_in_arm
from qls.ide.fixes.steps import Step, steps_around
from qls.ide.names import Name, enclosing, function_around, names_in
from qls.ide.navigation.references import references
from qls.ide.roles import Role
from qls.reporting.typing_messages import span_of
from qls.syntax import nodes
from qls.syntax.positions import Placed, statements_between
from qls.syntax.tree import Statement
from qls.types.model import Site


def free_earlier(blocked: BlockedMerge) -> Remedy:
    return _for_each_opening(blocked, _Lifetime.freed_earlier, "Free {} before the merge")


def allocate_later(blocked: BlockedMerge) -> Remedy:
    return _for_each_opening(blocked, _Lifetime.allocated_later, "Allocate {} after the merge")


def _for_each_opening(
    blocked: BlockedMerge, shorten: Callable[[_Lifetime], list[Edit]], title: str
) -> Remedy:
    for opening in blocked.openings:
        edits: list[Edit] = []
        for blocker in opening.blockers:
            life = _lifetime_of(blocked, blocker)
            if life is None or not (found := shorten(life)):
                break
            edits += found
        else:
            yield Fix(title.format(blocked.names(opening.blockers)), edits)


def _lifetime_of(blocked: BlockedMerge, blocker: int) -> _Lifetime | None:
    statement, slot = blocked.holder(blocker).allocation
    if not isinstance(slot, int):
        return None  # A call left it behind, and it has no name.
    if not blocked.is_editable(Site(statement, slot)):
        return None
    name = Name(Placed(blocked.analysis.text, statement), slot)
    function = function_around(statement)
    sites = [site for site in blocked.sites if function_around(site.statement) is function]
    return _Lifetime(blocked, name, sites[0]) if sites and name.role is Role.LET else None


class _Lifetime:
    """`point` is the merge, or the call that leads to it from the qubit's own function."""

    def __init__(self, blocked: BlockedMerge, name: Name, point: Site) -> None:
        self._blocked = blocked
        self._text = blocked.analysis.text
        self._name = name
        self._birth = self._steps(name)[-1]
        self._point_start = span_of(self._text, point)[0]
        self._point_steps = steps_around(self._text, point)

    def freed_earlier(self) -> list[Edit]:
        shared = {step.sequence for step in self._point_steps}
        if self._birth.sequence not in shared:
            return self._freed_in_own_scope()
        uses = [(use, use.placed.nodes_around(use.token)[-1]) for use in self._uses()]
        needs = [use for use, node in uses if not isinstance(node, nodes.Free)]
        earlier = (use for use in reversed(needs) if use.span[0] < self._point_start)
        steps = self._steps(next(earlier, self._name))
        anchor = next(step for step in reversed(steps) if step.sequence in shared)
        if anchor.gives_value or anchor in self._point_steps:
            return []
        edits = fix_steps.insert_after(anchor, f"free {self._name.text};")
        frees = [use.span[0] for use, node in uses if isinstance(node, nodes.Free)]
        other_arms = []
        for conditional, arm in self._other_arms(anchor):
            other_arms.append(range(*span_of(self._text, arm)) if arm else range(0))
            if not any(free in other_arms[-1] for free in frees):
                edits += free_in_arm(self._blocked.analysis, conditional, arm, [self._name.text])
        for use, node in uses:
            start = use.span[0]
            if start >= anchor.span[1] and not any(start in arm for arm in other_arms):
                if not isinstance(node, nodes.Free):
                    return []
                edits += self._without(Site(use.statement, node))
        return edits

    def allocated_later(self) -> list[Edit]:
        birth, merge = self._birth, self._in_own_sequence(self._point_steps)
        birth = self._as_arm(self._name.statement, birth)
        is_init = isinstance(birth.node, nodes.Let) and isinstance(birth.node.value, nodes.Init)
        if merge is None or merge.gives_value or not is_init:
            return []
        use = next(self._uses(), None)
        user = None if use is None else self._in_own_sequence(self._steps(use))
        (start, end), merge_end = birth.span, merge.span[1]
        if merge_end < end or (user is not None and user.span[0] < merge_end):
            return []
        if user is None and self._is_hidden_before(merge_end):
            return []
        # Where it lands, a comment could swallow the code that follows.
        place = fix_steps.insert_before(user, "") if user else fix_steps.insert_after(merge, "")
        ends_line = "\n" in place[0].text
        code = self._text[start:end] + fix_steps.trailing_comment(birth) * ends_line
        place = fix_steps.insert_before(user, code) if user else fix_steps.insert_after(merge, code)
        return fix_steps.remove(birth, with_comment=ends_line) + place

    def _freed_in_own_scope(self) -> list[Edit]:
        """Frees a qubit whose scope ended before the merge and left it on the chip."""
        scope = self._birth.sequence
        return (
            [] if scope is None else free_at_end(self._blocked.analysis, scope, [self._name.text])
        )

    def _other_arms(self, step: Step) -> Iterator[tuple[Site, Site | None]]:
        """Each `if` in the qubit's life that has the step in an arm, with its other arm."""
        for statement, token in enclosing(step.statement, step.node.first):
            placed = Placed(self._text, statement)
            for node in reversed(placed.nodes_around(token)):
                is_in_life = placed.span(node)[0] >= self._birth.span[1]
                if is_in_life and isinstance(node, nodes.If) and token > node.condition.last:
                    other = node.otherwise if token <= node.then.last else node.then
                    yield Site(statement, node), None if other is None else Site(statement, other)

    def _without(self, free: Site) -> list[Edit]:
        step = self._as_arm(free.statement, steps_around(self._text, free)[-1])
        if step.is_last or step.node.children() != (free.part,):
            return [Edit(*span_of(self._text, free), "()")]
        return fix_steps.remove(step)

    def _as_arm(self, statement: Statement, step: Step) -> Step:
        """Where the step is a whole block, the arm of it that is this statement."""
        is_inside = step.statement is not statement
        return fix_steps.statement_step(self._text, statement) if is_inside else step

    def _is_hidden_before(self, end: int) -> bool:
        """A `let` that moves past another of its name would capture the uses of that one."""
        statements = statements_between(
            self._text, self._blocked.analysis.syntax.root, self._birth.span[1], end
        )
        return any(
            other != self._name and other.text == self._name.text
            for placed in statements
            if self._name.text in placed.statement.words
            for other in names_in(placed, Role.LET)
        )

    def _uses(self) -> Iterator[Name]:
        return islice(
            references(self._blocked.analysis.syntax, self._name, self._blocked.checkpoint), 1, None
        )

    def _steps(self, name: Name) -> list[Step]:
        return steps_around(self._text, Site(name.statement, name.slot))

    def _in_own_sequence(self, steps: list[Step]) -> Step | None:
        return next((step for step in steps if step.sequence == self._birth.sequence), None)

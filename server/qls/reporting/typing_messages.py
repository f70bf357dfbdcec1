"""The wording of typing problems."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from qls.arch.graph import Lattice
from qls.base.files import printable
from qls.base.text import Text
from qls.ir.bodies import name_of
from qls.reporting.diagnostic import Diagnostic, Label
from qls.reporting.places import label_at, text_around
from qls.reporting.suggestions import STANDARD_CALLS, standard_function, suggest
from qls.reporting.words import code, counted, listed
from qls.syntax import nodes
from qls.syntax.positions import Placed, Span
from qls.syntax.recovery.faults import SyntaxFault
from qls.types import problems as p
from qls.types.model import Ending, Site
from qls.types.program import TypedProgram
from qls.types.rules.calls import ROTATE

_MOST_DIFFERENCES = 8
_MISMATCHES = ("type-mismatch", "branch-mismatch", "loop-mismatch")


def span_of(text: str | Text, site: Site) -> Span:
    return Placed(text, site.statement).span(site.part)


def ending_text(ending: Ending) -> str:
    """Such as "freed by a call"."""
    call, arm = " by a call" * ending.is_by_call, " in one arm" * ending.is_in_one_arm
    return ending.fate.value + call + arm


class TypingMessages:
    def __init__(self, program: TypedProgram) -> None:
        self._program = program
        self._suggestions_left = 10  # Each takes milliseconds, so only the first few get one.

    def describe(self, problem: p.Problem) -> Diagnostic:
        describe: Callable[[TypingMessages, Any], Diagnostic] = _DESCRIBERS[type(problem)]
        return replace(describe(self, problem), cause=problem)

    def _at(
        self, site: Site, error_code: str, title: str, *related: Label, help: str = ""
    ) -> Diagnostic:
        text = text_around(self._program, site)
        start, end = span_of(text, site)
        if isinstance(site.part, (nodes.If, nodes.While)) and error_code in _MISMATCHES:
            end = Placed(text, site.statement).token_spans[site.part.first][1]
        return Diagnostic(error_code, title, start, end, related, help)

    def _label(self, site: Site, message: str) -> Label:
        return label_at(self._program, site, message)

    def _did_you_mean(self, problem: p.Problem) -> str:
        self._suggestions_left -= 1
        guess = suggest(self._program, problem) if self._suggestions_left >= 0 else None
        return f"did you mean {code(guess)}?" if guess else ""

    def _unknown_name(self, problem: p.UnknownName) -> Diagnostic:
        title = f"{code(problem.name)} is not defined here"
        if problem.name in self._program.signatures:
            help = f"it is a function: call it as {code(problem.name + '[...](...)')}"
        elif problem.name == "par":
            help = "a block is `par { ... }`, and in a condition it needs `( )` around it"
        else:
            help = self._did_you_mean(problem)
        return self._at(problem.site, "unknown-name", title, help=help)

    def _unknown_function(self, problem: p.UnknownFunction) -> Diagnostic:
        title = f"there is no function or gate {code(problem.name)}"
        standard = standard_function(problem.name)
        if problem.name == "not":
            help = "write `!`"
        elif standard is None or standard in self._program.functions:  # That is the file's own.
            help = f"did you mean {code(standard)}?" if standard else self._did_you_mean(problem)
        elif standard in self._program.signatures:
            help = f"call it with its locations, as in `{STANDARD_CALLS[standard]}`"
        else:
            help = f"add `import std;`, and call it as in `{STANDARD_CALLS[standard]}`"
        return self._at(problem.site, "unknown-name", title, help=help)

    def _unknown_location(self, problem: p.UnknownLocation) -> Diagnostic:
        name, architecture = code(problem.name), self._program.locations.architecture
        if problem.is_in_function or architecture is None:
            title = f"{name} is not a location parameter of this function"
            help = f"add {name} to the `[...]` before the function, and pass it at each call"
        else:
            title = f"{name} is not a location of {architecture.description}"
            help = ""
            if isinstance(architecture, Lattice):
                help = f"the locations are l0 to l{architecture.size - 1}, row by row"
                help += "" if architecture.cells is None else ", less dead cells and factories"
        help = self._did_you_mean(problem) or help
        return self._at(problem.site, "unknown-location", title, help=help)

    def _wrong_type(self, problem: p.WrongType) -> Diagnostic:
        title = f"{problem.role} must be {problem.expected}, but this is `{problem.found}`"
        related = [self._label(problem.origin, "it is defined here")] if problem.origin else []
        help = "read the reference with `*`" if problem.needs_deref else ""
        return self._at(problem.site, "type-mismatch", title, *related, help=help)

    def _arm_types_differ(self, problem: p.ArmTypesDiffer) -> Diagnostic:
        then = self._label(problem.then_site, f"this arm is `{problem.then_type}`")
        if problem.else_site is None:
            title = f"an `if` with no `else` must be `unit`, but its arm is `{problem.then_type}`"
            return self._at(problem.site, "type-mismatch", title, then)
        title = f"the arms differ in type: `{problem.then_type}` and `{problem.else_type}`"
        otherwise = self._label(problem.else_site, f"this arm is `{problem.else_type}`")
        return self._at(problem.site, "type-mismatch", title, then, otherwise)

    def _wrong_basis_count(self, problem: p.WrongBasisCount) -> Diagnostic:
        bases = "1 basis" if problem.bases == 1 else f"{problem.bases} bases"
        title = f"this measurement has {bases} for {counted(problem.qubits, 'qubit')}"
        return self._at(problem.site, "arity", title, help="give one basis for each qubit")

    def _wrong_count(self, problem: p.WrongCount) -> Diagnostic:
        expected = counted(problem.expected, problem.noun)
        title = f"{code(problem.subject)} takes {expected}, but this call gives {problem.found}"
        function = self._program.function_named(problem.subject)
        if function is None:
            usage = "rotate[l](q)" if problem.subject == ROTATE else f"{problem.subject}(q)"
            return self._at(problem.site, "arity", title, help=f"write {code(usage)}")
        name = function.definition.name_site
        return self._at(problem.site, "arity", title, self._label(name, "it is defined here"))

    def _duplicate(self, problem: p.Duplicate) -> Diagnostic:
        title = f"the {problem.noun} {code(problem.name)} appears twice"
        return self._at(problem.site, "duplicate", title, self._label(problem.first, "first here"))

    def _location_occupied(self, problem: p.LocationOccupied) -> Diagnostic:
        holder, location = code(problem.holder), printable(problem.location)
        title = f"{location} is occupied by {holder}"
        if problem.needed_by is not None:
            title = f"{code(problem.needed_by)} needs {location} free, but {holder} occupies it"
        allocation = self._label(problem.allocation, f"{holder} takes {location} here")
        help = f"free {holder} first, or use another location"
        return self._at(problem.site, "location-occupied", title, allocation, help=help)

    def _use_after_free(self, problem: p.UseAfterFree) -> Diagnostic:
        title = f"{code(problem.name)} is used after it was {ending_text(problem.ending)}"
        here = f"{code(problem.name)} is {problem.ending.fate.value} here"
        label = self._label(problem.ending.site, here)
        return self._at(problem.site, "use-after-free", title, label)

    def _branch_mismatch(self, problem: p.BranchMismatch) -> Diagnostic:
        first = problem.differences[0]
        arm = "the first arm" if first.is_in_first_arm else "the `else` arm"
        title = f"the arms of this `if` disagree: only {arm} {_change(first)}"
        help = {
            p.Change.ALLOCATED: f"free {code(first.name)} in {arm}",
            p.Change.FREED: f"free {code(first.name)} in both arms, or after the `if`",
            p.Change.TURNED: f"`rotate` {code(first.name)} back, or turn it in both arms",
        }[first.kind]
        labels = self._difference_labels(problem.differences)
        return self._at(problem.site, "branch-mismatch", title, *labels, help=help)

    def _loop_mismatch(self, problem: p.LoopMismatch) -> Diagnostic:
        first = problem.differences[0]
        title = f"the {problem.part} of this loop {_change(first)}, so it cannot run twice"
        name = code(first.name)
        help = {
            p.Change.ALLOCATED: f"free {name} at the end of the {problem.part}",
            p.Change.TURNED: f"`rotate` {name} back before the end of the {problem.part}",
        }.get(first.kind, f"keep {name} until after the loop, or allocate it inside")
        if first.kind is p.Change.TURNED:
            title = f"the {problem.part} of this loop {_change(first)}, so rounds would differ"
        labels = self._difference_labels(problem.differences)
        return self._at(problem.site, "loop-mismatch", title, *labels, help=help)

    def _difference_labels(self, differences: tuple[p.Difference, ...]) -> list[Label]:
        labels = []
        for one in differences[:_MOST_DIFFERENCES]:
            name = code(one.name)
            labels.append(
                self._label(one.allocation, f"{name} takes {printable(one.location)} here")
            )
            if one.ending is not None:
                labels.append(self._label(one.ending, f"{name} is {one.kind} here"))
        return labels

    def _par_conflict(self, problem: p.ParConflict) -> Diagnostic:
        name, help = code(problem.name), "arms run at the same time: run this one after the block"
        if problem.overlap is p.Overlap.LOCATION:
            name, mine, theirs = printable(problem.name), "owns", "owns"
            title = f"two arms of this `par` own {name}"
        else:
            mine, theirs = "uses", "binds"
            if problem.overlap is p.Overlap.BINDS_USED:
                mine, theirs, help = theirs, mine, "choose another name"
            title = f"this arm {mine} {name}, which another arm {theirs}"
        there = self._label(problem.there, f"an earlier arm {theirs} {name} here")
        here = self._label(problem.here, f"this arm {mine} {name} here")
        return self._at(problem.site, "par-conflict", title, there, here, help=help)

    def _qubit_in_ref(self, problem: p.QubitInRef) -> Diagnostic:
        help = "store the result of a measurement instead"
        return self._at(problem.site, "qubit-in-ref", "a reference cannot hold a qubit", help=help)

    def _endless_recursion(self, problem: p.EndlessRecursion) -> Diagnostic:
        title = f"{code(name_of(problem.name))} never returns: every path through it recurses"
        help = "put the recursive call under an `if`"
        return self._at(problem.site, "endless-recursion", title, help=help)

    def _unsettled_recursion(self, problem: p.UnsettledRecursion) -> Diagnostic:
        name = code(name_of(problem.name))
        title = f"the signature of {name} did not settle within the limit on rounds"
        return self._at(problem.site, "limit", title)

    def _unread_import(self, problem: p.UnreadImport) -> Diagnostic:
        reason = problem.reason
        return self._at(problem.site, "bad-import", reason.message, help=reason.hint)

    def _faulty_import(self, problem: p.FaultyImport) -> Diagnostic:
        culprit, fault = problem.culprit, problem.fault
        found = fault if isinstance(fault, SyntaxFault) else self.describe(fault)
        label = Label(found.start, found.end, found.message, library=culprit)
        title = f"the library {printable(problem.library.name)}"
        if culprit is not problem.library:
            title += f" needs {printable(culprit.name)}, which"
        title += f" has an error on line {culprit.lines.position(found.start)[0] + 1}"
        help = ""
        if self._program.has_boundaries and isinstance(fault, (p.BranchMismatch, p.LoopMismatch)):
            help = "a library is checked `with boundaries` if the program that imports it is"
        return self._at(problem.site, "bad-import", f"{title}: {found.message}", label, help=help)

    def _import_clash(self, problem: p.ImportClash) -> Diagnostic:
        title = f"two imports define {listed([*map(code, problem.names)])}"
        first = self._label(problem.first, f"this one defines {code(problem.names[0])} too")
        help = "rename the function in one of the libraries"
        return self._at(problem.site, "bad-import", title, first, help=help)

    def _leaked_qubit(self, problem: p.LeakedQubit) -> Diagnostic:
        name, location = code(problem.name), printable(problem.location)
        title = f"{name} is never freed, and occupies {location} from here on"
        if problem.shadowed_by is None:
            help = f"add {code('free ' + problem.name)} before its scope ends"
            return self._at(problem.site, "leaked-qubit", title, help=help)
        shadow = self._label(problem.shadowed_by, "this name hides it")
        help = f"free {name} first, or choose another name"
        return self._at(problem.site, "leaked-qubit", title, shadow, help=help)

    def _discarded_value(self, problem: p.DiscardedValue) -> Diagnostic:
        title = f"this `{problem.type}` is thrown away"
        return self._at(problem.site, "discarded-value", title, help="bind it with `let`")


def _change(difference: p.Difference) -> str:
    qubit = f"{code(difference.name)} at {printable(difference.location)}"
    return {
        p.Change.ALLOCATED: f"leaves {qubit}",
        p.Change.FREED: f"frees {qubit}",
        p.Change.MOVED: f"moves {qubit}",
        p.Change.TURNED: f"swaps the sides of {qubit}",
    }[difference.kind]


_DESCRIBERS: dict[type, Callable[[TypingMessages, Any], Diagnostic]] = {
    p.ArmTypesDiffer: TypingMessages._arm_types_differ,
    p.BranchMismatch: TypingMessages._branch_mismatch,
    p.DiscardedValue: TypingMessages._discarded_value,
    p.Duplicate: TypingMessages._duplicate,
    p.EndlessRecursion: TypingMessages._endless_recursion,
    p.FaultyImport: TypingMessages._faulty_import,
    p.ImportClash: TypingMessages._import_clash,
    p.LeakedQubit: TypingMessages._leaked_qubit,
    p.LocationOccupied: TypingMessages._location_occupied,
    p.LoopMismatch: TypingMessages._loop_mismatch,
    p.ParConflict: TypingMessages._par_conflict,
    p.QubitInRef: TypingMessages._qubit_in_ref,
    p.UnknownFunction: TypingMessages._unknown_function,
    p.UnknownLocation: TypingMessages._unknown_location,
    p.UnknownName: TypingMessages._unknown_name,
    p.UnreadImport: TypingMessages._unread_import,
    p.UnsettledRecursion: TypingMessages._unsettled_recursion,
    p.UseAfterFree: TypingMessages._use_after_free,
    p.WrongBasisCount: TypingMessages._wrong_basis_count,
    p.WrongCount: TypingMessages._wrong_count,
    p.WrongType: TypingMessages._wrong_type,
}

"""One document: text in, diagnostics and facts out. An edit reuses the last result."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from copy import copy
from functools import cached_property, partial
from typing import Literal

from qls.analysis.chip import choose_chip
from qls.analysis.cost import ProgramCost
from qls.analysis.libraries import LibraryReader
from qls.arch.graph import Architecture
from qls.arch.resolve import ArchResolver
from qls.base.effort import carry_on
from qls.base.limits import CALL_BUDGET, LimitError
from qls.base.lines import LineIndex
from qls.base.text import Text, as_text
from qls.connectivity.checker import ConnectivityChecker
from qls.connectivity.outcome import Connectivity
from qls.connectivity.solve.findings import Conflict, Failure
from qls.ir.cost import Cost
from qls.reporting.cascades import independent
from qls.reporting.conflict_messages import describe_conflict
from qls.reporting.diagnostic import Diagnostic
from qls.reporting.merge_messages import describe_failure
from qls.reporting.typing_messages import TypingMessages, span_of
from qls.syntax.incremental.borrowing import lent
from qls.syntax.parser import Syntax, parse
from qls.syntax.tree import Statement
from qls.types import problems as p
from qls.types.model import Site
from qls.types.program import TypedProgram

Verdict = Literal["safe", "unsafe", "error", "unchecked"]
Progress = Callable[[float], None]


class Analyzer:
    """Each analysis takes over parts of the one before, which is then no longer valid.

    One for a text that will not be edited is faster and smaller without `keeps_memos`.
    """

    def __init__(self, keeps_memos: bool = True) -> None:
        self._keeps_memos = keeps_memos
        self.connectivity = ConnectivityChecker()
        self._libraries = LibraryReader()
        self._syntax: Syntax | None = None
        self._program: TypedProgram | None = None

    def analyze(
        self, text: str | Text, resolver: ArchResolver, progress: Progress | None = None
    ) -> Analysis:
        """`progress` gets a fraction now and then. It may raise; finished work is kept."""
        text = as_text(text)
        try:
            syntax = self._parse(text, progress)
        except LimitError as error:
            refusal = Diagnostic("limit", error.message, error.offset, error.offset + 1)
            empty = TypedProgram(parse(""), None, False)
            return Analysis(text, empty, None, None, [refusal], ConnectivityChecker())
        chip = choose_chip(syntax, resolver)
        reading_poll = carry_on if progress is None else partial(progress, 0.4)
        imports = self._libraries.read(syntax, resolver, reading_poll)

        def typing_progress(statement: Statement) -> None:
            if progress is not None:
                offset = 0 if imports.library_of(statement) else statement.offset()
                progress(0.4 + 0.5 * offset / len(text))

        self._program = program = TypedProgram(
            syntax,
            chip.architecture,
            chip.has_boundaries,
            self._program,
            progress and typing_progress,
            self._keeps_memos,
            imports,
        )
        connectivity = None
        if chip.architecture is not None and chip.obstacle is None:
            poll = carry_on if progress is None else partial(progress, 0.9)
            connectivity = self.connectivity.check(
                program.commands, chip.architecture, program.functions, poll
            )
        obstacles = [chip.obstacle] if chip.obstacle else []
        analysis = Analysis(
            text, program, chip.architecture, connectivity, obstacles, self.connectivity
        )
        analysis._libraries = copy(self._libraries)
        return analysis

    def _parse(self, text: str | Text, progress: Progress | None) -> Syntax:
        # A parse that is abandoned may have taken parts of the old tree, so that is dropped. To
        # keep that rare, only a first parse can be abandoned by `progress`.
        previous, self._syntax = self._syntax, None
        report = progress and (lambda fraction: progress(0.4 * fraction))
        self._syntax = parse(text, previous, report if previous is None else None)
        return self._syntax


class Analysis:
    """`obstacles` are the reasons why not everything was checked."""

    def __init__(
        self,
        source: Text,
        program: TypedProgram,
        architecture: Architecture | None,
        connectivity: Connectivity | None,
        obstacles: list[Diagnostic],
        checker: ConnectivityChecker,
    ) -> None:
        self._checker = checker
        self._libraries = LibraryReader()
        self.source = source
        self.program = program
        self.syntax = program.syntax
        self.architecture = architecture
        self.connectivity = connectivity
        self.obstacles = obstacles + self._budget_obstacles()
        self.problems, self.failures, self.conflicts = independent(program, connectivity)
        self._errors = p.without(p.WARNINGS, self.problems)

    @property
    def text(self) -> str:
        """The whole text as one string. What runs on every edit reads `source` instead."""
        return str(self.source)

    @cached_property
    def lines(self) -> LineIndex:
        return LineIndex(self.source)

    @property
    def verdict(self) -> Verdict:
        if self.syntax.faults or not all(isinstance(e, p.UnsettledRecursion) for e in self._errors):
            return "error"
        if self._errors:
            return "unchecked"
        if self.failures or any(conflict.sharing.clash for conflict in self.conflicts):
            return "unsafe"
        is_complete = self.connectivity is not None and not (self.obstacles or self.conflicts)
        has_unknown_effect = len(self.problems) != len(self.program.problems)
        return "safe" if is_complete and not has_unknown_effect else "unchecked"

    @property
    def diagnostic_count(self) -> int:
        merges = len(self.failures) + len(self.conflicts)
        return len(self.obstacles) + len(self.syntax.faults) + len(self.problems) + merges

    def diagnostics(self, limit: int | None = None, pictures: bool = False) -> list[Diagnostic]:
        """In the order of the text. Within a limit, errors go before warnings."""
        room = self.diagnostic_count if limit is None else limit
        messages = TypingMessages(self.program)
        found = self.obstacles[:room]
        for fault in self.syntax.faults[: room - len(found)]:
            span = fault.start, fault.end
            found.append(Diagnostic("syntax", fault.message, *span, help=fault.help, cause=fault))
        found += map(messages.describe, self._errors[: room - len(found)])
        failures = self.failures[: room - len(found)]
        found += (self.describe(failure, pictures) for failure in failures)
        conflicts = self.conflicts[: room - len(found)]
        found += (self.describe(conflict, pictures) for conflict in conflicts)
        warnings = p.only(p.WARNINGS, self.problems)
        found += map(messages.describe, warnings[: room - len(found)])
        return sorted(found, key=lambda diagnostic: diagnostic.start)

    def cost(self) -> Cost | None:
        """None if the program has a syntax or type error, or no chip."""
        if self.architecture is None or (tally := ProgramCost(self.program).main()) is None:
            return None
        return tally.cost(self.architecture.location_count)

    def describe(self, failure: Failure | Conflict, with_picture: bool = False) -> Diagnostic:
        assert self.connectivity is not None
        if isinstance(failure, Conflict):
            return describe_conflict(self.program, self.connectivity, failure, with_picture)
        return describe_failure(self.program, self.connectivity, failure, with_picture)

    @contextmanager
    def trial(
        self, texts: Sequence[str], resolver: ArchResolver, progress: Progress | None = None
    ) -> Iterator[Analysis]:
        """The analysis of the last text, made from this one's parts and valid inside the block.

        This one is valid again after the block, however it ends. The earlier texts are only
        parsed: as steps on the way, they spare what lies between edits that are far apart.
        """
        analyzer = Analyzer()
        analyzer.connectivity = self._checker.fork()
        analyzer._libraries = copy(self._libraries)
        analyzer._syntax, analyzer._program = self.syntax, self.program
        with lent(self.syntax.root):
            for text in texts[:-1]:
                with suppress(LimitError):
                    analyzer._parse(text, None)
            yield analyzer.analyze(texts[-1], resolver, progress)

    def _budget_obstacles(self) -> list[Diagnostic]:
        call = self.connectivity.unfinished_call if self.connectivity else None
        if call is None:
            return []
        title = f"checking stopped at this call, which unfolds to over {CALL_BUDGET:,} steps"
        help = (
            "each new occupancy needs its own visit to a function; merges from here are unchecked"
        )
        span = span_of(self.source, Site(call.statement, call.node))
        return [Diagnostic("limit", title, *span, help=help)]

"""On random programs: every fix that is offered is right, and finding it disturbs nothing."""

import random
import re
from collections import Counter, defaultdict
from contextlib import contextmanager
from itertools import islice

import pytest

from fix_speed import walled_in
from qls.analysis.document import Analysis, Analyzer
from qls.arch.resolve import ArchResolver
from qls.ide.fixes import search as fixes
from qls.ide.fixes.edits import applied
from qls.ide.fixes.search import quick_fixes
from qls.ide.hover.lookup import hover
from qls.runtime.halts import Halt
from qls.runtime.machine import Machine
from qls.runtime.patches import Patches
from qls.runtime.state import QuantumState
from qls.syntax import block_builder
from support.random_programs import damaged, random_program
from support.running import every_outcome, program_of

MOST_OUTCOMES = 32
# One for all, as in the server: a graph that is loaded again is another, and nothing is reused.
RESOLVER = ArchResolver()


def analyze(text):
    return Analyzer().analyze(text, RESOLVER)


def errors(analysis):
    return [one for one in analysis.diagnostics() if one.severity == "error"]


def offers_for(analysis, error, *checkpoint):
    offers = quick_fixes(analysis, error.start, error.start, RESOLVER, *checkpoint)
    return [offer.fix for offer in offers if offer.error_start == error.start]


def stuck_programs(rng, count):
    """In the layouts that make edits hard: on one line, with names reused, in a bare chain."""
    while count:
        text = random_program(rng, steps=rng.randint(6, 16))
        if rng.random() < 0.3:
            text = re.sub(r"\bq(\d+)", lambda name: f"q{int(name[1]) % 7}", text)
        if rng.random() < 0.3:
            text = text.replace("\nlet q", "\nlet all = let q", 1) + "in all"
        text = text.replace("\n", rng.choice(["\n", "\n", " ", " // note\r\n"]))
        analysis = analyze(text)
        if analysis.verdict == "unsafe":
            count -= 1
            yield analysis


class Circuit:
    """The gates and measurements of one run, on qubits numbered by their first use."""

    def __init__(self, seed):
        self.rng, self.at, self.numbers, self.operations = random.Random(seed), {}, {}, []

    def allocate(self, qubit, is_magic):
        self.at[qubit] = object(), is_magic

    def discard(self, qubit):
        del self.at[qubit]

    def apply(self, gate, qubit):
        token, state = self.at[qubit]
        if gate == "H" and self.at[qubit] not in self.numbers:
            self.at[qubit] = token, (gate, state)  # That of `init[X]` moves with the allocation.
        else:
            self.operations.append((gate, self.identity(qubit)))

    def measure(self, bases, qubits):
        self.operations.append((*bases, *map(self.identity, qubits)))
        return self.rng.random() < 0.5

    def identity(self, qubit):
        return self.numbers.setdefault(self.at[qubit], len(self.numbers)), self.at[qubit][1]


class RecordedState(QuantumState):
    def __init__(self, choose):
        super().__init__(choose)
        self.record = []

    def measure(self, bases, qubits):
        self.record.append(super().measure(bases, qubits))
        return self.record[-1]


def circuits(analysis):
    runs = [Circuit(seed) for seed in range(3)]
    return [(Machine(program_of(analysis), run).run(), run.operations) for run in runs]


def distribution(analysis):
    """The exact odds of each result with all its measurements; None if there are too many."""
    runs = list(islice(every_outcome(program_of(analysis), RecordedState), MOST_OUTCOMES))
    found = defaultdict(float)
    for probability, outcome, state in runs:
        found[outcome, *state.record] += probability
    return dict(found) if len(runs) < MOST_OUTCOMES else None


def test_a_fixed_program_computes_what_the_original_does_on_a_chip_with_room(monkeypatch):
    monkeypatch.setattr(block_builder, "SEGMENT_SIZE", 8)
    # The original is stuck, so both run as though any merge had a route.
    monkeypatch.setattr(Patches, "route", lambda *_: [])
    rng, verbs, simulated = random.Random(0), Counter(), 0
    for analysis in stuck_programs(rng, 100):
        try:
            expected = circuits(analysis)
        except Halt:
            continue  # `rotate` borrows a location that is too far.
        # On a real state, the generator's recursion may never end.
        odds = None if "again" in analysis.text else distribution(analysis)
        before = errors(analysis)
        for fix in offers_for(analysis, rng.choice(before)):
            verbs[fix.title.split()[0]] += 1
            text = applied(analysis.text, fix.edits)
            fixed = analyze(text)
            assert fixed.verdict in ("safe", "unsafe")
            assert len(errors(fixed)) < len(before)
            assert text.count("// note") == analysis.text.count("// note")
            assert circuits(fixed) == expected, (fix.title, analysis.text)
            if odds and (fixed_odds := distribution(fixed)):
                assert fixed_odds == pytest.approx(odds)
                simulated += 1
    assert {"Move", "Free", "Allocate", "Rotate"} <= verbs.keys()
    assert simulated > 10


@pytest.mark.parametrize("seed", range(2))
def test_in_damaged_programs_a_fix_leaves_fewer_errors_and_the_analysis_as_it_was(
    seed, monkeypatch
):
    def outcome(analysis):
        return analysis.diagnostics(pictures=True), [hover(analysis, at) for at in places]

    monkeypatch.setattr(block_builder, "SEGMENT_SIZE", [3, 64][seed])
    rng, analyzer, offered = random.Random(seed), Analyzer(), 0
    for _ in range(12):
        original = random_program(rng, steps=12)
        for _ in range(4):
            text = damaged(rng, original)
            analysis = analyzer.analyze(text, RESOLVER)
            places = [rng.randrange(len(text) + 1) for _ in range(4)]
            before = errors(analysis)
            for error in rng.sample(before, min(2, len(before))):
                for fix in offers_for(analysis, error):
                    offered += 1
                    assert len(errors(analyze(applied(text, fix.edits)))) < len(before)
            assert outcome(analysis) == outcome(analyze(text))
    assert offered > 20


@pytest.mark.parametrize(
    ("pattern", "slip"),
    [(r";$", ""), (r" in$", ""), (r"\b[XZHS]\(", str.lower), (r"\(l\d+\)", str.upper)],
    ids=["semicolon", "in", "gate", "location"],
)
def test_a_slip_in_a_safe_program_is_undone(pattern, slip):
    rng, tried = random.Random(pattern), 0
    while tried < 15:
        text = random_program(rng, extensions=False, steps=8)
        places = list(re.finditer(pattern, text, re.MULTILINE))[1:]
        if places and analyze(text).verdict == "safe":
            place = rng.choice(places)
            slipped = analyze(
                text[: place.start()] + (slip and slip(place[0])) + text[place.end() :]
            )
            if len(found := errors(slipped)) == 1:
                tried += 1
                assert applied(slipped.text, offers_for(slipped, found[0])[0].edits) == text


@pytest.fixture
def trials(monkeypatch):
    """The statements that each recheck parsed and typed."""
    seen, trial = [], Analysis.trial

    @contextmanager
    def watched(*arguments):
        with trial(*arguments) as other:
            seen.append(max(other.syntax.parsed_statements, other.program.typed_statements))
            yield other

    monkeypatch.setattr(Analysis, "trial", watched)
    return seen


def test_rechecks_in_a_long_program_are_few_and_small_and_are_not_repeated(trials):
    analysis = analyze(walled_in(9000))
    (error,) = errors(analysis)
    titles = [fix.title for fix in offers_for(analysis, error)]
    assert [title.split()[0] for title in titles[:3]] == ["Move", "Allocate", "Free"]
    assert len(titles) <= len(trials) <= 6
    assert max(trials) < 900
    trials.clear()
    assert [fix.title for fix in offers_for(analysis, error)] == titles
    assert trials == []


def test_a_hopeless_search_ends(trials, monkeypatch):
    monkeypatch.setattr(fixes, "MOST_RECHECKS", 5)
    # Wherever `c` goes, it is no longer the neighbour of `a`.
    analysis = analyze(
        "arch grid(30, 1); let a = init(l0) in let c = init(l1) in H(c); let b = init(l2) in\n"
        "let m = measure[Z,Z](a, b) in\nlet n = measure[Z,Z](a, c) via [] in\n"
        "let o = measure[Z,Z](b, c) via [] in H(c)"
    )
    assert offers_for(analysis, errors(analysis)[0]) == []
    assert len(trials) == 10


def test_a_search_can_be_stopped_anywhere_and_leaves_the_analysis_whole():
    class Stopped(BaseException):
        pass

    def checkpoint():
        nonlocal patience
        patience -= 1
        if patience < 0:
            raise Stopped

    text = walled_in(900)
    analyzer = Analyzer()
    analysis, fresh = analyzer.analyze(text, RESOLVER), analyze(text)
    (error,) = errors(analysis)
    for patience in range(12):  # noqa: B007
        with pytest.raises(Stopped):
            offers_for(analysis, error, checkpoint)
        assert errors(analysis) == [error]
    edits = [[fix.edits for fix in offers_for(one, error)] for one in (analysis, fresh)]
    assert edits[0] == edits[1] != []
    assert analyzer.analyze(applied(text, edits[0][0]), RESOLVER).verdict == "safe"


def tangled_program(rng):
    """A few names on a small chip, used with no care, so that several errors share one place."""

    def step(depth):
        one, other = rng.sample("abc", 2)
        location, bases = f"l{rng.randrange(9)}", ",".join(rng.choices("XZ", k=2))
        if depth and rng.random() < 0.7:
            guard, body, arm = (steps(depth - 1) for _ in range(3))
            loop = f"while ({guard} false) {{ {body} () }};"
            return rng.choice([loop, loop, f"if true {{ {body} () }} else {{ {arm} () }};"])
        merge = f"let m = measure[{bases}]({one}, {other}) in"
        moves = [f"let {one} = {other} in", f"free {one};", f"let {one} = init({location}) in"]
        return rng.choice([merge, merge, merge, f"H({one});", *moves])

    def steps(depth):
        return "\n".join(step(depth) for _ in range(rng.randint(1, 2)))

    places = zip("abc", rng.sample(range(6), 3), strict=True)
    qubits = "".join(f"let {name} = init(l{place}) in\n" for name, place in places)
    return f"arch grid(3, 3) with boundaries;\n{qubits}{steps(1)}\n()"


def complaints(analysis):
    """Each error by its code, and each qubit that a mismatch is about."""
    found = Counter(error.code for error in errors(analysis))
    for error in errors(analysis):
        found.update((error.code, one.name) for one in getattr(error.cause, "differences", ()))
    return found


def check_that_no_fix_adds_an_error(text):
    analysis, offered = analyze(text), 0
    for diagnostic in analysis.diagnostics():
        for fix in offers_for(analysis, diagnostic):
            offered += 1
            fixed = analyze(applied(text, fix.edits))
            assert not complaints(fixed) - complaints(analysis), (fix.title, text)
    return offered


def test_no_fix_adds_an_error_where_there_are_several():
    rng = random.Random(0)
    assert sum(check_that_no_fix_adds_an_error(tangled_program(rng)) for _ in range(120)) > 100


def test_an_error_in_a_guard_does_not_excuse_one_in_the_body():
    assert check_that_no_fix_adds_an_error(
        "arch grid(3,3) with boundaries;\n"
        "let a = init(l0) in let b = init(l2) in let c = init(l1) in\n"
        "while let m = meas[Z,X](a,b) in let a = b in (); false { let m = meas[X,Z](c,b) in () }"
    )


def test_a_fix_for_one_call_does_not_trade_the_error_of_another():
    assert check_that_no_fix_adds_an_error(
        "arch grid(4, 1);\n"
        "[x,y] def f(p: qbit(x)) { let q = init(y) in let m = meas[Z,Z](p, q) via [] in free q }\n"
        "let a = init(l0) in f[l0,l2](a);\nlet wall = init(l1) in f[l0,l3](a)"
    )

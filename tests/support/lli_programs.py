"""LLI for tests: a short way to check some, and seeded random programs."""

import random

from qls.arch.formats.detection import parse_graph
from qls.arch.resolve import ArchResolver
from qls.formats.lli.analyzer import LliAnalyzer

DECLARE = "DeclareLogicalQubitPatches"


def analyze(text, layout, qubits=None, **options):
    """`layout` is rows with `/` between them, the name of a generated layout, or None."""
    if layout is not None and not layout.startswith(("compact", "edpc")):
        layout = parse_graph(layout.replace("/", "\n"))
    return LliAnalyzer({"qubits": qubits, **options}).analyze(text, ArchResolver(None, layout))


def program(qubits, lines):
    return "\n".join([f"{DECLARE} {qubits}", *lines]) + "\n"


def findings(analysis):
    """The line, from 1, and the code of each diagnostic."""
    return [(analysis.lines.position(one.start)[0] + 1, one.code) for one in analysis.diagnostics()]


def random_case(seed):
    """A layout, and instructions with no fault in their ids. Some have a factory or are local."""
    chance = random.Random(seed)
    width, height, count = chance.randint(3, 6), chance.randint(3, 5), chance.randint(1, 3)
    special = "Q" * count + "".join(
        letter * chance.choice(counts)
        for letter, counts in {
            "A": [0, 1, 1, 1, 2],
            "M": [1, 1, 1, 2],
            "Y": [0, 0, 1, 2],
            "X": [0, 0, 1, 2],
            "Q": [0, 0, 1],
        }.items()
    )
    if seed % 3 == 0:
        special = special.replace("M", "0")
    cells = list(special[: width * height].ljust(width * height, "r"))
    chance.shuffle(cells)
    rows = ["".join(cells[at : at + width]) for at in range(0, len(cells), width)]
    live, gone = list(range(count)), []
    lines = [f"{DECLARE} {','.join(map(str, live))}"]
    for fresh in range(count, count + chance.randint(2, 16)):
        if seed % 4 == 0 and len(live) > 1 and chance.random() < 0.3:
            lines.append(_random_bell(chance, live, 100 + 2 * fresh))
        else:
            lines.append(_random_instruction(chance, live, gone, fresh))
        if not live:
            break
    return "/".join(rows), "\n".join(lines) + "\n"


def _random_bell(chance, live, fresh):
    one, other = chance.sample(live, 2)
    if chance.random() < 0.8:
        return f"BellBasedCNOT {one} {other} {fresh} {fresh + 1}"
    live += [fresh, fresh + 1]
    return f"BellPairInit {fresh} {fresh + 1} {one}:{chance.choice('XZ')},{other}:X"


def _random_instruction(chance, live, gone, fresh):
    one, roll = chance.choice(live), chance.random()
    first, second = chance.choice("XZ"), chance.choice("XZ")
    if roll < 0.3 and len(live) < 5:
        id = gone.pop() if gone and chance.random() < 0.2 else fresh
        live.append(id)
        return chance.choice(
            [
                f"Init {id} |+>",
                f"Init {id} 0 {one}:{first}",
                f"RequestMagicState {id} {one}",
                f"RequestYState {id} {one}",
            ]
        )
    if roll < 0.55 and len(live) > 1:
        other = chance.choice([id for id in live if id != one])
        return f"MultiBodyMeasure {one}:{first},{other}:{second}"
    if roll < 0.78 and len(live) > 1:
        gone.append(live.pop(chance.choice([-1, -1, -1, 0])))
        if chance.random() < 0.15:
            return f"RequestYState {gone[-1]} {live[0]}"
        return f"MeasureSinglePatch {gone[-1]} {chance.choice('XYZ')}"
    if roll > 0.97:
        return f"LogicalPauli {one} {first}"
    return f"{chance.choice(['HGate', 'HGate', 'SGate', 'RotateSingleCellPatch'])} {one}"


def check_any_text(text, layout):
    """What must hold for any input: no exception, spans within the text, a reason for a verdict."""
    analysis = analyze(text, layout)
    found = analysis.diagnostics(pictures=True)
    assert len(found) == analysis.diagnostic_count
    assert (analysis.verdict == "safe") == all(one.severity == "warning" for one in found)
    for one in found:
        assert one.message.isprintable() and len(one.message) < 1500
        assert all(0 <= part.start <= part.end <= len(text) for part in (one, *one.related))
    for offset in range(0, len(text) + 1, 5):
        shown = analysis.hover(offset)
        assert shown is None or shown.start <= offset <= shown.end
    if analysis.verdict in ("safe", "unsafe"):
        assert analysis.translation().verdict == analysis.verdict
    return analysis

"""wisq's schedules, as `--mode scmr` writes them."""

from __future__ import annotations

import re

from qls.formats.interface import Analyzer, Format, Imported, ImportRequest, Options

_OBJECT = re.compile(r"\s*\{")
_STEPS = re.compile(r'"steps"\s*:\s*("timeout")?')
_MAP = re.compile(r'"map"\s*:\s*\{\s*"\d+"\s*:\s*\d')


def _recognises(text: str) -> object:
    steps = _OBJECT.match(text) and _STEPS.search(text)
    return steps and (steps[1] or '"alg_qubits"' in text or _MAP.search(text))


def _new_analyzer(options: Options) -> Analyzer:
    from qls.formats.schedule_file import ScheduleAnalyzer
    from qls.formats.wisq.reader import WisqReader

    return ScheduleAnalyzer(WisqReader)


def _translate(request: ImportRequest) -> Imported:
    from qls.formats.schedule_file import import_schedule

    return import_schedule(request)


FORMAT = Format(
    name="wisq",
    description="a schedule of wisq",
    patterns=(),
    shared_patterns=("*.json", "*.json.gz"),
    recognises=_recognises,
    new_analyzer=_new_analyzer,
    translate=_translate,
    takes_graph=False,
)

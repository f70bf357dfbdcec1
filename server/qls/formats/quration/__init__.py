"""Quration's schedules, in the format SC_LS_FIXED_V0.

`program` scans the instructions, `instructions` says what each type does, and `rules` holds what
Quration asks beyond room on the chip.
"""

from __future__ import annotations

import re

from qls.formats.interface import Analyzer, Format, Imported, ImportRequest, Options

_OBJECT = re.compile(r"\s*\{")
_FORMAT = re.compile(r'"format"\s*:\s*"SC_LS_')


def _recognises(text: str) -> object:
    """Other versions count too, so that they are reported and not passed over."""
    return _OBJECT.match(text) and (
        _FORMAT.search(text) or ('"qret_version"' in text and '"qtarget"' in text)
    )


def _new_analyzer(options: Options) -> Analyzer:
    from qls.formats.quration.reader import QurationReader
    from qls.formats.schedule_file import ScheduleAnalyzer

    return ScheduleAnalyzer(QurationReader)


def _translate(request: ImportRequest) -> Imported:
    from qls.formats.schedule_file import import_schedule

    return import_schedule(request)


FORMAT = Format(
    name="quration",
    description="a schedule of Quration",
    patterns=(),
    shared_patterns=("*.json", "*.json.gz"),
    recognises=_recognises,
    new_analyzer=_new_analyzer,
    translate=_translate,
    takes_graph=False,
    arch_help="A schedule holds its own chip.",
)

"""Checks that programs in Q_LS, the language of lattice surgery, never get stuck.

>>> import qls
>>> qls.check("let a = init(l0) in free a", arch="3x2").verdict
'safe'

The names in `__all__` are the public API. The modules below are not.
"""

from typing import TYPE_CHECKING

from qls.version import VERSION as __version__

if TYPE_CHECKING:
    from qls.api.builder import Schedule
    from qls.api.drawing import draw
    from qls.api.functions import check, check_file, stats, stats_file
    from qls.api.importing import import_circuit
    from qls.api.results import Cost, Diagnostic, Related, Result
    from qls.api.running import Run, run

__all__ = [
    "Cost",
    "Diagnostic",
    "Related",
    "Result",
    "Run",
    "Schedule",
    "__version__",
    "check",
    "check_file",
    "draw",
    "import_circuit",
    "run",
    "stats",
    "stats_file",
]
_MODULES = {
    **dict.fromkeys(["check", "check_file", "stats", "stats_file"], "functions"),
    **dict.fromkeys(["Cost", "Diagnostic", "Related", "Result"], "results"),
    **dict.fromkeys(["Run", "run"], "running"),
    "Schedule": "builder",
    "draw": "drawing",
    "import_circuit": "importing",
}


def __getattr__(name: str) -> object:
    # Building the parser takes a moment that `qls --version` need not wait for.
    if name not in _MODULES:
        raise AttributeError(f"module 'qls' has no attribute {name!r}")
    from importlib import import_module

    return getattr(import_module(f"qls.api.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*__all__, *(name for name in globals() if name.startswith("__"))})

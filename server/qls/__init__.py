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
    from qls.api.functions import check, check_file, stats, stats_file
    from qls.api.results import Cost, Diagnostic, Related, Result

__all__ = [
    "Cost",
    "Diagnostic",
    "Related",
    "Result",
    "Schedule",
    "__version__",
    "check",
    "check_file",
    "stats",
    "stats_file",
]


def __getattr__(name: str) -> object:
    # Building the parser takes a moment that `qls --version` need not wait for.
    if name not in __all__:
        raise AttributeError(f"module 'qls' has no attribute {name!r}")
    from importlib import import_module

    module = "builder" if name == "Schedule" else "functions" if name.islower() else "results"
    return getattr(import_module(f"qls.api.{module}"), name)


def __dir__() -> list[str]:
    return sorted({*__all__, *(name for name in globals() if name.startswith("__"))})

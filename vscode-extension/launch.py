"""Runs the bundled `qls` command. The extension starts it as `python -I launch.py lsp`."""

import runpy
import sys
import sysconfig
from importlib import machinery
from pathlib import Path

LIBS = Path(__file__).resolve().parent / "bundled" / "libs"


def main() -> None:
    if not _kernel_loads():
        sys.path_hooks.insert(0, _source_finder)
    # First, so that the bundled libraries win over other versions that this Python may have.
    sys.path.insert(0, str(LIBS))
    runpy.run_module("qls", run_name="__main__")


def _kernel_loads() -> bool:
    """Python would try the stable-ABI kernel on any platform, and any kernel with any libc."""
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        return False
    files = list((LIBS / "qls").rglob("*.*"))
    try:
        import ctypes

        for suffix in machinery.EXTENSION_SUFFIXES:
            modules = [file for file in files if "".join(file.suffixes) == suffix]
            if [ctypes.CDLL(str(module)) for module in modules]:
                break
    except (ImportError, OSError):
        return False
    return True


def _source_finder(folder: str) -> machinery.FileFinder:
    if not Path(folder).is_relative_to(LIBS):
        raise ImportError(f"{folder} is not bundled")
    return machinery.FileFinder(folder, (machinery.SourceFileLoader, machinery.SOURCE_SUFFIXES))


main()

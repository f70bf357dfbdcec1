"""Runs the bundled `qls` command. The extension starts it as `python -I launch.py lsp`."""

import runpy
import sys
from pathlib import Path

# First, so that the bundled libraries win over other versions that this Python may have.
sys.path.insert(0, str(Path(__file__).resolve().parent / "bundled" / "libs"))
runpy.run_module("qls", run_name="__main__")

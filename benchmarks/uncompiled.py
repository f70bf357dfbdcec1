#!/usr/bin/env python3
"""Run the installed `qls` with these arguments on its pure Python kernel, compiled or not."""

import sys
from importlib.machinery import SOURCE_SUFFIXES, FileFinder, SourceFileLoader
from pathlib import Path

import qls

if __name__ == "__main__":
    package = Path(qls.__file__).parent
    for folder in {source.parent for source in package.rglob("*.py")}:
        sources_only = FileFinder(str(folder), (SourceFileLoader, SOURCE_SUFFIXES))
        sys.path_importer_cache[str(folder)] = sources_only

    from qls.cli.main import main

    sys.exit(main())

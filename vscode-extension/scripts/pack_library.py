"""Runs on Pyodide, and writes one archive with its standard library and everything in /libs.

Compiling is most of a cold start, so what the server loads goes in as bytecode. The rest goes in
as source, which is smaller.
"""

import marshal
import sys
from importlib import import_module
from importlib.util import MAGIC_NUMBER
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

LIBS = Path("/libs")
STANDARD_LIBRARY = next(entry for entry in sys.path if entry.endswith(".zip"))
# With these flags, and no time or hash, Python uses the bytecode without looking for its source.
HEADER = MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8)


def main() -> None:
    loaded = loaded_files()
    with ZipFile("/packed.zip", "w", ZIP_DEFLATED, compresslevel=9) as packed:
        for name, data in sorted(all_files().items()):
            if name.endswith(".py") and (name in loaded or name.startswith("qls/")):
                code = compile(data, f"{STANDARD_LIBRARY}/{name}", "exec", dont_inherit=True)
                packed.writestr(f"{name}c", HEADER + marshal.dumps(code))
            else:
                packed.writestr(name, data)


def loaded_files() -> set[str]:
    sys.path.append(str(LIBS))
    for name in ("qls.lsp.hosted", "qls.cli.main", "qls.cli.run", "qls.runtime.shots"):
        import_module(name)
    files = (getattr(module, "__file__", None) or "" for module in list(sys.modules.values()))
    return {file.removeprefix(f"{STANDARD_LIBRARY}/").removeprefix(f"{LIBS}/") for file in files}


def all_files() -> dict[str, bytes]:
    with ZipFile(STANDARD_LIBRARY) as standard:
        files = {name: standard.read(name) for name in standard.namelist()}
    for path in LIBS.rglob("*"):
        name = str(path.relative_to(LIBS))
        if path.is_dir():  # A package with no __init__.py is found by its folder's entry.
            files[f"{name}/"] = b""
        elif path.suffix not in (".so", ".pyd", ".pyi", ".table"):
            files[name] = path.read_bytes()
    return files


main()

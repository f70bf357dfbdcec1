"""Runs on Pyodide, and writes one archive with its standard library and everything in /libs.

Compiling is most of a cold start, so what the server loads goes in as bytecode. The rest goes in
as source, which is smaller. Packages that open their own files cannot run from an archive, so they
go into one member of it, which the worker's `entry.py` unpacks.
"""

import marshal
import shutil
import sys
from importlib import import_module
from importlib.util import MAGIC_NUMBER
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

LIBS = Path("/libs")
ARCHIVE = next(entry for entry in sys.path if entry.endswith(".zip"))
UNPACKED = Path("/qls-bundled:")
UNPACKED_PACKAGES = ("qls", "openqasm3")
# With these flags, and no time or hash, Python uses the bytecode without looking for its source.
HEADER = MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8)


def main() -> None:
    copy_unpacked_packages()
    loaded = load_server()
    with ZipFile(ARCHIVE) as standard:
        files = {name: standard.read(name) for name in standard.namelist()}
    files |= {
        name: data
        for name, data in files_under(LIBS).items()
        if name.partition("/")[0] not in UNPACKED_PACKAGES
    }
    unpacked = files_under(UNPACKED)
    own = {name for name in unpacked if name.startswith("qls/")}
    files["unpacked"] = marshal.dumps(with_bytecode(unpacked, own, str(UNPACKED)))
    with ZipFile("/packed.zip", "w", ZIP_DEFLATED, compresslevel=9) as packed:
        for name, data in with_bytecode(files, loaded, ARCHIVE).items():
            packed.writestr(name, data)


def copy_unpacked_packages() -> None:
    needless = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    for name in UNPACKED_PACKAGES:
        shutil.copytree(LIBS / name, UNPACKED / name, ignore=needless)
    # Lark keeps its table here as the server loads.
    (UNPACKED / "qls" / "syntax" / "__pycache__").mkdir()
    # There is a parser for each version of ANTLR, and only the bundled version's can be used.
    [antlr] = LIBS.glob("antlr4_python3_runtime-*")
    major, minor, *_ = antlr.name.partition("-")[2].split(".")
    for parser in list(UNPACKED.glob("openqasm3/_antlr/_[0-9]*")):
        if parser.name != f"_{major}_{minor}":
            shutil.rmtree(parser)


def load_server() -> set[str]:
    """Returns the names of the files that this has imported."""
    sys.path += [str(UNPACKED), str(LIBS)]
    for name in ("qls.lsp.hosted", "qls.cli.main", "qls.cli.run", "qls.runtime.shots"):
        import_module(name)
    files = (getattr(module, "__file__", None) or "" for module in list(sys.modules.values()))
    return {file.removeprefix(f"{ARCHIVE}/").removeprefix(f"{LIBS}/") for file in files}


def files_under(folder: Path) -> dict[str, bytes]:
    """A folder's name ends in a slash, and comes before what it holds."""
    files = {}
    for path in sorted(folder.rglob("*")):
        name = str(path.relative_to(folder))
        files |= {f"{name}/": b""} if path.is_dir() else {name: path.read_bytes()}
    return files


def with_bytecode(files: dict[str, bytes], chosen: set[str], folder: str) -> dict[str, bytes]:
    result = {}
    for name, data in files.items():
        if name in chosen and name.endswith(".py"):
            code = compile(data, f"{folder}/{name}", "exec", dont_inherit=True)
            result[f"{name}c"] = HEADER + marshal.dumps(code)
        else:
            result[name] = data
    return result


main()

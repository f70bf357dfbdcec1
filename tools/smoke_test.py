#!/usr/bin/env python3
"""Check that a build of qls is compiled for this Python, gives the right verdicts, and serves LSP.

It tries the installed qls, or the one inside a .vsix. It needs nothing but the standard library.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

CASES = Path(__file__).resolve().parents[1] / "tests" / "cases"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vsix", type=Path, help="try the server that this extension bundles")
    vsix = parser.parse_args().vsix
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-I", "-m", "qls"]
        if vsix is not None:
            with zipfile.ZipFile(vsix) as archive:
                archive.extractall(folder)
            command[2:] = [str(Path(folder, "extension", "launch.py"))]
        version = _output([*command, "--version"]).strip()
        _require("compiled kernel" in version, f"the kernel is not compiled: {version}")
        count = _check_cases(command)
        _check_server(command)
    print(f"{version} on Python {sys.version.split()[0]}: {count} cases and the server are right")


def _check_cases(command: list[str]) -> int:
    files = json.loads(_output([*command, "check", "--format", "json", str(CASES)]))["files"]
    _require(len(files) == len(list(CASES.rglob("*.qls"))), "not every case was checked")
    for file in files:
        lines = Path(file["path"]).read_text(encoding="utf-8").splitlines()
        marks = (re.findall(r"//~ ([\w-]+)", line) for line in lines)
        marked = {(at, code) for at, codes in enumerate(marks, 1) for code in codes}
        errors = [one for one in file["diagnostics"] if one["severity"] == "error"]
        found = {(one["line"], one["code"]) for one in errors}
        _require(found == marked, f"{file['path']} got {sorted(found)}, not {sorted(marked)}")
    return len(files)


def _check_server(command: list[str]) -> None:
    request = {"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}
    body = json.dumps(request).encode()
    pipe = subprocess.PIPE
    with subprocess.Popen([*command, "lsp"], stdin=pipe, stdout=pipe) as server:
        server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        server.stdin.flush()
        headers = b"".join(iter(lambda: server.stdout.readline().strip(), b""))
        length = re.search(rb"Content-Length: (\d+)", headers)
        reply = server.stdout.read(int(length[1])) if length else b""
        server.kill()
    _require(b"hoverProvider" in reply, f"the server answered {reply!r}")


def _output(command: list[str]) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout.decode()


def _require(holds: bool, complaint: str) -> None:
    if not holds:
        sys.exit(complaint)


if __name__ == "__main__":
    main()

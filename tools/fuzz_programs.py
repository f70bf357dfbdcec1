#!/usr/bin/env python3
"""Fuzz the analysis of programs. Needs `pip install atheris`.

    fuzz_programs.py [libFuzzer options]    for example: -max_total_time=60

The properties are in tests/support/program_properties.py.
"""

import sys
import tempfile
from pathlib import Path

import atheris

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))

with atheris.instrument_imports(include=["qls"]):
    from qls.syntax import block_builder
    from qls.syntax.grammar import KINDS
    from support.program_properties import check_any_text


def main() -> None:
    block_builder.SEGMENT_SIZE = 2  # Short inputs then have segments to reuse.
    folder = Path(tempfile.mkdtemp(prefix="qls-fuzz-"))
    (folder / "words").write_text("".join(f'" {word} "\n' for word in KINDS))
    (folder / "corpus").mkdir()
    corpora = [folder / "corpus", ROOT / "tests" / "cases", ROOT / "examples"]
    options = [f"-dict={folder / 'words'}", f"-artifact_prefix={folder}/", "-max_len=600"]
    arguments = [sys.argv[0], *map(str, corpora), *options, "-timeout=20", *sys.argv[1:]]
    atheris.Setup(arguments, lambda data: check_any_text(data.decode(errors="replace")))
    atheris.Fuzz()


if __name__ == "__main__":
    main()

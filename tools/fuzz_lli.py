#!/usr/bin/env python3
"""Fuzz the reader and the checker of liblsqecc's instructions. Needs `pip install atheris`.

    fuzz_lli.py [libFuzzer options]    for example: -max_total_time=60

The first byte picks a layout. The properties are those of `check_any_text`, which the tests
check on seeded input.
"""

import re
import sys
import tempfile
from pathlib import Path

import atheris

ROOT = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(ROOT / "server"), str(ROOT / "tests")]

with atheris.instrument_imports(include=["qls.formats.lli"]):
    from qls.formats.lli.syntax import NAMES
    from support.lli_programs import check_any_text, random_case

LAYOUTS = [None, "QrAr/rQrM/QYrr", "QQQ/AMY", "QrQ0/AQr0", "QMQM/rrrr/AQYA/YrXQ", "compact", "edpc"]
# Past this many qubits, a run spends its time on building the chip.
LONGEST_NUMBER = 3


def check(data: bytes) -> None:
    layout = LAYOUTS[data[0] % len(LAYOUTS)] if data else None
    text = data[1:].decode(errors="surrogateescape")
    has_room = layout in (None, "compact", "edpc")
    if not (has_room and re.search(f"[0-9]{{{LONGEST_NUMBER + 1}}}", text)):
        check_any_text(text, layout)


def main() -> None:
    folder = Path(tempfile.mkdtemp(prefix="qls-fuzz-"))
    corpus, words = folder / "corpus", folder / "words"
    corpus.mkdir()
    for seed in range(60):
        (corpus / f"seed{seed}").write_bytes(bytes([seed]) + random_case(seed)[1].encode())
    words.write_text("".join(f'"{word}"\n' for word in [*NAMES, "|0>", "|+>", ":X", ":Z", ";"]))
    options = [f"-artifact_prefix={folder}/", f"-dict={words}", "-max_len=512", "-timeout=5"]
    atheris.Setup([sys.argv[0], str(corpus), *options, *sys.argv[1:]], check)
    atheris.Fuzz()


if __name__ == "__main__":
    main()

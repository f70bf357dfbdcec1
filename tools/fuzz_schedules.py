#!/usr/bin/env python3
"""Fuzz the readers of Quration's and wisq's schedules. Needs `pip install atheris`.

    fuzz_schedules.py [libFuzzer options]    for example: -max_total_time=60

Most changes of bytes only break the JSON, so most mutations here change one value instead. The
properties are those of `check_any_text`, which the tests check on seeded input.
"""

import json
import random
import re
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris

ROOT = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(ROOT / "server"), str(ROOT / "tests")]

with atheris.instrument_imports(include=["qls.formats", "qls.schedule", "qls.arch.formats"]):
    import qls.formats.quration.reader
    import qls.formats.wisq.reader  # noqa: F401 (the registry would import it too late)
    from support.schedules import SEEDS, check_any_text, compact, mutated

# On a larger chip, a run spends its time on building it.
LARGE_CHIP = re.compile(r'"(?:coord|width|height)":[\[0-9,]*?[0-9]{3}')


def check(data: bytes) -> None:
    text = data.decode(errors="replace")
    if not LARGE_CHIP.search(text):
        check_any_text(text)


def mutate(data: bytes, most: int, seed: int) -> bytes:
    rng = random.Random(seed)
    if rng.random() < 0.8:
        with suppress(ValueError, TypeError, IndexError):
            return compact(mutated(json.loads(data), rng, rng.random() < 0.7)).encode()[:most]
    return atheris.Mutate(data, most)


def main() -> None:
    folder = Path(tempfile.mkdtemp(prefix="qls-fuzz-"))
    corpus = folder / "corpus"
    corpus.mkdir()
    for seed in SEEDS:
        (corpus / seed.__name__).write_text(compact(seed()))
    options = [f"-artifact_prefix={folder}/", "-max_len=10000", "-len_control=0", "-timeout=10"]
    atheris.Setup([sys.argv[0], str(corpus), *options, *sys.argv[1:]], check, custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Fuzz the text decoder and the graph readers. Needs `pip install atheris`.

    fuzz_graphs.py TARGET [libFuzzer options]    for example: text -max_total_time=60

TARGET is decode, text (edge lists and layouts), json or graphml. The properties are those that
the tests check on seeded input, in tests/support/graph_properties.py.
"""

import sys
import tempfile
from pathlib import Path

import atheris

ROOT = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(ROOT / "server"), str(ROOT / "tests")]

with atheris.instrument_imports(include=["qls"]):
    import qls.arch.formats.graphml
    import qls.arch.formats.node_link
    import qls.base.code_pages  # noqa: F401
    from support.graph_properties import SEEDS, check_decoding, check_graph_text


def main() -> None:
    if len(sys.argv) < 2 or sys.argv[1] not in SEEDS:
        sys.exit(__doc__)
    target = sys.argv[1]

    def check(data: bytes) -> None:
        if target == "decode":
            check_decoding(data)
        else:
            check_graph_text(data.decode(errors="surrogateescape"))

    corpus = Path(tempfile.mkdtemp(prefix="qls-fuzz-"))
    for number, seed in enumerate(SEEDS[target]):
        (corpus / f"seed{number}").write_bytes(seed)
    options = [f"-artifact_prefix={corpus}/", "-max_len=1024", "-timeout=5", *sys.argv[2:]]
    atheris.Setup([sys.argv[0], str(corpus), *options], check)
    atheris.Fuzz()


if __name__ == "__main__":
    main()

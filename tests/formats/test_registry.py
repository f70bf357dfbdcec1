"""One detector tells the formats apart, and the registry is all that a new one must join."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from qls.formats.registry import detect
from support.paths import CASES, EXAMPLES


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("p.LLI", "let a = init(l0) in ()", "lli"),
        ("p.txt", "\ufeff\n RequestMagicState 2 0", "lli"),
        ("p.qls", "DeclareLogicalQubitPatches 0,1", "lli"),
        ("p.qasm", "", "qasm"),
        ("p", "/* A\n pair. */ // Two.\nqubit[2] q;", "qasm"),
        ("p.txt", "QrQ\r\nrrr\r\n", "graph"),
        ("chip.layout.txt", "", "graph"),
        ("p.qls", "Init(a); qubit[l0](a)", "qls"),
        ("p.qls", "// OPENQASM 2.0;\n()", "qls"),
        ("p.txt", "()", "qls"),
    ],
)
def test_a_name_decides_and_then_the_text(name, text, expected):
    assert detect(Path(name), text).name == expected


def test_the_text_of_every_example_is_enough():
    for suffix in ("qls", "lli", "qasm"):
        paths = [*EXAMPLES.rglob(f"*.{suffix}"), *CASES.rglob(f"*.{suffix}")]
        assert {detect(None, one.read_text("utf-8")).name for one in paths} == {suffix}


# A schedule that is a JSON number of qubits, which it checks as Q_LS on a grid of `--cells`.
NEW_FORMAT = """
import json, sys
from qls.analysis.document import Analyzer
from qls.formats import registry
from qls.formats.interface import Format, Imported, Option

def program(text, options):
    lets = (f"let q{n} = init(l{n}) in " for n in range(json.loads(text)["toy"]))
    return f"arch grid({options['cells']}, 1); {''.join(lets)}()"

class ToyAnalyzer(Analyzer):
    def __init__(self, options):
        super().__init__()
        self.options = options

    def analyze(self, text, resolver, progress=None):
        return super().analyze(program(text, self.options), resolver, progress)

registry.FORMATS = (
    Format(
        "toy", "a toy", ("*.toy",), lambda text: text.startswith('{"toy"'), ToyAnalyzer,
        lambda request: Imported(program(request.file.text, request.options), []),
        options=(Option("cells", "N", "the chip's size", int),), shared_patterns=("*.json",),
    ),
    *registry.FORMATS,
)
from qls.cli.main import main
for command in ("check . --format json", "import a.json -o a.qls", "infer a.json"):
    main(command.split() + ["--cells", "2"] * (command[:5] != "infer"))
"""


def test_a_new_format_needs_only_its_line_in_the_registry(tmp_path):
    for name, text in {"a.json": '{"toy": 2}', "b.json": "{}", "c.toy": '{"toy": 3}'}.items():
        (tmp_path / name).write_text(text)
    command = [sys.executable, "-c", NEW_FORMAT]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    verdicts = {one["path"]: one["verdict"] for one in json.loads(result.stdout)["files"]}
    assert verdicts == {"a.json": "safe", "c.toy": "error"}
    assert "let q1 = init(l1) in" in (tmp_path / "a.qls").read_text()
    assert "a.json is a toy, not a Q_LS program" in result.stderr

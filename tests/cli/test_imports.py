"""Each command on a program whose merge is in a library."""

import json

import pytest

import qls
from qls.cli.main import main

LIBRARY = "// A library.\n[x,y] def m(p: qbit(x), q: qbit(y)) {\n    measure[Z,Z](p, q)\n}\n"
SAFE = 'arch grid(3, 1);\nimport "sub/lib.qls";\nlet a = init(l0) in\nlet b = init(l2) in\n'
UNSAFE = SAFE + "let w = init(l1) in\nm[l0,l2](a, b)\n"
SAFE += "m[l0,l2](a, b)\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sub").mkdir()
    for name, text in {"sub/lib": LIBRARY, "safe": SAFE, "unsafe": UNSAFE}.items():
        (tmp_path / f"{name}.qls").write_text(text)

    def run(command):
        main(command.split())
        return "".join(capsys.readouterr())

    return run


def test_each_format_names_the_file_of_a_related_place(run):
    assert " ::: sub/lib.qls:3:5\n3 |     measure[Z,Z](p, q)\n" in run("check unsafe.qls")
    (found,) = json.loads(run("check unsafe.qls --format json"))["files"][0]["diagnostics"]
    places = [(one["path"], one["line"]) for one in found["related"]]
    assert places == [("unsafe.qls", 5), ("sub/lib.qls", 3)]
    (result,) = json.loads(run("check unsafe.qls --format sarif"))["runs"][0]["results"]
    uris = [
        one["physicalLocation"]["artifactLocation"]["uri"] for one in result["relatedLocations"]
    ]
    assert uris == ["unsafe.qls", "sub/lib.qls"]
    assert "sub/lib.qls, line 3: `m` gets stuck here" in run("check unsafe.qls --format github")
    related = qls.check_file("unsafe.qls").diagnostics[0].related
    assert [(one.path, one.line) for one in related] == [(None, 5), ("sub/lib.qls", 3)]


def test_run_names_the_library(run):
    assert "lib.qls:3 | " in run("run safe.qls --trace")
    stuck = run("run unsafe.qls --no-check")
    assert "--> unsafe.qls:6:1" in stuck and "::: sub/lib.qls:3:5" in stuck


def test_infer_and_draw_follow_the_call(run):
    assert run("infer safe.qls").endswith("commands: alloc(l0); alloc(l2); l0 ~ l2\n")
    assert "no free route" in run("draw unsafe.qls")
    assert "through l1" in run("draw safe.qls --time 1")
    assert "<svg" in run("draw safe.qls --heat")


def test_fmt_keeps_imports(run, tmp_path):
    path = tmp_path / "a.qls"
    path.write_text('arch grid(1,1) import  std ; import/* why */"a b.qls";def f(){()} import(a)')
    run("fmt a.qls")
    lines = path.read_text().split("\n")
    assert lines[:3] == ["arch grid(1, 1);", "import std;", 'import /* why */ "a b.qls";']
    path.write_text("import  std;")
    run("fmt a.qls")
    assert path.read_text() == "import std;\n"

"""A program gives the same result however it was saved."""

import pytest

import qls

PROGRAM = """\
arch "puce à état.txt"; // déjà vu
let a = init(l0) in
let é = init(l1) in
let b = init(l2) in
let m = measure[Z,Z](a, b) in
m
"""
GRAPH = "l0 l1 l2\nl0 l1\nl1 l2\n"
WAYS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "code page": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" l", "\tl").replace(" = ", "\t=\t").encode(),
    "no-break spaces": lambda text: text.replace(" l", "\xa0l").replace("t ", "t\xa0").encode(),
    "trailing blanks": lambda text: text.replace("\n", " \t\n").encode(),
    "empty lines at the end": lambda text: (text + "\n\n").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("way", WAYS)
def test_the_result_is_the_same(tmp_path, way):
    folder = tmp_path / "mes données"
    folder.mkdir()
    results = []
    for save in str.encode, WAYS[way]:
        (folder / "puce à état.txt").write_bytes(save(GRAPH))
        (folder / "un essai.qls").write_bytes(save(PROGRAM))
        results.append(qls.check_file(folder / "un essai.qls"))
    assert results[0] == results[1]
    assert [(d.line, d.related[0].message) for d in results[1].diagnostics] == [
        (5, "`é` blocks the way at l1")
    ]

"""`qls fmt`"""

import codecs
import os

import pytest

from qls.cli import fmt
from qls.cli.main import main

UNTIDY = "let q=init(l0)in // état\r\nfree(q)"
TIDY = "let q = init(l0) in // état\r\nfree q\r\n"


@pytest.fixture
def program(tmp_path):
    path = tmp_path / "a.qls"
    path.write_bytes(UNTIDY.encode())
    return path


def run(capsys, *words):
    status = main(["fmt", *map(str, words)])
    return status, *capsys.readouterr()


def test_it_formats_in_place_and_then_has_nothing_to_do(capsys, program):
    assert run(capsys, program) == (0, f"{program}: formatted\n", "")
    assert program.read_bytes() == TIDY.encode()
    written = program.stat()
    assert run(capsys, program) == (0, "", "")
    assert run(capsys, "--check", program) == (0, "", "")
    assert (program.stat().st_ino, program.stat().st_mtime_ns) == (
        written.st_ino,
        written.st_mtime_ns,
    )


def test_check_names_the_file_and_changes_nothing(capsys, program):
    assert run(capsys, "--check", program) == (1, f"{program}: not formatted\n", "")
    assert program.read_bytes() == UNTIDY.encode()


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (b"", "cp1252"),
    ],
)
def test_the_encoding_is_kept(capsys, program, mark, encoding):
    program.write_bytes(mark + UNTIDY.encode(encoding))
    assert run(capsys, program)[0] == 0
    assert program.read_bytes() == mark + TIDY.encode(encoding)


@pytest.mark.parametrize(
    ("name", "encoding"), [("кубит", "cp1251"), ("量子", "gbk"), ("量子", "sjis")]
)
def test_a_code_page_that_cannot_be_named_is_kept(capsys, program, name, encoding):
    program.write_bytes(f"H( {name} ) // {name}".encode(encoding))
    assert run(capsys, program)[0] == 0
    assert program.read_bytes() == f"H({name}) // {name}\n".encode(encoding)


def test_a_syntax_error_is_reported_and_the_other_files_are_still_formatted(capsys, program):
    broken = program.with_name("_broken.qls")
    broken.write_text("H(a);\nX(a)  Z(a)")
    program.with_name("notes.txt").write_text("H( a )")
    status, output, errors = run(capsys, program.parent)
    assert (status, output) == (2, f"{program}: formatted\n")
    assert (
        errors == f"qls fmt: {broken}:2:7: left as it is: syntax error: expected `;`, found `Z`\n"
    )
    assert broken.read_text() == "H(a);\nX(a)  Z(a)"
    assert program.with_name("notes.txt").read_text() == "H( a )"


def test_what_is_no_program_is_named(capsys, tmp_path):
    (tmp_path / "empty").mkdir()
    (tmp_path / "binary.qls").write_bytes(bytes(range(256)))
    paths = [tmp_path / name for name in ("absent.qls", "empty", "binary.qls")]
    status, _, errors = run(capsys, *paths)
    assert status == 2
    assert errors.splitlines() == [
        f"qls fmt: {paths[0]} does not exist",
        f"qls fmt: no program was found in {paths[1]}",
        f"qls fmt: {paths[2]} is a binary file, not text",
    ]


def test_a_write_that_fails_leaves_the_file_whole(capsys, program, monkeypatch):
    def fail(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", fail)
    message = f"qls fmt: {program} cannot be written: No space left on device\n"
    assert run(capsys, program) == (2, "", message)
    assert program.read_bytes() == UNTIDY.encode()
    assert list(program.parent.iterdir()) == [program]


def test_a_file_that_is_saved_meanwhile_is_not_overwritten(capsys, program, monkeypatch):
    def save_meanwhile(text):
        program.write_text("newer")
        return TIDY

    monkeypatch.setattr(fmt, "formatted", save_meanwhile)
    status, _, errors = run(capsys, program)
    assert (status, program.read_text()) == (2, "newer")
    assert "it changed while it was being formatted" in errors

"""The examples in the manual do what it says.

A `qls` block is a program with its errors marked, except in the tutorial, whose programs are there
to be typed. In a `console` block, each `$ qls` line is run, and `...` stands for any lines. A
`pycon` block is a doctest, and a `python` block must run.
"""

import contextlib
import doctest
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from support.command_line import qls
from support.paths import EXAMPLES, ROOT
from support.programs import analyze, check, found_errors

PAGES = [ROOT / "README.md", EXAMPLES / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TUTORIAL = ROOT / "docs" / "tutorial.md"


def blocks(language, pages=PAGES):
    for page in pages:
        text = page.read_text(encoding="utf-8")
        for found in re.finditer(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
            line = text.count("\n", 0, found.start()) + 1
            yield pytest.param(found[1], id=f"{page.name}:{line}")


@pytest.mark.parametrize("block", list(blocks("qls", [page for page in PAGES if page != TUTORIAL])))
def test_a_program_gets_its_marked_errors(block):
    check(block)


def test_the_tutorial_gets_the_errors_that_it_speaks_of():
    programs = [block.values[0] for block in blocks("qls", [TUTORIAL])]
    assert [found_errors(analyze(program)) for program in programs] == [
        [],
        [(6, "unreachable-merge")],
        [(3, "branch-mismatch")],
        [],
        [(12, "unreachable-merge")],
        [],
        [(4, "unreachable-merge")],
        [(6, "route-conflict")],
    ]
    assert "//~" not in TUTORIAL.read_text(encoding="utf-8")


@pytest.mark.parametrize("block", list(blocks("console")))
def test_a_command_prints_what_is_shown(block, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    commands = re.findall(r"^\$ qls (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE)
    assert commands
    for command, shown in commands:
        result = qls(*shlex.split(command), cwd=tmp_path)
        lines = shown.rstrip().splitlines()
        pattern = "".join("(?:.*\n)*" if one == "..." else re.escape(one) + "\n" for one in lines)
        output = (result.stderr + result.stdout).rstrip()
        assert re.fullmatch(pattern, output and output + "\n"), output


@pytest.mark.parametrize("block", list(blocks("pycon")))
def test_a_python_session_gives_what_is_shown(block):
    test = doctest.DocTestParser().get_doctest(block, {}, "manual", None, 0)
    with contextlib.chdir(ROOT):
        assert doctest.DocTestRunner().run(test).failed == 0


@pytest.mark.parametrize("block", list(blocks("python")))
def test_a_script_runs(block, tmp_path):
    assert subprocess.run([sys.executable, "-c", block], cwd=tmp_path).returncode == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_page_of_error_codes_is_current():
    command = [sys.executable, "-X", "utf8", ROOT / "tools" / "error_docs.py"]
    made = subprocess.check_output(command, encoding="utf-8")
    assert made == (ROOT / "docs" / "errors.md").read_text(encoding="utf-8"), "run `make docs`"

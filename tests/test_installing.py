"""What an install needs: the declared packages, and a Python that `make` can find."""

import ast
import os
import re
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest

from support.paths import ROOT


def test_every_third_party_import_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    requirements = project["dependencies"] + extras["run"] + extras["epsilon"]
    declared = {re.match(r"[\w-]+", one)[0] for one in requirements}
    imported = set()
    for path in (ROOT / "server").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported.update(alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    providers = packages_distributions()
    foreign = imported - sys.stdlib_module_names - {"qls", "typing_extensions"}  # That is for mypy.
    assert "lark" in foreign
    assert {name for name in foreign if declared.isdisjoint(providers.get(name, ()))} == set()


OLD_PYTHON = '[ "$1" = --version ] && echo Python 3.9.18'
# It passes for a new Python, and makes a .venv of copies of itself whose pip exits with $STATUS.
NEW_PYTHON = """case "$2" in
  venv) mkdir -p .venv/bin; cp "$0" .venv/bin/python; cp "$0" .venv/bin/pip; : >.venv/pyvenv.cfg;;
  pip) cp "$0" .venv/bin/qls; exit "$STATUS";;
  *) echo "$0";;
esac"""


@pytest.fixture
def clone(tmp_path):
    """A clone on a machine whose only Python is too old."""
    shutil.copytree(ROOT / "tools", tmp_path / "tools")
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    script(tmp_path / "bin" / "python3", OLD_PYTHON)
    for name in ("make", "sh", "cat", "cp", "find", "mkdir", "rm", "touch"):
        (tmp_path / "bin" / name).symlink_to(shutil.which(name) or pytest.skip(f"needs {name}"))
    return tmp_path


def script(path, body):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)


def make(clone, *words, pip=0):
    environment = {"PATH": str(clone / "bin"), "HOME": str(clone), "STATUS": str(pip)}
    command = ["make", "venv-all", *words]
    result = subprocess.run(command, cwd=clone, env=environment, capture_output=True, text=True)
    return result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize("words", [[], ["PYTHON=python3"]])
def test_an_old_python_is_named_and_leaves_nothing(clone, words):
    succeeded, output = make(clone, *words)
    assert not succeeded
    assert "needs Python 3.11 or newer" in output
    assert "python3 is Python 3.9.18" in output
    assert not os.path.exists(clone / ".venv")


@pytest.mark.parametrize("place", ["bin/python3.12", ".pyenv/versions/3.12.1/bin/python"])
def test_a_newer_python_is_found_and_replaces_a_broken_venv(clone, place):
    script(clone / place, NEW_PYTHON)
    script(clone / ".venv/bin/python", OLD_PYTHON)
    (clone / ".venv/pyvenv.cfg").touch()
    assert make(clone)[0]
    assert (clone / ".venv/bin/qls").exists()
    assert "Installing" not in make(clone)[1]


def test_a_failed_install_leaves_nothing(clone):
    script(clone / "bin/python3", NEW_PYTHON)
    assert not make(clone, pip=1)[0]
    assert not os.path.exists(clone / ".venv")


def test_a_folder_that_is_no_venv_is_kept(clone):
    script(clone / "bin/python3", NEW_PYTHON)
    script(clone / ".venv/mine", "")
    assert "not a virtual environment" in make(clone)[1]
    assert (clone / ".venv/mine").exists()

"""The `qls-check` hook: `qls check`, on the programs that a commit changes or breaks.

pre-commit names the changed programs, but never a deleted file, and it cannot know which graph
or library a program reads. So the hook runs on every commit, and asks git what else has changed.
"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from qls.analysis.document import Analyzer
from qls.api.checking import check_input
from qls.arch.errors import ArchError
from qls.arch.formats.detection import parse_graph
from qls.arch.graph import Architecture
from qls.arch.loader import FileText
from qls.arch.resolve import ArchResolver, GraphLoader
from qls.base.files import UnreadableError, decode, printable_path, read_source
from qls.base.limits import LimitError
from qls.cli import check
from qls.cli.errors import EXIT_UNCHECKED
from qls.cli.inputs import CHECKED_FORMATS, options_of
from qls.cli.main import main as qls
from qls.formats.interface import Options
from qls.formats.registry import format_named_by
from qls.syntax.libraries import is_only_library
from qls.syntax.parser import parse


def main() -> int:
    if "PRE_COMMIT_CHECKOUT_TYPE" in os.environ:
        return 0  # A hook that always runs is also run after a checkout, which commits nothing.
    words = sys.argv[1:]
    parser = argparse.ArgumentParser(prog="qls check", allow_abbrev=False)
    check.configure(parser)
    # `qls check` wants a path, and a commit may name none.
    arguments = parser.parse_intermixed_args([".", *words])
    names = arguments.paths[1:]
    named = set(map(Path, names))
    if len(names) > 1 and check.is_graph(names[-1]):
        return qls(["check", *words])  # `a.qls graph.txt` leaves no place for other programs.
    try:
        commit = _Commit(arguments.arch, options_of(arguments))
        others = [one for one in commit.programs() if named.isdisjoint([one, *one.parents])]
        broken = [os.path.join(".", one) for one in others if commit.breaks(one)]
        libraries = {name for name in names if commit.is_library_with_no_chip(Path(name))}
    except (OSError, subprocess.CalledProcessError) as error:
        print(f"qls check: git did not say what has changed: {error}", file=sys.stderr)
        return EXIT_UNCHECKED
    first = words.index(names[0]) if names else len(words)
    rest = [word for word in words[first:] if word not in libraries]
    has_programs = broken or set(names) - libraries
    status = qls(["check", *words[:first], *broken, *rest]) if has_programs else 0
    for program, graph in commit.untracked_graphs:
        message = (
            f"{printable_path(program)} needs {printable_path(graph)}, which git will not have"
        )
        print(f"qls check: {message}", file=sys.stderr)
    return EXIT_UNCHECKED if commit.untracked_graphs else status


class _Commit:
    """The staged changes or, before a push and with `--from-ref`, those between two commits."""

    def __init__(self, arch: str | None, options: Options) -> None:
        old, new = os.getenv("PRE_COMMIT_FROM_REF"), os.getenv("PRE_COMMIT_TO_REF")
        changes = ["--staged"]
        self._before = _CommittedGraphs("HEAD")
        if old and new:
            # Commits in a shallow clone may have no common ancestor.
            with suppress(subprocess.CalledProcessError):
                old = _git("merge-base", old, new).decode().strip()
            changes, self._before = [old, new], _CommittedGraphs(old)
        # A renamed graph counts under both its names.
        diff = "diff", "-z", "--name-only", "--no-renames", *changes
        self._changed = {one.absolute() for one in _git_paths(*diff)}
        self._deleted = _git_paths(*diff, "--diff-filter=D")
        self._arch, self._options = arch, options
        self._now = GraphLoader()
        # After `git rm --cached`, a graph is still on the disk, and its program seems fine.
        self.untracked_graphs: list[tuple[Path, Path]] = []

    def programs(self) -> list[Path]:
        tracked = _git_paths("ls-files", "-z") if self._changed else []
        return list(filter(_is_program, tracked))

    def is_library_with_no_chip(self, path: Path) -> bool:
        """Whether that is all that is wrong with it. Its merges are checked where it is used."""
        try:
            text = read_source(path).text if path.suffix == ".qls" else ""
            if not is_only_library(parse(text)):
                return False
        except (UnreadableError, LimitError):
            return False
        analysis = Analyzer().analyze(text, ArchResolver(path, self._arch, None, self._now))
        return [one.code for one in analysis.diagnostics()] == ["no-arch"]

    def breaks(self, program: Path) -> bool:
        """Old errors do not count, since the user may have excluded the program for having them."""
        probe = ArchResolver(program, self._arch, None, _NoGraphs())
        check_input(program, probe, self._options)
        forms = (os.path.abspath, os.path.realpath)
        graphs = {
            Path(form(graph)) for graph in probe.consulted + probe.libraries for form in forms
        }
        if all(self._changed.isdisjoint([graph, *graph.parents]) for graph in graphs):
            return False
        kept = (one for one in self._deleted if one.absolute() in graphs and one.exists())
        self.untracked_graphs += ((program, graph) for graph in kept)
        errors = self._errors(program, self._now)
        return bool(errors and errors - self._errors(program, self._before))

    def _errors(self, program: Path, loader: GraphLoader) -> set[tuple[str, int]]:
        report = check_input(
            program, ArchResolver(program, self._arch, None, loader), self._options
        )
        found = [] if report.verdict == "safe" else report.diagnostics
        errors = {(one.code, one.start) for one in found if one.severity == "error"}
        return errors | {(report.verdict, 0)} if found else set()


class _NoGraphs(GraphLoader):
    """Spares the solving, when the only question is which files a program would read."""

    def load(self, path: Path) -> Architecture:
        raise ArchError("the graph was not read", path)

    def grid(self, width: int, height: int) -> Architecture:
        raise ArchError("the grid was not built")


class _CommittedGraphs(GraphLoader):
    def __init__(self, revision: str) -> None:
        super().__init__()
        self._revision = revision

    def exists(self, path: Path) -> bool:
        return self._content(path) is not None

    def load(self, path: Path) -> Architecture:
        content = self._content(path)
        if content is not None:
            with suppress(UnreadableError):
                return parse_graph(decode(content).text, path)
        raise ArchError("the commit has no such graph", path)

    def read_text(self, path: Path, last: FileText | None = None) -> FileText:
        if (content := self._content(path)) is None:
            raise UnreadableError(f"{printable_path(path)} is not in the commit")
        return FileText(decode(content).text)

    def _content(self, path: Path) -> bytes | None:
        request = os.fsencode(f"{self._revision}:{Path(os.path.relpath(path)).as_posix()}\n")
        answer = _git("cat-file", "--batch=%(objecttype)", "--follow-symlinks", request=request)
        kind, _, content = answer.partition(b"\n")
        return content[:-1] if kind == b"blob" else None


def _is_program(path: Path) -> bool:
    return format_named_by(path) in CHECKED_FORMATS


def _git_paths(*arguments: str) -> list[Path]:
    return [Path(os.fsdecode(name)) for name in _git(*arguments).split(b"\0") if name]


def _git(*arguments: str, request: bytes = b"") -> bytes:
    return subprocess.check_output(["git", *arguments], input=request)

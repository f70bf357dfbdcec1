"""What is wrong with a graph, and where."""

from __future__ import annotations

from pathlib import Path

from qls.base.files import printable, printable_path


class ArchError(Exception):
    """A graph that cannot be used.

    `message` stands alone: it is `problem` with the file and line in front, where there is a
    line. Lines and columns count characters from 1, `end_column` is the first column after the
    fault, and 0 means that there is no such place.
    """

    def __init__(
        self,
        problem: str,
        path: Path | None = None,
        line: int = 0,
        column: int = 0,
        end_column: int = 0,
        hint: str = "",
    ) -> None:
        super().__init__(problem)
        self.problem = problem
        self.path = path
        self.line = line
        self.column = column
        self.end_column = end_column
        self.hint = hint

    @property
    def message(self) -> str:
        if not self.line:
            return self.problem
        return f"{describe_file(self.path)}, line {self.line}: {self.problem}"

    def __str__(self) -> str:
        return self.message


def describe_file(path: Path | None) -> str:
    return printable_path(Path(path.name)) if path else "the graph"


def quoted(text: str) -> str:
    return "`" + printable(text).replace("`", "'") + "`"

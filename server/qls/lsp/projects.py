"""The files around a document, for the features that cross from one to another."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path

from qls.analysis.document import Analysis
from qls.base.files import UnreadableError
from qls.base.limits import LimitError
from qls.ide.navigation.project import Project
from qls.lsp.positions import Positions
from qls.lsp.registry import Server
from qls.syntax.libraries import Library


def project_of(server: Server, analysis: Analysis, positions: Positions) -> Project:
    def programs() -> Iterator[tuple[Path, str]]:
        for path in chain(server.open_programs("qls"), server.saved_programs(["qls"])):
            with suppress(UnreadableError, LimitError):
                yield path, server.positions_in(path).lines.text

    return Project(analysis, server.resolver(positions.uri), programs, server.checkpoint)


def positions_of(project: Project, here: Positions, file: Library) -> Positions:
    return here.in_library(None if file is project.here else file)

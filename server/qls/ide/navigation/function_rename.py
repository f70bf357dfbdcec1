"""Renames a function in its own file, and in each file that imports it."""

from __future__ import annotations

from qls.ide.names import Name, name_at
from qls.ide.navigation.project import FileName, Project
from qls.ide.navigation.references import namesakes, references
from qls.ide.navigation.rename import RenameError, require_name
from qls.ide.roles import FUNCTIONS, Role
from qls.reporting.words import code
from qls.syntax.libraries import Library, provider
from qls.syntax.positions import Span


def function_at(project: Project, offset: int) -> FileName | None:
    """The header of the function that is named under a cursor."""
    name = name_at(project.here.syntax, offset)
    if name is None or name.role not in FUNCTIONS:
        return None
    if name.role is Role.FUNCTION:
        return FileName(project.here, name)
    return project.function(project.here, name.text)


def require_renameable(project: Project, function: FileName) -> None:
    if project.is_standard(function.file):
        raise RenameError(f"{code(function.name.text)} belongs to `std`, which comes with qls")


def rename_function(project: Project, function: FileName, new: str) -> dict[Library, list[Span]]:
    """The spans that are to read `new`, by file. Raises `RenameError`."""
    require_renameable(project, function)
    home, header = function
    if new == header.text:
        return {}
    require_name(new)
    _require_unused(project, home, header, new)
    spans = {home: [one.span for one in references(home.syntax, header, project.checkpoint)]}
    for importer in project.importers(function):
        if other := provider(project.links(importer), new):
            message = f"{code(importer.name)} imports another {code(new)}, from {code(other.name)}"
            raise RenameError(message)
        calls = project.calls(function, importer)
        # A function of its own goes on hiding the library's, which matters only to these calls.
        if calls or new not in importer.functions:
            _require_unused(project, importer, header, new)
        if calls:
            spans[importer] = [one.span for one in calls]
    return spans


def _require_unused(project: Project, file: Library, header: Name, new: str) -> None:
    for other in namesakes(file.syntax, header, new, project.checkpoint):
        line = f"line {file.lines.position(other.span[0])[0] + 1}"
        line += "" if file is project.here else f" of {code(file.name)}"
        if new in file.functions:
            raise RenameError(f"the name of the function {code(new)} is taken; see {line}")
        raise RenameError(f"the {code(new)} on {line} would then mean this function")

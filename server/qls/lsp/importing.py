"""`qls/import`: another tool's file as Q_LS. The text comes with the request, saved or not."""

from pathlib import Path

import attrs

from qls.api.importing import translated
from qls.api.reading import Refused
from qls.formats.interface import ImportRefused, ImportRequest, InputFile
from qls.formats.registry import IMPORTED_BY_DEFAULT, detect
from qls.lsp.registry import Refusal, Server
from qls.lsp.uris import path_of


@attrs.define
class ImportParams:
    uri: str
    text: str
    # As on the command line, by name and without the dashes.
    options: dict[str, str] = attrs.Factory(dict)


def register(server: Server) -> None:
    @server.request("qls/import", ImportParams)
    def on_import(params: ImportParams) -> dict[str, object]:
        """Gives `program`, or else a `refusal` and any `option` that would lift it."""
        path = path_of(params.uri)
        format_ = detect(path, params.text, IMPORTED_BY_DEFAULT)
        file = InputFile(path or Path("<circuit>"), params.text, format_)
        try:
            given = (one for one in format_.options if one.name in params.options)
            options = {
                one.name: one.parse(params.options[one.name]) if one.parse else True
                for one in given
            }
        except ValueError as error:
            raise Refusal(str(error)) from None
        try:
            result = translated(ImportRequest(file, server.file_resolver(path), options, None))
        except Refused as error:
            raise Refusal(error.message) from None
        except ImportRefused as error:
            return {"refusal": str(error), "option": error.option}
        return {"program": result.program}

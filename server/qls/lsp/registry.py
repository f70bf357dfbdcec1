"""What a feature sees of the server.

A feature is a module with a `register(server)` function, listed in `features.py`:

    def register(server: Server) -> None:
        @server.feature(types.TEXT_DOCUMENT_DEFINITION)
        def definition(
            analysis: Analysis, positions: Positions, params: types.DefinitionParams
        ) -> types.Location | None: ...

Handlers run on the worker. One may be stopped at a checkpoint and run again, so it should only
compute its result, which may hold lsprotocol types, dataclasses and plain JSON. It must not keep
the analysis. To refuse with a message for the user, raise `Refusal`.

A request that editors send unasked, or that may take long, sets `background=True`.
"""

import contextlib
import weakref
from collections.abc import Callable, Collection, Hashable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from qls.analysis.document import Analysis
from qls.arch.resolve import ArchResolver, GraphLoader
from qls.base.effort import carry_on
from qls.base.files import read_source
from qls.base.lines import LineIndex
from qls.lsp.connection import Request
from qls.lsp.fallbacks import fit
from qls.lsp.marks import Mark
from qls.lsp.positions import Positions
from qls.lsp.program import AnalysisFault, Program
from qls.lsp.session import Session
from qls.lsp.uris import file_key, uri_of
from qls.lsp.workspace_files import programs_under

Handler = TypeVar("Handler", bound=Callable[[Any, Positions, Any], object])
Programs = Iterator[tuple[Analysis, Positions]]
WorkspaceHandler = TypeVar("WorkspaceHandler", bound=Callable[[Programs, Any], object])


class Server:
    def __init__(self, session: Session) -> None:
        self.client = session.client
        self._session = session
        self._commands: dict[str, Callable[..., None]] = {}
        self.client.connection.on_request(types.WORKSPACE_EXECUTE_COMMAND, self._execute)

    def feature(
        self,
        method: str,
        options: object = None,
        *,
        params_type: type | None = None,
        uri: Callable[[Any], str] = lambda params: params.text_document.uri,
        languages: Collection[str] = ("qls",),
        background: bool = False,
        if_lost: str | None = None,
    ) -> Callable[[Handler], Handler]:
        """Answers a request with `handler(analysis, positions, params)`.

        The analysis is that of the version which was current when the request arrived. For a
        document that is not an open program in one of `languages`, the answer is null.
        `options` go into the server's capabilities. `uri` finds the document in the parameters.
        A method of our own gives `params_type`, an attrs class whose `snake_case` fields are
        read from `camelCase` keys.

        A `background` request makes way for all others at each `checkpoint`. If an edit overtakes
        it, it starts again on the new text, with its `position` or `range` moved along, so that
        its answer fits the text that the editor has. If the edit touched that position, the answer
        is null, or a refusal with the message `if_lost`. Only a request that the client will
        repeat is dropped, with the error `ContentModified`.
        """

        def decorate(handler: Handler) -> Handler:
            def on_request(request: Request, params: Any) -> None:
                program = self._program(uri(params))
                if program is None or program.document.language not in languages:
                    request.reply(None)
                else:
                    start(request, program, params)

            def start(request: Request, program: Program, params: Any) -> None:
                snapshot = program.document.snapshot()

                def compute() -> object:
                    analysis, positions = self._session.checker.analysis(program, snapshot)
                    return fit(self.client, method, handler(analysis, positions, params))

                on_edit = None
                if background:
                    mark = Mark(params)
                    program.document.marks.add(mark)
                    on_edit = partial(overtaken, request, program, mark)
                self._answer_on_worker(request, program.document, compute, on_edit)

            def overtaken(request: Request, program: Program, mark: Mark) -> None:
                if self._is_repeated(method):
                    code = types.LSPErrorCodes.ContentModified.value
                    request.fail(JsonRpcException("the document has changed", code))
                elif mark.is_lost and if_lost:
                    request.fail(Refusal(if_lost))
                elif mark.is_lost or self._program(program.document.uri) is not program:
                    request.reply(None)
                else:
                    start(request, program, mark.params)

            self._register(method, on_request, options, params_type)
            return handler

        return decorate

    def workspace_feature(
        self, method: str, options: object = None
    ) -> Callable[[WorkspaceHandler], WorkspaceHandler]:
        """Answers with `handler(programs, params)`, which may iterate over the open Q_LS."""

        def programs() -> Programs:
            for document in self._session.documents:
                program = self._session.checker.program(document)
                if program is not None and document.language == "qls":
                    with contextlib.suppress(AnalysisFault):
                        analysis, positions = self._session.checker.analysis(
                            program, document.snapshot()
                        )
                        assert isinstance(analysis, Analysis)
                        yield analysis, positions

        def decorate(handler: WorkspaceHandler) -> WorkspaceHandler:
            def on_request(request: Request, params: Any) -> None:
                self._answer_on_worker(
                    request, method, lambda: fit(self.client, method, handler(programs(), params))
                )

            self._register(method, on_request, options, None)
            return handler

        return decorate

    def request(self, method: str, params_type: type) -> Callable[[Callable[[Any], object]], None]:
        """Answers a method of our own, which is about no open document, with `handler(params)`."""

        def decorate(handler: Callable[[Any], object]) -> None:
            def on_request(request: Request, params: Any) -> None:
                self._answer_on_worker(request, params_type, partial(handler, params))

            self._register(method, on_request, None, params_type)

        return decorate

    def command(self, name: str, run: Callable[..., None]) -> None:
        """Offers a command for `workspace/executeCommand`. `run` must be quick."""
        self._commands[name] = run
        options = types.ExecuteCommandOptions(list(self._commands))
        self._session.feature_options[types.WORKSPACE_EXECUTE_COMMAND] = options

    def checkpoint(self, fraction: float = 0.0) -> None:
        """Lets a long handler be stopped. It fits the `progress` parameter of `analyze`."""
        self._session.worker.checkpoint()

    def resolver(self, uri: str) -> ArchResolver:
        """Finds graphs as the program's own check does, for a handler that tries out an edit."""
        program = self._program(uri)
        if program is None:
            raise Refusal("the document has been closed")
        return self._session.checker.resolver(program)

    def file_resolver(self, path: Path | None) -> ArchResolver:
        """For a file that is no open program. An untrusted workspace confines it all the same."""
        return ArchResolver(path, loader=GraphLoader().within(self._session.settings.reach(path)))

    def positions_in(self, path: Path) -> Positions:
        """Positions in another file, such as a graph: in the editor's copy, if there is one.

        Raises `UnreadableError` if there is none and the file cannot be read.
        """
        document = self._session.documents.at_file(file_key(path))
        if document is None:
            lines = LineIndex(read_source(path).text)
            return Positions(uri_of(path), None, lines, self.client.encoding)
        snapshot = document.snapshot()
        lines = LineIndex(snapshot.source)
        return Positions(document.uri, snapshot.version, lines, self.client.encoding)

    def open_programs(self, language: str) -> list[Path]:
        documents = self._session.documents
        return [one.path for one in documents if one.path and one.language == language]

    def saved_programs(self, languages: Collection[str]) -> Iterator[Path]:
        """The programs on disk in the workspace's folders."""
        settings = self._session.settings
        for path in programs_under(settings.folders(), languages, settings.is_trusted):
            self.checkpoint()
            if path is not None:
                yield path

    def version(self, uri: str) -> int | None:
        """None if the document is not open."""
        document = self._session.documents.get(uri)
        return document.snapshot().version if document else None

    def on_graph_change(self, listener: Callable[[], None]) -> None:
        """For asking the client to refresh what depends on the graph. It must be quick."""
        self._session.checker.on_graph_change.append(listener)

    def refresh_on_graph_change(self, method: str, capability: str) -> None:
        """Sends a `workspace/.../refresh`, if `workspace.<capability>` says that it is known."""

        def refresh() -> None:
            if self.client.capability(f"workspace.{capability}.refresh_support"):
                self.client.connection.ask(method, None)

        self.on_graph_change(refresh)

    def _execute(self, request: Request, params: types.ExecuteCommandParams) -> None:
        if params.command not in self._commands:
            raise Refusal(f"there is no command {params.command!r}")
        self._commands[params.command](*params.arguments or ())
        request.reply(None)

    def _is_repeated(self, method: str) -> bool:
        """Whether the client asks again after `ContentModified`, as it must for our own methods."""
        listed = self.client.capability("general.stale_request_support.retry_on_content_modified")
        return method not in types.METHOD_TO_TYPES or method in (listed or ())

    def _program(self, uri: str) -> Program | None:
        document = self._session.documents.get(uri)
        return self._session.checker.program(document) if document else None

    def _register(
        self,
        method: str,
        on_request: Callable[[Request, Any], None],
        options: object,
        params_type: type | None,
    ) -> None:
        self.client.connection.on_request(method, on_request, params_type)
        if options is not None:
            self._session.feature_options[method] = options

    def _answer_on_worker(
        self,
        request: Request,
        lane: Hashable,
        compute: Callable[[], object],
        on_edit: Callable[[], None] | None = None,
    ) -> None:
        def run() -> None:
            try:
                request.reply(compute(), self.checkpoint)
            except Exception as error:
                request.fail(error)

        job = self._session.worker.submit(lane, run, on_edit)
        # The job holds the request, and a cycle would keep the old text until a full collection.
        cancel = weakref.WeakMethod(job.cancel)
        request.on_cancel = lambda: (cancel() or carry_on)()


class Refusal(JsonRpcException):
    """The request is understood but cannot be done. Editors show the message."""

    CODE = types.LSPErrorCodes.RequestFailed.value

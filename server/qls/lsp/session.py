"""The life of a session: its opening and closing handshakes, and the editor's notifications."""

from typing import Any

from lsprotocol import types
from pygls import exceptions
from pygls.capabilities import ServerCapabilitiesBuilder

from qls.lsp.checker import Checker
from qls.lsp.client import Client
from qls.lsp.connection import Connection, Request
from qls.lsp.documents import Documents
from qls.lsp.explanations import ExplanationParams, send_page
from qls.lsp.garbage import Collector
from qls.lsp.languages import WATCHED_PATTERNS
from qls.lsp.parent import is_running
from qls.lsp.settings import Settings
from qls.lsp.worker import Worker
from qls.lsp.workspace_checker import WorkspaceChecker
from qls.version import VERSION

POLL_SECONDS = 0.5


class Session:
    def __init__(self, connection: Connection) -> None:
        self.client = Client(connection)
        self.documents = Documents()
        self.collector = Collector()
        self.worker = Worker(self.collector)
        self.settings = Settings(self.client, self._settings_changed)
        self.checker = Checker(self.client, self.documents, self.worker, self.settings)
        self.workspace = WorkspaceChecker(self.client, self.documents, self.worker, self.settings)
        # What each feature adds to the server's capabilities, by method.
        self.feature_options: dict[str, Any] = {}
        self._connection = connection
        self._initialized = self._shut_down = False
        self._editor_pid: int | None = None

        connection.admit = self._admit
        connection.on_request(types.INITIALIZE, self._initialize)
        connection.on_request(types.SHUTDOWN, self._shutdown)
        connection.on_request("qls/explanation", send_page, ExplanationParams)
        notifications: dict[str, Any] = {
            types.INITIALIZED: self._connected,
            types.EXIT: lambda _: connection.closed.set(),
            types.TEXT_DOCUMENT_DID_OPEN: self._open,
            types.TEXT_DOCUMENT_DID_CHANGE: self._change,
            types.TEXT_DOCUMENT_DID_CLOSE: lambda params: self._close(params.text_document.uri),
            types.WORKSPACE_DID_CHANGE_WATCHED_FILES: self.files_changed,
            types.WORKSPACE_DID_CHANGE_CONFIGURATION: self.settings.changed,
            types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: self.settings.folders_changed,
        }
        for method, handler in notifications.items():
            connection.on_notification(method, handler)

    @property
    def exit_status(self) -> int:
        return 0 if self._shut_down else 1

    def has_editor(self) -> bool:
        return self._editor_pid is None or is_running(self._editor_pid)

    def poll(self) -> None:
        """Some clients have no file watchers, and the others watch only their workspace."""
        self.checker.poll_disk()
        if not self._shut_down:
            self.workspace.poll()

    def files_changed(self, _: object = None) -> None:
        self.checker.poll_disk()
        self.workspace.refresh()

    def _settings_changed(self) -> None:
        self.checker.settings_changed()
        self.workspace.refresh()

    def _admit(self, method: str) -> None:
        if method == types.EXIT:
            return
        if self._shut_down:
            raise exceptions.JsonRpcInvalidRequest("the server has been shut down")
        if self._initialized and method == types.INITIALIZE:
            raise exceptions.JsonRpcInvalidRequest("the server is already initialized")
        if not self._initialized and method != types.INITIALIZE:
            raise exceptions.JsonRpcServerNotInitialized("the server is not initialized")

    def _initialize(self, request: Request, params: types.InitializeParams) -> None:
        encoding = ServerCapabilitiesBuilder.choose_position_encoding(params.capabilities)
        self.client.capabilities = params.capabilities
        self.client.encoding = types.PositionEncodingKind(encoding).value
        self.settings.initialize(params)
        # From inside a container the editor's process cannot be seen at all.
        if params.process_id and params.process_id > 0 and is_running(params.process_id):
            self._editor_pid = params.process_id
        capabilities = ServerCapabilitiesBuilder(
            params.capabilities,
            self._connection.methods,
            self.feature_options,
            commands=[],
            text_document_sync_kind=types.TextDocumentSyncKind.Incremental,
            position_encoding=encoding,
        ).build()  # type: ignore[no-untyped-call]
        if not self.client.capability("text_document.code_action.code_action_literal_support"):
            # Such a client may know no options for code actions, and gets its fixes as commands.
            capabilities.code_action_provider = True
        capabilities.execute_command_provider = (
            self.feature_options.get(types.WORKSPACE_EXECUTE_COMMAND)
            if capabilities.code_action_provider is True
            else None
        )
        self._initialized = True
        request.reply(types.InitializeResult(capabilities, types.ServerInfo("qls", VERSION)))

    def _connected(self, _: object) -> None:
        self.settings.pull()
        self.workspace.refresh()
        if self.client.capability("workspace.did_change_watched_files.dynamic_registration"):
            watchers = [{"globPattern": f"**/{pattern}"} for pattern in WATCHED_PATTERNS]
            method = types.WORKSPACE_DID_CHANGE_WATCHED_FILES
            registration = types.Registration("files", method, {"watchers": watchers})
            params = types.RegistrationParams([registration])
            self._connection.ask(types.CLIENT_REGISTER_CAPABILITY, params)

    def _shutdown(self, request: Request, _: object) -> None:
        self._shut_down = True
        request.reply(None)

    def _open(self, params: types.DidOpenTextDocumentParams) -> None:
        with self.documents.lock:
            self._close(params.text_document.uri)
            document = self.documents.open(params.text_document, self.client.encoding)
            self.checker.opened(document)
            self.workspace.opened(document)

    def _change(self, params: types.DidChangeTextDocumentParams) -> None:
        with self.documents.lock:
            if document := self.documents.get(params.text_document.uri):
                document.change(params)
                self.checker.changed(document)
                self.workspace.changed(document)

    def _close(self, uri: str) -> None:
        with self.documents.lock:
            if document := self.documents.close(uri):
                self.collector.released()
                self.checker.closed(document)
                self.workspace.closed(document)

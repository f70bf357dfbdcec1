"""The editor's `qls.arch` setting, which each workspace folder may set for itself."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from lsprotocol import types

from qls.arch.resolve import grid_size
from qls.lsp.client import Client
from qls.lsp.uris import path_of


class Settings:
    def __init__(self, client: Client, on_change: Callable[[], None]) -> None:
        self._client = client
        self._on_change = on_change
        self._folders: list[str] = []
        # By folder URI. None stands for files outside all folders.
        self._arch: dict[str | None, str] = {}

    def arch(self, program: Path | None) -> str | None:
        """A grid size or an absolute path. A relative one starts at the workspace folder."""
        folders = [(path, uri) for uri in self._folders if (path := path_of(uri))]
        around = [each for each in folders if program and program.is_relative_to(each[0])]
        base, uri = max(around, default=(None, None))
        value = self._arch.get(uri, self._arch.get(None))
        if not value or grid_size(value):
            return value or None
        base = base or (folders[0][0] if folders else program.parent if program else Path())
        return os.path.abspath(base / os.path.expanduser(value))

    def folders(self) -> list[Path]:
        return [path for uri in self._folders if (path := path_of(uri))]

    def initialize(self, params: types.InitializeParams) -> None:
        self._folders = [folder.uri for folder in params.workspace_folders or ()]
        if not self._folders and params.root_uri:
            self._folders = [params.root_uri]
        self._arch = {None: _arch_in(params.initialization_options) or ""}

    def folders_changed(self, params: types.DidChangeWorkspaceFoldersParams) -> None:
        removed = {folder.uri for folder in params.event.removed}
        kept = [uri for uri in self._folders if uri not in removed]
        self._folders = kept + [folder.uri for folder in params.event.added]
        self._on_change()
        self.pull()

    def changed(self, params: types.DidChangeConfigurationParams) -> None:
        sent = params.settings.get("qls") if isinstance(params.settings, dict) else None
        if (arch := _arch_in(sent)) is not None:
            self._store({None: arch})
        self.pull()

    def pull(self) -> None:
        if not self._client.capability("workspace.configuration"):
            return
        scopes = [None, *self._folders]

        def store(sections: Any) -> None:
            answers = zip(scopes, map(_arch_in, sections or ()), strict=False)
            given = {scope: arch for scope, arch in answers if arch is not None}
            self._store({None: self._arch[None], **given})

        items = [types.ConfigurationItem(scope, "qls") for scope in scopes]
        params = types.ConfigurationParams(items)
        self._client.connection.ask(types.WORKSPACE_CONFIGURATION, params, store)

    def _store(self, arch: dict[str | None, str]) -> None:
        self._arch = arch
        self._on_change()


def _arch_in(section: object) -> str | None:
    arch = section.get("arch") if isinstance(section, dict) else None
    return arch.strip() if isinstance(arch, str) else None

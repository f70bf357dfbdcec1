"""The workspace's folders, and the editor's settings.

These are read from the initialization options, and from the `qls` section of the configuration:

- `arch`: the graph for programs that name none. Each workspace folder may set its own.
- `checkWorkspace`: false turns off the diagnostics of programs that are not open.

These are read from the initialization options alone, which a workspace cannot write:

- `trusted`: false keeps every graph's path inside the workspace. The client restarts the server
  when trust is granted. Most editors have no such notion, so the default is true.
- `explanationUri`: the link of an error's code, with `{code}` where the code goes. Without it the
  server links to pages that it writes into the user's cache folder.

The client need not set up file watchers: the server registers those that it wants.
"""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from lsprotocol import types

from qls.arch.resolve import grid_size
from qls.lsp.client import Client
from qls.lsp.uris import path_of, uri_of


class Settings:
    def __init__(self, client: Client, on_change: Callable[[], None]) -> None:
        self._client = client
        self._on_change = on_change
        self.is_trusted = True
        self.checks_workspace = True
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

    def reach(self, file: Path | None) -> list[Path] | None:
        """The folders that paths in this file may lead to, or None for anywhere.

        A file that was opened from outside the workspace has its own folder too.
        """
        if self.is_trusted:
            return None
        folders = self.folders()
        is_loose = file is not None and not any(map(file.is_relative_to, folders))
        return [*folders, file.parent] if file and is_loose else folders

    def initialize(self, params: types.InitializeParams) -> None:
        options = params.initialization_options
        if isinstance(options, dict):
            self.is_trusted = options.get("trusted", True) is True
            if isinstance(template := options.get("explanationUri"), str):
                self._client.explanation_uri = template
        self._read_switches(options)
        self._folders = [folder.uri for folder in params.workspace_folders or ()]
        if not self._folders and params.root_uri:
            self._folders = [params.root_uri]
        if not self._folders and params.root_path:
            self._folders = [uri_of(Path(params.root_path))]
        self._arch = {None: _arch_in(params.initialization_options) or ""}

    def folders_changed(self, params: types.DidChangeWorkspaceFoldersParams) -> None:
        removed = {folder.uri for folder in params.event.removed}
        kept = [uri for uri in self._folders if uri not in removed]
        self._folders = kept + [folder.uri for folder in params.event.added]
        self._on_change()
        self.pull()

    def changed(self, params: types.DidChangeConfigurationParams) -> None:
        sent = params.settings.get("qls") if isinstance(params.settings, dict) else None
        self._read_switches(sent)
        arch = _arch_in(sent)
        self._store(self._arch if arch is None else {None: arch})
        self.pull()

    def pull(self) -> None:
        if not self._client.capability("workspace.configuration"):
            return
        scopes = [None, *self._folders]

        def store(sections: Any) -> None:
            self._read_switches(sections[0] if sections else None)
            answers = zip(scopes, map(_arch_in, sections or ()), strict=False)
            given = {scope: arch for scope, arch in answers if arch is not None}
            self._store({None: self._arch[None], **given})

        items = [types.ConfigurationItem(scope, "qls") for scope in scopes]
        params = types.ConfigurationParams(items)
        self._client.connection.ask(types.WORKSPACE_CONFIGURATION, params, store)

    def _read_switches(self, section: object) -> None:
        if isinstance(section, dict) and isinstance(section.get("checkWorkspace"), bool):
            self.checks_workspace = section["checkWorkspace"]

    def _store(self, arch: dict[str | None, str]) -> None:
        self._arch = arch
        self._on_change()


def _arch_in(section: object) -> str | None:
    arch = section.get("arch") if isinstance(section, dict) else None
    return arch.strip() if isinstance(arch, str) else None

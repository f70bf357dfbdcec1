"""What is known about the editor."""

from dataclasses import dataclass, field
from typing import Any

from lsprotocol import types

from qls.lsp.connection import Connection


@dataclass
class Client:
    connection: Connection
    capabilities: types.ClientCapabilities = field(default_factory=types.ClientCapabilities)
    encoding: str = "utf-16"
    # Where the client keeps the explanations of errors, with `{code}` for the code.
    explanation_uri: str | None = None

    def capability(self, name: str) -> Any:
        """A capability by its dotted name, such as `window.work_done_progress`, or None."""
        value: Any = self.capabilities
        for part in name.split("."):
            value = None if value is None else getattr(value, part)
        return value

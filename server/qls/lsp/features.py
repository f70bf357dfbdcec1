"""The features of the server. `registry.py` says how to write one."""

from qls.lsp import (
    call_hierarchy,
    code_actions,
    completion,
    formatting,
    hover,
    importing,
    inlay_hints,
    lattice,
    navigation,
    regions,
    rename,
    semantic_tokens,
    symbols,
)
from qls.lsp.connection import Connection
from qls.lsp.registry import Server
from qls.lsp.session import Session

FEATURES = [
    call_hierarchy.register,
    code_actions.register,
    completion.register,
    formatting.register,
    hover.register,
    importing.register,
    inlay_hints.register,
    lattice.register,
    navigation.register,
    regions.register,
    rename.register,
    semantic_tokens.register,
    symbols.register,
]


def new_session(connection: Connection) -> Session:
    """A session with every feature."""
    session = Session(connection)
    server = Server(session)
    for register in FEATURES:
        register(server)
    session.collector.take_over()
    return session

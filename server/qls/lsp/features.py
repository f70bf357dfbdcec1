"""The features of the server. `registry.py` says how to write one."""

from qls.lsp import (
    call_hierarchy,
    code_actions,
    completion,
    formatting,
    hover,
    inlay_hints,
    lattice,
    navigation,
    regions,
    rename,
    semantic_tokens,
    symbols,
)

FEATURES = [
    call_hierarchy.register,
    code_actions.register,
    completion.register,
    formatting.register,
    hover.register,
    inlay_hints.register,
    lattice.register,
    navigation.register,
    regions.register,
    rename.register,
    semantic_tokens.register,
    symbols.register,
]

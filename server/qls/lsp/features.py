"""The features of the server. `registry.py` says how to write one."""

from qls.lsp import code_actions, formatting, hover, lattice

FEATURES = [
    code_actions.register,
    formatting.register,
    hover.register,
    lattice.register,
]

"""The features of the server. `registry.py` says how to write one."""

from qls.lsp import hover

FEATURES = [
    hover.register,
]

"""The language server: protocol, positions and scheduling."""

"""The `qls` command."""

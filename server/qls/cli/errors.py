"""How a command ends."""

EXIT_UNCHECKED = 2
EXIT_STATUS = {"safe": 0, "unsafe": 1, "error": 1, "unchecked": EXIT_UNCHECKED}


class CommandError(Exception):
    """The command cannot go on. `main` prints the message and exits with 2."""

"""What importers raise."""


class ImportRefused(Exception):
    """A file cannot be turned into Q_LS. The message names the cause and the place."""

"""How much work a feature may do, since editors ask about the whole file after every edit."""

from collections.abc import Callable

# Called often during long work. It may raise, to abandon the work.
Checkpoint = Callable[[], None]

# The most text that one request studies token by token: about 4,000 lines.
MOST_CHARACTERS = 100_000


def carry_on() -> None:
    """The checkpoint of work that is never abandoned."""

"""The sizes past which qls refuses, with `limit` and the verdict `unchecked`."""

MAX_FILE_BYTES = 512 * 2**20
MAX_GRAPH_FILE_BYTES = 128 * 2**20
MAX_LOCATIONS = 2048 * 2048
# Deeper than this overflows the C stack of Python 3.12, and a stack of 1 MB.
MAX_NESTING = 500
MAX_SYNTAX_ERRORS = 1000
# The steps that one call in the main expression may unfold to: this many, and more for each step
# that its functions spell out. A command is a step, and so is each location that it lists.
CALL_BUDGET = 10_000_000
CALL_BUDGET_PER_COMMAND = 20
# The locations that each method may look at to share out one `par` block: this many, and more for
# each that it took to route the block's merges once.
SHARING_BUDGET = 400_000
SHARING_BUDGET_PER_STEP = 100


class LimitError(Exception):
    """A stated limit was passed. `offset` is the place in the program, where there is one."""

    def __init__(self, message: str, offset: int = 0) -> None:
        super().__init__(message)
        self.message = message
        self.offset = offset

"""When to collect garbage: between keystrokes, never during one."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

IDLE_SECONDS = 2.0
# Growth, in allocated blocks, that is not worth a full collection.
SLACK_BLOCKS = 50_000
# Fewer new objects than this can wait. Even counting the heap takes time in step with its size.
MIN_YOUNG_OBJECTS = 5000
# More new objects than this are a new tree, and visiting them would find little.
MAX_YOUNG_OBJECTS = 20_000


class Collector:
    """Takes over from Python's collector, which would walk a million-node tree in mid-edit.

    Trees have cycles, so replaced statements and closed files are freed only by a full
    collection. One falls due when the heap has grown by a quarter, and runs at the next pause.
    If no pause comes, it runs once the heap has doubled since it fell due.
    """

    def __init__(self) -> None:
        self._live = 0
        # Objects that have outlived a collection, as far as is known.
        self._old_objects = 0
        self._due_at: int | None = None

    def take_over(self) -> None:
        gc.disable()
        self._count_objects()
        self._live = self._heap_size()

    @contextmanager
    def keeping(self) -> Iterator[None]:
        """What the block builds, if it gets to its end, is no garbage and no cause to collect."""
        before = self._heap_size()
        yield
        self._live += max(0, self._heap_size() - before)

    def released(self) -> None:
        """Something large may have become garbage."""
        if self._due_at is None:
            self._due_at = self._heap_size()

    def idle_delay(self) -> float | None:
        """How long the worker should wait for a job before it calls `when_idle`."""
        return None if self._due_at is None else IDLE_SECONDS

    def after_job(self) -> None:
        young = gc.get_count()[0]
        if young < MIN_YOUNG_OBJECTS:
            return
        if young > MAX_YOUNG_OBJECTS:
            gc.freeze()
        self._old_objects += young - gc.collect(0)
        blocks = self._heap_size()
        if self._due_at is None:
            if blocks > self._live * 5 // 4 + SLACK_BLOCKS:
                self._due_at = blocks
        elif blocks > 2 * self._due_at:
            self.when_idle()

    def when_idle(self) -> None:
        gc.unfreeze()
        gc.collect()
        self._count_objects()
        self._live = self._heap_size()
        self._due_at = None

    def _heap_size(self) -> int:
        """Pyodide does not count its blocks, so there the collector's objects stand in for them."""
        return sys.getallocatedblocks() or self._old_objects + gc.get_count()[0]

    def _count_objects(self) -> None:
        if not sys.getallocatedblocks():
            self._old_objects = len(gc.get_objects())

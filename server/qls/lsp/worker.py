"""The order in which analyses run: on a thread of their own, or step by step if there is none."""

import errno
import logging
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NoReturn

from qls.lsp.garbage import Collector

log = logging.getLogger(__name__)

# Typing recurses once for each level of nesting. Windows refuses 256 MB and more.
STACK_BYTES = 255 * 2**20
# How long a job runs, at least, before it makes way for another document's.
TURN_SECONDS = 0.05
# Idle jobs wait for a pause this long, so that they do not start afresh between all keystrokes.
PAUSE_SECONDS = 0.5
_IDLE_LANE = object()


class Worker:
    """Runs the jobs of one lane, which is a document, in order, and lanes by turns.

    A long job calls `checkpoint` often. That unwinds it if it was cancelled, or if its turn is
    over and another lane is waiting. In the second case it is run again later, and finds what the
    analyzer had finished. The job that has had the least time goes first.

    A background job also makes way for the other jobs of its own lane. An idle job makes way
    for every other job at once, and starts only after a pause in them.
    """

    def __init__(self, collector: Collector) -> None:
        self.collector = collector
        # With no threads, this runs at each checkpoint. It takes in the waiting messages, or says
        # that it cannot before the job ends its turn.
        self.host_needs_turn: Callable[[], bool] = lambda: False
        # The last step stopped at a file that the editor has yet to send.
        self.awaits_file = False
        self._can_wait = False
        self._lanes: dict[Hashable, list[Job]] = {}
        self._changed = threading.Condition()
        self._running: Job | None = None
        self._started = 0.0
        self._idle_from = 0.0
        self._last_ended = 0.0

    def start(self) -> None:
        usual = threading.stack_size(STACK_BYTES)
        threading.Thread(target=self._work, name="worker", daemon=True).start()
        threading.stack_size(usual)

    def submit(
        self, lane: Hashable, run: Callable[[], None], on_drop: Callable[[], None] | None = None
    ) -> "Job":
        """With `on_drop`, it is a background job."""
        job = Job(lane, run, on_drop)
        with self._changed:
            jobs = [*self._lanes.get(lane, ()), job]
            wanted = filter(lambda each: not each.cancelled or each is self._running, jobs)
            self._lanes[lane] = sorted(wanted, key=lambda each: each.on_drop is not None)
            self._changed.notify()
        return job

    def submit_idle(self, run: Callable[[], None]) -> None:
        self.submit(_IDLE_LANE, run)

    def drop_background_jobs(self, lane: Hashable) -> None:
        with self._changed:
            for job in self._lanes.get(lane, ()):
                if job.on_drop is not None and not job.cancelled:
                    job.cancel()
                    job.on_drop()

    def stop_if_cancelled(self) -> None:
        if self._running is not None and self._running.cancelled:
            raise _Interrupted

    def checkpoint(self) -> None:
        host_needs_turn = self.host_needs_turn()
        self.stop_if_cancelled()
        job = self._running
        assert job is not None
        if self._lanes[job.lane][0] is not job:
            raise _Interrupted
        rivals = len(self._lanes) - 1
        if job.lane is _IDLE_LANE and rivals:
            raise _Interrupted
        rivals += host_needs_turn - (_IDLE_LANE in self._lanes)
        turn = time.monotonic() - self._started
        # Turns double in length, so a job ends even if it must start afresh each time.
        if rivals > 0 and turn > max(TURN_SECONDS, job.seconds):
            raise _Interrupted

    def miss_file(self) -> NoReturn:
        """Unwinds a job that needs a file which is still on its way, to run it again later."""
        if not self._can_wait:
            raise OSError(errno.EAGAIN, "the editor has not sent it yet")
        self.awaits_file = True
        raise _Interrupted

    @contextmanager
    def without_waiting(self) -> Iterator[None]:
        """For work that cannot start again. To it, a file that is on its way is unreadable."""
        could_wait, self._can_wait = self._can_wait, False
        try:
            yield
        finally:
            self._can_wait = could_wait

    def delay(self) -> float | None:
        """The seconds until `step` has something to do, or None if that takes a new job."""
        with self._changed:
            if self._lanes.keys() - {_IDLE_LANE}:
                return 0.0
            if self._lanes:
                due = self._idle_from
            elif (pause := self.collector.idle_delay()) is not None:
                due = self._last_ended + pause
            else:
                return None
        return max(0.0, due - time.monotonic())

    def step(self) -> None:
        """Gives one job a turn, or collects garbage if there is no job."""
        self.awaits_file = False
        if self._lanes:
            self._run_next()
            self.collector.after_job()
        else:
            self.collector.when_idle()
        self._last_ended = time.monotonic()

    def _work(self) -> None:
        while True:
            with self._changed:
                while (delay := self.delay()) != 0:
                    self._changed.wait(delay)
            self.step()

    def _run_next(self) -> None:
        with self._changed:
            heads = (jobs[0] for jobs in self._lanes.values())
            job = self._running = min(
                heads, key=lambda head: (head.lane is _IDLE_LANE, head.seconds)
            )
        self._started = time.monotonic()
        finished = self._can_wait = True
        try:
            if not job.cancelled:
                job.run()
        except _Interrupted:
            job.seconds += time.monotonic() - self._started
            finished = job.cancelled
        except Exception:
            log.exception("a job failed")
        with self._changed:
            self._running, self._can_wait = None, False
            if job.lane is not _IDLE_LANE:
                self._idle_from = time.monotonic() + PAUSE_SECONDS
            jobs = self._lanes.pop(job.lane)
            if finished:
                jobs.remove(job)
            if jobs:  # To the back, so that lanes of short jobs take turns too.
                self._lanes[job.lane] = jobs


@dataclass(eq=False)
class Job:
    lane: Hashable
    run: Callable[[], None]
    on_drop: Callable[[], None] | None
    cancelled: bool = False
    # The time taken by its earlier turns.
    seconds: float = 0.0

    def cancel(self) -> None:
        self.cancelled = True


class _Interrupted(BaseException):
    """Not an `Exception`, so that nothing mistakes it for a fault on its way up."""

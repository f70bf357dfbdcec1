"""The one thread that analyses, and the order in which it works."""

import logging
import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass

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
        self._lanes: dict[Hashable, list[Job]] = {}
        self._changed = threading.Condition()
        self._running: Job | None = None
        self._started = 0.0
        self._idle_from = 0.0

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
        self.stop_if_cancelled()
        job = self._running
        assert job is not None
        if self._lanes[job.lane][0] is not job:
            raise _Interrupted
        rivals = len(self._lanes) - 1
        if job.lane is _IDLE_LANE and rivals:
            raise _Interrupted
        rivals -= _IDLE_LANE in self._lanes
        turn = time.monotonic() - self._started
        # Turns double in length, so a job ends even if it must start afresh each time.
        if rivals > 0 and turn > max(TURN_SECONDS, job.seconds):
            raise _Interrupted

    def _work(self) -> None:
        while True:
            if self._run_next():
                self.collector.after_job()
            else:
                self.collector.when_idle()

    def _run_next(self) -> bool:
        with self._changed:
            if not self._changed.wait_for(lambda: self._lanes, self.collector.idle_delay()):
                return False
            pause = max(0.0, self._idle_from - time.monotonic())
            self._changed.wait_for(lambda: self._lanes.keys() - {_IDLE_LANE}, pause)
            heads = (jobs[0] for jobs in self._lanes.values())
            job = self._running = min(
                heads, key=lambda head: (head.lane is _IDLE_LANE, head.seconds)
            )
        self._started = time.monotonic()
        finished = True
        try:
            if not job.cancelled:
                job.run()
        except _Interrupted:
            job.seconds += time.monotonic() - self._started
            finished = job.cancelled
        except Exception:
            log.exception("a job failed")
        with self._changed:
            self._running = None
            if job.lane is not _IDLE_LANE:
                self._idle_from = time.monotonic() + PAUSE_SECONDS
            jobs = self._lanes.pop(job.lane)
            if finished:
                jobs.remove(job)
            if jobs:  # To the back, so that lanes of short jobs take turns too.
                self._lanes[job.lane] = jobs
        return True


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

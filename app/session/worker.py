"""A thread that runs jobs on an engine, the most urgent first. It starts with its first job.

Results are handed over on the session's own thread: the one that calls `deliver`.
"""

import threading
from collections import deque
from collections.abc import Callable, Generator, Hashable
from dataclasses import dataclass
from enum import IntEnum
from functools import partial
from queue import SimpleQueue
from typing import Any, TypeVar

from app.session.engine import Engine, NoAssistant
from app.session.log import log_exception
from lm.assist.results import Options

T = TypeVar("T")
#: Work that yields now and then, to let more urgent jobs go first.
Steps = Generator[None, None, T]


class Lane(IntEnum):
    """How soon a job is wanted. Lower lanes go first."""

    OPEN = 0
    SUGGEST = 1
    CURSOR = 2
    #: Suggestions for the keys that are likely to come next.
    AHEAD = 3
    COMMAND = 4
    VISIBLE = 5
    STATUS = 6
    REST = 7


@dataclass
class _Job:
    lane: Lane
    key: Hashable
    steps: Steps[Any]
    done: Callable[[Any], None]
    #: Whether `done` is called on the worker's thread, with no wait for `deliver`.
    direct: bool = False


class Worker:
    """Runs jobs one step at a time. Those in the same lane take turns.

    `engine` gives this thread's engine for some options, or for the session's own if it is given None.
    """

    def __init__(self, engine: Callable[[Options | None], Engine], name: str = "assistant") -> None:
        #: Called on the worker's thread when there is something to deliver.
        self.wake: Callable[[], None] = lambda: None
        self.engine = engine
        self._waiting: dict[Hashable, _Job] = {}
        self._running: _Job | None = None
        self._results: deque[Callable[[], object]] = deque()
        self._changed = threading.Condition()
        self._stopped = False
        self._thread = threading.Thread(target=self._run, name=name, daemon=True)
        self._last_allowed = -1

    def allow(self, lane: Lane) -> None:
        """Run the jobs in `lane` and before it. At first none runs, so that they do not slow the window's opening."""
        with self._changed:
            self._last_allowed = max(self._last_allowed, lane)
            self._changed.notify_all()

    def submit(self, lane: Lane, key: Hashable, steps: Steps[T], done: Callable[[T | None], None]) -> None:
        """Queue `steps` in place of any waiting job with the same key. `done` gets the result, or None on failure."""
        self._queue(_Job(lane, key, steps, done))

    def call(self, lane: Lane, steps: Steps[T]) -> T | None:
        """From any other thread: queue `steps` and wait for the result, which is None on failure."""
        answer: SimpleQueue[T | None] = SimpleQueue()
        self._queue(_Job(lane, answer, steps, answer.put, direct=True))
        return answer.get()

    def post(self, action: Callable[[], object]) -> None:
        """From any thread: have `action` called by the next `deliver`."""
        self._results.append(action)
        self.wake()

    def deliver(self) -> None:
        """Hand the finished jobs' results to their `done`, on the calling thread."""
        while self._results:
            self._results.popleft()()

    def catch_up(self, lane: Lane, timeout: float) -> None:
        """Wait a little for the jobs in `lane` and before it, so that a key acts on the text as it is now."""
        self.allow(lane)
        with self._changed:
            self._changed.wait_for(lambda: not self._has_work(lane), timeout)
        self.deliver()

    def idle(self) -> bool:
        with self._changed:
            return not self._has_work(Lane.REST) and not self._results

    def stop(self) -> None:
        with self._changed:
            self._stopped = True
            self._changed.notify_all()
        if self._thread.is_alive():
            self._thread.join(timeout=2)

    def _queue(self, job: _Job) -> None:
        with self._changed:
            self._waiting[job.key] = job
            if self._thread.ident is None:
                self._thread.start()
            self._changed.notify_all()

    def _has_work(self, lane: Lane) -> bool:
        return any(job and job.lane <= lane for job in (self._running, *self._waiting.values()))

    def _next(self) -> _Job | None:
        job = min(self._waiting.values(), key=lambda job: job.lane, default=None)
        return job if job and job.lane <= self._last_allowed else None

    def _run(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._stopped or self._next())
                if self._stopped or not (job := self._next()):
                    return
                self._running = self._waiting.pop(job.key)
            finished, result = _step(job)
            with self._changed:
                if not finished:
                    self._waiting.setdefault(job.key, job)
                elif job.direct:
                    job.done(result)
                else:
                    self._results.append(partial(job.done, result))
                self._running = None
                self._changed.notify_all()
            if finished and not job.direct:
                self.wake()


class Channel:
    """Submits one document's jobs to a worker. Once it is closed, its jobs stop and none of their results arrives."""

    def __init__(self, worker: Worker, options: Options | None = None) -> None:
        #: The options of the engine that its jobs get. None stands for the session's own.
        self.options = options
        self._worker = worker
        self._open = True
        self.catch_up = worker.catch_up

    def submit(self, lane: Lane, key: Hashable, work: Callable[[Engine], T], done: Callable[[T | None], None]) -> None:
        """Queue work that is short enough to be done in one step."""

        self.submit_steps(lane, key, lambda engine: one_step(partial(work, engine)), done)

    def submit_steps(
        self, lane: Lane, key: Hashable, work: Callable[[Engine], Steps[T]], done: Callable[[T | None], None]
    ) -> None:
        self._worker.submit(lane, key, self._job(work, self.options), lambda found: done(found) if self._open else None)

    def call(self, lane: Lane, work: Callable[[Engine], Steps[T]]) -> T | None:
        """From any thread but the worker's: wait for the result, which is None if the work failed."""
        return self._worker.call(lane, self._job(work, self.options))

    def close(self) -> None:
        self._open = False

    def _job(self, work: Callable[[Engine], Steps[T]], options: Options | None) -> Steps[T | None]:
        steps = work(self._worker.engine(options))
        while self._open:
            try:
                next(steps)
            except StopIteration as end:
                return end.value
            yield
        return None


def one_step(work: Callable[[], T]) -> Steps[T]:
    yield from ()
    return work()


def _step(job: _Job) -> tuple[bool, Any]:
    """Take one step of a job. Returns whether it is over, and its result."""
    try:
        next(job.steps)
    except StopIteration as end:
        return True, end.value
    except NoAssistant:  # The writer has been told why.
        return True, None
    except Exception as error:
        log_exception(error)
        return True, None
    return False, None

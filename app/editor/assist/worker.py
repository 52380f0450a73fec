"""A thread that holds an assistant, from its first job on. It never touches a Qt object."""

import threading
from collections import deque
from collections.abc import Callable, Generator, Hashable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, TypeVar

from app.editor.assist.engine import Engine, NoAssistant
from app.editor.log import log_exception

T = TypeVar("T")
#: Work that yields now and then, to let more urgent jobs go first.
Steps = Generator[None, None, T]


class Lane(IntEnum):
    """How soon a job is wanted. Lower lanes go first."""

    OPEN = 0
    CONFIGURE = 1
    SUGGEST = 2
    CURSOR = 3
    AHEAD = 4
    COMMAND = 5
    VISIBLE = 6
    STATUS = 7
    REST = 8


@dataclass
class _Job:
    lane: Lane
    key: Hashable
    steps: Steps[Any]
    done: Callable[[Any], None]


class Worker:
    """Runs functions of the engine, one at a time. Their results wait until the window's thread calls `deliver`."""

    def __init__(self, engine: Engine, name: str = "assistant") -> None:
        #: Called on the worker's thread when there is something to deliver.
        self.wake: Callable[[], None] = lambda: None
        self._engine = engine
        self._waiting: dict[Hashable, _Job] = {}
        self._running: _Job | None = None
        self._results: deque[tuple[_Job, Any]] = deque()
        self._changed = threading.Condition()
        self._stopped = False
        self._thread = threading.Thread(target=self._run, name=name, daemon=True)
        self._last_allowed = -1

    def allow(self, lane: Lane) -> None:
        """Run the jobs in `lane` and before it. At first none runs, so that they do not slow the window's opening."""
        with self._changed:
            self._last_allowed = max(self._last_allowed, lane)
            self._changed.notify_all()

    def submit(
        self, lane: Lane, key: Hashable, work: Callable[[Engine], Steps[T]], done: Callable[[Any], None]
    ) -> None:
        """Queue `work` in place of any waiting job with the same key. `done` gets its result, or None if it failed."""
        with self._changed:
            self._waiting[key] = _Job(lane, key, work(self._engine), done)
            if self._thread.ident is None:
                self._thread.start()
            self._changed.notify_all()

    def deliver(self) -> None:
        """Hand the finished jobs' results to their `done`, on the calling thread."""
        while self._results:
            job, result = self._results.popleft()
            job.done(result)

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
                if finished:
                    self._results.append((job, result))
                else:
                    self._waiting.setdefault(job.key, job)
                self._running = None
                self._changed.notify_all()
            if finished:
                self.wake()


class Channel:
    """One window's line to the worker. Once it is closed, its jobs stop and none of their results arrives."""

    def __init__(self, worker: Worker) -> None:
        self._worker = worker
        self._open = True
        self.catch_up = worker.catch_up

    def submit(self, lane: Lane, key: Hashable, work: Callable[[Engine], T], done: Callable[[T | None], None]) -> None:
        """Queue work that is short enough to be done in one step."""

        def one_step(engine: Engine) -> Steps[T]:
            yield from ()
            return work(engine)

        self.submit_steps(lane, key, one_step, done)

    def submit_steps(
        self, lane: Lane, key: Hashable, work: Callable[[Engine], Steps[T]], done: Callable[[T | None], None]
    ) -> None:
        def while_open(engine: Engine) -> Steps[T | None]:
            steps = work(engine)
            while self._open:
                try:
                    next(steps)
                except StopIteration as end:
                    return end.value
                yield
            return None

        self._worker.submit(lane, key, while_open, lambda result: done(result) if self._open else None)

    def close(self) -> None:
        self._open = False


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

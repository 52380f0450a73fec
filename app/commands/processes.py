"""Checks batches of paragraphs on every core: in this process, and in others that run this module.

The others are plain subprocesses on every system, with pickles on their pipes. They end when their input closes, so
none outlives the command. A batch that one of them fails on is checked here, where the error can be reported.
"""

import argparse
import os
import pickle
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from threading import Condition, Thread
from typing import TYPE_CHECKING

from lm.assist.results import Options

if TYPE_CHECKING:
    from subprocess import Popen

    from lm.assist.assistant import Assistant
    from lm.assist.checked import CheckedParagraph

#: Another process repays its start only if there are so many characters for it.
CHARACTERS_PER_PROCESS = 200_000
_BATCHES_AHEAD_PER_PROCESS = 4
#: How long this process may keep a finished process waiting for its next batch, in seconds.
_SWITCH_INTERVAL = 0.0005


@dataclass(eq=False)
class Batch:
    options: Options
    texts: list[str] = field(default_factory=list)
    checked: "list[CheckedParagraph] | None" = None

    def check(self, assistant: "Assistant") -> "list[CheckedParagraph]":
        return assistant.with_options(self.options).check_apart(self.texts)


class Processes:
    def __init__(self, args: argparse.Namespace) -> None:
        # The neural model uses every core by itself, and a model that comes down a pipe can be read only once.
        alone = args.neural or (args.model is not None and not os.path.isfile(args.model))
        self._model, self._most = args.model, 0 if alone else cores() - 1
        self._running: list[tuple[Popen[bytes], Thread]] = []
        self._waiting: deque[Batch] = deque()
        self._changed, self._closed = Condition(), False
        self._usual_interval = sys.getswitchinterval()

    def expect(self, characters: int) -> None:
        """Start as many processes as this much text is worth."""
        while len(self._running) < min(self._most, characters // CHARACTERS_PER_PROCESS):
            from subprocess import DEVNULL, PIPE, Popen

            command = [sys.executable, "-P", "-m", __name__, *filter(None, [self._model])]
            variables = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
            try:
                process = Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, env=variables)
            except OSError:
                self._most = 0
                return
            sys.setswitchinterval(_SWITCH_INTERVAL)
            thread = Thread(target=self._feed, args=(process,), daemon=True)
            self._running.append((process, thread))
            thread.start()

    def check(self, assistant: "Assistant", batches: Iterable[Batch]) -> "Iterator[list[CheckedParagraph]]":
        """The result of each batch, in order."""
        unanswered: deque[Batch] = deque()
        characters = 0
        for batch in batches:
            characters += sum(map(len, batch.texts))
            self.expect(characters)
            unanswered.append(batch)
            with self._changed:
                self._waiting.append(batch)
                self._changed.notify_all()
            if len(unanswered) > _BATCHES_AHEAD_PER_PROCESS * len(self._running):
                yield self._result(assistant, unanswered.popleft())
        while unanswered:
            yield self._result(assistant, unanswered.popleft())

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify_all()
        for process, thread in self._running:
            process.kill()
            thread.join()
        sys.setswitchinterval(self._usual_interval)

    def _result(self, assistant: "Assistant", batch: Batch) -> "list[CheckedParagraph]":
        """Check waiting batches here until this one has been checked somewhere."""
        while True:
            with self._changed:
                self._changed.wait_for(lambda: batch.checked is not None or self._waiting)
                if batch.checked is not None:
                    return batch.checked
                own = self._waiting.popleft()
            own.checked = own.check(assistant)

    def _feed(self, process: "Popen[bytes]") -> None:
        assert process.stdin and process.stdout
        batch = None
        with suppress(OSError, EOFError, pickle.UnpicklingError), process:
            pickle.load(process.stdout)  # It is ready.
            while batch := self._next_batch():
                pickle.dump((batch.options, batch.texts), process.stdin)
                process.stdin.flush()
                batch.checked = pickle.load(process.stdout)
        with self._changed:
            if batch:
                self._waiting.appendleft(batch)
            self._changed.notify_all()

    def _next_batch(self) -> Batch | None:
        with self._changed:
            self._changed.notify_all()
            self._changed.wait_for(lambda: self._closed or self._waiting)
            return None if self._closed else self._waiting.popleft()


def cores() -> int:
    """How many this process may use."""
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _serve(model: str | None = None) -> None:
    from app.commands import assistance

    assistant = assistance.assistant(argparse.Namespace(model=model, neural=False), Options())
    answer: object = "ready"
    while True:
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()
        answer = Batch(*pickle.load(sys.stdin.buffer)).check(assistant)


if __name__ == "__main__":
    with suppress(EOFError):
        _serve(*sys.argv[1:])

"""The line on a terminal that shows how far a command is.

`main` runs every command inside `shown`, so one that takes long shows at least that it is alive. A command calls
`report` to say what it is doing and how much is done. Unless standard error is a terminal, nothing is ever written.
"""

import os
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, TextIO, TypeVar

from app.commands.terminal import is_terminal, one_line

Item = TypeVar("Item")

#: Quicker commands show nothing.
DELAY_SECONDS = 1.0
_REDRAW_SECONDS = 0.2
_BAR = 20

_line: "_Line | None" = None


def report(stage: str, share: float | None = None) -> None:
    """Say what is being done, as in "Checking", and the share of it that is done if that is known. This is cheap."""
    if _line:
        _line.state = stage, share


def reporter(stage: str) -> Callable[[float], None]:
    """Begin a stage, and give the function to call with the share of it that is done."""
    report(stage)
    return lambda share: report(stage, share)


def through(stage: str, items: Sequence[Item]) -> Iterator[Item]:
    """The items, with a report before each."""
    for number, item in enumerate(items):
        report(stage, number / len(items))
        yield item


def stop() -> None:
    """Take the line away for good, since the terminal is wanted for something that it cannot keep out of the way of."""
    if _line:
        _line.close()


@contextmanager
def shown() -> Iterator[None]:
    """Keep the line up to date during the block, and out of the way of what is printed."""
    global _line
    if not is_terminal(sys.stderr):
        yield
        return
    streams = sys.stdout, sys.stderr
    _line = line = _Line(sys.stderr)
    for name in ("stdout", "stderr"):
        if is_terminal(stream := getattr(sys, name)):
            setattr(sys, name, _Sharing(stream, line))
    try:
        yield
    finally:
        line.close()
        sys.stdout, sys.stderr = streams
        _line = None


class _Line:
    """Drawn by a thread of its own, so that it moves on during a step that reports nothing."""

    def __init__(self, terminal: TextIO) -> None:
        import threading

        self.state: tuple[str, float | None] = "Working", None
        self._terminal, self._began = terminal, time.monotonic()
        self._width, self._in_printed_line = 0, False
        self._lock, self._closed = threading.RLock(), threading.Event()
        self._thread = threading.Thread(target=self._run, name="progress", daemon=True)
        self._thread.start()

    def print(self, stream: TextIO, text: str) -> int:
        with self._lock:
            self.erase()
            if text:
                self._in_printed_line = not text.endswith("\n")
            return stream.write(text)

    def erase(self) -> None:
        with self._lock:
            if self._width:
                self._draw("")

    def close(self) -> None:
        self._closed.set()
        self._thread.join()
        self.erase()

    def _run(self) -> None:
        wait = DELAY_SECONDS
        while not self._closed.wait(wait):
            wait = _REDRAW_SECONDS
            with self._lock:
                if not self._in_printed_line:
                    self._draw(self._text(*self.state))

    def _text(self, stage: str, share: float | None) -> str:
        minutes, seconds = divmod(int(time.monotonic() - self._began), 60)
        text = f"{minutes}:{seconds:02} {one_line(stage)}"
        if share is not None:
            text = f"{share:4.0%} [{'#' * int(share * _BAR):<{_BAR}}] {text}"
        columns = 0
        with suppress(OSError, ValueError):
            columns = os.get_terminal_size(self._terminal.fileno()).columns
        return text[: (columns or 80) - 1]  # A line that wraps could not be erased.

    def _draw(self, text: str) -> None:
        """Uses no escape codes, which an old Windows console would print."""
        with suppress(OSError):  # The terminal has gone, and the work can do without it.
            self._terminal.write(f"\r{text:<{self._width}}\r")
            self._terminal.flush()
        self._width = len(text)


class _Sharing:
    """A stream to the terminal that erases the line before it writes there."""

    def __init__(self, stream: TextIO, line: _Line) -> None:
        self._stream, self._line = stream, line

    def write(self, text: str) -> int:
        return self._line.print(self._stream, text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

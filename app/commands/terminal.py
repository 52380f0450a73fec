"""Keeps control characters in names and documents from acting on a terminal, by escaping them as JSON does."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any, TextIO, cast

#: All but tabs and line ends; and the characters that reverse the direction of what follows them.
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def escaped(text: str) -> str:
    return _CONTROLS.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def one_line(text: str) -> str:
    return escaped(text).replace("\n", "\\n")


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


@contextmanager
def escaping() -> Iterator[None]:
    """During the block, escape all that is printed, if it goes to a terminal."""
    with redirect_stdout(cast(TextIO, _Escaping(sys.stdout)) if is_terminal(sys.stdout) else sys.stdout):
        yield


class _Escaping:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        self._stream.write(escaped(text))
        return len(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

"""The document that check, fix, fill and case work on: its format, its lines, and its bytes once it is changed."""

import argparse
import sys
from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from typing import TYPE_CHECKING

from app.commands import common, progress
from lm.errors import TrigrammarError
from lm.text import formats

if TYPE_CHECKING:
    from lm.text.decoding import Decoded
    from lm.text.formats.edits import Edit

WORD = "docx"


def add_format(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--format", choices=formats.NAMES, help="the markup to expect (default: by the file's ending)")


def format_of(file: str, args: argparse.Namespace) -> str:
    return args.format or formats.name_for(file)


class Document:
    """`text` is what offsets point into."""

    def __init__(self, name: str, format: str, text: str) -> None:
        self.name, self.format, self.text = name, format, text

    def place(self, offset: int) -> tuple[int, int]:
        """The line and the column, both counted from 1."""
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def where(self, offset: int) -> str:
        """As in "essay.txt:3:14", which terminals and editors can jump to."""
        return "{}:{}:{}".format(self.name, *self.place(offset))

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self.text.split("\n"))]


class TextDocument(Document):
    def __init__(self, name: str, format: str, decoded: "Decoded") -> None:
        super().__init__(name, format, decoded.text)
        self._decoded = decoded

    def refusal(self, edit: "Edit") -> str:
        """Why the file cannot take this edit, or "" if it can."""
        try:
            edit[2].encode(self._decoded.encoding)
        except UnicodeError:
            return f"{self._decoded.label} cannot hold “{edit[2]}”. Save the file as UTF-8."
        return ""

    def edited(self, edits: "Sequence[Edit]") -> bytes:
        """The file after the edits, in its own encoding and with its own line ends."""
        from lm.text.formats.edits import applied

        return self._decoded.encode(applied(self.text, list(edits)))

    def print(self, text: str, as_json: bool) -> None:
        """Print the document with another text, in UTF-8 and with the line ends that it came with."""
        if as_json:
            common.print_json({"text": text})
        else:
            print_bytes(self._decoded.encode(text, "utf-8"))


def read_text(file: str, args: argparse.Namespace) -> TextDocument:
    if (format := format_of(file, args)) == WORD:
        raise TrigrammarError(
            f"{file} is a Word document, which only “check” and “fix” take. Open it in the editor, or save it as text."
        )
    return TextDocument(common.input_name(file), format, common.read_input(file, args.encoding))


def read(file: str, args: argparse.Namespace) -> TextDocument:
    return read_text(file, args)


def print_bytes(data: bytes) -> None:
    progress.stop()
    if sys.stdout is not None:
        left = memoryview(data)
        while left:  # Under `python -u` the stream is raw, and may take only a part.
            left = left[sys.stdout.buffer.write(left) :]

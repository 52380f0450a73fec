"""The document that check, fix, fill and case work on: its format, its lines, and its bytes once it is changed."""

import argparse
import sys
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from pathlib import PurePath
from typing import TYPE_CHECKING, NamedTuple

from app.commands import common, progress, terminal
from lm.errors import TrigrammarError
from lm.text import formats

if TYPE_CHECKING:
    from lm.text.decoding import Decoded
    from lm.text.formats.edits import Edit
    from lm.text.formats.format import Format

#: The old .doc is among them so that it gets the message that says how to convert it.
_WORD_ENDINGS = (".docx", ".docm", ".dotx", ".dotm", ".doc")


def add_format(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--format", choices=formats.NAMES, help="the markup to expect (default: by the file's ending)")


class Edited(NamedTuple):
    data: bytes
    text: str
    #: The edits that were not made, each with the reason.
    refused: "dict[Edit, str]"


class Document(ABC):
    """`text` is what offsets point into."""

    def __init__(self, name: str, format: "str | Format", text: str) -> None:
        self.name, self.format, self.text = name, format, text

    @abstractmethod
    def edited(self, edits: "Sequence[Edit]") -> Edited:
        """The document after edits that are in order and do not overlap."""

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

    def edited(self, edits: "Sequence[Edit]") -> Edited:
        from lm.text.formats.edits import applied
        from lm.text.formats.safety import safe_edits

        refused = {}
        for edit in edits:
            try:
                edit[2].encode(self._decoded.encoding)
            except UnicodeError:
                refused[edit] = f"{self._decoded.label} cannot hold “{edit[2]}”. Save the file as UTF-8."
        safe = safe_edits(self.text, [edit for edit in edits if edit not in refused], self.format)
        text = applied(self.text, safe.edits)
        return Edited(self._decoded.encode(text), text, refused | safe.refused)

    def refuse_data_and_code(self) -> None:
        if not formats.has_reader(self.name, self.text):
            raise TrigrammarError(formats.no_reader(self.name))

    def print(self, text: str, as_json: bool) -> None:
        """Print the document with another text, in UTF-8 and with the line ends that it came with."""
        if as_json:
            common.print_json({"text": text})
        elif terminal.is_terminal(sys.stdout):
            print(text, end="")
        else:
            print_bytes(self._decoded.encode(text, "utf-8"))


class WordDocument(Document):
    def __init__(self, file: str) -> None:
        from lm.text.formats.word.document import Document as Word

        self._word = word = Word.open(file)
        super().__init__(file, word.format, word.text)
        #: Whether the fixes are to be tracked even if the document has Track Changes off, and under which name.
        self.track, self.author = False, ""
        for message in filter(None, (word.left_out, word.unchecked())):
            common.warn(message)

    def edited(self, edits: "Sequence[Edit]") -> Edited:
        from lm.text.formats.edits import applied
        from lm.text.formats.word.tracking import Tracker

        tracker = Tracker.now(self.author) if self.track or self._word.tracking else None
        data, refused = self._word.with_edits(edits, tracker)
        if len(refused) < len(edits):
            if self._word.signed:
                common.warn(f"The digital signature of {self.name} does not hold for the fixed document.")
            if tracker and not self.track:
                common.warn(f"{self.name} has Track Changes on, so the fixes are tracked changes by {tracker.author}.")
        return Edited(data, applied(self.text, [edit for edit in edits if edit not in refused]), refused)


def is_word(file: str, args: argparse.Namespace) -> bool:
    return not args.format and _ending(file) in _WORD_ENDINGS


def check_word_output(file: str, output: str | None) -> None:
    """What is written for a Word document is another of the same type, so its name must not say otherwise."""
    ending = _ending(file)
    if output is None:
        raise TrigrammarError(f"{file} is a Word document, which cannot be printed. Give -o the file to write.")
    others = {*_WORD_ENDINGS, *(each for endings in formats.ENDINGS.values() for each in endings)} - {ending}
    if _ending(output) in others and (ending, _ending(output)) != (".doc", ".docx"):
        raise TrigrammarError(f"{file} stays a Word document. Give -o a name that ends in {ending}.")


def read(file: str, args: argparse.Namespace) -> Document:
    progress.report("Reading")
    return WordDocument(file) if is_word(file, args) else read_text(file, args)


def read_text(file: str, args: argparse.Namespace) -> TextDocument:
    if is_word(file, args):
        raise TrigrammarError(
            f"{file} is a Word document, which only “check” and “fix” take. Open it in the editor, or save it as text."
        )
    format = args.format or formats.name_for(file)
    document = TextDocument(common.input_name(file), format, common.read_input(file, args.encoding))
    if line := formats.named(format).unclosed(document.text):
        common.warn(f"{document.name}: {formats.left_open(line)}")
    return document


def print_bytes(data: bytes) -> None:
    progress.stop()
    if sys.stdout is not None:
        left = memoryview(data)
        while left:  # Under `python -u` the stream is raw, and may take only a part.
            left = left[sys.stdout.buffer.write(left) :]


def _ending(file: str) -> str:
    return PurePath(file).suffix.lower()

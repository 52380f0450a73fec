"""A document's file, as it was last read or written."""

import os
import stat
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path
from typing import TYPE_CHECKING

from lm.files import patiently, write_bytes
from lm.text import decoding, formats
from lm.text.decoding import Decoded

if TYPE_CHECKING:
    from lm.text.formats.word.document import Document


def is_word(path: Path | None) -> bool:
    return formats.name_for(path) == "docx"


class OnDisk(Enum):
    """What other programs have done to a file."""

    SAME = auto()
    CHANGED = auto()
    GONE = auto()


@dataclass(frozen=True)
class TextFile:
    path: Path | None = None
    decoded: Decoded = field(default_factory=Decoded.blank)
    #: False until the first save, if there was no such file to open.
    exists: bool = False
    #: A Word document that has just been read. `decoded` then has its text and its bytes.
    word: "Document | None" = None

    @classmethod
    def open(cls, path: Path, encoding: str | None = None) -> "TextFile":
        """Read the file, or start a new one of that name. Raises Unreadable for anything but text or Word."""
        try:
            os.stat(path)
        except FileNotFoundError:
            return cls._of_word(path, b"", exists=False) if is_word(path) else cls(path)
        except OSError as error:
            raise decoding.unreadable(str(path), error) from None
        if is_word(path):
            from lm.text.formats.word.package import read_file

            return cls._of_word(path, read_file(path), exists=True)
        return cls(path, decoding.read(path, encoding), exists=True)

    @classmethod
    def save_word(cls, data: bytes, text: str, path: Path) -> "TextFile":
        """Write a Word document, and return the file as it then is. Raises WriteError."""
        write_bytes(path, data)
        return cls(path, Decoded(text, data=data), exists=True)

    @classmethod
    def _of_word(cls, path: Path, data: bytes, exists: bool) -> "TextFile":
        from lm.text.formats.word.document import Document

        document = Document.read(data, path.name, labelled=True)
        document.verify()
        return cls(path, Decoded(document.text, data=data), exists, document)

    @property
    def name(self) -> str:
        return self.path.name if self.path else "Untitled"

    def is_at(self, path: Path) -> bool:
        if self.path is None:
            return False
        with suppress(OSError):
            return os.path.samefile(self.path, path)
        return os.path.normcase(os.path.realpath(self.path)) == os.path.normcase(os.path.realpath(path))

    def on_disk(self) -> OnDisk:
        """Whether the file has changed or gone. It compares bytes, as a change may keep the size and the time."""
        if self.path is None:
            return OnDisk.SAME
        try:
            status = self.path.stat()
            alike = self.exists and stat.S_ISREG(status.st_mode) and status.st_size == len(self.decoded.data)
            return OnDisk.SAME if alike and patiently(self.path.read_bytes) == self.decoded.data else OnDisk.CHANGED
        except (FileNotFoundError, NotADirectoryError):
            return OnDisk.GONE if self.exists else OnDisk.SAME
        except OSError:
            return OnDisk.CHANGED

    def save(self, text: str, path: Path, encoding: str | None = None) -> "TextFile":
        """Write `text` in this file's form, and return the file as it then is. Raises Unencodable or WriteError."""
        data = self.decoded.encode(text, encoding)
        write_bytes(path, data)
        return TextFile(path, self.decoded.saved(data, encoding), exists=True)

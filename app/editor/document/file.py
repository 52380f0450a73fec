"""A document's file, as it was last read or written."""

import os
import stat
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path

from lm.files import write_bytes
from lm.text import decoding
from lm.text.decoding import Decoded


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

    @classmethod
    def open(cls, path: Path, encoding: str | None = None) -> "TextFile":
        """Read the file, or start a new one of that name. Raises Unreadable for anything but text."""
        try:
            os.stat(path)
        except FileNotFoundError:
            return cls(path)
        except OSError as error:
            raise decoding.unreadable(str(path), error) from None
        return cls(path, decoding.read(path, encoding), exists=True)

    @property
    def name(self) -> str:
        return self.path.name if self.path else "Untitled"

    def is_at(self, path: Path) -> bool:
        return self.path is not None and os.path.realpath(self.path) == os.path.realpath(path)

    def on_disk(self) -> OnDisk:
        """Found from the bytes themselves, since a change may keep both the size and the time."""
        if self.path is None:
            return OnDisk.SAME
        try:
            status = self.path.stat()
            alike = self.exists and stat.S_ISREG(status.st_mode) and status.st_size == len(self.decoded.data)
            return OnDisk.SAME if alike and self.path.read_bytes() == self.decoded.data else OnDisk.CHANGED
        except (FileNotFoundError, NotADirectoryError):
            return OnDisk.GONE if self.exists else OnDisk.SAME
        except OSError:
            return OnDisk.CHANGED

    def save(self, text: str, path: Path, encoding: str | None = None) -> "TextFile":
        """Write `text` in this file's form, and return the file as it then is. Raises Unencodable or WriteError."""
        data = self.decoded.encode(text, encoding)
        write_bytes(path, data)
        return TextFile(path, self.decoded.saved(data, encoding), exists=True)

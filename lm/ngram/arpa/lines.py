"""The lines of an ARPA file, compressed or not and in any encoding, with their numbers."""

import bz2
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Iterator
from typing import IO, Any

from lm.ngram.storage.container import DamagedFile
from lm.text import decoding

_UNPACKERS: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
_LONGEST_LINE = 1 << 22
_HEADING = re.compile(rb"\n[ \t]*\\")


class ArpaLines:
    """Reads on from line to line. `number` is that of the last line read."""

    def __init__(self, file: io.BufferedReader, name: str) -> None:
        self.name, self.number = name, 0
        #: What was guessed about the encoding.
        self.notes: list[str] = []
        #: Whether the last line of the file had no line end, as when a file is cut.
        self.ends_abruptly = False
        head = file.peek(8)
        unpack = next((unpack for magic, unpack in _UNPACKERS.items() if head.startswith(magic)), None)
        self._unpacked = _Unpacked(unpack(file)) if unpack else None
        self._blocks = self._read(self._unpacked or file)
        self._block, self._at = b"", 0

    @property
    def packing_failed(self) -> bool:
        return self._unpacked is not None and self._unpacked.failed

    def error(self, problem: str, remedy: str, line: int | None = None) -> DamagedFile:
        return DamagedFile(f"{self.name}, line {max(self.number, 1) if line is None else line}: {problem}. {remedy}")

    def line(self) -> str | None:
        """The next line that is not blank, stripped, or None at the end."""
        while self._has_more():
            end = self._block.index(b"\n", self._at)
            line, self._at = self._block[self._at : end].strip(), end + 1
            self.number += 1
            if line:
                return line.decode("utf-8", "replace")
        return None

    def bodies(self) -> Iterator[tuple[int, bytes]]:
        """Whole lines, many at a time, up to the next that begins with a backslash; with the first one's number."""
        while self._has_more():
            rest = self._block[self._at :]
            heading = _HEADING.search(b"\n" + rest) if b"\\" in rest else None
            body = rest[: heading.start()] if heading else rest
            first = self.number + 1
            self._at += len(body)
            self.number += body.count(b"\n")
            yield first, body
            if heading:
                return

    def finish(self) -> None:
        """Read to the end, where a compressed file's checksum is."""
        if self._unpacked:
            for _ in self._blocks:
                pass

    def _has_more(self) -> bool:
        if self._at == len(self._block):
            self._block, self._at = next(self._blocks, b""), 0
        return bool(self._block)

    def _read(self, file: IO[bytes]) -> Iterator[bytes]:
        held = b""
        for piece in decoding.stream(file, self.name, on_guess=self.notes.append):
            block = held + piece.encode("utf-8", "surrogatepass")
            whole = block.rfind(b"\n") + 1
            held = block[whole:]
            if len(held) > _LONGEST_LINE:
                raise self.error("the line is far too long for an n-gram", "Get the file again.", self.number + 1)
            if whole:
                yield block[:whole]
        if held:
            self.ends_abruptly = True
            yield held + b"\n"


class _Unpacked(io.BytesIO):
    """Decompresses a file. Damage ends it without an error, so that the reader can name the line."""

    def __init__(self, file: io.BufferedIOBase) -> None:
        self._file, self.failed = file, False

    def read(self, size: int | None = -1) -> bytes:
        assert size is not None and size > 0
        data = bytearray()
        try:
            while not self.failed and len(data) < size and (more := self._file.read1(size - len(data))):
                data += more
        except (EOFError, OSError, lzma.LZMAError, zlib.error):
            self.failed = True
        return bytes(data)

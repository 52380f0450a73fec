"""Reads text files: decodes their bytes, and encodes edited text with the file's own encoding and line ends."""

import codecs
import os
import re
import stat
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import IO

from lm import windows
from lm.errors import TrigrammarError
from lm.text import charsets, codepages, lineends

#: The largest document that is opened or checked. Corpora are read by `stream` and have a limit of their own.
MAX_BYTES = 32_000_000

#: Python's name for each encoding that a writer may choose, with its name for people.
ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16-le": "UTF-16 LE",
    "utf-16-be": "UTF-16 BE",
    **codepages.NAMES,
}

# UTF-32 LE goes before UTF-16 LE, whose byte-order mark begins its own.
_BOMS = {
    "utf-8": codecs.BOM_UTF8,
    "utf-32-le": codecs.BOM_UTF32_LE,
    "utf-32-be": codecs.BOM_UTF32_BE,
    "utf-16-le": codecs.BOM_UTF16_LE,
    "utf-16-be": codecs.BOM_UTF16_BE,
}
_ZIP, _OLD_WORD = "a Word document or a zip archive", "a Word 97–2003 document or an encrypted one"
_SAVE_AS_TEXT = "Use a copy of its text saved as .txt or .md."
_REMEDIES = {
    _ZIP: "If it is Word's, give it the ending .docx.",
    _OLD_WORD: "Open it in Word and save it as .docx, with no password.",
}
_SIGNATURES = {
    b"%PDF-": "a PDF document",
    b"PK\x03\x04": _ZIP,
    b"\xd0\xcf\x11\xe0\xa1\xb1": _OLD_WORD,
    b"{\\rtf1": "a Rich Text document",
    b"\x1f\x8b\x08": "a gzip archive",
    b"\x89PNG\r\n": "a picture",
    b"\xff\xd8\xff": "a picture",
}
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_BLOCK = 1 << 20
_STRAYS = "trigrammar-stray-bytes"


class Unreadable(TrigrammarError):
    """The file is missing, too large or not text."""


class Unencodable(TrigrammarError):
    """The text has a character that the encoding cannot hold."""

    def __init__(self, character: str, encoding: str) -> None:
        shown = f"“{character}”" if character.isprintable() else f"U+{ord(character):04X}"
        super().__init__(f"{label(encoding)} cannot hold the character {shown}. Save the file as UTF-8.")
        self.character = character
        self.encoding = encoding


@dataclass(frozen=True)
class Decoded:
    """A file's text, with every line end read as "\\n", and what it takes to write the file back."""

    text: str
    encoding: str = "utf-8"
    guessed: bool = False
    bom: bool = False
    newline: str = "\n"  # the file's commonest line end
    data: bytes = field(default=b"", repr=False)

    @classmethod
    def blank(cls) -> "Decoded":
        """A new document: UTF-8, with the platform's line ends."""
        return cls("", newline=os.linesep)

    @property
    def label(self) -> str:
        """The encoding's name for people."""
        return "UTF-8 with BOM" if self.bom and self.encoding == "utf-8" else label(self.encoding)

    def encode(self, text: str, encoding: str | None = None) -> bytes:
        """The file's bytes once its text is `text`. Lines that were not edited keep their bytes and their ends."""
        encoding = self.encoding if encoding is None else _codec(encoding)
        encoding = {"utf-16": "utf-16-le", "utf-32": "utf-32-le"}.get(encoding, encoding)
        same = encoding == self.encoding
        if same and text == self.text:
            return self.data
        old_bom = _BOMS[self.encoding] if self.bom else b""
        bom = old_bom if same else _BOMS[encoding] if _is_wide(encoding) else b""
        body = self.data[len(old_bom) :]
        try:
            if self.text.replace("\n", self.newline).encode(self.encoding, "replace") == body:
                return bom + text.replace("\n", self.newline).encode(encoding)
            # The line ends are mixed, or some bytes would not come back from their characters.
            ends = lineends.ends(body.decode(self.encoding, _STRAYS))
            kept = body.splitlines() if same and not _is_wide(encoding) else []
            return bom + b"".join(
                (kept[old] if 0 <= old < len(kept) else line.encode(encoding)) + end.encode(encoding)
                for line, end, old in lineends.restored(self.text, ends, text, self.newline)
            )
        except UnicodeEncodeError as error:
            raise Unencodable(error.object[error.start], encoding) from None

    def saved(self, data: bytes, encoding: str | None = None) -> "Decoded":
        """What this becomes once `data`, from `encode` with the same `encoding`, has been written."""
        encoding = self.encoding if encoding is None else _codec(encoding)
        return _decoded(data, _declared(data, encoding), self.guessed and encoding == self.encoding, self.newline)


def label(encoding: str) -> str:
    """An encoding's name for people."""
    return ENCODINGS.get(encoding, encoding.upper())


def read(path: str | os.PathLike[str], encoding: str | None = None) -> Decoded:
    """Read a document. Raises Unreadable for a folder, a device, a binary file or one over MAX_BYTES."""
    name = os.fspath(path)
    try:
        status = os.stat(name)
        if stat.S_ISDIR(status.st_mode):
            raise Unreadable(f"{name} is a folder. Choose a text file in it.")
        if not stat.S_ISREG(status.st_mode):
            raise Unreadable(f"{name} is not an ordinary file. Choose a text file.")
        if status.st_size > MAX_BYTES:
            raise _too_large(name)
        with open(name, "rb") as file:
            return decode(file.read(MAX_BYTES + 1), name, encoding)
    except OSError as error:
        raise unreadable(name, error) from None


def decode(data: bytes, name: str, encoding: str | None = None) -> Decoded:
    """Decode a document's bytes, in `encoding` if one is given. `name` stands for it in messages."""
    if len(data) > MAX_BYTES:
        raise _too_large(name)
    encoding, guessed = _choose(data, name, encoding)
    try:
        decoded = _decoded(data, encoding, guessed, os.linesep)
    except UnicodeError as error:
        raise _not_in(encoding, name, error) from None
    _refuse_binary(decoded.text, name)
    if (at := decoded.text.rstrip("\0").find("\0")) >= 0:
        line = decoded.text.count("\n", 0, at) + 1
        raise Unreadable(f"{name} is a binary file, or damaged: line {line} has a NUL. Choose a plain text file.")
    return decoded


def stream(
    file: IO[bytes], name: str, encoding: str | None = None, on_guess: Callable[[str], object] | None = None
) -> Iterator[str]:
    """The text of a file of any size, in pieces of about a megabyte that end at line ends where there are any.

    If the encoding has to be guessed, `on_guess` gets a message that says so.
    """
    decoder = None
    chosen = "utf-8"
    held = ""
    first = True
    while True:
        block = file.read(_BLOCK)
        # ASCII says nothing of the encoding, so the choice waits for the first block that has something else.
        if decoder is None and (encoding or not block.isascii() or (first and b"\0" in block)):
            chosen, guessed = _choose(block, name, encoding, whole=len(block) < _BLOCK)
            if guessed and on_guess:
                on_guess(f"{name} does not mark its encoding, and was read as {label(chosen)}.")
            decoder = codecs.getincrementaldecoder(chosen)(_errors(chosen))
        try:
            text = held + (decoder.decode(block, not block) if decoder else block.decode("ascii"))
        except UnicodeError as error:
            raise _not_in(chosen, name, error, first) from None
        if first:
            _refuse_signature(block, name)
            text = text.removeprefix("\ufeff")
        first = False
        cut = _cut(text) if len(block) == _BLOCK else len(text) - (bool(block) and text.endswith("\r"))
        text, held = text[:cut], text[cut:]
        if text:
            _refuse_binary(text, name)
            yield lineends.normalised(text.replace("\0", " "))
        if not block:
            return


def unreadable(name: str, error: OSError) -> Unreadable:
    """The error for a file that the system would not let us read."""
    if isinstance(error, FileNotFoundError):
        return Unreadable(f"{name} does not exist. Check the name and the folder.")
    if windows.is_held(error):
        return Unreadable(f"{name} cannot be read: another program has it open. Close it there, or use a copy.")
    if isinstance(error, PermissionError):
        return Unreadable(f"{name} cannot be read: you do not have permission. Change its permissions or use a copy.")
    return Unreadable(f"{name} cannot be read: {error.strerror or error}.")


def _cut(text: str) -> int:
    """Where a piece best ends: after a blank line, else a line, else a word. Never between CR and LF."""
    for gap in ("\n\n", "\n\r\n", "\n", "\r", " "):
        if (at := text.rfind(gap, len(text) // 2, len(text) - 1)) >= 0 and text[at : at + 2] != "\r\n":
            return at + len(gap)
    return len(text) - text.endswith("\r")


def _choose(data: bytes, name: str, encoding: str | None, whole: bool = True) -> tuple[str, bool]:
    """The encoding to read `data` in, and whether it is a guess."""
    _refuse_signature(data, name)
    if encoding is not None:
        return _declared(data, _codec(encoding)), False
    for codec, bom in _BOMS.items():
        if data.startswith(bom):
            return codec, False
    if b"\0" in data[:_BLOCK]:
        if wide := codepages.guess_wide(data):
            return wide, True
        _refuse_binary(data[:_BLOCK].decode("latin-1"), name)
    try:
        codecs.utf_8_decode(data, "strict", whole)
    except UnicodeDecodeError:
        _refuse_binary(data[:_BLOCK].decode("latin-1"), name)
        if whole and name.lower().endswith((".html", ".htm", ".xhtml")) and (declared := charsets.declared(data)):
            with suppress(UnicodeDecodeError):  # A page may be wrong about itself.
                data.decode(declared, _errors(declared))
                return declared, False
        return codepages.guess(data, whole), True
    return "utf-8", False


def _declared(data: bytes, encoding: str) -> str:
    """`encoding`, with the byte order that the data shows if its name leaves that open."""
    if encoding not in ("utf-16", "utf-32"):
        return encoding
    big = f"{encoding}-be"
    return big if data.startswith(_BOMS[big]) or codepages.guess_wide(data) == big else f"{encoding}-le"


def _decoded(data: bytes, encoding: str, guessed: bool, usual_newline: str) -> Decoded:
    bom = encoding in _BOMS and data.startswith(_BOMS[encoding])
    text = data.decode(encoding, _errors(encoding))[bom:]
    return Decoded(lineends.normalised(text), encoding, guessed, bom, lineends.commonest(text) or usual_newline, data)


def _codec(encoding: str) -> str:
    try:
        "".encode(encoding), b"a".decode(encoding, "ignore")  # These refuse codecs such as "zlib" and "rot13".
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise Unreadable(f"“{encoding}” is not an encoding. Try utf-8, utf-16 or windows-1252.") from None
    return "utf-8" if name == "utf-8-sig" else name


def _is_wide(encoding: str) -> bool:
    return encoding.startswith(("utf-16", "utf-32"))


def _errors(encoding: str) -> str:
    return _STRAYS if encoding in ("utf-8", "cp1252") else "strict"


def _read_stray(error: UnicodeError) -> tuple[str, int]:
    """Bytes that break UTF-8 are nearly always Windows-1252, pasted in by another program."""
    assert isinstance(error, UnicodeDecodeError)
    stray = error.object[error.start : error.start + 1]
    return stray.decode("cp1252", "ignore") or stray.decode("latin-1"), error.start + 1


codecs.register_error(_STRAYS, _read_stray)


def _refuse_signature(data: bytes, name: str) -> None:
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            raise Unreadable(f"{name} is {kind}, not plain text. {_REMEDIES.get(kind, _SAVE_AS_TEXT)}")


def _refuse_binary(text: str, name: str) -> None:
    """Text may be padded with NULs, and a long one from an export may have a few inside."""
    text = text.rstrip("\0") or text
    sample = text[:65536]
    if text.count("\0") > len(text) // 1000 or len(_CONTROLS.findall(sample)) > 2 + len(sample) // 50:
        raise Unreadable(f"{name} is a binary file, not text. Choose a plain text or Markdown file.")


def _too_large(name: str) -> Unreadable:
    return Unreadable(f"{name} is over the limit of {MAX_BYTES // 10**6} MB for a document. Split it into parts.")


def _not_in(encoding: str, name: str, error: UnicodeError, from_start: bool = True) -> Unreadable:
    place = ""
    if from_start and isinstance(error, UnicodeDecodeError):
        line = lineends.normalised(error.object[: error.start].decode(encoding, "replace")).count("\n") + 1
        place = f" at line {line}"
    return Unreadable(f"{name} is not valid {label(encoding)}{place}. It is damaged, or needs another encoding.")

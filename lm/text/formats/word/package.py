"""The zip archive that holds a Word document's parts."""

import io
import os
import posixpath
import re
import stat
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import IO
from urllib.parse import unquote

from lm.text.decoding import Unreadable, unreadable
from lm.text.formats.word import tree

#: The limit on a whole document, unpacked, with its pictures.
MAX_BYTES = 500_000_000
#: The limit on the XML that is parsed, which takes some ten times its size in memory.
MAX_XML_BYTES = 50_000_000

#: The usual names of the parts that hold the text, by which a Word document is told from another archive.
TEXT_PARTS = re.compile(r"word/(?:document\d?|footnotes|endnotes)\.xml")

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_ENCRYPTED_STREAM = "EncryptedPackage".encode("utf-16-le")
_OTHER_KINDS = {b"{\\rtf": "a Rich Text document", b"%PDF-": "a PDF document"}
#: Packing these again would take long and gain nothing.
_PACKED = (".png", ".jpg", ".jpeg", ".gif", ".mp4", ".docx", ".xlsx", ".pptx")
_DAMAGE = (EOFError, ValueError, OSError, RuntimeError, zipfile.BadZipFile, zlib.error)


def read_file(path: str | os.PathLike[str]) -> bytes:
    """The bytes of a file that is small enough to be a document."""
    name = os.fspath(path)
    try:
        status = os.stat(name)
        if not stat.S_ISREG(status.st_mode):
            kind = "a folder" if stat.S_ISDIR(status.st_mode) else "not an ordinary file"
            raise Unreadable(f"{name} is {kind}. Choose a Word document.")
        if status.st_size > MAX_BYTES:
            raise _too_large(name)
        with open(name, "rb") as file:
            return file.read(status.st_size)
    except OSError as error:
        raise unreadable(name, error) from None


def refusal(data: bytes, name: str) -> Unreadable:
    """Why a file that is no zip archive cannot be read as a Word document."""
    if data.startswith(_COMPOUND_FILE) and _ENCRYPTED_STREAM in data:
        return Unreadable(
            f"{name} is encrypted with a password. Open it in Word, remove the password and save a copy as .docx."
        )
    if data.startswith(_COMPOUND_FILE):
        return Unreadable(f"{name} is in the old .doc format of Word 97–2003. Open it in Word and save it as .docx.")
    if data.startswith(b"PK"):
        return damaged(name, "it is cut short, or its archive is broken")
    for signature, kind in _OTHER_KINDS.items():
        if data.startswith(signature):
            return Unreadable(f"{name} is {kind}, whatever its name says. Open it in Word and save it as .docx.")
    return Unreadable(f"{name} is not a Word document, whatever its name says. Get or save it again, as .docx.")


def damaged(name: str, how: str) -> Unreadable:
    return Unreadable(f"{name} is a damaged Word document: {how}. Get it again, or let Word repair it and save it.")


class Package:
    """Reads parts by name, within the limits. `name` stands for the file in messages."""

    def __init__(self, file: IO[bytes], name: str) -> None:
        self.name = name
        self._xml_left = MAX_XML_BYTES
        try:
            self._archive = zipfile.ZipFile(file)
        except _DAMAGE:
            file.seek(0)
            raise refusal(file.read(MAX_BYTES), name) from None
        members = self._archive.infolist()
        if sum(member.file_size for member in members) > MAX_BYTES:
            raise _too_large(name)
        if any(member.flag_bits & 1 for member in members):
            raise Unreadable(f"{name} is a zip archive encrypted with a password. Unpack the document in it first.")
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
            raise damaged(name, "it is packed in a way that Word does not use")
        self._members = {_key(member.filename): member for member in members}

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._members

    def xml(self, part: str) -> bytes:
        """A part's XML, in UTF-8."""
        member = self._members[_key(part)]
        self._xml_left -= member.file_size
        if self._xml_left < 0:
            raise Unreadable(
                f"{self.name} is over the limit of {MAX_XML_BYTES // 10**6} MB of unpacked text and formatting. "
                "Split it into parts."
            )
        with self._reading(part):
            return tree.as_utf8(self._bytes(member))

    def parse(self, part: str) -> tuple[bytes, tree.Node]:
        """A part's XML and its root."""
        data = self.xml(part)
        try:
            return data, tree.parse(data)
        except tree.Malformed as error:
            raise damaged(self.name, f"{part} {error}") from None

    def related(self, part: str, kind: str, usual: str) -> str | None:
        """The part of this kind that `part` refers to, or else the one of the usual name, if there is either."""
        folder, listing = posixpath.dirname(part), links_of(part)
        targets = [
            posixpath.normpath(posixpath.join("/", folder, link.get("Target").replace("\\", "/")))[1:]
            for link in (self.parse(listing)[1].children if listing in self else ())
            if link.get("Type").endswith(f"/{kind}") and link.get("TargetMode") != "External"
        ]
        return next((target for target in (*targets, usual) if target in self), None)

    def verify(self) -> None:
        """Unpack every part, so that damage to a picture shows now and not at saving."""
        for member in self._members.values():
            with self._reading(member.filename), self._archive.open(member) as file:
                while file.read(1 << 20):
                    pass

    def with_parts(self, parts: Mapping[str, bytes]) -> bytes:
        """The archive with these parts replaced or added. The others keep their bytes, names, order and dates."""
        replaced = {_key(part): data for part, data in parts.items()}
        output = io.BytesIO()
        with zipfile.ZipFile(output, "w") as archive:
            archive.comment = self._archive.comment
            for key, member in self._members.items():
                copy = zipfile.ZipInfo(member.filename, member.date_time)
                copy.external_attr, copy.create_system = member.external_attr, member.create_system
                copy.compress_type = zipfile.ZIP_STORED if key.endswith(_PACKED) else member.compress_type
                with self._reading(member.filename):
                    archive.writestr(copy, replaced[key] if key in replaced else self._bytes(member))
            for part, data in parts.items():
                if part not in self:
                    archive.writestr(zipfile.ZipInfo(part), data, zipfile.ZIP_DEFLATED)
        return output.getvalue()

    def _bytes(self, member: zipfile.ZipInfo) -> bytes:
        with self._archive.open(member) as file:
            # With no size given, a member that understates its own would be unpacked in full before that showed.
            return file.read(member.file_size + 1)

    @contextmanager
    def _reading(self, part: str) -> Iterator[None]:
        try:
            yield
        except _DAMAGE:
            raise damaged(self.name, f"{part} cannot be unpacked") from None


def links_of(part: str) -> str:
    """The name of the part that lists the relationships of another."""
    folder, base = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{base}.rels")


def _key(part: str) -> str:
    """A part's name in the form in which names are compared: in lower case, and without escapes."""
    return unquote(part).replace("\\", "/").lstrip("/").lower()


def _too_large(name: str) -> Unreadable:
    return Unreadable(
        f"{name} is over the limit of {MAX_BYTES // 10**6} MB unpacked. Compress its pictures, or split it into parts."
    )

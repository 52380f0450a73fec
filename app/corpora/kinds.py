"""The kinds of file that a corpus may hold."""

import gzip
import lzma
import os
import re
import zlib
from pathlib import PurePath
from tarfile import TarError
from zipfile import BadZipFile

from lm.text import formats

_BY_SUFFIX = {ending: name for name, endings in formats.ENDINGS.items() for ending in endings}
#: The endings of the files that are read from a folder or an archive, besides those with no ending.
SUFFIXES = (*_BY_SUFFIX, ".docx", ".pdf", ".gz", ".zip", ".tar", ".tgz")
ARCHIVES = ("gzip", "tar", "zip")
DEEPEST_ARCHIVE = 3
#: A PDF or zip inside an archive has to be unpacked into memory before it can be read.
LARGEST_IN_MEMORY = 250_000_000
#: What the standard library's archive readers raise on damage. RuntimeError is zipfile's, for a password.
DAMAGE = (EOFError, RuntimeError, ValueError, gzip.BadGzipFile, lzma.LZMAError, TarError, BadZipFile, zlib.error)
#: How many of a file's first bytes tell its kind.
HEAD = 1 << 16

_ARPA = re.compile(rb"(?:^|(?<=\r))(?:\xef\xbb\xbf)?[ \t]*\\data\\\s*ngram\s+1\s*=", re.MULTILINE)
_PAGE = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html)", re.IGNORECASE)


def kind_of(name: str, head: bytes) -> str:
    """One of ARCHIVES, "pdf", "model", or a format's name. The first bytes count for more than the name."""
    from lm.ngram.storage.container import MAGIC

    suffix = PurePath(name.lower().removesuffix(".gz")).suffix
    if head.startswith(b"\x1f\x8b"):
        return "gzip"
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return "zip"
    if head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head[:257]:
        return "tar"
    if head.startswith(b"%PDF-") or (suffix == ".pdf" and b"%PDF-" in head[:1024]):
        return "pdf"
    if head.startswith(MAGIC) or suffix == ".arpa" or _is_arpa(head, suffix):
        return "model"
    return "html" if _PAGE.match(head) else _BY_SUFFIX.get(suffix, "text")


def _is_arpa(head: bytes, suffix: str) -> bool:
    """A document may quote such a file, so there the model must come first, or go on for more than an example does."""
    found = _ARPA.search(head)
    if not found or suffix not in _BY_SUFFIX:
        return bool(found)
    preface, (_, end, rest) = head[: found.start()], head[found.end() :].partition(b"\\end\\")
    return not preface.strip() or (b"\\1-grams:" in head and not rest.strip() and (bool(end) or len(head) >= HEAD))


def is_model(path: str) -> bool:
    """Whether the file is a ready language model, ARPA or trained here, rather than text to train on."""
    if not os.path.isfile(path):
        return False
    try:
        with open(path, "rb") as file:
            head = file.read(HEAD)
        if kind_of(path, head) == "gzip":
            with gzip.open(path) as inner:
                head = inner.read(HEAD)
    except (OSError, *DAMAGE):
        head = b""
    return kind_of(path, head) == "model"

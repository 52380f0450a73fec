"""The text of a corpus: files of every supported kind, in folders and archives, up to a limit on their size."""

import gzip
import io
import lzma
import os
import re
import stat
import sys
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import PurePath
from typing import IO

from app.corpora.kinds import ARCHIVES, MAX_BYTES, SUFFIXES, kind_of
from lm.errors import TrigrammarError
from lm.text import decoding
from lm.text.decoding import Unreadable
from lm.text.extract import docx, html, markdown, pdf

Report = Callable[[str], object]

_HEAD = 1 << 16
_DEEPEST_ARCHIVE = 3
_LARGEST_IN_MEMORY = 250_000_000  # A PDF or zip inside an archive has to be unpacked before it can be read.
_DEFLATE_RATIO = 1032  # The most that gzip can shrink anything.
# What the standard library's archive readers raise on damage.
_DAMAGE = (EOFError, ValueError, gzip.BadGzipFile, lzma.LZMAError, tarfile.TarError, zipfile.BadZipFile, zlib.error)
_CLUTTER = re.compile(r"(?:^|[/\\])(?:\.[^./\\]|~\$|__MACOSX|Thumbs\.db$|desktop\.ini$)")


class TooLarge(TrigrammarError):
    """The corpus as a whole is over the limit."""

    def __init__(self, name: str) -> None:
        super().__init__(
            f"With {name}, the corpus is over the limit of {MAX_BYTES / 10**9:g} GB unpacked. "
            "Use a part of it, or bring in a larger model as an ARPA file."
        )


def texts(
    paths: Iterable[str | os.PathLike[str]],
    on_problem: Report,
    encoding: str | None = None,
    progress: Callable[[float], object] | None = None,
) -> Iterator[str]:
    """The prose under `paths` ("-" is standard input), in pieces of about a megabyte that end at line ends.

    A file that cannot be read is reported to `on_problem` and the rest go on; so is an encoding that was guessed.
    Raises TooLarge, before any text is given wherever the sizes can be known. `progress` gets the share that is done.
    """
    if encoding is not None:
        decoding.decode(b"", "", encoding)  # A wrong name is one error, not one for each file.
    files = dict(_files([os.fspath(path) for path in paths], on_problem, set()))
    unpacked = 0
    for name, size in files.items():
        unpacked += size and _unpacked_size(name, size, MAX_BYTES - unpacked)
        if unpacked > MAX_BYTES:
            raise TooLarge(name)
    reader = _Reader(on_problem, encoding)
    done, total = 0, sum(files.values()) or 1
    for name, size in files.items():
        try:
            with open(sys.stdin.fileno(), "rb", closefd=False) if name == "-" else open(name, "rb") as file:
                for piece in reader.read(file, "<stdin>" if name == "-" else name):
                    yield piece
                    if progress and size:
                        progress((done + min(file.tell(), size)) / total)
        except OSError as error:
            on_problem(str(decoding.unreadable(name, error)))
        done += size


def _files(names: list[str], on_problem: Report, seen: set[object], found: bool = False) -> Iterator[tuple[str, int]]:
    """Each file once, with its size. What was `found` in a folder, rather than named, must look like prose."""
    for name in names:
        if name == "-":
            yield name, 0
            continue
        try:
            status = os.stat(name)
            identity = (status.st_dev, status.st_ino or os.path.realpath(name))
            if identity in seen:
                continue
            if stat.S_ISDIR(status.st_mode):
                seen.add(identity)
                inside = [os.path.join(name, child) for child in sorted(os.listdir(name)) if not _CLUTTER.match(child)]
                yield from _files(inside, on_problem, seen, found=True)
            elif found and not stat.S_ISREG(status.st_mode):
                on_problem(f"{name} is not an ordinary file.")
            elif not found or _is_wanted(name, on_problem):
                seen.add(identity)
                yield name, status.st_size if stat.S_ISREG(status.st_mode) else 0
        except OSError as error:
            on_problem(str(decoding.unreadable(name, error)))


def _is_wanted(name: str, on_problem: Report) -> bool:
    suffix = PurePath(name).suffix.lower()
    if suffix in SUFFIXES or suffix == ".arpa" or not suffix[1:].isalnum() or suffix[1:].isdigit():
        return True
    on_problem(f"{name} was left out: {suffix} is not a kind of file that is read. If it is text, load it by itself.")
    return False


def _unpacked_size(name: str, size: int, room: int) -> int:
    """What a file will count against the limit, as far as can be told quickly. Reading it counts again, exactly."""
    unpacked = 0
    with suppress(OSError, NotImplementedError, *_DAMAGE), open(name, "rb") as file:
        kind = kind_of(name, file.read(_HEAD))
        file.seek(0)
        if kind == "zip":
            members = zipfile.ZipFile(file).infolist()
            word = [member for member in members if docx.PARTS.fullmatch(member.filename)]
            counted = word or [m for m in members if _is_wanted(m.filename, str) and not _CLUTTER.search(m.filename)]
            return sum(m.file_size for m in counted if not m.filename.lower().endswith((".pdf", ".docx", ".zip")))
        if kind != "gzip":
            return 0 if kind in ("pdf", "model") else size
        file.seek(-4, os.SEEK_END)
        stated = int.from_bytes(file.read(4), "little")  # Of the last member only, and less any multiple of 4 GiB.
        if size * _DEFLATE_RATIO <= room:
            return min(stated, size * _DEFLATE_RATIO)
        file.seek(0)
        with gzip.open(file) as inner:  # A cut file states nonsense, so only unpacking can tell.
            while unpacked <= room and (block := inner.read(1 << 22)):
                unpacked += len(block)
    return unpacked


class _Reader:
    """Reads one corpus's files, and counts every byte that it unpacks against the limit."""

    def __init__(self, on_problem: Report, encoding: str | None) -> None:
        self._on_problem = on_problem
        self._encoding = encoding
        self._used = 0

    def read(self, file: IO[bytes], name: str, depth: int = 0) -> Iterator[str]:
        """The prose of one file. What goes wrong with it is reported, not raised."""
        some = False
        try:
            for piece in self._pieces(file, name, depth):
                if piece and not piece.isspace():
                    some = True
                    yield piece
            return
        except Unreadable as error:
            problem = str(error)
        except NotImplementedError:
            problem = f"{name} is packed in a way that cannot be read. Unpack it first."
        except _DAMAGE:
            problem = f"{name} is damaged or cut short. Get or pack it again."
        self._on_problem(f"{problem} The text before that point was read." if some else problem)

    def spend(self, size: int, name: str) -> None:
        self._used += size
        if self._used > MAX_BYTES:
            raise TooLarge(name)

    def _pieces(self, file: IO[bytes], name: str, depth: int) -> Iterator[str]:
        head = file.read(_HEAD)
        kind = kind_of(name, head)
        if kind in ARCHIVES and depth >= _DEEPEST_ARCHIVE:
            raise Unreadable(f"{name} is an archive inside {depth} others. Unpack it first.")
        if kind == "model":
            raise Unreadable(f"{name} is a language model, not text. Load it by itself, as a corpus of its own.")
        if kind == "gzip":
            with gzip.open(_Counted(head, file, lambda size: None)) as inner:
                yield from self._pieces(inner, name, depth + 1)  # type: ignore[arg-type]
        elif kind == "tar":
            yield from self._tar(_Counted(head, file, lambda size: None), name, depth + 1)
        elif kind == "zip":
            yield from self._zip(self._seekable(head, file, name, depth), name, depth + 1)
        elif kind == "pdf":
            text = pdf.prose(self._seekable(head, file, name, depth), name)
            self.spend(len(text), name)
            yield text
        else:
            encoding = self._encoding or (html.declared_encoding(head) if kind == "html" else None)
            counted = _Counted(head, file, lambda size: self.spend(size, name))
            pieces = decoding.stream(counted, name, encoding, self._on_problem)
            yield from {"html": html.prose, "markdown": markdown.prose}.get(kind, iter)(pieces)

    def _seekable(self, head: bytes, file: IO[bytes], name: str, depth: int) -> IO[bytes]:
        if depth == 0 and file.seekable():
            file.seek(0)
            return file
        data = head + file.read(_LARGEST_IN_MEMORY)
        if len(data) > _LARGEST_IN_MEMORY:
            self.spend(len(data), name)
            raise Unreadable(f"{name} is too large to read inside an archive. Unpack it first.")
        return io.BytesIO(data)

    def _zip(self, file: IO[bytes], name: str, depth: int) -> Iterator[str]:
        with zipfile.ZipFile(file) as archive:
            members = sorted(archive.infolist(), key=lambda member: member.filename)
            word = [member for member in members if docx.PARTS.fullmatch(member.filename)]
            if not word and {"[Content_Types].xml", "content.xml"} & set(archive.namelist()):
                raise Unreadable(f"{name} is an office file, but not a Word document. Save it as .docx or .txt.")
            for member in word or members:
                inner_name = f"{name}/{member.filename}"
                if not word and (member.is_dir() or not self._takes(member.filename, inner_name)):
                    continue
                if member.flag_bits & 1:
                    self._on_problem(f"{inner_name} is protected by a password. Unpack it first.")
                    continue
                with archive.open(member) as inner:
                    if word:
                        yield from docx.prose(_Counted(b"", inner, lambda size: self.spend(size, name)), name)
                    else:
                        yield from self.read(inner, inner_name, depth)

    def _tar(self, file: IO[bytes], name: str, depth: int) -> Iterator[str]:
        with tarfile.open(fileobj=file, mode="r|") as archive:
            for member in archive:
                inner_name = f"{name}/{member.name}"
                if member.isfile() and self._takes(member.name, inner_name) and (inner := archive.extractfile(member)):
                    yield from self.read(inner, inner_name, depth)
                else:
                    self.spend(member.size, name)  # To pass over a member is to unpack it.

    def _takes(self, member: str, name: str) -> bool:
        return not _CLUTTER.search(member) and _is_wanted(name, self._on_problem)


class _Counted(io.BytesIO):
    """A file whose first bytes were taken to tell its kind, whole again, which reports how much is read from it."""

    def __init__(self, head: bytes, rest: IO[bytes], count: Callable[[int], object]) -> None:
        super().__init__(head)
        self._rest = rest
        self._count = count

    def read(self, size: int | None = -1) -> bytes:
        data = super().read(size)
        data += self._rest.read(-1 if size is None or size < 0 else size - len(data))
        self._count(len(data))
        return data

"""The text of a corpus: the prose of files of every supported kind, in folders and archives."""

import io
import os
import sys
import tarfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from gzip import GzipFile
from pathlib import PurePath
from typing import IO

from app.corpora import finding, learning
from app.corpora.finding import Report
from app.corpora.kinds import ARCHIVES, DAMAGE, DEEPEST_ARCHIVE, HEAD, LARGEST_IN_MEMORY, kind_of
from app.corpora.limit import Allowance, refuse_early
from lm.text import charsets, decoding
from lm.text.decoding import Unreadable
from lm.text.formats.word import document as word
from lm.text.formats.word.package import refusal

# A failed download often leaves an error page under such a name, which must not be learnt from.
_NEVER_TEXT = {".pdf": "a PDF", ".zip": "a zip archive"}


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
    files = finding.files([os.fspath(path) for path in paths], on_problem)
    refuse_early(files)
    reader = _Reader(on_problem, encoding)
    done, total = 0, sum(files.values()) or 1
    for name, size in files.items():
        try:
            with _open(name) as file:
                shown = "<stdin>" if name == "-" else name
                for piece in reader.guarded(reader.pieces(file, shown, 0), shown):
                    yield piece
                    if progress and size:
                        progress((done + min(file.tell(), size)) / total)
        except OSError as error:
            on_problem(str(decoding.unreadable(name, error)))
        done += size


def _open(name: str) -> AbstractContextManager[IO[bytes]]:
    if name != "-":
        return open(name, "rb")
    return nullcontext(sys.stdin.buffer if sys.stdin else io.BytesIO())


class _Reader:
    """Reads one corpus's files, and counts every byte that it unpacks against the limit."""

    def __init__(self, on_problem: Report, encoding: str | None) -> None:
        self._on_problem = on_problem
        self._encoding = encoding
        self._spend = Allowance().spend

    def guarded(self, pieces: Iterator[str], name: str) -> Iterator[str]:
        """The pieces of one file. What goes wrong with it is reported, not raised."""
        some = False
        try:
            for piece in pieces:
                if piece and not piece.isspace():
                    some = True
                    yield piece
            return
        except Unreadable as error:
            problem = str(error)
        except NotImplementedError:
            problem = f"{name} is packed in a way that cannot be read. Unpack it first."
        except DAMAGE:
            problem = f"{name} is damaged or cut short. Get or pack it again."
        self._on_problem(f"{problem} The text before that point was read." if some else problem)

    def pieces(self, file: IO[bytes], name: str, depth: int) -> Iterator[str]:
        head = file.read(HEAD)
        kind = kind_of(name, head)
        if kind in ARCHIVES and depth >= DEEPEST_ARCHIVE:
            raise Unreadable(f"{name} is an archive inside {depth} others. Unpack it first.")
        if kind == "model":
            raise Unreadable(f"{name} is a language model, not text. Load it by itself, as a corpus of its own.")
        if kind == "gzip":
            with GzipFile(fileobj=_Rejoined(head, file), mode="rb") as inner:
                yield from self.pieces(inner, name, depth + 1)  # type: ignore[arg-type]
        elif kind == "tar":
            yield from self._tar(_Rejoined(head, file), name, depth + 1)
        elif kind == "zip":
            yield from self._zip(self._seekable(head, file, name, depth), name, depth + 1)
        elif kind == "pdf":
            text = learning.from_pdf(self._seekable(head, file, name, depth), name, self._on_problem)
            self._spend(len(text), name)
            yield text
        elif PurePath(name).suffix.lower() == ".docx":
            raise refusal(head + file.read(LARGEST_IN_MEMORY), name)
        elif expected := _NEVER_TEXT.get(PurePath(name).suffix.lower()):
            raise Unreadable(f"{name} is not {expected}, whatever its name says. Get or save it again.")
        else:
            encoding = self._encoding or (charsets.declared(head) if kind == "html" else None)
            pieces = decoding.stream(self._counted(head, file, name), name, encoding, self._on_problem)
            yield from pieces if kind == "text" else learning.from_markup(kind, pieces, name, self._on_problem)

    def _counted(self, head: bytes, file: IO[bytes], name: str) -> IO[bytes]:
        return _Rejoined(head, file, lambda size: self._spend(size, name))

    def _seekable(self, head: bytes, file: IO[bytes], name: str, depth: int) -> IO[bytes]:
        if depth == 0 and file.seekable():
            file.seek(0)
            return file
        data = head + file.read(LARGEST_IN_MEMORY)
        if len(data) > LARGEST_IN_MEMORY:
            self._spend(len(data), name)
            raise Unreadable(f"{name} is too large to read inside an archive. Unpack it first.")
        return io.BytesIO(data)

    def _zip(self, file: IO[bytes], name: str, depth: int) -> Iterator[str]:
        with zipfile.ZipFile(file) as archive:

            def pieces(member: zipfile.ZipInfo) -> Iterator[str]:
                with archive.open(member) as inner:
                    yield from self.pieces(inner, f"{name}/{member.filename}", depth)

            if parts := finding.word_parts(archive):
                self._spend(sum(part.file_size for part in parts), name)
                yield learning.tidied(word.prose(file, name, self._on_problem))
            elif {"[Content_Types].xml", "content.xml"} & set(archive.namelist()):
                raise Unreadable(f"{name} is an office file, but not a Word document. Save it as .docx or .txt.")
            else:
                for member in finding.members(archive, name, self._on_problem):
                    yield from self.guarded(pieces(member), f"{name}/{member.filename}")

    def _tar(self, file: IO[bytes], name: str, depth: int) -> Iterator[str]:
        with tarfile.open(fileobj=file, mode="r|") as archive:
            for member in archive:
                wanted = member.isfile() and finding.is_wanted(name, member.name, self._on_problem)
                if wanted and (inner := archive.extractfile(member)):
                    inner_name = f"{name}/{member.name}"
                    yield from self.guarded(self.pieces(inner, inner_name, depth), inner_name)
                else:
                    self._spend(member.size, name)  # To pass over a member is to unpack it.


class _Rejoined(io.BytesIO):
    """A file whose first bytes were taken to tell its kind, whole again. It reports how much is read from it."""

    def __init__(self, head: bytes, rest: IO[bytes], count: Callable[[int], object] = int) -> None:
        super().__init__(head)
        self._rest = rest
        self._count = count

    def read(self, size: int | None = -1) -> bytes:
        data = super().read(size)
        data += self._rest.read(-1 if size is None or size < 0 else size - len(data))
        self._count(len(data))
        return data

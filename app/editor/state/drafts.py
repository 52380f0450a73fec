"""The journal of unsaved work, and the drafts that a crash leaves behind.

A draft is a file of JSON lines: a header, then splices of lines that build the text up from nothing. It is written
whole once, and after that each edit adds a line, so keeping it costs no more in a long document than in a short one.
A Word document's draft has the records of `word_drafts` in the place of splices. The header holds a digest of the
file's contents as the edits found them, so that a draft is never put over what another program has saved since.
Its owner holds a lock on it, which the system frees if the owner dies.
"""

import json
import os
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path
from queue import Queue
from typing import TYPE_CHECKING, BinaryIO

from app.editor.document.escapes import to_plain
from app.editor.document.file import TextFile, is_word
from app.session.lines import Splice
from app.storage.locking import try_lock
from app.storage.paths import data_dir
from app.storage.records import set_aside
from lm.errors import TrigrammarError
from lm.files import WriteError, flush_to_disk, write_bytes
from lm.text.decoding import Unreadable

if TYPE_CHECKING:
    from app.editor.document.word import WordText
    from app.editor.state.word_drafts import WordDraft
    from lm.text.formats.word.document import Document
    from lm.text.formats.word.model import Line

#: Version 1 held text and version 2 a Word document. Neither had a `kind` or a `base`.
_VERSION = 3
_TEXT, _WORD = "text", "word"
_LINES_A_RECORD = 100
#: Once the edits outweigh both this and the text itself, the draft is written whole again.
_MOST_EDIT_BYTES = 2_000_000

#: The first line replaced, how many were, and the lines in their place.
_Record = tuple[int, int, list[str]]


class Journal:
    """Writes one document's draft, on a thread of its own so that a slow disk never holds up a key."""

    def __init__(self, on_failure: Callable[[str], object]) -> None:
        self._path = data_dir() / "drafts" / f"{os.urandom(8).hex()}.jsonl"
        self._on_failure = on_failure
        self._pending: list[_Record] = []
        self._started = False
        self._jobs: Queue[Callable[[], None] | None] = Queue()
        # These belong to the thread. `_room` is how many bytes may be appended before the draft is written whole again.
        self._lock: BinaryIO | None = None
        self._room = 0
        self._word: WordDraft | None = None
        self._thread = threading.Thread(target=self._run, name="journal", daemon=True)
        self._thread.start()

    def note(self, splice: Splice) -> None:
        if not self._started:
            return
        first, count = splice.first, len(splice.old)
        if self._pending and (self._pending[-1][0], len(self._pending[-1][2])) == (first, count):
            count = self._pending.pop()[1]
        self._pending.append((first, count, splice.new))

    def flush(self, texts: list[str], file: TextFile) -> None:
        """Have the draft brought up to `texts`, the lines as they are after every splice noted."""
        pending, self._pending = self._pending, []
        if not self._started or self._room <= 0:
            self._jobs.put(partial(self._write_whole, texts.copy(), file))
        elif pending:
            self._jobs.put(partial(self._append, pending))
        self._started = True

    def flush_word(self, word: "WordText", file: TextFile) -> None:
        """Have the draft brought up to a Word document as it now is."""
        self._pending, self._started = [], True
        self._jobs.put(partial(self._write_word, word.document, word.lines.copy(), file))

    def discard(self) -> None:
        if self._started:
            self._started, self._pending = False, []
            self._jobs.put(self._remove)

    def wait(self) -> bool:
        """Wait for the disk. Returns whether the draft is whole."""
        self._jobs.join()
        return self._room >= 0 and self._path.exists()

    def close(self) -> None:
        """End the thread and give up the lock. A draft that has not been discarded stays."""
        self._jobs.put(None)
        self._thread.join()
        if self._lock:
            self._lock.close()

    def _run(self) -> None:
        while job := self._jobs.get():
            try:
                job()
            except (OSError, TrigrammarError) as error:
                self._room = -1
                self._on_failure(str(WriteError(self._path, error) if isinstance(error, OSError) else error))
            finally:
                self._jobs.task_done()
        self._jobs.task_done()

    def _write_whole(self, texts: list[str], file: TextFile) -> None:
        records = ((at, 0, texts[at : at + _LINES_A_RECORD]) for at in range(0, len(texts), _LINES_A_RECORD))
        self._begin(_TEXT, file, records)

    def _write_word(self, source: "Document", lines: "list[Line]", file: TextFile) -> None:
        from app.editor.state.word_drafts import WordDraft

        if self._room > 0 and self._word and self._word.document is source:
            self._append(self._word.changes(lines))
        else:
            self._word = WordDraft(source)
            self._begin(_WORD, file, chain(self._word.opening(), self._word.changes(lines)))

    def _begin(self, kind: str, file: TextFile, records: Iterable[object]) -> None:
        self._lock = self._lock or try_lock(self._path)
        header = {"version": _VERSION, "kind": kind, "path": file.path and str(file.path), "base": _digest(file)}
        data = b"".join(map(_line, chain([header], records)))
        write_bytes(self._path, data, private=True)
        self._room = max(len(data), _MOST_EDIT_BYTES)

    def _append(self, records: Iterable[object]) -> None:
        if self._room < 0:  # An earlier write failed, so these edits have nothing to build on.
            return
        data = b"".join(map(_line, records))
        with open(self._path, "r+b") as file:
            file.seek(0, os.SEEK_END)
            file.write(data)
            file.flush()
            flush_to_disk(file.fileno())
        self._room = max(self._room - len(data), 0)

    def _remove(self) -> None:
        if self._lock:
            _remove(self._path, self._lock)
        self._lock, self._room, self._word = None, 0, None


@dataclass(eq=False)
class Draft:
    """Unsaved work whose window is gone. The object holds the draft's lock, so only one process offers it."""

    document: Path | None
    text: str
    time: float
    #: The digest of the contents that the edits began from: "" if there was no file, None if the draft does not say.
    base: str | None
    _path: Path
    _lock: BinaryIO
    #: The whole document, with its unsaved edits, if it is Word's.
    word: "Document | None" = None

    def file(self) -> TextFile:
        """The draft's file. If that can no longer be read, or is of another kind, the draft comes back untitled."""
        with suppress(TrigrammarError):
            if self.document and is_word(self.document) == bool(self.word):
                return TextFile.open(self.document)
        return TextFile()

    def is_in(self, file: TextFile) -> bool:
        """Whether the file has all that the draft has."""
        return self.word.data == file.decoded.data if self.word else self.text == file.decoded.text

    def conflicts_with(self, file: TextFile) -> bool:
        """Whether the file may hold text that the draft never had, which saving the draft over it would lose."""
        return file.exists and self.base != _digest(file)

    def data(self) -> bytes:
        """The draft as a file of its own."""
        return self.word.data if self.word else self.text.encode("utf-8", "backslashreplace")

    def discard(self) -> None:
        _remove(self._path, self._lock)

    def release(self) -> None:
        """Give up the lock and keep the draft, so that it is offered at the next start."""
        self._lock.close()


def abandoned(on_problem: Callable[[str], object]) -> Iterator[Draft]:
    """The drafts that no running copy owns."""
    for path in sorted((data_dir() / "drafts").glob("*.jsonl")):
        lock = None
        try:
            if lock := try_lock(path):
                yield _read(path, lock)
                lock = None
        except FileNotFoundError:
            pass  # Its owner has just saved the work.
        except (OSError, TrigrammarError) as error:
            on_problem(str(error))
        finally:
            if lock:
                lock.close()


def _read(path: Path, lock: BinaryIO) -> Draft:
    header, *records = path.read_bytes().split(b"\n")
    try:
        fields = json.loads(header)
        if fields["version"] > _VERSION:
            raise TrigrammarError(f"The draft {path} is from a newer Trigrammar. Upgrade to restore it.")
        document = None if fields["path"] is None else Path(fields["path"])
        kind, base = (_WORD if fields["version"] == 2 else fields.get("kind", _TEXT)), fields.get("base")
    except (ValueError, TypeError, KeyError):
        raise _damaged(path) from None
    if kind == _WORD:
        from app.editor.state.word_drafts import recovered

        try:
            word = recovered(map(json.loads, records), document.name if document else "Untitled")
        except (Unreadable, KeyError):
            raise _damaged(path) from None
        return Draft(document, word.text, path.stat().st_mtime, base, path, lock, word)
    texts: list[str] = []
    # A crash may have cut the last record short. What came before it stands.
    with suppress(ValueError, TypeError):
        for first, count, new in map(json.loads, records):
            texts[first : first + count] = map(str, new)
    return Draft(document, to_plain("\n".join(texts)), path.stat().st_mtime, base, path, lock)


def _digest(file: TextFile) -> str:
    import hashlib  # Loading OpenSSL would slow the window's opening.

    return hashlib.sha256(file.decoded.data).hexdigest() if file.exists else ""


def _damaged(path: Path) -> TrigrammarError:
    return TrigrammarError(f"A draft was damaged and has been set aside as {set_aside(path)}.")


def _line(value: object) -> bytes:
    return f"{json.dumps(value, ensure_ascii=False)}\n".encode("utf-8", "backslashreplace")


def _remove(path: Path, lock: BinaryIO) -> None:
    with suppress(OSError), lock:
        path.unlink()
    with suppress(OSError):
        os.unlink(lock.name)

"""Writes a window's text as a Word document, and keeps a copy of any document that it replaces."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QLocale
from PySide6.QtGui import QImage

from app.editor.document.buffer import Buffer
from app.editor.document.file import OnDisk, TextFile, is_word
from app.editor.state import originals
from lm.errors import TrigrammarError

#: Other programs' endings. Neither text nor a .docx would open under one of these.
_OTHER_KINDS = (".doc", ".docm", ".dot", ".dotx", ".dotm", ".odt", ".pages", ".pdf", ".rtf")


def is_for_text(path: Path) -> bool:
    """Whether saving a Word document under this name means saving only its text."""
    return not is_word(path) and path.suffix[1:].isalpha() and path.suffix.lower() not in _OTHER_KINDS


def with_word_ending(path: Path) -> Path:
    """The path with .docx. Raises TrigrammarError if that names a file that the writer did not agree to replace."""
    if is_word(path):
        return path
    named = path.with_name(f"{path.stem if path.suffix.lower() in _OTHER_KINDS else path.name}.docx")
    if named.exists():
        raise TrigrammarError(f"A Word document's name ends in .docx, and there is a {named.name} already.")
    return named


class WordWriter:
    def __init__(self, buffer: Buffer, on_problem: Callable[[str], object]) -> None:
        self._buffer, self._on_problem = buffer, on_problem
        self._written = TextFile()
        #: A sentence to add to the status message after the last write, or "".
        self.remark = ""

    def write(self, path: Path, source: Path | None) -> TextFile:
        """Write the document, with pictures from beside `source`, the window's own file. Raises TrigrammarError."""
        word = self._buffer.word
        data = word.data() if word else self._exported(source)
        self.remark = ""
        if not (self._written.is_at(path) and self._written.on_disk() == OnDisk.SAME):
            try:
                self.remark = f" A copy of the original is in {originals.folder()}." * originals.keep(path, data)
            except TrigrammarError as error:
                self._on_problem(f"No copy of the original {path.name} could be kept. {error}")
        file = TextFile.save_word(data, self._buffer.text(), path)
        # A save with no edit leaves the original, which is still to be copied before the next.
        if not word or data is not word.document.data:
            self._written = file
        return file

    def _exported(self, source: Path | None) -> bytes:
        from lm.text.formats.word.export import exported

        text = self._buffer.text()
        format = "markdown" if not source and text.startswith("# ") else self._buffer.lines.format.name
        letter = QLocale.system().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
        return exported(text, format, source and source.parent, self._on_problem, _as_png, letter)


def _as_png(data: bytes) -> bytes:
    output = QBuffer()
    QImage.fromData(data).save(output, "PNG")  # type: ignore[call-overload]
    return bytes(output.data().data())

"""The text being edited: a Qt document, kept in step with its lines in Python."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import QObject
from PySide6.QtGui import QTextCursor, QTextDocument
from PySide6.QtWidgets import QPlainTextDocumentLayout

from app.editor.document.escapes import to_plain, to_shown
from app.editor.document.lines import Lines, Place, Splice, smallest_splice
from app.editor.document.offsets import points, units

#: Where a stretch of text starts and ends, and what replaces it.
Edit = tuple[int, int, str]


def selected(cursor: QTextCursor) -> str:
    """The cursor's selection, with `\\n` between lines."""
    return cursor.selectedText().replace("\u2029", "\n")


@contextmanager
def undo_step(cursor: QTextCursor) -> Iterator[None]:
    """Make what is done with the cursor one step of undo, apart from the typing before and after it.

    The cursor must be left with no selection.
    """
    cursor.beginEditBlock()
    # Qt would merge the step with that typing, and a change that alters nothing on each side stops it. Undo and redo
    # leave the caret at the change that they make last, so the second is one of text, at the cursor.
    QTextCursor(cursor.block()).setBlockCharFormat(cursor.blockCharFormat())
    try:
        yield
    finally:
        cursor.insertText(" ")
        cursor.deletePreviousChar()
        cursor.endEditBlock()


class Buffer(QObject):
    """Every edit, whoever makes it, reaches the `listeners` as a splice of lines."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.lines = Lines()
        self.listeners: list[Callable[[Splice], None]] = []
        self.document = QTextDocument(self)
        self.document.setDocumentLayout(QPlainTextDocumentLayout(self.document))
        self.document.contentsChange.connect(self._follow)
        self._loading = False

    def load(self, text: str) -> None:
        """Start afresh with `text`, which cannot be undone."""
        shown = to_shown(text)
        self._loading = True
        self.document.setPlainText(shown)
        self._loading = False
        self.document.setModified(False)
        self._splice(0, len(self.lines), shown.split("\n"))

    def text(self) -> str:
        """The whole text, as it belongs in a file."""
        return to_plain(self.shown_text())

    def shown_text(self) -> str:
        """The whole text as the document holds it, which is what offsets for `apply` count in."""
        return "\n".join(self.lines.texts)

    def place(self, cursor: QTextCursor) -> Place:
        line = cursor.blockNumber()
        return Place(line, points(self.lines.texts[line], cursor.positionInBlock()))

    def cursor(self, line: int, start: int, end: int | None = None) -> QTextCursor:
        """A cursor at `start`, or selecting up to `end`. Both count from the beginning of `line`."""
        line = max(0, min(line, len(self.lines) - 1))
        text = self.lines.text_between(line, 0, end or start)
        origin = self.document.findBlockByNumber(line).position()
        cursor = QTextCursor(self.document)
        cursor.setPosition(origin + units(text, start))
        cursor.setPosition(origin + units(text), QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def apply(self, line: int, edits: Iterable[Edit]) -> QTextCursor:
        """Make edits, given in order and counted from the beginning of `line`, as one step of undo.

        Returns a cursor at the end of the last.
        """
        edits = list(edits)
        cursor = self.cursor(line, 0)
        if not edits:
            return cursor
        text = self.lines.text_between(line, 0, edits[-1][1])
        position, done = cursor.position(), 0
        # Undo puts the caret back where the edit block was begun.
        cursor.setPosition(position + units(text, edits[0][1]))
        with undo_step(cursor):
            for start, end, replacement in edits:
                position += units(text[done:start])
                cursor.setPosition(position)
                cursor.setPosition(position + units(text[start:end]), QTextCursor.MoveMode.KeepAnchor)
                cursor.insertText(replacement)
                position, done = cursor.position(), end
        return cursor

    def become(self, text: str) -> None:
        """Change the whole text to `text`, as one step of undo that touches only the lines from the first to differ."""
        if splice := smallest_splice(0, self.lines.texts, to_shown(text).split("\n")):
            self.apply(splice.first, [(0, len("\n".join(splice.old)), "\n".join(splice.new))])

    def _follow(self, position: int, _removed: int, added: int) -> None:
        if self._loading:
            return
        document = self.document
        head, tail = document.findBlock(position), document.findBlock(position + added)
        if not tail.isValid():
            tail = document.lastBlock()
        if head == tail:
            new = [head.text()]
        else:
            cursor = QTextCursor(head)
            cursor.setPosition(tail.position() + tail.length() - 1, QTextCursor.MoveMode.KeepAnchor)
            new = selected(cursor).split("\n")
        self._splice(head.blockNumber(), len(new) + len(self.lines) - document.blockCount(), new)

    def _splice(self, first: int, count: int, new: list[str]) -> None:
        splice = self.lines.replace(first, count, new)
        if splice:
            for listener in self.listeners:
                listener(splice)

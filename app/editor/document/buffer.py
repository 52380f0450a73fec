"""The text being edited: a Qt document, kept in step with its lines in Python."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QTextCursor, QTextDocument
from PySide6.QtWidgets import QPlainTextDocumentLayout

from app.editor.document.escapes import to_plain, to_shown
from app.session.lines import Lines, Place, Splice, smallest_splice
from app.session.offsets import points, units

if TYPE_CHECKING:  # What reads Word is imported only once such a document is opened.
    from app.editor.document.guard import Guard
    from app.editor.document.word import WordText
    from lm.text.formats.word.document import Document

_LINE_END = re.compile("\r\n?")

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
    # Qt would merge the step with that typing, so an edit with no effect goes before and after it. The one after is
    # made at the cursor, because undo and redo leave the caret at their last change.
    QTextCursor(cursor.block()).setBlockCharFormat(cursor.blockCharFormat())
    try:
        yield
    finally:
        cursor.insertText(" ")
        cursor.deletePreviousChar()
        cursor.endEditBlock()


class Buffer(QObject):
    """Every edit, whoever makes it, reaches the `listeners` as a splice of lines."""

    #: An edit could not be kept in the Word document, for this reason, and the text is as it was.
    refused = Signal(str)
    #: A refused edit has been undone. The cursor should go back to this anchor and position.
    taken_back = Signal(int, int)
    #: The buffer has started afresh with another text or Word document.
    loaded = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.lines = Lines()
        self.listeners: list[Callable[[Splice], None]] = []
        self.document = QTextDocument(self)
        self.document.setDocumentLayout(QPlainTextDocumentLayout(self.document))
        self.document.contentsChange.connect(self._follow)
        #: How many of its edits the last `apply` left out.
        self.declined = 0
        self._loading = False
        self._guard: Guard | None = None

    @property
    def word(self) -> "WordText | None":
        """The Word document, if the text is that of one."""
        return self._guard.word if self._guard else None

    def load(self, text: str, format: str | None = None) -> None:
        """Start afresh with `text`, which cannot be undone. With no `format`, that of the text before stays."""
        self.lines.set_format(format or ("text" if self._guard else self.lines.format))
        self._load(to_shown(text), None)

    def load_word(self, document: "Document") -> None:
        """Start afresh with a Word document. Each of its lines is one line here, however long."""
        from app.editor.document.word import WordText

        self._load(document.text, WordText(document))

    def as_shown(self, text: str) -> str:
        """Text from elsewhere, as the document should hold it."""
        if self._guard:
            return self._guard.word.fitted(text)
        return to_shown(_LINE_END.sub("\n", text.replace("\0", "")))

    def note_selection(self, cursor: QTextCursor) -> None:
        """Record the selection, which shows which of two identical Word paragraphs the next edit is in."""
        if self._guard:
            self._guard.note_selection(cursor.anchor(), cursor.position())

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

        Those that a Word document could not keep are left out. Returns a cursor at the end of the last.
        """
        edits = wanted = list(edits)
        if self._guard and edits:
            count = self.lines.text_between(line, 0, edits[-1][1]).count("\n") + 1
            revision, refused = self._guard.word.revision(line, count, edits)
            edits = [edit for edit in edits if edit not in refused]
            self._guard.expected = revision if edits else None
            if refused:
                self.refused.emit(next(iter(refused.values())))
        self.declined = len(wanted) - len(edits)
        return self._make(line, edits) if edits else self.cursor(line, wanted[-1][1] if wanted else 0)

    def become(self, text: str) -> None:
        """Change the whole text to `text`, as one step of undo that touches only the lines from the first to differ."""
        if self._guard:
            self.apply(0, [(0, len(self.shown_text()), self.as_shown(text))])
        else:
            self._become(to_shown(text))

    def become_word(self, document: "Document") -> None:
        """Change one Word document for another, as one step of undo."""
        assert self._guard
        self._guard.expected = self._guard.word.replacement(document)
        if not self._become(document.text):
            self._make(0, [(0, 0, "")])

    def _load(self, shown: str, word: "WordText | None") -> None:
        if self._guard:
            self.document.contentsChanged.disconnect(self._take_back)
            self._guard.deleteLater()
        self._guard, self._loading = None, True
        self.document.setPlainText(shown)
        self._loading = False
        self.document.setModified(False)
        if word:
            from app.editor.document.guard import Guard

            self._guard = Guard(word, self.document, self.lines.texts)
            self.document.contentsChanged.connect(self._take_back)
        self._splice(0, len(self.lines), shown.split("\n"))
        self.loaded.emit()

    def _become(self, shown: str) -> bool:
        if splice := smallest_splice(0, self.lines.texts, shown.split("\n")):
            self._make(splice.first, [(0, len("\n".join(splice.old)), "\n".join(splice.new))])
        return splice is not None

    def _make(self, line: int, edits: list[Edit]) -> QTextCursor:
        cursor = self.cursor(line, 0)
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

    def _take_back(self) -> None:
        """Undo a change that the Word document has refused, before it is painted."""
        guard = self._guard
        if guard and guard.refusal and not guard.undoing:
            reason, steps_left = guard.refusal, guard.undo_refused()
            self._become(guard.word.text())
            guard.resume(steps_left)
            self.taken_back.emit(*guard.selection)
            self.refused.emit(reason)

    def _follow(self, position: int, removed: int, added: int) -> None:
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
        first, count = head.blockNumber(), len(new) + len(self.lines) - document.blockCount()
        if self._guard:
            self._guard.follow(first, count, new, (position, position + removed))
        self._splice(first, count, new)

    def _splice(self, first: int, count: int, new: list[str]) -> None:
        splice = self.lines.replace(first, count, new)
        if self._guard:
            self.lines.set_format(self._guard.word.format)
        if splice:
            for listener in self.listeners:
                listener(splice)

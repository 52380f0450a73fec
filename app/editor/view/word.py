"""Keeps the selection where it was when an edit to a Word document is refused."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QTextCursor

from app.editor.view.column import Column


class WordView(QObject):
    def __init__(self, column: Column) -> None:
        super().__init__(column)
        self._column, self._buffer = column, column.buffer
        self._former_cursor: QTextCursor | None = None
        column.cursorPositionChanged.connect(self._note_selection)
        column.selectionChanged.connect(self._note_selection)
        self._buffer.taken_back.connect(self._select_again)

    def _note_selection(self) -> None:
        if self._buffer.word:
            self._buffer.note_selection(self._column.textCursor())

    def _select_again(self, anchor: int, position: int) -> None:
        # Qt is still at work with the page's cursor, which must therefore outlive being replaced.
        self._former_cursor = self._column.textCursor()
        cursor, last = QTextCursor(self._buffer.document), self._buffer.document.characterCount() - 1
        cursor.setPosition(min(anchor, last))
        cursor.setPosition(min(position, last), QTextCursor.MoveMode.KeepAnchor)
        self._column.setTextCursor(cursor)

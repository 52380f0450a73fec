"""What the page does for a Word document alone: it shows its structure, and holds the cursor still at a refusal."""

from PySide6.QtCore import QLineF, QObject, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QTextCursor

from app.editor.view.column import Column

#: In pixels: how far to the left of the text the bar of a cell stands.
_BAR = 24
#: The gap that parts one cell's bar from the next.
_GAP = 4
_SIGN_SCALE = 0.8


class WordView(QObject):
    def __init__(self, column: Column) -> None:
        super().__init__(column)
        self._column, self._buffer = column, column.buffer
        self._former_cursor: QTextCursor | None = None
        column.overlays.append(self._paint_structure)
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

    def _paint_structure(self, first: int, last: int) -> None:
        """A bar beside each table cell, text box or note, and a sign where any other paragraph begins."""
        if not self._buffer.word:
            return
        column, document, lines = self._column, self._buffer.document, self._buffer.word.lines
        with QPainter(column.viewport()) as painter:
            painter.setPen(QPen(QColor(column.theme.faint), 2, c=Qt.PenCapStyle.FlatCap))
            font = column.font()
            font.setPointSizeF(font.pointSizeF() * _SIGN_SCALE)
            painter.setFont(font)
            for number, line in enumerate(lines[first : last + 1], first):
                block = document.findBlockByNumber(number)
                box = column.blockBoundingGeometry(block).translated(column.contentOffset())
                left, top = box.left() + document.documentMargin(), box.top()
                if line.region.place:
                    begins = not number or lines[number - 1].region is not line.region
                    bottom = top + block.layout().boundingRect().height()
                    painter.drawLine(QLineF(left - _BAR, top + _GAP * begins, left - _BAR, bottom))
                # Qt's plain layout leaves no space between paragraphs, so a sign has to part them.
                look = line.paragraph.look
                if not look.heading and (look.numbering or not (line.region.place or look.code)):
                    place = QRectF(left - _BAR, top, _BAR, column.fontMetrics().height())
                    painter.drawText(place, Qt.AlignmentFlag.AlignCenter, "•" if look.numbering else "¶")

"""Shows a Word document on the page: installs its layout, and paints its tables, labels and tracked changes."""

from collections.abc import Iterator
from html import escape

from PySide6.QtCore import QEvent, QLineF, QObject, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QDropEvent,
    QFontMetricsF,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QTextCharFormat,
    QTextCursor,
    QTextLayout,
)
from PySide6.QtWidgets import QPlainTextDocumentLayout, QToolTip

from app.editor.document.word import Revision, WordText
from app.editor.review.changes import ChangeStyles, Struck, described
from app.editor.review.comments import CommentMargin
from app.editor.review.layout import LABEL_GAP, WordLayout, begins_the_notes
from app.editor.throttle import one_shot
from app.editor.view import keys
from app.editor.view.page import Page
from lm.text.formats.word.model import Line

#: In pixels: how far left of the text the bars of a changed line and of a text box stand.
_CHANGE_BAR, _BOX_BAR = 18, 10
_NOTES_RULE = 140
_STEPS: dict[int, int] = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}


class WordPage(QObject):
    """It lasts for as long as the buffer holds `word`."""

    def __init__(self, page: Page, word: WordText) -> None:
        super().__init__(page)
        self._page, self._word, self._document = page, word, page.buffer.document
        self.changes = ChangeStyles(page)
        self._layout = WordLayout(page, word, self.changes)
        self.comments = CommentMargin(page, word, self.changes)
        #: The part of the viewport that is being painted.
        self._exposed = QRect()
        self._end_of_event = one_shot(self, 0, lambda: self._layout.aim(None))
        word.listeners.append(self._follow)
        page.styler.add_formats(self._formats)
        page.first_beside = lambda line: self._layout.band(line).lines[0]
        page.underlays.append(self._paint_under)
        page.overlays.append(self._paint_over)
        page.installEventFilter(self)
        page.viewport().installEventFilter(self)
        page.selectionChanged.connect(self._repaint)
        page.set_layout(self._layout)

    def remove(self) -> None:
        page = self._page
        page.styler.add_formats(None)
        page.first_beside = int
        page.underlays.remove(self._paint_under)
        page.overlays.remove(self._paint_over)
        page.removeEventFilter(self)
        page.viewport().removeEventFilter(self)
        page.selectionChanged.disconnect(self._repaint)
        self._end_of_event.stop()
        self.comments.remove()
        page.set_layout(QPlainTextDocumentLayout(self._document))
        self.deleteLater()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if watched is self._page:
            return isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and self._cross_rows(event)
        if isinstance(event, QPaintEvent):
            self._exposed = event.rect()
            self._layout.aim(None)
        elif isinstance(event, QMouseEvent | QDropEvent | QHelpEvent | QContextMenuEvent):
            point = event.position() if isinstance(event, QMouseEvent | QDropEvent) else QPointF(event.pos())
            if isinstance(event, QHelpEvent) and (text := self.change_under(point)):
                QToolTip.showText(event.globalPos(), f"<p>{escape(text)}</p>".replace("\n", "<br>"), self._page)
                return True
            self._layout.aim(point)
            self._end_of_event.start()
        return False

    def change_under(self, point: QPointF) -> str:
        """The tracked changes at a point of the viewport, in words. An underlined finding there comes first."""
        self._layout.aim(point)
        number = self._page.cursorForPosition(point.toPoint()).blockNumber()
        finding = self._page.spot_under(point.toPoint())
        self._layout.aim(None)
        line = self._word.lines[number]
        gaps = self._gaps(number, self._layout.origin(number))
        found = [each for struck, box, _ in gaps if box.contains(point) for each in struck.changes]
        for each in () if found or finding else self.changes.pending(line):
            if any(box.contains(point) for box, _ in self._page.boxes(number, each.start, each.end)):
                found.append(each)
        return "\n".join(described(each, line) for each in found)

    def _cross_rows(self, event: QKeyEvent) -> bool:
        """Have Up and Down keep to a column of a table. Returns whether the key has been dealt with."""
        self._layout.aim(None)
        cursor, step = self._page.textCursor(), _STEPS.get(event.key())
        if not step or keys.held(event) or self._page.popup.current is not None:
            return False
        if (position := self._layout.across_rows(cursor, step)) is None:
            return False
        mode = QTextCursor.MoveMode
        cursor.setPosition(position, mode.KeepAnchor if keys.shifted(event) else mode.MoveAnchor)
        self._page.setTextCursor(cursor)
        return True

    def _repaint(self) -> None:
        """Qt would repaint only a part of a selection in a table."""
        self._page.viewport().update()

    def _follow(self, revision: Revision) -> None:
        if revision.was is not revision.now:  # The text may be the same, and then nothing else notices.
            self._layout.forget()
            self._repaint()

    def _formats(self, number: int) -> Iterator[tuple[int, int, QTextCharFormat]]:
        for line in self._word.lines[number : number + 1]:
            if line.text == self._page.buffer.lines.texts[number]:
                yield from self.changes.formats(line)

    def _paint_under(self, first: int, last: int) -> None:
        theme = self._page.theme
        with QPainter(self._page.viewport()) as painter:
            painter.setPen(QColor(theme.line))
            for band, origin in self._layout.bands(first, last):
                for cell, frame in band.cells:
                    frame = frame.translated(0, round(origin.y()))
                    if cell.row.first and not cell.row.last and len(cell.row.widths) > 1:
                        painter.fillRect(frame, QColor(theme.panel))
                    painter.drawRect(frame)
                    if cell.merged and len(band.cells) > 1:
                        painter.fillRect(QRectF(frame.x() + 1, frame.y(), frame.width() - 1, 1), QColor(theme.page))
            self.comments.paint_ranges(painter, first, last)

    def _paint_over(self, first: int, last: int) -> None:
        with QPainter(self._page.viewport()) as painter:
            for band, origin in self._layout.bands(first, last):
                for number in band.lines:
                    self._paint_line(painter, number, origin)

    def _paint_line(self, painter: QPainter, number: int, origin: QPointF) -> None:
        line, theme, margin = self._word.lines[number], self._page.theme, self._document.documentMargin()
        box = self._document.findBlockByNumber(number).layout().boundingRect().translated(origin)
        painter.setPen(QColor(theme.ink))
        if line.region.cell:
            self._paint_skipped_cell(painter, number, origin)
        if label := self._word.labels()[number]:
            self._paint_label(painter, number, label, origin)
        if self.changes.pending(line):
            self._paint_changes(painter, number, line, origin)
        if line.region.place == "a text box":
            painter.fillRect(QRectF(margin - _BOX_BAR, box.top(), 2, box.height()), QColor(theme.faint))
        elif begins_the_notes(self._word.lines, number):
            painter.fillRect(QRectF(margin, round(box.top()) - 8, _NOTES_RULE, 1), QColor(theme.faint))

    def _paint_skipped_cell(self, painter: QPainter, number: int, origin: QPointF) -> None:
        """Paint a paragraph that Qt has passed over, because by its height it lies above the exposed part."""
        block = self._document.findBlockByNumber(number)
        bottom = origin.y() + self._layout.blockBoundingRect(block).height()
        if bottom >= self._exposed.top() and number >= self._page.firstVisibleBlock().blockNumber():
            return
        context, start, layout = self._page.getPaintContext(), block.position(), block.layout()
        cursor, selections = self._page.textCursor(), []
        if cursor.selectionStart() < start + block.length() and cursor.selectionEnd() > start and cursor.hasSelection():
            selections = [selection := QTextLayout.FormatRange()]
            selection.start = cursor.selectionStart() - start
            selection.length = cursor.selectionEnd() - cursor.selectionStart()
            format = QTextCharFormat()
            format.setBackground(self._page.palette().highlight())
            selection.format = format
        layout.draw(painter, origin, selections)
        if 0 <= context.cursorPosition - start < block.length():
            layout.drawCursor(painter, origin, context.cursorPosition - start, self._page.cursorWidth())
        elif (
            context.cursorPosition < -1 and layout.preeditAreaText()
        ):  # Qt's code for a place in an input method's text.
            layout.drawCursor(painter, origin, layout.preeditAreaPosition() - context.cursorPosition - 2)

    def _paint_label(self, painter: QPainter, number: int, label: str, origin: QPointF) -> None:
        block = self._document.findBlockByNumber(number)
        row, font = block.layout().lineAt(0), self._layout.label_font(block)
        right = min(
            [
                row.naturalTextRect().left() + origin.x(),
                *(box.left() for each, box, _ in self._gaps(number, origin) if not each.column),
            ]
        )
        width = QFontMetricsF(font).horizontalAdvance(label) + LABEL_GAP * self._page.fontMetrics().height()
        painter.setFont(font)
        painter.drawText(QPointF(right - width, origin.y() + row.y() + row.ascent()), label)

    def _paint_changes(self, painter: QPainter, number: int, line: Line, origin: QPointF) -> None:
        layout, font = self._document.findBlockByNumber(number).layout(), self._page.font()
        box, pending = layout.boundingRect().translated(origin), self.changes.pending(line)
        x = self._document.documentMargin() - _CHANGE_BAR
        painter.setPen(QPen(self.changes.colour(pending[0].change.author), 2, c=Qt.PenCapStyle.FlatCap))
        painter.drawLine(QLineF(x, box.top(), x, box.bottom()))
        painter.setFont(font)
        if (change := line.paragraph.end_change) and not change.removes:
            row = layout.lineAt(layout.lineCount() - 1)
            painter.setPen(self.changes.colour(change.author))
            painter.drawText(origin + QPointF(row.naturalTextRect().right() + 3, row.y() + row.ascent()), "¶")
        font.setStrikeOut(True)
        painter.setFont(font)
        for struck, gap, baseline in self._gaps(number, origin):
            painter.setPen(self.changes.colour(struck.changes[0].change.author))
            text = QFontMetricsF(font).elidedText(struck.text, Qt.TextElideMode.ElideMiddle, gap.width())
            painter.drawText(QPointF(gap.left() + 1, baseline), text)

    def _gaps(self, number: int, origin: QPointF) -> Iterator[tuple[Struck, QRectF, float]]:
        """A line's deletions, each with its box in the viewport and its baseline."""
        layout = self._document.findBlockByNumber(number).layout()
        for struck in self.changes.struck(self._word.lines[number]):
            position = struck.position
            if layout.preeditAreaText() and position > layout.preeditAreaPosition():
                position += len(layout.preeditAreaText().encode("utf-16-le")) // 2
            if not (row := layout.lineForTextPosition(position)).isValid():
                continue
            right = row.cursorToX(position)[0]  # type: ignore[index]
            if position == row.textStart():
                left = right - min(struck.width, 4 * row.width())
            else:  # The gap of a space at the end of a line may reach beyond the margin.
                before = row.cursorToX(position - 1)[0]  # type: ignore[index]
                left = max(right - struck.width, before + 3)
                right = min(left + struck.width, row.x() + row.width() + 6)
            yield (
                struck,
                QRectF(left, row.y(), right - left, row.height()).translated(origin),
                origin.y() + row.y() + row.ascent(),
            )

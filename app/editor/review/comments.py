"""A Word document's comments: shading on the text that they are on, and cards with their replies in the margin."""

from itertools import compress, count
from typing import NamedTuple

from PySide6.QtCore import QCoreApplication, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QTextLayout,
    QTextOption,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QWidget

from app.editor.document.word import Revision, WordText
from app.editor.review.changes import ChangeStyles, shown_date
from app.editor.view.column import Column
from app.editor.view.parts import announce
from lm.text.formats.word.review import Comment, PlacedComment, has_anchor, placed_comments

#: The margin's width in average characters, and the largest share of the page that it takes.
_WIDTH, _LARGEST_SHARE = 36, 0.3
#: In pixels.
_PADDING, _GAP = 9, 8
#: So many rows of each text show on a card, unless the cursor is in its range.
_ROWS = 4
_SHADING = (245, 190, 40)


class _Row(NamedTuple):
    """A row of a card: a row of text, or the author and the date above one."""

    text: str
    author: bool = False
    detail: str = ""


class _Card(NamedTuple):
    placed: PlacedComment
    box: QRect
    rows: list[_Row]


class CommentMargin(QWidget):
    def __init__(self, column: Column, word: WordText, styles: ChangeStyles) -> None:
        super().__init__(column)
        self._column, self._word, self._styles = column, word, styles
        self.setAccessibleName("Comments")
        self.setFont(QApplication.font())
        #: The comment whose range the cursor is in.
        self.current: Comment | None = None
        self.cards: list[_Card] = []
        self._wanted = True
        #: For each line, whether the range of a comment starts or ends in it.
        self._anchored = bytearray(map(has_anchor, word.lines))
        self._placed: list[PlacedComment] | None = None
        self._rows: dict[tuple[Comment, int, bool], list[_Row]] = {}
        #: How far the current card has been scrolled, if it is taller than the page.
        self._scroll = 0
        #: What the margin was last painted from.
        self._shown: object = None
        word.listeners.append(self._follow)
        column.cursorPositionChanged.connect(self._follow_cursor)
        self.set_shown(True)

    def remove(self) -> None:
        self._column.cursorPositionChanged.disconnect(self._follow_cursor)
        self.set_shown(False)
        self.deleteLater()

    def set_shown(self, shown: bool) -> None:
        self._wanted, shown = shown, shown and bool(self.placed())
        self.setVisible(shown)
        self._column.reserve(self.fontMetrics().averageCharWidth() * _WIDTH * shown, _LARGEST_SHARE)
        self._column.viewport().update()

    def placed(self) -> list[PlacedComment]:
        """The comments in the order of their text."""
        if self._placed is None:
            lines = ((number, self._word.lines[number]) for number in compress(count(), self._anchored))
            self._placed = placed_comments(self._word.document.comments, lines) if 1 in self._anchored else []
        return self._placed

    def go(self, step: int) -> str:
        """Move to the next or the previous comment, round the ends. Returns a message for the status bar."""
        comments, here = self.placed(), tuple(self._column.place())
        if not comments:
            return "This document has no comments."
        at = next((at for at, each in enumerate(comments) if each.comment is self.current), None)
        if at is None or comments[at].start != here:
            at = sum(each.start < here for each in comments) - (step > 0)
        at = (at + step) % len(comments)
        self.choose(comments[at])
        return f"Comment {at + 1} of {len(comments)}."

    def choose(self, placed: PlacedComment, scroll: bool = True) -> None:
        if scroll:
            self._column.reveal(*placed.start)
        else:
            self._column.go_to(*placed.start)
        self._set_current(placed.comment)
        announce(self._column, self.accessibleDescription())

    def paint_ranges(self, painter: QPainter, first: int, last: int) -> None:
        """Shade the commented text in these lines of the page, and move the cards to where their text now is."""
        if self.isHidden():
            return
        texts = self._column.buffer.lines.texts
        for start, end, comment in self.placed():
            if start[0] > last or end[0] < first or (comment.resolved and comment is not self.current):
                continue
            colour = QColor(*_SHADING, 105 if comment is self.current else 45)
            for line in range(max(start[0], first), min(end[0], last) + 1):
                left, right = start[1] * (line == start[0]), end[1] if line == end[0] else len(texts[line])
                if start == end:  # A comment on no text shades the word before it.
                    left = texts[line].rfind(" ", 0, max(right - 1, 0)) + 1
                for box, _ in self._column.boxes(line, left, right):
                    painter.fillRect(box, colour)
        self._arrange()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for card in self.cards:
                self._paint_card(painter, card)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._column.setFocus()
        if card := next((card for card in self.cards if card.box.contains(event.position().toPoint())), None):
            self.choose(card.placed, scroll=False)

    def wheelEvent(self, event: QWheelEvent) -> None:
        card = next((card for card in self.cards if card.placed.comment is self.current), None)
        beyond = card.box.height() + 2 * _GAP - self.height() if card else 0
        scroll = min(max(self._scroll - event.angleDelta().y() // 2, 0), max(beyond, 0))
        if scroll == self._scroll:
            QCoreApplication.sendEvent(self._column.viewport(), event)
        else:
            self._scroll = scroll
            self._arrange()

    def _follow(self, revision: Revision) -> None:
        span = slice(revision.first, revision.first + len(revision.old))
        if 1 in self._anchored[span] or len(revision.old) != len(revision.new) or revision.was is not revision.now:
            self._placed = None
        self._anchored[span] = map(has_anchor, revision.new)
        if revision.was is not revision.now:
            self._rows.clear()
            self.set_shown(self._wanted)

    def _follow_cursor(self) -> None:
        if self.isHidden() or len(self._word.lines) != self._column.blockCount():
            return
        here = tuple(self._column.place())
        around = [comment for start, end, comment in self.placed() if start <= here <= end]
        if self.current not in around:
            self._set_current(around[-1] if around else None)

    def _set_current(self, comment: Comment | None) -> None:
        if comment is not self.current:
            self.current, self._scroll = comment, 0
            thread = (comment, *comment.replies) if comment else ()
            self.setAccessibleDescription("\n".join(f"{each.author}: {each.text}" for each in thread))
            self._column.viewport().update()

    def _arrange(self) -> None:
        """Put each card level with its text if there is room. The current one always is, and the others make way."""
        column, view = self._column, self._column.viewport().geometry()
        self.setGeometry(view.right() + 1, view.top(), column.reserved(), view.height())
        first, last = column.visible_lines()
        cards: list[_Card] = []
        held = 0
        for placed in self.placed():
            if placed.start[0] > last or placed.end[0] < first:
                continue
            top, bottom = (
                column.cursorRect(column.buffer.cursor(*min(max(place, (first, 0)), (last + 1, 0))))
                for place in placed[:2]
            )
            if bottom.bottom() < 0 or top.top() > view.height():
                continue
            rows = self._rows_of(placed.comment, self.width() - _GAP - 2 * _PADDING)
            height = self._height(rows) + 2 * _PADDING
            box = QRect(1, max(top.top() - _PADDING // 2, _GAP), self.width() - _GAP, height)
            if placed.comment is self.current:
                held = len(cards)
                box.moveTop(max(min(box.top(), view.height() - height - _GAP), _GAP) - self._scroll)
            cards.append(_Card(placed, box, rows))
        for at in range(held + 1, len(cards)):
            cards[at].box.moveTop(max(cards[at].box.top(), cards[at - 1].box.bottom() + _GAP))
        for at in reversed(range(held)):
            cards[at].box.moveBottom(min(cards[at].box.bottom(), cards[at + 1].box.top() - _GAP))
        shown = [card[1:] for card in cards], self.current, column.theme
        self.cards = cards
        if shown != self._shown:
            self._shown = shown
            self.update()

    def _rows_of(self, comment: Comment, width: int) -> list[_Row]:
        key = comment, width, comment is self.current
        if key not in self._rows:
            rows = self._rows[key] = []
            for each in (comment, *comment.replies):
                rows.append(
                    _Row(
                        each.author or "Someone",
                        True,
                        "Resolved" if each is comment and each.resolved else shown_date(each.date),
                    )
                )
                texts = _wrapped(each.text, self.font(), width)
                if comment is not self.current and len(texts) > (most := 1 if comment.resolved else _ROWS):
                    rest = " ".join(texts[most - 1 : most + 1])
                    texts[most - 1 :] = [self.fontMetrics().elidedText(f"{rest} …", Qt.TextElideMode.ElideRight, width)]
                rows += map(_Row, texts)
                if comment.resolved and comment is not self.current:
                    break
        return self._rows[key]

    def _height(self, rows: list[_Row]) -> int:
        return len(rows) * (self.fontMetrics().height() + 2) + _GAP * (sum(row.author for row in rows) - 1)

    def _paint_card(self, painter: QPainter, card: _Card) -> None:
        theme, comment = self._column.theme, card.placed.comment
        current, bold = comment is self.current, QFont(self.font())
        bold.setBold(True)
        painter.setPen(QPen(QColor(*_SHADING) if current else QColor(theme.line), 1.5 if current else 1))
        painter.setBrush(QColor(theme.raised if current else theme.panel))
        painter.drawRoundedRect(QRectF(card.box).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
        inner = card.box.adjusted(_PADDING, _PADDING, -_PADDING, 0)
        y, metrics = inner.top(), self.fontMetrics()
        for number, row in enumerate(card.rows):
            painter.setFont(self.font())
            text = row.text
            if row.author:
                if number:
                    painter.fillRect(inner.left(), y + _GAP // 2 - 1, inner.width(), 1, QColor(theme.line))
                    y += _GAP
                room = inner.width() - metrics.horizontalAdvance(row.detail) - _GAP
                painter.setPen(QColor(theme.muted))
                if QFontMetricsF(bold).horizontalAdvance(text) <= room:
                    painter.drawText(QPointF(inner.left() + room + _GAP, y + metrics.ascent()), row.detail)
                painter.setFont(bold)
                text = QFontMetricsF(bold).elidedText(text, Qt.TextElideMode.ElideRight, inner.width())
            faded = comment.resolved and not current
            painter.setPen(
                QColor(theme.muted) if faded else self._styles.colour(row.text) if row.author else QColor(theme.ink)
            )
            painter.drawText(QPointF(inner.left(), y + metrics.ascent()), text)
            y += metrics.height() + 2


def _wrapped(text: str, font: QFont, width: int) -> list[str]:
    """The rows into which a text breaks."""
    text = text.replace("\n", "\u2028").replace("\t", " ")
    layout, option, encoded = QTextLayout(text, font), QTextOption(), text.encode("utf-16-le")
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    layout.beginLayout()
    rows = []
    while (row := layout.createLine()).isValid():
        row.setLineWidth(max(width, 20))
        rows.append(encoded[2 * row.textStart() :][: 2 * row.textLength()].decode("utf-16-le", "ignore").rstrip())
    layout.endLayout()
    return rows

"""The centred column of text, and what is painted with it: Markdown styles, underlines and the matches of a search."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import QCoreApplication, QMargins, QPoint, QRect, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPalette,
    QResizeEvent,
    QTextOption,
    QWheelEvent,
)
from PySide6.QtWidgets import QFrame, QPlainTextDocumentLayout, QPlainTextEdit, QWidget

from app.editor.document.buffer import Buffer
from app.editor.view.hanging import ITEM_MARGIN, hang
from app.editor.view.markdown import Styler
from app.editor.view.theme import LIGHT, Theme
from app.editor.view.underlines import UnderlinePainter, boxes, style_of
from app.preferences import Preferences
from app.session.lines import Place
from app.session.offsets import units
from app.session.underlines import Spot, UnderlineTable

#: A line of wide letters, or of code in its fixed width, takes up to this much more room than an ordinary one.
_HEADROOM = 1.16
_SPECIMEN = "A line of ordinary prose shows how wide the letters of a font are."
_PADDING = 28
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff]")


class _Margins(QWidget):
    """The paper on each side of the column. The mouse works there as it does on the nearest text."""

    def __init__(self, column: QPlainTextEdit) -> None:
        super().__init__(column)
        self._viewport = column.viewport()
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.lower()

    def wheelEvent(self, event: QWheelEvent) -> None:
        QCoreApplication.sendEvent(self._viewport, event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position() - self._viewport.pos().toPointF()
        state = event.button(), event.buttons(), event.modifiers()
        QCoreApplication.sendEvent(self._viewport, QMouseEvent(event.type(), point, event.globalPosition(), *state))

    mouseMoveEvent = mouseReleaseEvent = mousePressEvent


class Column(QPlainTextEdit):
    """The text view. Underlines are painted over it rather than set as formats, so a check causes no layout."""

    scrolled = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        # To find the class of Qt's own viewport, PySide would load every kind of widget.
        self.setViewport(QWidget())
        self.viewport().setAcceptDrops(True)
        self.buffer = Buffer(self)
        self.underlines = UnderlineTable(self.buffer.lines)
        self.buffer.listeners.append(self.underlines.follow)
        self.theme = LIGHT
        self._measure = Preferences.text_width
        self.styler = Styler(self.buffer)
        self._underline_painter = UnderlinePainter(self.theme)
        self.pointed_out: Spot | None = None
        #: Each is called once the text is painted, with the first and the last line that are painted.
        self.overlays: list[Callable[[int, int], object]] = []
        #: Each is called before the text is painted, with the same two lines.
        self.underlays: list[Callable[[int, int], object]] = []
        #: Gives the first of the lines that stand side by side with a line, as the cells of a Word table do.
        self.first_beside: Callable[[int], int] = int
        self._reserved = 0, 0.0
        self._sought: re.Pattern[str] | None = None
        self.buffer.document.setDocumentMargin(_PADDING)
        self.buffer.load("")  # Setting the margin counts as an edit.
        self.setDocument(self.buffer.document)
        self._margins = _Margins(self)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWordWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        option = self.buffer.document.defaultTextOption()
        # Only with the flag for justifying does this layout set a right-to-left paragraph against the right margin.
        # With a second flag beside it, no line is stretched.
        option.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignJustify)
        self.buffer.document.setDefaultTextOption(option)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setCenterOnScroll(True)
        self.setCursorWidth(2)
        self.verticalScrollBar().valueChanged.connect(self.scrolled)

    def set_look(self, theme: Theme, font: QFont) -> None:
        self.theme = theme
        self._underline_painter = UnderlinePainter(theme)
        palette = theme.palette()
        palette.setColor(QPalette.ColorRole.Base, QColor(theme.page))
        self.setPalette(palette)
        self.styler.set_look(theme, font)
        self.setFont(font)
        self.buffer.document.setDefaultFont(font)
        self.setTabStopDistance(font.pointSizeF() * 3)
        self._centre()
        self.viewport().update()

    def set_measure(self, characters: int) -> None:
        """Make the column wide enough for lines of this length, as far as the window allows."""
        self._measure = characters
        self._centre()

    def set_layout(self, layout: QPlainTextDocumentLayout) -> None:
        self.buffer.document.setDocumentLayout(layout)
        self.setDocument(self.buffer.document)  # Gives the new layout the width of the view.

    def reserve(self, width: int, largest_share: float) -> None:
        """Keep this much room free to the right of the text, or this share of the page if that is less."""
        self._reserved = width, largest_share
        self._centre()

    def reserved(self) -> int:
        return min(self._reserved[0], round(self._reserved[1] * self.width()))

    def highlight(self, pattern: re.Pattern[str] | None) -> None:
        self._sought = pattern
        self.viewport().update()

    def point_out(self, spot: Spot | None) -> None:
        """Highlight one finding, for as long as it is underlined."""
        if spot != self.pointed_out:
            self.pointed_out = spot
            self.viewport().update()

    def place(self) -> Place:
        return self.buffer.place(self.textCursor())

    def selection(self) -> tuple[Place, Place]:
        """Where the selection starts and ends. With none, both are the cursor's place."""
        cursor = self.textCursor()
        caret = self.buffer.place(cursor)
        cursor.setPosition(cursor.anchor())
        anchor = self.buffer.place(cursor)
        return min(caret, anchor), max(caret, anchor)

    def go_to(self, line: int, start: int, end: int | None = None) -> None:
        self.setTextCursor(self.buffer.cursor(line, start, end))
        self.ensureCursorVisible()

    def reveal(self, line: int, column: int) -> None:
        """Go to a place. Unless it is well within the view, scroll it to the middle, where its sentence shows too."""
        cursor, room = self.buffer.cursor(line, column), self.fontMetrics().height()
        first, last = self.visible_lines()
        in_view = first <= line <= last and room <= self.cursorRect(cursor).top() < self.viewport().height() - 3 * room
        self.setTextCursor(cursor)
        if not in_view:
            self.centerCursor()

    @contextmanager
    def keeping_view(self) -> Iterator[None]:
        """Keep the view where it is during an edit, and the cursor too even if the text round it is replaced."""
        place, scroll = self.place(), self.verticalScrollBar().value()
        yield
        if self.place().line != place.line:
            self.setTextCursor(self.buffer.cursor(*self.buffer.lines.nearest(place)))
        self.verticalScrollBar().setValue(scroll)

    def visible_lines(self) -> tuple[int, int]:
        return self._lines_in(self.viewport().rect())

    def repaint_line(self, line: int) -> None:
        """Have a line painted again if it is in view, with the next, into which an underline may run."""
        top = self.firstVisibleBlock().blockNumber()
        if top - 1 <= line <= top + self.viewport().height() // self.fontMetrics().height():
            self.viewport().update()

    def spot_under(self, point: QPoint) -> Spot | None:
        """The underlined words at a point of the viewport."""
        spot = self.underlines.at(self.buffer.place(self.cursorForPosition(point)))
        if spot and any(
            box.contains(point) for box, _ in self.boxes(spot.line, spot.underline.start, spot.underline.end)
        ):
            return spot
        return None

    def boxes(self, line: int, start: int, end: int) -> Iterator[tuple[QRectF, float]]:
        """The boxes in the viewport, with their baselines, of a span counted from the beginning of `line`."""
        texts = self.buffer.lines.texts
        while end > 0 and line < len(texts):
            text, block = texts[line], self.buffer.document.findBlockByNumber(line)
            origin = self.blockBoundingGeometry(block).topLeft() + self.contentOffset()
            mixed = not text.isascii() and _RIGHT_TO_LEFT.search(text) is not None
            for box, baseline in boxes(block.layout(), units(text, start), units(text, end), mixed):
                yield box.translated(origin), baseline + origin.y()
            line, start, end = line + 1, 0, end - len(text) - 1

    def paintEvent(self, event: QPaintEvent) -> None:
        first, last = self._lines_in(event.rect())
        if self.styler.style(first, last):
            first, last = self._lines_in(event.rect())
        self._hang_items(first, last)
        for paint in self.underlays:
            paint(first, last)
        if self._sought:
            self._paint_matches(self._sought, first, last)
        if (spot := self.pointed_out) and first - 1 <= spot.line <= last and self.underlines.holds(spot):
            self._paint_pointed_out(spot)
        super().paintEvent(event)
        for paint in self.overlays:
            paint(first, last)
        rows = self.underlines.rows
        if first and rows[first - 1] and rows[first - 1][-1].end > len(self.buffer.lines.texts[first - 1]):
            first -= 1
        if any(rows[first : last + 1]):
            with QPainter(self.viewport()) as painter:
                for line in range(first, last + 1):
                    for underline in rows[line]:
                        for box, baseline in self.boxes(line, underline.start, underline.end):
                            self._underline_painter.draw(
                                painter, style_of(underline), box.left(), baseline, box.width()
                            )

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._margins.resize(self.size())
        self._centre()
        super().resizeEvent(event)

    def _hang_items(self, first: int, last: int) -> None:
        lines, document = self.buffer.lines, self.buffer.document
        for line in range(first, last + 1) if lines.format.name in ("text", "markdown") else ():
            if (margin := ITEM_MARGIN.match(lines.texts[line])) and not lines.in_code(line):
                block = document.findBlockByNumber(line)
                self.blockBoundingRect(block)  # Has Qt lay it out, if it has not yet.
                if hang(block, margin.end()):
                    document.documentLayout().documentSizeChanged.emit(document.documentLayout().documentSize())
                    self.viewport().update()

    def _paint_pointed_out(self, spot: Spot) -> None:
        colour = self.theme.underline(style_of(spot.underline))
        colour.setAlpha(56)
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour)
            for box, _ in self.boxes(spot.line, spot.underline.start, spot.underline.end):
                painter.drawRoundedRect(box.adjusted(-2, 0, 2, 0), 3, 3)

    def _paint_matches(self, pattern: re.Pattern[str], first: int, last: int) -> None:
        with QPainter(self.viewport()) as painter:
            for line in range(first, last + 1):
                for match in pattern.finditer(self.buffer.lines.texts[line]):
                    for box, _ in self.boxes(line, *match.span()):
                        painter.fillRect(box, QColor(self.theme.found))

    def _lines_in(self, rect: QRect) -> tuple[int, int]:
        first = self.first_beside(self.cursorForPosition(rect.topLeft()).blockNumber())
        return first, max(first, self.cursorForPosition(rect.bottomLeft()).blockNumber())

    def _centre(self) -> None:
        letter = QFontMetricsF(self.font()).horizontalAdvance(_SPECIMEN) / len(_SPECIMEN)
        column = round(letter * _HEADROOM * self._measure) + 2 * _PADDING
        spare = max(0, self.width() - self.verticalScrollBar().sizeHint().width() - column - self.reserved())
        margins = QMargins(spare // 2, 0, spare - spare // 2 + self.reserved(), 0)
        if self.viewportMargins() != margins:
            self.setViewportMargins(margins)

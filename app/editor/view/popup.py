"""The list of choices that appears by the cursor: next words, words for a blank, or fixes."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QFont,
    QFontMetrics,
    QGuiApplication,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
)
from PySide6.QtWidgets import QMenu, QWidget

from app.editor.view.keys import CHOOSING
from app.editor.view.parts import announce
from app.editor.view.theme import LIGHT, Theme
from app.editor.wording import menu_text

#: How many choices have a key of their own.
NUMBERED = 5

_MARGIN = 4
_PAD = 9
_GAP = 4
_WIDEST = 420
_SCROLL_BAR = 14
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_WRAP = Qt.TextFlag.TextWordWrap


class Choice(NamedTuple):
    label: str
    take: Callable[[], None]
    probability: float | None = None
    #: False for commands such as "Ignore once", which Tab and Alt+number never take.
    changes_text: bool = True
    #: For a suggestion, the function that blocks it for good.
    block: Callable[[], None] | None = None


@cache
def _key_name(index: int) -> str:
    if not index:
        return "Tab"
    return QKeySequence(f"{CHOOSING}+{index + 1}").toString(QKeySequence.SequenceFormat.NativeText)


class Popup(QWidget):
    """The pop-up. It is a child of the page and no window, so it cannot take the focus. The page passes it keys.

    With a heading it is a card of rows. Without, it is a strip that hides only one line of the text.
    """

    def __init__(self, page: QWidget, still_fits: Callable[[], bool]) -> None:
        super().__init__(page)
        self._still_fits = still_fits
        self.theme = LIGHT
        self.choices: Sequence[Choice] = ()
        self.heading = ""
        #: The highlighted choice, once the writer has moved into the list.
        self.current: int | None = None
        self._page = page
        self._hovered: int | None = None
        self.cells: list[QRect] = []
        #: The heading's first line and the rest, each with its place.
        self._headings: list[tuple[QRect, str]] = []
        self._picture = QPixmap()
        self._fonts: dict[float, QFont] = {}
        self.setAccessibleName("Suggestions")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMouseTracking(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.hide()

    def set_look(self, theme: Theme, text_font: QFont) -> None:
        """Use the system's typeface, to set the pop-up apart from the text, at a size that follows the zoom."""
        self.theme = theme
        font = QFont(QGuiApplication.font().family())
        font.setPointSizeF(max(QGuiApplication.font().pointSizeF(), 0.75 * text_font.pointSizeF()))
        self.setFont(font)
        self._fonts.clear()

    def offer(self, choices: Sequence[Choice], anchor: QRect, heading: str = "", enter: bool = False) -> None:
        """Show `choices` under `anchor`, or above it where there is no room."""
        self.choices, self.heading = choices, heading
        self.current, self._hovered = (0 if enter else None), None
        size = self._lay_out_card() if heading else self._lay_out_strip()
        self.choices = choices[: len(self.cells)]
        room = self._room()
        left = max(0, min(anchor.left() - _MARGIN - _PAD, room.right() - size.width()))
        top = anchor.bottom() + 2
        if top + size.height() > room.bottom():
            top = max(0, anchor.top() - size.height() - 1)
        self.setGeometry(QRect(QPoint(left, top), size))
        self._draw()
        self.show()
        self.setAccessibleDescription(" ".join([heading, ", ".join(choice.label for choice in self.choices)]).strip())
        if heading:
            announce(self, self.accessibleDescription())

    def dismiss(self) -> None:
        if self.choices:
            self.choices, self.heading, self.current = (), "", None
            self.hide()

    def step(self, by: int) -> None:
        """Move the highlight, wrapping round. From outside the list, move into it."""
        self.current = 0 if self.current is None else (self.current + by) % len(self.choices)
        self._draw()
        announce(self, self.choices[self.current].label)

    def take(self, index: int) -> None:
        """Act on a choice, unless the text has changed since it was offered."""
        choice = self.choices[index]
        self.dismiss()
        if self._still_fits():
            choice.take()

    def block(self, index: int) -> bool:
        """Never offer a choice again. Returns whether it is one that can be blocked."""
        if block := self.choices[index].block:
            block()
        return block is not None

    def has_key(self, index: int) -> bool:
        """Whether the choice can be taken without moving into the list."""
        return index < min(len(self.choices), NUMBERED) and self.choices[index].changes_text

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        hovered = self._cell_at(event.position().toPoint())
        if hovered != self._hovered:
            self._hovered = hovered
            self._draw()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self._cell_at(event.position().toPoint())
        if index is not None and event.button() == Qt.MouseButton.LeftButton:
            self.take(index)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        index = self._cell_at(event.pos())
        if index is not None and (block := self.choices[index].block):
            menu = QMenu(self._page)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            label = menu_text(self.choices[index].label.lstrip("… "))
            menu.addAction(f"&Never Suggest “{label}”").triggered.connect(lambda: block())
            menu.popup(event.globalPos())

    def _cell_at(self, point: QPoint) -> int | None:
        return next((i for i, cell in enumerate(self.cells) if cell.contains(point)), None)

    def _room(self) -> QRect:
        return self._page.rect().adjusted(0, 0, -_SCROLL_BAR, 0)

    def _font(self, scale: float) -> QFont:
        if scale not in self._fonts:
            font = self._fonts[scale] = QFont(self.font())
            font.setPointSizeF(font.pointSizeF() * scale)
        return self._fonts[scale]

    def _hint(self, index: int) -> str:
        return _key_name(index) if self.has_key(index) else ""

    def _lay_out_strip(self) -> QSize:
        words, hints = QFontMetrics(self._font(1.1)), QFontMetrics(self._font(0.8))
        self.cells, left, height, room = [], _MARGIN, words.height() + _PAD, self._room().width()
        for index, choice in enumerate(self.choices):
            width = min(words.horizontalAdvance(choice.label), _WIDEST) + 2 * _PAD
            width += hints.horizontalAdvance(self._hint(index)) + 6
            if self.cells and left + width + _MARGIN > room:
                break
            self.cells.append(QRect(left, _MARGIN, width, height))
            left += width
        return QSize(left + _MARGIN, height + 2 * _MARGIN)

    def _lay_out_card(self) -> QSize:
        words = QFontMetrics(self._font(1.1))
        extras = 150 if any(choice.probability is not None for choice in self.choices) else 50
        widest = max(words.horizontalAdvance(choice.label) for choice in self.choices) + extras
        parts = [part for part in self.heading.split("\n", 1) if part]
        wanted = _WIDEST if len(parts) > 1 else max(widest, 14 * words.height())
        width = min(wanted, _WIDEST, self._room().width() - 2 * (_MARGIN + _PAD))
        self._headings, top = [], _PAD
        for part in parts:
            tall = self.fontMetrics().boundingRect(QRect(0, 0, width, 1000), _WRAP, part).height()
            self._headings.append((QRect(_MARGIN + _PAD, top, width, tall), part))
            top += tall + _GAP
        top, height = top + _GAP, words.height() + _PAD
        self.cells = [QRect(_MARGIN, top + i * height, width + 2 * _PAD, height) for i in range(len(self.choices))]
        return QSize(width + 2 * (_PAD + _MARGIN), self.cells[-1].bottom() + _MARGIN + 1)

    def _draw(self) -> None:
        """Paint once into a picture, since every key typed beside the pop-up has it painted again."""
        ratio = self.devicePixelRatioF()
        self._picture = QPixmap(self.size() * ratio)
        self._picture.setDevicePixelRatio(ratio)
        self._picture.fill(Qt.GlobalColor.transparent)
        with QPainter(self._picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(self.theme.line if self.current is None else self.theme.accent))
            painter.setBrush(QColor(self.theme.raised))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 7, 7)
            if self.heading:
                painter.setFont(self.font())
                for number, (box, text) in enumerate(self._headings, 1):
                    painter.setPen(QColor(self.theme.ink if number < len(self._headings) else self.theme.muted))
                    painter.drawText(box, _WRAP, text)
            for index in range(len(self.choices)):
                self._draw_choice(painter, index)
        self.update()

    def _draw_choice(self, painter: QPainter, index: int) -> None:
        theme, choice, cell = self.theme, self.choices[index], self.cells[index]
        if index in (self.current, self._hovered):
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.selection if index == self.current else theme.tint))
            painter.drawRoundedRect(cell, 5, 5)
        box = cell.adjusted(_PAD, 0, -_PAD, 0)
        painter.setFont(self._font(0.8))
        painter.setPen(QColor(theme.muted))
        painter.drawText(box, _RIGHT, self._hint(index))
        if choice.probability is not None:
            share = box.adjusted(0, 0, -44, 0)
            painter.drawText(share, _RIGHT, f"{choice.probability:.0%}" if choice.probability >= 0.005 else "<1%")
            bar = QRect(share.right() - 92, share.center().y() - 1, 56, 4)
            painter.fillRect(bar, QColor(theme.line))
            bar.setWidth(round(bar.width() * choice.probability))
            painter.fillRect(bar, QColor(theme.accent))
        painter.setFont(self._font(1.1 if choice.changes_text else 1))
        painter.setPen(QColor(theme.muted if not choice.changes_text else theme.ink if index else theme.accent))
        room = box.width() - (40 if self.heading else 0)
        painter.drawText(box, _LEFT, painter.fontMetrics().elidedText(choice.label, Qt.TextElideMode.ElideRight, room))

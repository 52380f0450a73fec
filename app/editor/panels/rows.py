"""What the side panel's lists share: a view for any number of rows, and the painting of a row."""

from typing import Any, Protocol

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, QRect, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QFrame,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from app.editor.view.page import Page
from app.editor.view.parts import named

Index = QModelIndex | QPersistentModelIndex

_INSET = 16
_PAD = 7
_VISIBLE = QAbstractItemView.ScrollHint.EnsureVisible


class Items(Protocol):
    def __len__(self) -> int: ...
    def __getitem__(self, row: int, /) -> Any: ...


class Rows(QAbstractListModel):
    """Shows `items`. A subclass says how one is put into words and painted."""

    def __init__(self, page: Page) -> None:
        super().__init__(page)
        self.page = page
        self.items: Items = ()
        self._count = 0

    def show(self, items: Items) -> None:
        self.beginResetModel()
        self.items, self._count = items, len(items)
        self.endResetModel()

    def rowCount(self, parent: Index | None = None) -> int:
        return 0 if parent is not None and parent.isValid() else self._count

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole):
            return self.describe(self.items[index.row()])
        return None

    def describe(self, item: Any) -> str:
        """The row in words, for screen readers."""
        raise NotImplementedError

    def paint(self, painter: QPainter, box: QRect, item: Any) -> None:
        raise NotImplementedError

    def height(self, font: QFont, width: int, item: Any) -> int:
        """For a `FittedRowsView`, the height of an item that is painted this wide."""
        raise NotImplementedError


class RowsView(QTableView):
    """A table of one column, because a list view would visit every row each time they change."""

    def __init__(self, rows: Rows, lines: int, name: str) -> None:
        super().__init__(showGrid=False)
        named(self, name).setTabKeyNavigation(False)
        self.setModel(rows)
        self.setItemDelegate(_Delegate(self, rows))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(lines * (self.fontMetrics().height() + 2) + 2 * _PAD + 4)
        self.verticalHeader().hide()


class FittedRowsView(RowsView):
    """Each row is as tall as its item. Only rows near the view are measured, so it scrolls by whole rows."""

    def __init__(self, rows: Rows, name: str) -> None:
        super().__init__(rows, 3, name)
        self._rows = rows
        self._fitted: set[int] = set()
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerItem)
        # A bar that came and went would change the width, and so every row's height.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().valueChanged.connect(lambda row: self._fit(row, 1))

    def top_row(self) -> int:
        return self.verticalScrollBar().value()

    def show_rows(self, items: Items, current: int, top: int) -> None:
        self._rows.show(items)
        self._fit_view(top)
        self.setAutoScroll(False)
        self.setCurrentIndex(self._rows.index(current))
        self.setAutoScroll(True)

    def choose(self, row: int) -> None:
        """Make a row the current one, and bring it into view."""
        self.setCurrentIndex(self._rows.index(row))
        self.scrollTo(self.currentIndex())

    def scrollTo(self, index: Index, hint: QAbstractItemView.ScrollHint = _VISIBLE) -> None:
        if not self.top_row() <= index.row() < self.rowAt(self.viewport().height()):
            self._fit(index.row(), -1)
            self.updateGeometries()
        super().scrollTo(index, hint)

    def keyboardSearch(self, search: str) -> None:
        """A stray letter must not change which row the next key acts on."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        top = self.top_row()
        super().resizeEvent(event)
        self._fit_view(top)
        # The panel below has grown over the current row. Under the pointer, though, nothing may move.
        bottom = self.visualRect(self.currentIndex()).bottom()
        if event.size().height() < bottom <= event.oldSize().height() and not self.underMouse():
            self.scrollTo(self.currentIndex())

    def updateGeometries(self) -> None:
        """Keep the top row where it is. Qt would pull the rows down to fill a view that has grown."""
        bar, top = self.verticalScrollBar(), self.top_row()
        super().updateGeometries()
        if bar.maximum() < top < self.model().rowCount():
            bar.setMaximum(top)
            bar.setValue(top)
        bar.setEnabled(bar.maximum() > 0)
        self.scrollContentsBy(0, 0)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        """At the end of the list Qt would align the rows with the bottom, which moves."""
        self.verticalHeader().setOffsetToSectionPosition(self.top_row())
        self.viewport().update()

    def _fit_view(self, top: int) -> None:
        self._fitted.clear()
        self._fit(top, 1)
        self._fit(self._rows.rowCount() - 1, -1)  # The last screenful decides how far it scrolls.
        self.updateGeometries()
        self.verticalScrollBar().setValue(top)

    def _fit(self, row: int, step: int) -> None:
        """Measure a screenful of rows, down or up from this one."""
        room, width = self.viewport().height(), self.viewport().width() - 2 * _INSET
        while room >= 0 and 0 <= row < self._rows.rowCount():
            if row not in self._fitted:
                self._fitted.add(row)
                self.setRowHeight(row, self._rows.height(self.font(), width, self._rows.items[row]) + 2 * _PAD + 4)
            room, row = room - self.rowHeight(row), row + step


class _Delegate(QStyledItemDelegate):
    def __init__(self, view: QTableView, rows: Rows) -> None:
        super().__init__(view)
        self._rows = rows

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        theme = self._rows.page.theme
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(theme.accent if option.state & QStyle.StateFlag.State_HasFocus else theme.line))
            painter.setBrush(QColor(theme.raised))
            painter.drawRoundedRect(option.rect.toRectF().adjusted(6.5, 1.5, -6.5, -1.5), 6, 6)
        painter.setFont(option.font)
        self._rows.paint(painter, option.rect.adjusted(_INSET, _PAD, -_INSET, -_PAD), self._rows.items[index.row()])
        painter.restore()


def write(painter: QPainter, box: QRect, text: str, colour: str, bold: bool = False) -> int:
    """Write one line at the top of `box`, cut short if need be. Returns its width."""
    font = painter.font()
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    painter.setFont(font)
    painter.setPen(QColor(colour))
    text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, box.width())
    painter.drawText(box.left(), box.top() + painter.fontMetrics().ascent(), text)
    return painter.fontMetrics().horizontalAdvance(text)

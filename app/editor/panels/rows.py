"""What the side panel's two lists share: a view for any number of rows, and the painting of a row."""

from typing import Any, Protocol

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, QRect, Qt
from PySide6.QtGui import QColor, QFont, QPainter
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

"""The manager's list of corpora, on which files and folders can be dropped."""

from PySide6.QtCore import QMimeData, QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QDragEnterEvent, QDragLeaveEvent, QDragMoveEvent, QDropEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QTreeWidget, QTreeWidgetItem

from app.corpora.entries import Entry

_INVITATION = (
    "Drop files or folders here, and the assistant learns their words and phrases.\n\n"
    "Text, Markdown, HTML, Word, PDF, zip, gzip and ARPA models"
)


class _RoomyCells(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return super().sizeHint(option, index) + QSize(20, 10)


class CorpusList(QTreeWidget):
    """A row for each corpus, with a tick for those that are on."""

    dropped = Signal(list)
    switched = Signal(str, bool)

    def __init__(self) -> None:
        super().__init__()
        self._entries: list[Entry] = []
        self._hovered = False
        self.setAccessibleName("Corpora")
        self.setAccessibleDescription("Space switches a corpus on or off. Files and folders can be dropped here.")
        self.setHeaderLabels(["Corpus", "Size", "Language", "Weight"])
        self.setItemDelegate(_RoomyCells(self))
        self.setRootIsDecorated(False)
        self.setAllColumnsShowFocus(True)
        self.setAcceptDrops(True)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.itemChanged.connect(self._switch)

    @property
    def entry(self) -> Entry | None:
        """The corpus of the current row."""
        row = self.currentIndex().row()
        return self._entries[row] if 0 <= row < len(self._entries) else None

    def show_entries(self, entries: list[Entry]) -> None:
        """Show the corpora. Rows are changed in place, since this may be called from the signal of one of them."""
        home, row = self.entry and self.entry.folder.parent, self.currentIndex().row()
        self._entries = entries
        self.blockSignals(True)
        while self.topLevelItemCount() > len(entries):
            self.takeTopLevelItem(len(entries))
        for number, entry in enumerate(entries):
            item = self.topLevelItem(number) or QTreeWidgetItem(self)
            weight = f"{entry.weight:.0%} ({entry.weight_origin})" if entry.state == "on" else entry.state
            for column, text in enumerate((entry.name, entry.size, entry.language_name, weight)):
                item.setText(column, text)
            item.setCheckState(0, Qt.CheckState.Checked if entry.enabled else Qt.CheckState.Unchecked)
            row = number if entry.folder.parent == home else row
        self._go_to(min(max(row, 0), len(entries) - 1))
        self.blockSignals(False)
        self.setHeaderHidden(not entries)

    def select(self, name: str) -> None:
        self._go_to(next((row for row, entry in enumerate(self._entries) if entry.name == name), -1))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        painter, area = QPainter(self.viewport()), self.viewport().rect()
        if not self._entries:
            painter.setPen(self.palette().placeholderText().color())
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(area.adjusted(24, 0, -24, 0), flags, _INVITATION)
        if self._hovered:
            painter.setPen(QPen(self.palette().link().color(), 2, Qt.PenStyle.DashLine))
            painter.drawRect(area.adjusted(3, 3, -3, -3))
        painter.end()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        self.dragMoveEvent(event)
        self._hover(event.isAccepted())

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        # A file manager would delete the writer's files if it were told that they had been moved.
        event.setDropAction(Qt.DropAction.CopyAction)
        event.setAccepted(bool(_paths(event.mimeData())))

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        self._hover(False)

    def dropEvent(self, event: QDropEvent) -> None:
        self._hover(False)
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        self.dropped.emit(_paths(event.mimeData()))

    def _go_to(self, row: int) -> None:
        if item := self.topLevelItem(row):
            self.setCurrentItem(item, 0)

    def _hover(self, hovered: bool) -> None:
        self._hovered = hovered
        self.viewport().update()

    def _switch(self, item: QTreeWidgetItem) -> None:
        self.switched.emit(item.text(0), item.checkState(0) == Qt.CheckState.Checked)


def _paths(data: QMimeData) -> list[str]:
    return [url.toLocalFile() for url in data.urls() if url.isLocalFile()]

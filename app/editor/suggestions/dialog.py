"""The dialog that lists the blocked suggestions, and unblocks them."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QGridLayout, QListWidget, QPushButton, QWidget

from app.editor.panels.dialog import Dialog
from app.editor.view.parts import named, plain_label

_ABOUT = "These are never suggested. To block one, right-click it in the pop-up, or move to it and press Shift+Delete."


class BlockedDialog(Dialog):
    def __init__(self, blocked: Callable[[], frozenset[str]], unblock: Callable[..., None], parent: QWidget) -> None:
        super().__init__("Blocked Suggestions", parent)
        self._blocked, self._unblock = blocked, unblock
        self.words = named(QListWidget(), "Blocked suggestions")
        self.words.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.button = QPushButton("&Unblock")
        grid = QGridLayout()
        grid.setSpacing(8)
        grid.addWidget(plain_label(_ABOUT, wrap=True), 0, 0, 1, 2)
        grid.addWidget(self.words, 1, 0)
        grid.addWidget(self.button, 1, 1, Qt.AlignmentFlag.AlignTop)
        self.fill(grid)
        self.button.clicked.connect(self._remove)
        QShortcut(QKeySequence.StandardKey.Delete, self.words, self._remove, context=Qt.ShortcutContext.WidgetShortcut)
        self.words.itemSelectionChanged.connect(self._enable)
        self._list(0)
        self.words.setFocus()

    def _list(self, row: int) -> None:
        self.words.clear()
        self.words.addItems(sorted(self._blocked()))
        self.words.setCurrentRow(min(row, self.words.count() - 1))
        self._enable()

    def _enable(self) -> None:
        self.button.setEnabled(bool(self.words.selectedItems()))

    def _remove(self) -> None:
        self._unblock(*(item.text() for item in self.words.selectedItems()))
        self._list(self.words.currentRow())

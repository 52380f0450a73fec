"""The dialog that shows the writer's own words, and adds and removes them."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QGridLayout, QLineEdit, QListWidget, QPushButton, QWidget

from app.editor.panels.dialog import Dialog
from app.editor.profile import Profile
from app.editor.view.parts import named, plain_label


class DictionaryDialog(Dialog):
    def __init__(self, profile: Profile, parent: QWidget) -> None:
        super().__init__("Dictionary", parent)
        self._profile = profile
        self.entry = named(QLineEdit(placeholderText="A word to find or add"), "A word to find or add")
        self.words = named(QListWidget(), "Your words")
        self.words.setUniformItemSizes(True)
        self.words.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        add, remove = QPushButton("&Add"), QPushButton("&Remove")
        remove.setEnabled(False)
        grid = QGridLayout()
        grid.setSpacing(8)
        grid.addWidget(plain_label("These words are never underlined as misspelt."), 0, 0, 1, 2)
        grid.addWidget(self.entry, 1, 0)
        grid.addWidget(add, 1, 1)
        grid.addWidget(self.words, 2, 0)
        grid.addWidget(remove, 2, 1, Qt.AlignmentFlag.AlignTop)
        self.fill(grid)
        add.setDefault(True)
        add.clicked.connect(self._add)
        remove.clicked.connect(self._remove)
        QShortcut(QKeySequence.StandardKey.Delete, self.words, self._remove, context=Qt.ShortcutContext.WidgetShortcut)
        self.words.itemSelectionChanged.connect(lambda: remove.setEnabled(bool(self.words.selectedItems())))
        self.entry.textChanged.connect(self._list)
        profile.read_dictionary()
        self._list()

    def _list(self) -> None:
        sought = self.entry.text().strip().casefold()
        self.words.clear()
        self.words.addItems(
            sorted((word for word in self._profile.words if sought in word.casefold()), key=str.casefold)
        )

    def _add(self) -> None:
        self._profile.change_words(add=tuple(self.entry.text().split()))
        self.entry.clear()

    def _remove(self) -> None:
        row = self.words.currentRow()
        self._profile.change_words(remove=tuple(item.text() for item in self.words.selectedItems()))
        self._list()
        self.words.setCurrentRow(min(row, self.words.count() - 1))
